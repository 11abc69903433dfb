// Above a decorator that returns `F & P` goes one more, which does nothing at run time. For checkers it turns the
// function into an object with the same `__call__` and the members of `P`.
import { approximated } from "../../../analyze/meaning/problem.ts";
import { searchFor } from "../../../analyze/search/name-search.ts";
import type { Addition } from "../../../analyze/signatures/additions.ts";
import { binderOf, isGenerator, signatureSites } from "../../../analyze/signatures/binders.ts";
import { tighteningOf } from "../../../analyze/signatures/bounds.ts";
import { holdsConjunction } from "../../../analyze/signatures/contents.ts";
import { classAround } from "../../../analyze/signatures/definitions.ts";
import { hasVariable } from "../../../analyze/signatures/operands.ts";
import {
  decoratedAmong,
  signatureOfDecorator,
  type Decorated,
  type Decoration,
} from "../../../analyze/values/decorations.ts";
import { surroundingsAt, type Place } from "../../../resolve/module.ts";
import { resolve } from "../../../resolve/names.ts";
import type { FunctionSyntax } from "../../../syntax/ast.ts";
import { decoratorsOf } from "../../../syntax/statement.ts";
import { expand } from "../../../types/alias.ts";
import { decoratorNames } from "../../../types/class.ts";
import { describeOperands } from "../../../types/describe.ts";
import { areEqual } from "../../../types/equality.ts";
import { definitionOf, memberNamed, membersOf } from "../../../types/members.ts";
import { isForm, someType, variablesIn } from "../../../types/model.ts";
import type { MethodShape } from "../../../types/shape.ts";
import { readSignature } from "../../../types/signature.ts";
import type { TypeVariable } from "../../../types/variable.ts";
import { withOnlyDefaults } from "../../generate/structural.ts";
import type { Lowering } from "../../print/lowering.ts";
import { TypePrinter } from "../../print/type-printer.ts";
import { areValidLines } from "../../text/verification.ts";
import type { HintPass } from "../pass.ts";
import { demandFor } from "../runtime-helpers.ts";
import { HintSite } from "../wrapping.ts";
import { adapterFor, gainOf, type FunctionGain } from "./adapters.ts";

export const functionDecorators: HintPass = (lowering, _sites, statements) => {
  for (const target of decoratedAmong(statements, "def", lowering.module, lowering.project)) adapt(lowering, target);
};

function adapt(lowering: Lowering, target: Decorated): void {
  const names = decoratorNames(target);
  const isMethod = classAround(target) !== undefined && !names.includes("staticmethod");
  const generic = genericShapeOf(target, isMethod);
  const obstacle =
    obstacleTo(target, names, lowering) ??
    (generic === false ? "checkers cannot keep this function's type variables through its decorators" : undefined);
  let gains: FunctionGain[] = [];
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
    // The adapter of a class method goes above `@classmethod`, so that it is given a function that is known to be one.
    const isOnClass = next !== undefined && names.at(-index - 2) === "classmethod";
    const kind = isOnClass ? "classmethod" : !isMethod ? "function" : next ? "unbound" : "method";
    const line = `@${adapterFor(printer, gains, kind, generic || undefined)}`;
    const above = isOnClass ? next.statement : statement;
    if (!areValidLines([line])) return lowering.hints.warnDropped(decoration.expr);
    lowering.layout.decorate(above, line);
    if (kind === "method") demandReceivers(lowering, target);
  });
}

/** The adapter's type says nothing of `self`, so it is checked where the module calls the method through its class. */
function demandReceivers(lowering: Lowering, method: Place): void {
  const { module } = method;
  const owner = withOnlyDefaults(classAround(method)!.ownType);
  for (const statement of searchFor(module.source.definedName(method.statement)!).statementsIn(module.source)) {
    const place = { module, statement };
    for (const call of surroundingsAt(place).expressions) {
      if (call.kind !== "call" || call.callee.kind !== "attribute") continue;
      const [receiver] = call.args;
      const meaning = resolve(call.callee, place);
      const isThis = meaning.kind === "definition" && meaning.binding.statement === method.statement;
      if (!isThis || !receiver || receiver.unpacked || receiver.start !== receiver.value.start) continue;
      const hint = new HintSite(lowering, place, receiver.value, "destination");
      hint.passThrough([demandFor(hint.printer, owner)]);
    }
  }
}

