// Above a decorator that returns `F & P` goes one more, which does nothing at run time. For checkers it turns the
// function into an object with the same `__call__` and the members of `P`.
import { definitionOf } from "../../analyze/inference/infer.ts";
import { approximated } from "../../analyze/meaning/problem.ts";
import type { Addition } from "../../analyze/signatures/additions.ts";
import { binderOf, classAround, signatureSites } from "../../analyze/signatures/binders.ts";
import { tighteningOf } from "../../analyze/signatures/bounds.ts";
import { decoratedAmong, type Decorated, type Decoration } from "../../analyze/values/decorations.ts";
import type { Place } from "../../resolve/module.ts";
import { resolve } from "../../resolve/names.ts";
import { decoratorsOf } from "../../syntax/statement.ts";
import { expand } from "../../types/alias.ts";
import { decoratorNames } from "../../types/class.ts";
import { describeOperands } from "../../types/describe.ts";
import { areEqual } from "../../types/equality.ts";
import { membersOf } from "../../types/members.ts";
import { isForm, someType, type Type } from "../../types/model.ts";
import type { Lowering } from "../print/lowering.ts";
import { TypePrinter } from "../print/type-printer.ts";
import { adapterFor, gainOf, type Gain } from "./adapters.ts";
import type { HintPass } from "./pass.ts";

export const functionDecorators: HintPass = (lowering, _sites, statements) => {
  for (const target of decoratedAmong(statements, "def", lowering.module, lowering.project)) adapt(lowering, target);
};

function adapt(lowering: Lowering, target: Decorated): void {
  const names = decoratorNames(target);
  const isMethod = classAround(target) !== undefined && !names.includes("staticmethod");
  const obstacle = obstacleTo(target, names, lowering);
  let gains: Gain[] = [];
  target.decorators.forEach(({ statement, decoration }, index) => {
    const addition = decoration?.callee.additions[0];
    // A decorator that returns a `Callable` makes a new function, without what the old one had gained.
    if (addition?.target === "method" || (!addition && !keepsType({ ...target, statement }))) gains = [];
    if (!decoration || !addition) return;
    const printer = new TypePrinter(lowering, decoration, decoration.expr);
    const gain = obstacle ? undefined : gainOf(printer, decoration.callee, decoration.args);
    if (gain) gains.push(gain);
    if (addition.target === "method" && !isMethod) return;
    if (!gain) return warnOfLoss(printer, addition, obstacle ?? "what this decorator adds cannot be worked out here");
    const below = target.decorators[index - 1];
    if (below && !below.decoration && addition.target !== "method")
      warnIfObject(printer, { ...target, statement: below.statement });
    // One adapter serves a run of decorators, unless the next needs what this one adds.
    const next = target.decorators[index + 1];
    if (next?.decoration && takesAnyFunction(next.decoration)) return;
    const adapter = adapterFor(printer, gains, isMethod ? (next ? "unbound" : "method") : "function");
    const line = `@${adapter}${lowering.layout.newline}${lowering.layout.indentOf(statement)}`;
    lowering.edits.wrap({ start: statement.start, end: statement.start }, line, "");
  });
}

function takesAnyFunction({ callee: { additions, isCertain } }: Decoration): boolean {
  const [addition] = additions;
  return isCertain && addition?.subject.kind === "variable" && !tighteningOf(addition.subject.variable, addition);
}

function warnOfLoss({ lowering, origin }: TypePrinter, { added, target }: Addition, reason: string): void {
  const lost = `\`${describeOperands(added)}\``;
  const effect =
    target === "method"
      ? "checkers do not bind this method's first parameter"
      : `the function keeps its signature and lacks ${lost}`;
  const message = `${reason}, so ${effect}; no wrong program gets through`;
  lowering.warn(origin, approximated(message, "`cast` the function to the type that you need"));
}

/** The adapter keeps a signature, and nothing else that the decorator below has made. */
function warnIfObject({ lowering, origin }: TypePrinter, below: Place): void {
  const made = signatureOfDecorator(below).at(-1);
  if (made?.kind !== "instance" || !membersOf(made).has("__call__") || membersOf(made).size === 1) return;
  const message = `the members of \`${made.cls.name}\`, which the decorator below makes, are lost here; no wrong program gets through`;
  lowering.warn(origin, approximated(message, "`cast` the function where those members are needed"));
}

function obstacleTo(target: Place, decorators: string[], lowering: Lowering): string | undefined {
  const name = target.module.source.definedName(target.statement)!;
  if (name === "__init__" || name === "__new__") return "mypy needs a constructor to stay a plain function";
  if (overridesPlainMethod(target, name, lowering)) return "pyright lets only a plain function override a plain method";
  const special = decorators.find((name) => /^(?:classmethod|overload|setter|\w*property)$/.test(name));
  if (special) return `checkers treat \`@${special}\` in a way of their own`;
  const isOwn = (part: Type) =>
    isForm(part, "Self") || (part.kind === "variable" && binderOf(part.variable, target) === target.statement);
  return signatureSites(target).some(({ type }) => someType(type, isOwn))
    ? "a generic signature cannot pass through a protocol"
    : undefined;
}

function overridesPlainMethod(target: Place, name: string, { project }: Lowering): boolean {
  return (classAround(target)?.bases ?? []).some((base) => {
    const member = membersOf(base).get(name);
    const inherited = member && definitionOf(member);
    return (
      inherited?.statement.kind === "def" &&
      decoratedAmong(decoratorsOf(inherited.statement), "def", inherited.module, project).length === 0
    );
  });
}

/** The declared types of a decorator's parameters and result; for a factory, those of what it returns. */
function signatureOfDecorator(decorator: Place): Type[] {
  const expr = decorator.module.source.expressionOf(decorator.statement);
  const meaning = expr && resolve(expr.kind === "call" ? expr.callee : expr, decorator);
  if (meaning?.kind !== "definition" || meaning.binding.kind !== "function") return [];
  const types = signatureSites(meaning.binding).map(({ type }) => expand(type));
  const made = types.at(-1);
  return expr?.kind === "call" && isForm(made, "Callable")
    ? [...(made!.args[0]?.args ?? []), ...made!.args.slice(1)]
    : types;
}

function keepsType(decorator: Place): boolean {
  const types = signatureOfDecorator(decorator);
  return types.length > 1 && types[0]!.kind === "variable" && areEqual(types[0]!, types.at(-1)!);
}
