// Gives an expression or a variable a type that checkers cannot work out. Nothing is checked.
import { isSolved } from "../../../analyze/inference/arguments.ts";
import type { Conjunction } from "../../../analyze/meaning/conjunction.ts";
import { normalize } from "../../../analyze/meaning/normalize.ts";
import { isInScope } from "../../../analyze/signatures/binders.ts";
import { conjunctionsIn } from "../../../analyze/signatures/contents.ts";
import { companionOf, isErased } from "../../../analyze/signatures/encoding.ts";
import { holdsItem, nestedGain, type Gain } from "../../../analyze/signatures/gains.ts";
import { isJoint, onlyTakesJoint } from "../../../analyze/signatures/joint.ts";
import { conjunctionOf } from "../../../analyze/signatures/operands.ts";
import { distinctTypes, keyOf } from "../../../types/equality.ts";
import {
  form,
  hasNoTypeVariables,
  isForm,
  isIntersection,
  partsOf,
  variablesIn,
  variableType,
  withSelf,
  type Type,
} from "../../../types/model.ts";
import { TypeVariable } from "../../../types/variable.ts";
import { castTo } from "../../print/helpers.ts";
import { isNameable } from "../../print/references.ts";
import type { TypeContext } from "../../print/strategy.ts";
import type { TypePrinter } from "../../print/type-printer.ts";
import type { InsertionPoint } from "../../text/layout.ts";
import { insertTypeCheckingBlock } from "../bodies.ts";
import { testsFor } from "../gain/narrowing.ts";
import { defineFunction, retypeHelper, typedLikeHelper } from "../runtime-helpers.ts";
import { passingThrough, type HintSite } from "../wrapping.ts";

/** False if the type cannot be written at this place. */
export function assumeType(hint: HintSite, type: Type | undefined, context?: TypeContext): boolean {
  const { place, printer } = hint;
  const isValid = (part: Type) => !isIntersection(part) || normalize(part, place.module).findings.length === 0;
  if (!type || !isSolved(type) || !partsOf(type).every(isValid) || !isNameable(type, printer)) return false;
  if (!variablesIn([type]).every((variable) => isInScope(variable, place))) return false;

  const isExact = (one: Conjunction) => !isErased(one, place) || (isJoint(one) && onlyTakesJoint(type, place.module));
  const [erased, ...others] = conjunctionsIn(type, place.module).filter((one) => !isExact(one));
  if (!erased) {
    hint.cast(type, context);
    return true;
  }
  // No cast can name this `T & P`, so the expression is given the type of a value that has it.
  const gain = nestedGain(type, erased, place);
  if (others.length > 0 || !holdsItem(gain) || !gain.added.every(hasNoTypeVariables)) return false;
  hint.wrap(`${typedLikeHelper(printer)}(`, `, ${valueWith(printer, gain)})`);
  return true;
}

/** For checkers only: an expression whose type is the gain's, with its operands added. */
function valueWith(
  printer: TypePrinter,
  { subject, added, shape, item }: Pick<Gain, "subject" | "added" | "shape" | "item">,
): string {
  const narrowed = () =>
    passingThrough(printer, testsFor(printer, added, [subject])).join(
      castTo(printer, printer.inString(subject), "..."),
    );
  const whole = form("Intersection", [subject, ...added]);
  const conjunction = conjunctionOf(whole, printer.place.module);
  const value =
    conjunction && companionOf(conjunction, printer.place)
      ? castTo(printer, printer.inString(whole), "...")
      : narrowed();
  if (!shape || shape === item) return value;
  const self = variableType(new TypeVariable("Self", "TypeVar"));
  const others = distinctTypes(
    partsOf(shape).filter(
      (part) =>
        part !== item && (isForm(part, "Self") || (part.kind === "variable" && part.variable.kind === "TypeVar")),
    ),
  );
  const parameters = Object.fromEntries(
    [item!, ...others].map((type, index) => [`_${index + 1}`, withSelf(type, self)]),
  );
  const name = defineFunction(printer, `holding ${keyOf(shape)}`, "_holding", {
    parameters,
    result: withSelf(shape, self),
  });
  return `${name}(${[value, ...others.map((type) => castTo(printer, printer.inString(type), "..."))].join(", ")})`;
}

/** From `point` on, checkers take the variable to have the gain's type. */
export function retypeVariable(
  printer: TypePrinter,
  point: InsertionPoint,
  name: string,
  gain: Parameters<typeof valueWith>[1],
): void {
  insertTypeCheckingBlock(printer, point, [`assert ${retypeHelper(printer)}(${name}, ${valueWith(printer, gain)})`]);
}
