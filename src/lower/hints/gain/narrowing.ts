// The tests that make checkers add operands to a value.
import { isSolved } from "../../../analyze/inference/arguments.ts";
import { isProtocol, isVariable } from "../../../analyze/meaning/flatten.ts";
import { isFinal } from "../../../analyze/meaning/inhabited.ts";
import { hasErrors, normalize } from "../../../analyze/meaning/normalize.ts";
import { boundsOf } from "../../../analyze/signatures/gains.ts";
import { asOperands } from "../../../analyze/signatures/operands.ts";
import { covers } from "../../../analyze/values/already-typed-returns.ts";
import { distinctTypes, unionMembers } from "../../../types/equality.ts";
import { form, hasNoTypeVariables, intersectionOf, isForm, type Type } from "../../../types/model.ts";
import { isSubtype } from "../../../types/subtype.ts";
import { isNameable } from "../../print/references.ts";
import type { TypePrinter } from "../../print/type-printer.ts";
import { guardFor, type Test } from "../runtime-helpers.ts";

/** Operands as types that a checker can narrow to one after the other. */
export function layersOf(operands: readonly Type[]): Type[] {
  const concrete = operands.filter((operand) => !isVariable(operand));
  return [...(concrete.length > 0 ? [intersectionOf(concrete)] : []), ...operands.filter(isVariable)];
}

/**
 * For a value that is `known` to be of a type variable, these name all else that is known of it too, since mypy
 * narrows such a value only to a subtype of that.
 */
export function layersToAdd({ place }: TypePrinter, added: readonly Type[], known: readonly Type[]): Type[] {
  const earlier = known.some(isVariable)
    ? known.flatMap((type) => (isVariable(type) ? boundsOf(type, place) : type))
    : [];
  const concrete = distinctTypes([...earlier, ...added]).filter((type) => !isVariable(type));
  const fitTogether = earlier.length > 0 && !hasErrors(normalize(form("Intersection", concrete), place.module));
  return layersOf(fitTogether ? [...concrete, ...added.filter(isVariable)] : added);
}

export const testsFor = (printer: TypePrinter, added: readonly Type[], known: readonly Type[] = []): Test[] =>
  layersToAdd(printer, added, known).map((layer) => guardFor(printer, layer));

/** mypy narrows a `Self` only to a subtype of its class, so the test names that class too. */
export function testsForSelf(printer: TypePrinter, known: readonly Type[], added: readonly Type[]): Test[] {
  const type = form("Intersection", [...known, ...added]);
  const isValid = known.length === 1 && normalize(type, printer.place.module).findings.length === 0;
  return isValid && isNameable(type, printer) ? [guardFor(printer, type)] : [];
}

/**
 * ty and pyrefly let an intersection into a protocol only if one operand has all its members. So the value is also
 * narrowed to the protocols that it is `expected` to have, or else has gained; to mypy and pyright that is no news.
 */
export function testsForCombined(
  printer: TypePrinter,
  known: readonly Type[],
  added: readonly Type[],
  expected: Type | undefined,
): Test[] {
  const all = [...known, ...added];
  const isPlainProtocol = (type: Type) => type.kind === "instance" && isProtocol(type) && hasNoTypeVariables(type);
  const wanted = expected && isSolved(expected) ? asOperands(expected, printer.place.module) : [];
  const isMet = (operand: Type) => isPlainProtocol(operand) && all.some((type) => isSubtype(type, operand) === true);
  const operands = wanted.length > 1 && wanted.every(isMet) ? wanted : distinctTypes(all.filter(isPlainProtocol));
  const type = form("Intersection", operands);
  const isNews = operands.length > 1 && !covers(added, operands);
  return isNews && isNameable(type, printer) && normalize(type, printer.place.module).findings.length === 0
    ? [guardFor(printer, type)]
    : [];
}

/** A test for the other members of a union, which gain nothing. pyrefly drops a `T` that it narrows beside them. */
export function testForOthers(printer: TypePrinter, otherwise: readonly Type[]): Test | undefined {
  const tests = otherwise.map((type): Test =>
    isForm(type, "None") ? (value) => `${value} is None` : guardFor(printer, type),
  );
  return tests.length > 0 ? (value) => tests.map((test) => test(value)).join(" or ") : undefined;
}

/** Checkers narrow a union to those members that fit already, if it has any, and drop the others. */
export function membersThatFit(type: Type, added: readonly Type[]): Type[] {
  const members = unionMembers(type).filter((member) => !isForm(member, "None"));
  const fitting = members.filter((member) => added.every((operand) => isSubtype(member, operand)));
  return members.every((member) => fitting.includes(member) || isFinal(member)) ? [] : fitting;
}
