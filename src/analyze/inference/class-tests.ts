// Where a checker may know more of a value than its declaration says.
import { memoized } from "../../cache.ts";
import type { Place } from "../../resolve/module.ts";
import type { Scope } from "../../resolve/scope.ts";
import { dottedName, type Expr } from "../../syntax/ast.ts";
import { blockEnd, statementAt, type Statement } from "../../syntax/statement.ts";

/** Whether its scope tests the class of a name, so that a checker may know more of it than its declaration says. */
export const mayBeNarrowed = (expr: Expr, place: Place): boolean => narrowingsOf(expr, place).length > 0;

/** The statements that test the class of a name or an attribute. */
export function narrowingsOf(expr: Expr, { module, statement }: Place): Statement[] {
  const name = dottedName(expr)?.join(".");
  return name === undefined ? [] : (classTestsIn(module.scopeAround(statement)).get(name) ?? []);
}

const CLASS_TEST = /(?:\bis(?:instance|subclass)\(\s*|\bmatch )([\w.\u0080-\uffff]+)\s*[,:]/g;

const classTestsIn = memoized(({ module: { source }, owner }: Scope): Map<string, Statement[]> => {
  const tests = new Map<string, Statement[]>();
  for (const { 1: name, index } of source.slice({ start: owner.end, end: blockEnd(owner) }).matchAll(CLASS_TEST)) {
    const statement = statementAt(source.root, owner.end + index);
    if (statement)
      tests.set(name!, [...(tests.get(name!) ?? []), ...(statement.kind === "match" ? statement.body! : [statement])]);
  }
  return tests;
});
