// Where a checker may know more of a value than its declaration says.
import type { Place } from "../../resolve/module.ts";
import { dottedName, type Expr } from "../../syntax/ast.ts";
import type { Source } from "../../syntax/source.ts";
import { childOf, statementAt, type Statement } from "../../syntax/statement.ts";

/** Whether its scope tests the class of a name, so that a checker may know more of it than its declaration says. */
export const mayBeNarrowed = (expr: Expr, place: Place): boolean => narrowingsOf(expr, place).length > 0;

/** The statements that test the class of a name or an attribute. */
export function narrowingsOf(expr: Expr, { module, statement }: Place): Statement[] {
  const name = dottedName(expr)?.join(".");
  return name === undefined ? [] : testsIn(module.scopeAround(statement).owner, name, module.source);
}

const CLASS_TEST = /(?:\bis(?:instance|subclass)\(\s*|\bmatch )([\w.\u0080-\uffff]+)\s*[,:]/g;

/** They are found by a search, so that the cache knows the other statements to be of no concern. */
function testsIn(owner: Statement, name: string, source: Source): Statement[] {
  const tests: Statement[] = [];
  for (const offset of source.offsetsOf(CLASS_TEST, name)) {
    const statement = offset >= owner.end && statementAt(source.root, offset);
    if (!statement) continue;
    if (!childOf(owner, statement)) break;
    tests.push(...(statement.kind === "match" ? statement.body! : [statement]));
  }
  return tests;
}
