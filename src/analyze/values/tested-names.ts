// The names that a statement has checkers narrow, and the places where a function hands such a name on.
import { surroundingsAt, type Place } from "../../resolve/module.ts";
import { qualifiedName, resolve } from "../../resolve/names.ts";
import { targetsOf } from "../../resolve/targets.ts";
import { dottedName, ungrouped, type Call, type Expr } from "../../syntax/ast.ts";
import { descendantsOf } from "../../syntax/statement.ts";
import { expand } from "../../types/alias.ts";
import { evaluate } from "../../types/evaluate.ts";
import { isForm, type Type } from "../../types/model.ts";
import { callableAt } from "../inference/call-targets.ts";

export interface Tested extends Place {
  /** A variable, or a dotted attribute. */
  name: string;
  /** What it is tested for, if that is evident. */
  test?: Type;
}

export interface Use extends Place {
  value: Expr;
}

const NARROWING_BUILTINS = /^builtins\.(?:hasattr|callable)$/;
const CLASS_TESTS = /^builtins\.is(?:instance|subclass)$/;

/** By a class test, a type guard or a pattern. */
export function testedIn(place: Place): Tested[] {
  const { module, statement } = place;
  const tested = (expr: Expr | undefined, test?: Type): Tested[] => {
    const inner = expr && ungrouped(expr);
    const name =
      inner && dottedName(inner.kind === "binary" && inner.operator === ":=" ? inner.left : inner)?.join(".");
    return name ? [{ module, statement, name, test }] : [];
  };
  if (statement.kind === "match") return tested(module.source.expressionOf(statement));
  const syntax = module.source.syntaxOf(statement);
  const captured =
    statement.kind === "case" ? targetsOf(syntax, statement).map((name) => ({ module, statement, name })) : [];
  const byCalls = surroundingsAt(place).expressions.flatMap((expr) => {
    if (expr.kind !== "call") return [];
    const [first, second] = expr.args.map(({ value }) => value);
    const callee = qualifiedName(resolve(expr.callee, place)) ?? "";
    if (CLASS_TESTS.test(callee)) return tested(first, second && evaluate(second, place));
    return NARROWING_BUILTINS.test(callee) || isGuardCall(expr, place) ? tested(first) : [];
  });
  return [...captured, ...byCalls];
}

const isGuardCall = (call: Call, place: Place): boolean =>
  callableAt(call.callee, place)?.signatures.some(({ result }) => isForm(expand(result), "TypeGuard", "TypeIs")) ??
  false;

/** Where a function passes on, stores or returns the value of a name, as opposed to testing it or using its members. */
export function usesOf(name: string, { module, statement }: Place): Use[] {
  return descendantsOf(statement).flatMap((inner) => {
    const place = { module, statement: inner };
    const surroundings = surroundingsAt(place);
    const isHandedOn = (expr: Expr) => {
      const parent = surroundings.parentOf(expr);
      const isHolder =
        parent && ("object" in parent ? parent.object === expr : parent.kind === "call" && parent.callee === expr);
      const isGuarded = parent?.kind === "call" && isGuardCall(parent, place);
      return (
        surroundings.usageOf(expr) === "used" &&
        !isHolder &&
        !isGuarded &&
        parent?.kind !== "field" &&
        inner.kind !== "match"
      );
    };
    const uses = surroundings.expressions.filter((expr) => dottedName(expr)?.join(".") === name && isHandedOn(expr));
    return uses.map((value) => ({ ...place, value }));
  });
}
