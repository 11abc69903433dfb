// Where a checker may know more of a value than its declaration says.
import type { Place } from "../../resolve/module.ts";
import { dottedName, type Expr } from "../../syntax/ast.ts";
import { childOf, statementAt, type Statement } from "../../syntax/statement.ts";

/** Whether its scope tests the class of a name, so that a checker may know more of it than its declaration says. */
export const mayBeNarrowed = (expr: Expr, place: Place): boolean => narrowingsOf(expr, place).length > 0;

const CLASS_TEST = /(?:\bis(?:instance|subclass)\(\s*|\bmatch )([\w.\u0080-\uffff]+)\s*[,:]/g;

/** The statements of the scope that test the class of a name or an attribute. */
export function narrowingsOf(expr: Expr, { module, statement }: Place): Statement[] {
  const name = dottedName(expr)?.join(".");
  if (name === undefined) return [];
  const { source } = module;
  const scope = module.scopeAround(statement);
  const tests: Statement[] = [];
  for (const offset of source.offsetsOf(CLASS_TEST, name)) {
    const test = offset >= scope.owner.end && statementAt(source.root, offset);
    if (!test) continue;
    if (!childOf(scope.owner, test)) break;
    if (module.scopeAround(test) === scope) tests.push(...(test.kind === "match" ? test.body! : [test]));
  }
  return tests;
}
