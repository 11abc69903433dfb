// The names that a statement has checkers narrow, and the places where a function hands such a name on.
import { surroundingsAt, type Place } from "../../resolve/module.ts";
import { qualifiedName, resolve } from "../../resolve/names.ts";
import { targetsOf } from "../../resolve/targets.ts";
import { dottedName, ungrouped, type Call, type Expr } from "../../syntax/ast.ts";
import { descendantsOf, type Statement } from "../../syntax/statement.ts";
import { expand } from "../../types/alias.ts";
import { evaluate } from "../../types/evaluate.ts";
import { hasNoTypeVariables, intersectionOf, isForm, type Type } from "../../types/model.ts";
import { callableAt } from "../inference/call-targets.ts";
import { binderOfLocal } from "../inference/variable-types.ts";
import { isVariable } from "../meaning/flatten.ts";
import { asOperands } from "../signatures/operands.ts";

export interface Tested extends Place {
  /** A variable, or a dotted attribute. */
  name: string;
  /** Where the name stands; absent for one that a pattern captures. */
  value?: Expr;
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
    return name ? [{ module, statement, name, value: inner, test }] : [];
  };
  const byPattern = (): Tested[] => {
    const syntax = module.source.syntaxOf(statement);
    const [pattern, ...more] = "targets" in syntax ? syntax.targets : [];
    const test = pattern?.kind === "call" && more.length === 0 ? evaluate(pattern.callee, place) : undefined;
    const captured = targetsOf(syntax, statement).map((name) => ({ module, statement, name }));
    return [...tested(module.source.expressionOf(statement.parent!), test), ...captured];
  };
  const byCalls = surroundingsAt(place).expressions.flatMap((expr) => {
    if (expr.kind !== "call") return [];
    const [first, second] = expr.args.map(({ value }) => value);
    const callee = qualifiedName(resolve(expr.callee, place)) ?? "";
    if (CLASS_TESTS.test(callee)) return tested(first, second && evaluate(second, place));
    const guarded = guardedBy(expr, place);
    return NARROWING_BUILTINS.test(callee) || guarded ? tested(first, guarded && addedBy(guarded, place)) : [];
  });
  return [...(statement.kind === "case" ? byPattern() : []), ...byCalls];
}

/** The type that a call narrows its argument to, if it is that of a type guard. */
const guardedBy = (call: Call, place: Place): Type | undefined =>
  callableAt(call.callee, place)
    ?.signatures.map(({ result }) => expand(result))
    .find((result) => isForm(result, "TypeGuard", "TypeIs"))?.args[0];

function addedBy(guarded: Type, { module }: Place): Type | undefined {
  const operands = asOperands(guarded, module).filter((operand) => !isVariable(operand));
  return operands.length > 0 && operands.every(hasNoTypeVariables) ? intersectionOf(operands) : undefined;
}

/** The tests that may still hold at a use: those around it, and earlier assertions and negated ones. */
export function testsBefore({ value, module, statement }: Use): Tested[] {
  const { owner } = module.scopeAround(statement);
  const leavesOthersOut = ({ start, end }: Statement) => /^assert\b|\bnot\b/.test(module.source.slice({ start, end }));
  const places: Place[] = [];
  for (let inner = statement; inner !== owner; inner = inner.parent!) {
    const earlier = inner.parent!.body!.slice(0, inner.index).filter(leavesOthersOut);
    places.push(...[...earlier, inner].map((one) => ({ module, statement: one })));
  }
  const binderOf = (expr: Expr | undefined, place: Place) => expr?.kind === "name" && binderOfLocal(expr, place);
  const [name, binder] = [dottedName(value)!.join("."), binderOf(value, { module, statement })];
  return places.flatMap(testedIn).filter((one) => one.name === name && binderOf(one.value, one) === binder);
}

/** Whether a value is passed on, stored or returned, as opposed to being tested or having its members used. */
export function isHandedOn(expr: Expr, place: Place): boolean {
  const surroundings = surroundingsAt(place);
  const parent = surroundings.parentOf(expr);
  const isHolder =
    parent && ("object" in parent ? parent.object === expr : parent.kind === "call" && parent.callee === expr);
  const isGuarded = parent?.kind === "call" && guardedBy(parent, place);
  return (
    surroundings.usageOf(expr) === "used" &&
    !isHolder &&
    !isGuarded &&
    parent?.kind !== "field" &&
    place.statement.kind !== "match"
  );
}

/** Where a function hands on the value of a name. */
export function usesOf(name: string, { module, statement }: Place): Use[] {
  return descendantsOf(statement).flatMap((inner) => {
    const place = { module, statement: inner };
    const mentions = surroundingsAt(place).expressions.filter((expr) => dottedName(expr)?.join(".") === name);
    return mentions.filter((expr) => isHandedOn(expr, place)).map((value) => ({ ...place, value }));
  });
}
