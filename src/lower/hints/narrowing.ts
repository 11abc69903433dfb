// The tests that make checkers add operands to a value.
import { concreteOperands } from "../../analyze/meaning/conjunction.ts";
import { isVariable } from "../../analyze/meaning/flatten.ts";
import { hasErrors, normalize } from "../../analyze/meaning/normalize.ts";
import { classAround } from "../../analyze/signatures/binders.ts";
import { tighteningOf } from "../../analyze/signatures/bounds.ts";
import { covers } from "../../analyze/values/already-typed-returns.ts";
import { form, instance, intersectionOf, isForm, type Type } from "../../types/model.ts";
import { castTo } from "../print/helpers.ts";
import { atTop, type TypePrinter } from "../print/type-printer.ts";
import { guardFor, retypeHelper, type Test } from "./runtime-helpers.ts";

/** Operands as types that a checker can narrow to one after the other. */
export function layersOf(operands: readonly Type[]): Type[] {
  const concrete = operands.filter((operand) => !isVariable(operand));
  return [...(concrete.length > 0 ? [intersectionOf(concrete)] : []), ...operands.filter(isVariable)];
}

/**
 * For a value that is `known` to be of a type variable, the tests name all else that is known of it too, since mypy
 * narrows such a value only to a subtype of that.
 */
export function testsFor(printer: TypePrinter, added: readonly Type[], known: readonly Type[] = []): Test[] {
  const earlier = known.some(isVariable)
    ? known.flatMap((type) => (isVariable(type) ? boundsOf(type, printer) : type))
    : [];
  const concrete = [...earlier, ...added].filter((type) => !isVariable(type));
  const fitTogether = earlier.length > 0 && !hasErrors(normalize(form("Intersection", concrete), printer.place.module));
  return layersOf(fitTogether ? [...earlier, ...added] : added).map((layer) => guardFor(printer, layer));
}

/** If the project writes `Class & P` for what the value becomes, it must be of that very type to be stored as one. */
export function testsForWritten(printer: TypePrinter, known: readonly Type[], added: readonly Type[]): Test[] {
  const written = known.length > 0 ? printer.lowering.project.sharing.nominal.map(concreteOperands) : [];
  const gained = written.filter((operands) => covers([...known, ...added], operands) && !covers(known, operands));
  const [narrowest] = gained.sort((a, b) => b.length - a.length);
  if (!narrowest) return [];
  const type = intersectionOf(narrowest);
  if (known.length === 1) return [guardFor(printer, type)];
  // mypy cannot narrow an intersection of its own making to a class with the same bases.
  const like = () => castTo(printer, printer.inString(type, atTop("singleClass")), "...");
  return covers(narrowest, known) ? [(value) => `${retypeHelper(printer)}(${value}, ${like()})`] : [];
}

/** Lets the other members of a union through as they are. */
export function skipOtherUnionMembers(
  printer: TypePrinter,
  otherwise: readonly Type[],
  tests: readonly Test[],
): Test[] {
  const exceptions = otherwise.map((type): Test =>
    isForm(type, "None") ? (value) => `${value} is None` : guardFor(printer, type),
  );
  const all: Test = (value) => tests.map((test) => test(value)).join(" and ");
  return exceptions.length === 0
    ? [...tests]
    : [(value) => `(${[...exceptions, all].map((test) => test(value)).join(" or ")})`];
}

function boundsOf(type: Type, { place }: TypePrinter): Type[] {
  if (type.kind === "variable")
    return [type.variable.limits.bound ?? [], tighteningOf(type.variable, place)?.extras ?? []].flat();
  const method = place.module.scopeAround(place.statement).chain.find(({ parent }) => parent?.kind === "class");
  const cls = method && classAround({ module: place.module, statement: method.owner });
  return cls && cls.parameters.length === 0 ? [instance(cls)] : [];
}
