// Above a decorator that returns `F & P` goes one more, which does nothing at run time. For checkers it turns the
// function into an object with the same `__call__` and the members of `P`.
import type { Callee } from "../../analyze/callees.ts";
import { decoratedAmong, type Decorated } from "../../analyze/decorations.ts";
import { isProtocol } from "../../analyze/flatten.ts";
import { approximated } from "../../analyze/problem.ts";
import { binderOf, classAround, signatureUses } from "../../analyze/binders.ts";
import { tighteningOf } from "../../analyze/bounds.ts";
import type { Place } from "../../resolve/module.ts";
import { resolve } from "../../resolve/names.ts";
import type { Argument } from "../../syntax/ast.ts";
import { decoratorNames } from "../../types/class.ts";
import { expand } from "../../types/alias.ts";
import { describeOperands } from "../../types/describe.ts";
import { areEqual, keyOf } from "../../types/equality.ts";
import { form, intersectionOf, isForm, variablesIn, variableType, type Type } from "../../types/model.ts";
import { substitute } from "../../types/substitute.ts";
import { TypeVariable } from "../../types/variable.ts";
import { defineHelper, orFalse } from "../helpers.ts";
import type { Lowering } from "../lowering.ts";
import { Speller } from "../speller.ts";
import type { Strategy } from "../strategy.ts";
import { declareVariables } from "../type-parameters.ts";
import { isClosed, unevaluated, witnessFor } from "../witness.ts";
import { functionObject } from "../function-object.ts";

/** What one decorator adds. Where that depends on its arguments, `witness` is an expression of that type. */
export interface Gain {
  operands: readonly Type[];
  witness?: string;
}

export const functionDecorators: Strategy = {
  rewrite(lowering, _uses, statements) {
    for (const target of decoratedAmong(statements, "def", lowering, lowering.survey)) adapt(lowering, target);
  },
};

export function gainOf(speller: Speller, callee: Callee, args: readonly Argument[]): Gain | undefined {
  const { added } = callee.additions[0]!;
  if (!callee.isCertain || !added.every(isProtocol)) return undefined;
  if (added.every(isClosed)) return { operands: added };
  const witness = witnessFor(speller, callee, args, () => intersectionOf(added));
  // Two decorators may use one variable for different types.
  const fresh = variablesIn(added).map((variable): [TypeVariable, Type] => [
    variable,
    variableType(new TypeVariable(variable.name, variable.kind, () => variable.limits)),
  ]);
  return witness === undefined
    ? undefined
    : { operands: added.map((type) => substitute(type, new Map(fresh))), witness };
}

function adapt(lowering: Lowering, target: Decorated): void {
  const names = decoratorNames(target);
  const isMethod = classAround(target) !== undefined && !names.includes("staticmethod");
  const obstacle = obstacleTo(target, names);
  let gains: Gain[] = [];
  target.decorators.forEach(({ statement, invocation }, index) => {
    if (!invocation && !keepsType({ ...target, statement })) gains = [];
    if (!invocation) return;
    const speller = new Speller(lowering, invocation, invocation.expr);
    const gain = obstacle ? undefined : gainOf(speller, invocation.callee, invocation.args);
    if (!gain) {
      const lost = `\`${describeOperands(invocation.callee.additions[0]!.added)}\``;
      const message = `${obstacle ?? "what this decorator adds cannot be worked out here"}, so the function keeps its signature and lacks ${lost}; no wrong program gets through`;
      return lowering.warn(
        invocation.expr,
        approximated(message, `\`cast\` the function to ${lost} where its members are needed`),
      );
    }
    gains.push(gain);
    // One adapter serves a run of decorators, unless the next needs what this one adds.
    const next = target.decorators[index + 1]?.invocation?.callee.additions[0];
    if (
      next?.subject.kind === "variable" &&
      !tighteningOf(next.subject.variable, next) &&
      target.decorators[index + 1]!.invocation!.callee.isCertain
    )
      return;
    const line = `@${adapterFor(speller, gains, isMethod)}${lowering.layout.newline}${lowering.layout.indentOf(statement)}`;
    lowering.edits.wrap({ start: statement.start, end: statement.start }, line, "");
  });
}

function obstacleTo(target: Place, decorators: string[]): string | undefined {
  const special = decorators.find((name) => /^(?:classmethod|overload|setter|\w*property)$/.test(name));
  if (special) return `checkers treat \`@${special}\` in a way of their own`;
  const variables = variablesIn(signatureUses(target).map(({ type }) => type));
  return variables.some((variable) => binderOf(variable, target) === target.statement)
    ? "a generic signature cannot pass through a protocol"
    : undefined;
}

/** A decorator declared as `F -> F`, or a factory of such. */
function keepsType(decorator: Place): boolean {
  const syntax = decorator.module.source.syntaxOf(decorator.statement);
  const expr = syntax.kind === "plain" ? syntax.items[0] : undefined;
  const meaning = expr && resolve(expr.kind === "call" ? expr.callee : expr, decorator);
  const types =
    meaning?.kind === "definition" && meaning.binding.kind === "function"
      ? signatureUses(meaning.binding).map(({ type }) => expand(type))
      : [];
  const result = types.at(-1);
  const [given, returned] =
    expr?.kind === "call" && isForm(result, "Callable")
      ? [result!.args[0]?.args[0], result!.args[1]]
      : [types[0], result];
  return given?.kind === "variable" && returned !== undefined && areEqual(given, returned);
}

/** An expression for a function that returns its argument, and that checkers take to add the gains. */
export function adapterFor(user: Speller, gains: readonly Gain[], isMethod: boolean): string {
  const operands = gains.flatMap((gain) => gain.operands);
  const witnessed = gains.filter(({ witness }) => witness !== undefined);
  const name = defineHelper(user, {
    key: `adapter ${isMethod} ${gains.map((gain) => gain.operands.map(keyOf).join()).join(";")}`,
    stem: `_with_${operands.map((type) => (type.kind === "instance" ? type.cls.name : "call")).join("_")}`,
    mentions: operands,
    write(name, speller, spot) {
      const { plain, adapted } = functionObject(speller, operands, isMethod);
      const own = speller.derive({ variables: declareVariables(speller, variablesIn([plain, adapted])).names });
      const parameters = witnessed.map(
        (gain, index) => `_${index + 1}: ${own.forward(orFalse(intersectionOf(gain.operands)))}`,
      );
      const [declaration, body] =
        witnessed.length === 0
          ? [`(function: ${own.forward(plain)}) -> ${own.forward(adapted)}`, ["(function):", "\treturn function"]]
          : [
              `(${parameters.join(", ")}) -> ${own.forward(form("Callable", [form("[]", [plain]), adapted]))}`,
              ["(*_):", "\treturn lambda function: function"],
            ];
      return user.lowering.definitions.forCheckers(spot, [`def ${name}${declaration}: ...`], () => [
        `def ${name}${body[0]}`,
        body[1]!,
      ]);
    },
  });
  return witnessed.length === 0
    ? name
    : `${name}(${witnessed.map(({ witness }) => unevaluated(user, witness!)).join(", ")})`;
}
