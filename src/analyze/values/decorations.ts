// The adding decorators of a function or a class.
import type { Module, Place } from "../../resolve/module.ts";
import type { Argument, Expr } from "../../syntax/ast.ts";
import { decorated, decoratorsOf, type Statement } from "../../syntax/statement.ts";
import type { Signature } from "../../types/signature.ts";
import { callableAt } from "../inference/call-targets.ts";
import type { ProjectIndex } from "../project/project-index.ts";
import { calleeOf, type Callee } from "./callees.ts";

export interface Decoration extends Place {
  expr: Expr;
  callee: Callee;
  /** The arguments of the factory, if it is one. */
  args: readonly Argument[];
}

export interface Decorated extends Place {
  /** Innermost first. `decoration` is absent for a decorator that adds nothing. */
  decorators: { statement: Statement; decoration?: Decoration }[];
}

export function decoratedAmong(
  statements: readonly Statement[],
  kind: "def" | "class",
  module: Module,
  project: ProjectIndex,
): Decorated[] {
  const targets = new Set(statements.filter((statement) => statement.kind === "decorator").map(decorated));
  return [...targets].flatMap((target) => {
    const stack = target.kind === kind ? decoratorsOf(target).reverse() : [];
    const decorators = stack.map((statement) => ({
      statement,
      decoration: decorationOf({ module, statement }, project),
    }));
    return decorators.some(({ decoration }) => decoration) ? { module, statement: target, decorators } : [];
  });
}

function decorationOf(place: Place, project: ProjectIndex): Decoration | undefined {
  const expr = place.module.source.expressionOf(place.statement);
  if (!expr) return undefined;
  const matching = (
    callee: Callee | undefined,
    isFactory: boolean,
    args: readonly Argument[],
  ): Decoration | undefined => {
    const additions = callee?.additions.filter((one) => one.target !== "guard" && one.isFactory === isFactory) ?? [];
    return additions.length > 0 ? { ...place, expr, args, callee: { ...callee!, additions } } : undefined;
  };
  const made =
    expr.kind === "call" && matching(calleeOf(expr.callee, place, project, { args: expr.args }), true, expr.args);
  const definition: Argument = {
    ...expr,
    value: { kind: "other", items: [], locals: [], start: expr.end, end: expr.end },
  };
  return made || matching(calleeOf(expr, place, project, { args: [definition] }), false, []);
}

/** The declared signature of a decorator; for a factory, that of what it returns. */
export function signatureOfDecorator(decorator: Place): Signature | undefined {
  const expr = decorator.module.source.expressionOf(decorator.statement);
  const callable = expr && callableAt(expr, decorator);
  return callable?.signatures[0];
}
