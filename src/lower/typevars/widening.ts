// In `def f[T](a: T, b: T & P) -> T`, a call may choose any `T` that is wide enough for both arguments. So `b` only
// has to be a `P`, and the result is whichever type either had: `def f[T, TP: P](a: T, b: TP) -> T | TP`.
import { companionsOf, joinsResult, matching, wideningOf } from "../../analyze/signatures/encoding.ts";
import type { Strategy } from "../print/strategy.ts";
import { declareCompanion, printFunctionCompanion } from "./companions.ts";

export const widening: Strategy = {
  rewriteOtherType(type, _position, printer) {
    const { site } = printer.options;
    if (type.kind !== "variable" || site?.role !== "result") return undefined;
    const all = [...wideningOf(type.variable, site), ...companionsOf(type.variable, site)];
    const joined = all.filter((one) => one.binder === site.statement && joinsResult(one, site.module));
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
