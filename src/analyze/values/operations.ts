// The uses of operators whose methods return an `S & Q`, such as `adult & local` for two rules.
import { surroundingsAt, type Module, type Place } from "../../resolve/module.ts";
import type { Expr } from "../../syntax/ast.ts";
import { statementAt } from "../../syntax/statement.ts";
import { OPERATORS } from "../inference/call-types.ts";
import { typeOf } from "../inference/infer.ts";
import type { ProjectIndex } from "../project/project-index.ts";
import { holdsConjunction } from "../signatures/contents.ts";

export function jointOperationsIn(module: Module, project: ProjectIndex): (Place & { expr: Expr })[] {
  const { source } = module;
  const isJoint = (name: string) => project.methodsNamed(`__${name}__`).some(({ target }) => target === "joint");
  const operators = Object.keys(OPERATORS).filter((operator) => isJoint(OPERATORS[operator]!));
  if (operators.length === 0) return [];
  const pattern = new RegExp(operators.map((operator) => operator.replace(/./g, "\\$&")).join("|"), "g");
  const statements = new Set(
    [...source.matchAll(pattern)].flatMap(({ index }) => statementAt(source.root, index) ?? []),
  );
  return [...statements].flatMap((statement) => {
    const place = { module, statement };
    const surroundings = surroundingsAt(place);
    return surroundings.expressions.flatMap((expr) => {
      const isCandidate = expr.kind === "binary" && operators.includes(expr.operator);
      const type = isCandidate && surroundings.usageOf(expr) === "used" && typeOf(expr, place);
      return type && holdsConjunction(type, module, () => true) ? { ...place, expr } : [];
    });
  });
}