function takesAnyFunction({ callee: { additions, isCertain } }: Decoration): boolean {
  const [addition] = additions;
  return isCertain && addition?.subject.kind === "variable" && !tighteningOf(addition.subject.variable, addition);
}

function warnOfLoss({ lowering, origin }: TypePrinter, { added, target }: Addition, reason: string): void {
  const lost = `\`${describeOperands(added)}\``;
  const effect =
    target === "method"
      ? "checkers ask callers of this method for `self` too"
      : `the function keeps its signature and lacks ${lost}`;
  const message = `${reason}, so ${effect}; no wrong program gets through`;
  lowering.warn(origin, approximated(message, "`cast` the function to the type that you need"));
}

/** The adapter keeps a signature, and nothing else that the decorator below has made. */
function warnIfObject({ lowering, origin }: TypePrinter, below: Place): void {
  const result = signatureOfDecorator(below)?.result;
  const made = result && expand(result);
  if (made?.kind !== "instance" || !membersOf(made).has("__call__") || membersOf(made).size === 1) return;
  const message = `the members of \`${made.cls.name}\`, which the decorator below makes, are lost here; no wrong program gets through`;
  lowering.warn(origin, approximated(message, "`cast` the function where those members are needed"));
}

function obstacleTo(target: Place, decorators: string[], lowering: Lowering): string | undefined {
  const name = target.module.source.definedName(target.statement)!;
  if (name === "__init__" || name === "__new__") return "mypy needs a constructor to stay a plain function";
  if (overridesPlainMethod(target, name, lowering)) return "pyright lets only a plain function override a plain method";
  const special = decorators.find((name) => /^(?:overload|setter|\w*property)$/.test(name));
  const isAboveClassMethod = decorators.includes("classmethod") && decorators[0] !== "classmethod";
  return special || isAboveClassMethod
    ? `checkers treat \`@${special ?? "classmethod"}\` in a way of their own`
    : undefined;
}

/** Undefined unless the function has variables of its own; false if its signature says too little without its place. */
function genericShapeOf(target: Decorated, isMethod: boolean): MethodShape | false | undefined {
  const { module, statement } = target;
  const types = signatureSites(target).map(({ type }) => type);
  const isOwn = (variable: TypeVariable) => binderOf(variable, target) === statement;
  const saysSelf = types.some((type) => someType(type, (part) => isForm(part, "Self")));
  if (!saysSelf && !variablesIn(types).some(isOwn)) return undefined;
  const keepsSignature = ({ statement: decorator, decoration }: Decorated["decorators"][number]) =>
    decoration
      ? decoration.callee.additions[0]!.target !== "method"
      : keepsType({ module, statement: decorator }) || /^@(?:class|static)method$/.test(module.source.slice(decorator));
  const syntax = module.source.syntaxOf(statement) as FunctionSyntax;
  const signature = readSignature(syntax, target, isMethod);
  const isPlain =
    !saysSelf &&
    !signature.receiver &&
    variablesIn(types).every(isOwn) &&
    !types.some((type) => holdsConjunction(type, module, hasVariable));
  const qualifiers = syntax.isAsync && !isGenerator(target) ? ["async"] : [];
  return (
    isPlain &&
    target.decorators.every(keepsSignature) && {
      kind: "method",
      qualifiers,
      signatures: [signature],
      variables: variablesIn(types),
    }
  );
}

function overridesPlainMethod(target: Place, name: string, { project }: Lowering): boolean {
  return (classAround(target)?.bases ?? []).some((base) => {
    const member = memberNamed(base, name);
    const inherited = member && definitionOf(member);
    return (
      inherited?.statement.kind === "def" &&
      decoratedAmong(decoratorsOf(inherited.statement), "def", inherited.module, project).length === 0
    );
  });
}

function keepsType(decorator: Place): boolean {
  const signature = signatureOfDecorator(decorator);
  const given = signature?.parameters[0]?.type;
  return given?.kind === "variable" && areEqual(given, signature!.result);
}
