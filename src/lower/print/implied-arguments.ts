// Prints a class with the arguments that it implies: `Pool[Base]` as `Pool[Base & P]`, or `Shed[Base, Base & P]`.
// When the program runs, the class gets the arguments that the user wrote.
import { operandsOf, type Conjunction } from "../../analyze/meaning/conjunction.ts";
import { normalize } from "../../analyze/meaning/normalize.ts";
import { approximated } from "../../analyze/meaning/problem.ts";
import { impliedArgumentsOf, isImpliedArgument } from "../../analyze/signatures/class-variables.ts";
import { companionOf } from "../../analyze/signatures/encoding.ts";
import { boundsOf } from "../../analyze/signatures/gains.ts";
import { hasVariable } from "../../analyze/signatures/operands.ts";
import type { Place } from "../../resolve/module.ts";
import { argumentsOf } from "../../types/class.ts";
import { describeOperands, quoted } from "../../types/describe.ts";
import { areEqual } from "../../types/equality.ts";
import {
  ANY,
  hasNoTypeVariables,
  intersectionOf,
  isForm,
  NEVER,
  unionOf,
  type Instance,
  type Type,
} from "../../types/model.ts";
import { isSubtype } from "../../types/subtype.ts";
import { privateName } from "../state/names.ts";
import { pointFor } from "../text/placement.ts";
import { inQuotes, nextQuote } from "../text/quotes.ts";
import { referenceTo } from "./references.ts";
import { firstOf, subscriptedBy } from "./type-pairs.ts";
import { subscripted, type TypePrinter } from "./type-printer.ts";

export function printWithImpliedArguments(type: Instance, printer: TypePrinter): string {
  const { site, quotes } = printer.options;
  const mayRun = !printer.lowering.module.isStub && (site !== undefined || !quotes?.length);
  const args = printImpliedArguments(type, printer, mayRun);
  const count = type.cls.parameters.length;
  const head = printer.named({ ...type, args: [] }, []);
  if (!mayRun || args.length === count) return subscripted(head, args);
  const binding = referenceTo(type, printer.place, printer.lowering, false)?.binding;
  const { definitions, imports } = printer.lowering;
  const point = pointFor(printer.place, binding ? [binding] : []);
  const declaration = (name: string) => {
    if (!type.cls.enclosingFunction) return `${name} = ${head}`;
    // In a function, checkers take a plain assignment for that of a variable.
    const parameters = printImpliedArguments(type.cls.ownType, printer.derive({}, type.cls.binding), false);
    return `${name}: ${imports.extension("TypeAlias")} = ${subscripted(head, parameters)}`;
  };
  const write = (name: string) =>
    definitions.forCheckers(point, [declaration(name)], () => subscriptedBy(name, `${head}[types[:${count}]]`));
  const alias = definitions.define({
    key: `companions ${type.cls.id}`,
    stem: `${privateName(type.cls.name)}_`,
    point,
    origin: printer.origin.start,
    write,
  });
  printer.lowering.names.display(alias.name, () =>
    subscripted(
      type.cls.name,
      type.cls.parameters.map((_, index) => `«${index}»`),
    ),
  );
  return subscripted(printer.applied(alias), args);
}

export function printImpliedArguments(type: Instance, printer: TypePrinter, mayRun: boolean): string[] {
  const written = [...argumentsOf(type).values()];
  return impliedArgumentsOf(type)!.map((argument, index) => {
    const own = written[index] && printer.argument(written[index]);
    if (!isImpliedArgument(argument)) return own ?? printer.print(argument);
    const outer = printer.options.quotes ?? [];
    const inner = printer.derive({ ...printer.options, quotes: [...outer, nextQuote(outer)] });
    const text = printImplied(argument, inner);
    if (own !== undefined && isSame(argument, printer)) return own;
    // In a value, such as `Pool[Base]()`, pyrefly does not read a quoted type.
    const isBare = printer.options.site?.role === "value" && outer.length === 0 && !inner.isLate;
    const deferred =
      printer.lowering.module.isStub || isBare || (outer.length > 0 && !mayRun) ? text : inQuotes(text, outer);
    // A type variable must stay one, since a class or an alias is generic in it.
    if (own !== undefined && !hasNoTypeVariables(argument)) return inner.isLate ? deferred : text;
    return own !== undefined && mayRun ? firstOf(printer, deferred, own, { runsSecond: true }) : deferred;
  });
}

/** The argument is all the other operands already. */
function isSame(argument: Type, { place }: TypePrinter): boolean {
  const { alternatives } = normalize(argument, place.module);
  return areEqual(unionOf(alternatives.map((one) => intersectionOf(operandsOf(one)))), argument.args[0]!);
}

function printImplied(argument: Type, printer: TypePrinter): string {
  const { place } = printer;
  const { alternatives, findings } = normalize(argument, place.module);
  if (findings.some(({ rule }) => rule === "uninhabited")) return printer.print(NEVER);
  const lacking = alternatives.find((one) => hasVariable(one) && !companionOf(one, place) && !isInBound(one, place));
  if (!lacking)
    return printer.print(
      alternatives.some(({ variables }) => isForm(variables[0], "Self")) ? argument.args[0]! : argument,
    );
  // An alias is expanded where it is used.
  if (printer.options.site?.role.endsWith("alias"))
    return firstOf(printer, printer.print(ANY), printer.print(argument.args[0]!));
  const message = `checkers cannot be told that this class holds ${quoted(argument)}, and a wrong value could get through`;
  printer.warn(
    approximated(
      message,
      `give ${quoted(argument.args[0]!)} the bound \`${describeOperands(argument.args.slice(1))}\``,
    ),
  );
  return printer.print(ANY);
}

function isInBound(conjunction: Conjunction, place: Place): boolean {
  const [subject, ...rest] = operandsOf(conjunction);
  const known = boundsOf(subject!, place);
  return rest.every((operand) => known.some((bound) => isSubtype(bound, operand)));
}
