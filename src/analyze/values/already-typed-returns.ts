// Returned values whose declarations already show that they have what the function adds. They need no rewriting,
// which spares mypy the narrowing that it cannot do: of a type variable to a generic protocol, or of a class object.
import type { Place } from "../../resolve/module.ts";
import { ungrouped, type Expr } from "../../syntax/ast.ts";
import { areEqual } from "../../types/equality.ts";
import { hasNoTypeVariables, isIntersection, mentions, variablesIn, type Type } from "../../types/model.ts";
import { isSubtype } from "../../types/subtype.ts";
import { CONTRAVARIANT, type TypeVariable } from "../../types/variable.ts";
import { varianceIn } from "../../types/variance.ts";
import { argumentAs, bindCall } from "../inference/arguments.ts";
import { callableAt } from "../inference/call-targets.ts";
import { inferOperands, typeOf } from "../inference/infer.ts";
import { operandsOf } from "../meaning/conjunction.ts";
import { normalize } from "../meaning/normalize.ts";
import type { ProjectIndex } from "../project/project-index.ts";
import { additionOf, type Addition } from "../signatures/additions.ts";
import { companionsAround } from "../signatures/encoding.ts";
import { jointParametersAround } from "../signatures/joint.ts";
import { asOperands } from "../signatures/operands.ts";
import { calleeOf, splitArguments } from "./callees.ts";

export const covers = (have: readonly Type[], wanted: readonly Type[]): boolean =>
  wanted.every((type) =>
    have.some((own) => areEqual(own, type) || (isPlainClass(own) && isPlainClass(type) && isSubtype(own, type))),
  );

/** Subtyping would let an argument that could not be inferred agree with anything. */
const isPlainClass = (type: Type): boolean => type.kind === "instance" && type.args.length === 0;

/** The value of a `return`, then the calls that it only passes through; empty if nothing is proven. */
export function alreadyTypedIn(place: Place, project: ProjectIndex): Expr[] {
  const { module, statement } = place;
  const addition =
    statement.kind === "return" && additionOf({ module, statement: module.scopeAround(statement).owner });
  const value = addition && !addition.isFactory ? module.source.expressionOf(statement) : undefined;
  if (
    !addition ||
    !value ||
    addition.gains.length === 0 ||
    companionsAround(place).length > 0 ||
    jointParametersAround(place).length > 0 ||
    hasCallback(ungrouped(value), place)
  )
    return [];
  if (addition.target !== "nested")
    return isKnownToHave(value, addition.added, place) || isAwaitedLater(addition, value, place)
      ? chainFrom(value, place, project)
      : [];
  // Any other value holds narrowed items, which an invariant type must be rid of.
  const call = ungrouped(value);
  const isUnhinted = call.kind === "call" && calleeOf(call.callee, place, project, call);
  const isOpen = call.kind !== "name" && !addition.added.every(hasNoTypeVariables);
  const isSpecialized = call.kind === "call" && call.callee.kind === "subscript";
  const type = isUnhinted || isOpen || isSpecialized ? typeOf(value, place) : undefined;
  return type && areEqual(type, addition.signature.result) ? [ungrouped(value)] : [];
}

/** In `return sorted(items, key=f)`, checkers would solve the call by the declared result, and give `f` a plain `T`. */
function hasCallback(value: Expr, place: Place): boolean {
  const callable = value.kind === "call" ? callableAt(value.callee, place) : undefined;
  if (value.kind !== "call" || !callable) return false;
  const given = callable.signatures.flatMap((signature) => [...(bindCall(signature, value.args)?.keys() ?? [])]);
  const takesResult = (variable: TypeVariable) =>
    given.some(({ type }) => varianceIn(variable, type) === CONTRAVARIANT) &&
    callable.signatures.some(({ result }) => mentions(result, variable));
  return callable.variables.some(takesResult);
}

/** A plain function that returns the coroutine of another. */
function isAwaitedLater({ isAwaited, added, module, statement }: Addition, value: Expr, place: Place): boolean {
  const awaited =
    isAwaited &&
    !module.source.startsWith("async", statement.start) &&
    argumentAs(typeOf(value, place), "Awaitable", module);
  return Boolean(awaited && covers(asOperands(awaited, module), added));
}

function chainFrom(value: Expr, place: Place, project: ProjectIndex): Expr[] {
  const expr = ungrouped(value);
  if (expr.kind === "unary" && expr.operator === "await") return [expr, ...chainFrom(expr.operand, place, project)];
  const factory =
    expr.kind === "call" && expr.callee.kind === "call" && calleeOf(expr.callee.callee, place, project, expr.callee);
  if (factory && factory.isCertain && expr.args[0]) return [expr, ...chainFrom(expr.args[0].value, place, project)];
  const callee = expr.kind === "call" ? calleeOf(expr.callee, place, project, expr) : undefined;
  if (expr.kind !== "call" || !callee?.isCertain) return [expr];
  const { signature, subject, added } = callee.additions[0]!;
  const bound = [...(bindCall(signature, splitArguments(callee, expr.args).args) ?? [])];
  // The argument's own additions matter if the parameter, or what is added, asks for them.
  const isPlain = (type: Type) =>
    areEqual(type, subject) || (type.args.length === 1 && areEqual(type.args[0]!, subject));
  const isFree = subject.kind === "variable" && !variablesIn(added).includes(subject.variable);
  const inner = isFree ? bound.find(([{ type }]) => isPlain(type))?.[1] : undefined;
  return [expr, ...(inner ? chainFrom(inner, place, project) : [])];
}

function isKnownToHave(value: Expr, added: readonly Type[], place: Place): boolean {
  const type = typeOf(value, place);
  const alternatives = type && isIntersection(type) ? normalize(type, place.module).alternatives : [];
  if (alternatives.length < 2) return covers(inferOperands(value, place), added);
  return alternatives.every((one) => covers(operandsOf(one), added));
}
