// The adding decorators of a function or a class.
import type { Place } from "../resolve/module.ts";
import { decorated, decoratorsOf, type Statement } from "../syntax/statement.ts";
import { invocationsIn, type Invocation } from "./invocations.ts";
import type { Survey } from "./survey.ts";

export interface Decorated extends Place {
  /** Innermost first. `invocation` is absent for a decorator that adds nothing. */
  decorators: { statement: Statement; invocation?: Invocation }[];
}

export function decoratedAmong(
  statements: readonly Statement[],
  kind: "def" | "class",
  place: Pick<Place, "module">,
  survey: Survey,
): Decorated[] {
  const { module } = place;
  const targets = new Set(statements.filter((statement) => statement.kind === "decorator").map(decorated));
  const adding = (statement: Statement) =>
    invocationsIn({ module, statement }, survey).find(
      ({ isWhole, expr, callee: { additions } }) =>
        isWhole &&
        additions.some(({ isFactory, target }) => target !== "guard" && isFactory === (expr.kind === "call")),
    );
  return [...targets]
    .filter((target) => target.kind === kind)
    .map((target) => ({
      module,
      statement: target,
      decorators: decoratorsOf(target)
        .reverse()
        .map((statement) => ({ statement, invocation: adding(statement) })),
    }))
    .filter(({ decorators }) => decorators.some(({ invocation }) => invocation));
}
