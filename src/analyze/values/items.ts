// Values that need not be asked for the `P` of a declared `list[T & P]` or the like, since they hold no `T` there.
import type { Place } from "../../resolve/module.ts";
import { visibleBindings } from "../../resolve/names.ts";
import type { Binding } from "../../resolve/scope.ts";
import { dottedName, someExpr, type Expr } from "../../syntax/ast.ts";
import { descendantsOf } from "../../syntax/statement.ts";
import { unionMembers } from "../../types/equality.ts";
import { ANY, hasNoTypeVariables, isClassObject, someType, type Type } from "../../types/model.ts";
import { isSubtype } from "../../types/subtype.ts";
import { isSolved } from "../inference/arguments.ts";
import type { Destination } from "../inference/destinations.ts";
import { typeOf } from "../inference/infer.ts";
import type { Gain } from "../signatures/gains.ts";
import { typeSitesIn } from "../signatures/type-sites.ts";
import { testedIn } from "./tested-names.ts";

/** Checkers judge such a value best without a hint: they infer `iter([])` from where it goes, and report a `3` once. */
export function holdsNoItem({ value, ...place }: Destination, gain: Gain): boolean {
  if (!gain.shape && gain.otherwise.length === 0) return false;
  if (!usesLocalValues(value, place)) return true;
  const own = typeOf(value, place);
  // `C & type[P]` is declared as `C`, and not as its shape.
  if (!gain.shape || isClassObject(gain.shape) || !own || !isSolved(own)) return false;
  const { holders, others } = splitMembers(gain);
  return others.some((other) => isSubtype(own, other)) || (differsFromAll(own, holders) && !isTested(value, place));
}

/** The members of the declared union that hold no item, and that a class test tells from those that do. */
export function itemlessMembers(gain: Gain): Type[] {
  const { holders, others } = splitMembers(gain);
  return others.filter((other) => differsFromAll(other, holders));
}

function splitMembers({ shape, item }: Gain): Record<"holders" | "others", Type[]> {
  const members = unionMembers(shape!);
  const holders = members.filter((member) => someType(member, (part) => part === item));
  return { holders, others: members.filter((member) => !holders.includes(member)) };
}

/** Neither is a subtype of the other, whatever their type arguments are. */
function differsFromAll(type: Type, others: readonly Type[]): boolean {
  const erased = (one: Type): Type =>
    one.kind === "instance" ? { ...one, args: [] } : one.args.length > 0 ? ANY : one;
  const differ = (a: Type, b: Type) => isSubtype(a, b) === false && isSubtype(b, a) === false;
  return unionMembers(type).every((member) => others.every((other) => differ(erased(member), erased(other))));
}

/** A value of a type variable can only come from a function's own variables, `super()`, a `yield` or a `cast`. */
function usesLocalValues(value: Expr, place: Place): boolean {
  const isVariable = ({ scope, kind }: Binding) => scope.kind !== "module" && kind !== "class" && kind !== "import";
  const isLocal = (part: Expr) =>
    part.kind === "name"
      ? part.id === "super" || visibleBindings(part.id, place).some(isVariable)
      : part.kind === "yield";
  return someExpr(value, isLocal) || typeSitesIn(place).some(({ type }) => !hasNoTypeVariables(type));
}

function isTested(value: Expr, { module, statement }: Place): boolean {
  const statements = descendantsOf(module.scopeAround(statement).owner);
  const names = statements.flatMap((inner) => testedIn({ module, statement: inner })).map(({ name }) => name);
  return someExpr(value, (part) => names.includes(dottedName(part)?.join(".") ?? ""));
}
