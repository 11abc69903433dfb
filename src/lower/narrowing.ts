// The tests that make checkers add operands to a value.
import { classAround } from "../analyze/binders.ts";
import { tighteningOf } from "../analyze/bounds.ts";
import { concreteOperands } from "../analyze/conjunction.ts";
import { isVariable } from "../analyze/flatten.ts";
import { hasErrors, normalize } from "../analyze/normalize.ts";
import { covers } from "../analyze/proofs.ts";
import { form, instance, intersectionOf, isForm, type Type } from "../types/model.ts";
import { castTo, guardFor, retypeHelper, type Test } from "./helpers.ts";
import type { Speller } from "./speller.ts";
import { atTop } from "./speller.ts";

/** Operands as types that a checker can narrow to one after the other. */
export function layersOf(operands: readonly Type[]): Type[] {
  const concrete = operands.filter((operand) => !isVariable(operand));
  return [...(concrete.length > 0 ? [intersectionOf(concrete)] : []), ...operands.filter(isVariable)];
}

/**
 * For a value that is `known` to be of a type variable, the tests name all else that is known of it too, since mypy
 * narrows such a value only to a subtype of that.
 */
export function testsFor(speller: Speller, added: readonly Type[], known: readonly Type[] = []): Test[] {
  const earlier = known.some(isVariable)
    ? known.flatMap((type) => (isVariable(type) ? boundsOf(type, speller) : type))
    : [];
  const concrete = [...earlier, ...added].filter((type) => !isVariable(type));
  const fitTogether = earlier.length > 0 && !hasErrors(normalize(form("Intersection", concrete), speller.place.module));
  return layersOf(fitTogether ? [...earlier, ...added] : added).map((layer) => guardFor(speller, layer));
}

/** If the project writes `Class & P` for what the value becomes, it must be of that very type to be stored as one. */
export function testsForWritten(speller: Speller, known: readonly Type[], added: readonly Type[]): Test[] {
  const written = known.length > 0 ? speller.lowering.survey.sharing.nominal.map(concreteOperands) : [];
  const gained = written.filter((operands) => covers([...known, ...added], operands) && !covers(known, operands));
  const [narrowest] = gained.sort((a, b) => b.length - a.length);
  if (!narrowest) return [];
  const type = intersectionOf(narrowest);
  if (known.length === 1) return [guardFor(speller, type)];
  // mypy cannot narrow an intersection of its own making to a class with the same bases.
  const like = () => castTo(speller, speller.inString(type, atTop("value")), "...");
  return covers(narrowest, known) ? [(value) => `${retypeHelper(speller)}(${value}, ${like()})`] : [];
}

/** Lets the other members of a union through as they are. */
export function unless(speller: Speller, otherwise: readonly Type[], tests: readonly Test[]): Test[] {
  const exceptions = otherwise.map((type): Test =>
    isForm(type, "None") ? (value) => `${value} is None` : guardFor(speller, type),
  );
  const all: Test = (value) => tests.map((test) => test(value)).join(" and ");
  return exceptions.length === 0
    ? [...tests]
    : [(value) => `(${[...exceptions, all].map((test) => test(value)).join(" or ")})`];
}

function boundsOf(type: Type, { place }: Speller): Type[] {
  if (type.kind === "variable")
    return [type.variable.limits.bound ?? [], tighteningOf(type.variable, place)?.extras ?? []].flat();
  const method = place.module.scopeAround(place.statement).chain.find(({ parent }) => parent?.kind === "class");
  const cls = method && classAround({ module: place.module, statement: method.owner });
  return cls && cls.parameters.length === 0 ? [instance(cls)] : [];
}
