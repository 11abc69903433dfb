// Above a decorator that returns `F & P` goes one more, which does nothing at run time. For checkers it turns the
// function into an object with the same `__call__` and the members of `P`.
import { binderOf, classAround, signatureUses } from "../../analyze/binders.ts";
import { tighteningOf } from "../../analyze/bounds.ts";
import { decoratedAmong, type Decorated } from "../../analyze/decorations.ts";
import { approximated } from "../../analyze/problem.ts";
import type { Place } from "../../resolve/module.ts";
import { resolve } from "../../resolve/names.ts";
import { expand } from "../../types/alias.ts";
import { decoratorNames } from "../../types/class.ts";
import { describeOperands } from "../../types/describe.ts";
import { areEqual } from "../../types/equality.ts";
import { isForm, variablesIn } from "../../types/model.ts";
import { adapterFor, gainOf, type Gain } from "../adapters.ts";
import type { Lowering } from "../lowering.ts";
import { Speller } from "../speller.ts";
import type { Strategy } from "../strategy.ts";

export const functionDecorators: Strategy = {
  rewrite(lowering, _uses, statements) {
    for (const target of decoratedAmong(statements, "def", lowering, lowering.survey)) adapt(lowering, target);
  },
};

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
