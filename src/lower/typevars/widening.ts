// In `def f[T](a: T, b: T & P) -> T`, a call may choose any `T` that is wide enough for both arguments. So `b` only
// has to be a `P`, and the result is whichever type either had: `def f[T, TP: P](a: T, b: TP) -> T | TP`.
import type { Companion } from "../../analyze/signatures/class-variables.ts";
import { companionsOf, matching, mentionsOfCompanion, wideningOf } from "../../analyze/signatures/encoding.ts";
import type { TypeSite } from "../../analyze/signatures/type-sites.ts";
import { COVARIANT, type TypeVariable } from "../../types/variable.ts";
import type { Strategy } from "../print/strategy.ts";
import { declareCompanion, printFunctionCompanion } from "./companions.ts";

export const widening: Strategy = {
  rewriteOtherType(type, _position, printer) {
    const { site } = printer.options;
    if (type.kind !== "variable" || site?.role !== "result") return undefined;
    const joined = joinedWith(type.variable, site);
    if (joined.length === 0) return undefined;
    return () => printer.union([printer.derive().print(type), ...joined.map((one) => declareCompanion(one, printer))]);
  },

  print(conjunction, { context }, printer) {
    const { place } = printer;
    const [subject] = conjunction.variables;
    const isParameter = context === "parameter" && subject?.kind === "variable";
    const companion = isParameter && matching(wideningOf(subject.variable, place), conjunction, place);
    return companion ? printFunctionCompanion(companion, printer) : undefined;
  },
};

/** The variables that the function's parameters give values of, which its result may hand back as a `T`. */
function joinedWith(variable: TypeVariable, result: TypeSite): Companion[] {
  return [...wideningOf(variable, result), ...companionsOf(variable, result)].filter((companion) => {
    if (companion.binder !== result.statement) return false;
    const { own, plain } = mentionsOfCompanion(companion, result.module);
    const isGiven = own.some(({ site, variance }) => site.role === "parameter" && variance & COVARIANT);
    return isGiven && !own.some(({ isImplied }) => isImplied) && plain.every(({ variance }) => variance === COVARIANT);
  });
}
