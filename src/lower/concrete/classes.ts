// Intersections with a class: one type lets values in, another uses them, and a union does both.
import { isPlainFunction } from "../../analyze/meaning/conjunction.ts";
import { classAround } from "../../analyze/signatures/binders.ts";
import { hasNoTypeVariables, type Type } from "../../types/model.ts";
import { printUnion } from "../generate/nominal-union.ts";
import { printSubclass } from "../generate/nominal.ts";
import { hasParameterProtocol, isModuleType, printParameterProtocol } from "../generate/parameter-protocol.ts";
import type { Strategy } from "../print/strategy.ts";
import type { TypePrinter } from "../print/type-printer.ts";

export const classes: Strategy = {
  print(conjunction, { context, isTop }, printer) {
    const all = conjunction.classes;
    if (all.length === 0) return undefined;
    if (context === "singleClass") return printSubclass(conjunction, printer);
    if (isPlainFunction(conjunction))
      return context === "cast"
        ? printSubclass(conjunction, printer)
        : printParameterProtocol([], conjunction, printer, all);
    if (context === "parameter" && all.length === 1 && isModuleType(all[0]!))
      return printParameterProtocol([], conjunction, printer, all);
    const others = all.filter((type) => !(isTop && isOwnReceiver(type, printer)));
    const toCheck = hasParameterProtocol(others) ? others : all;
    if (context === "parameter" && hasParameterProtocol(toCheck)) {
      const accepting = printParameterProtocol(toCheck, conjunction, printer);
      const isReceiver = ["self", "cls"].includes(printer.options.site?.parameter?.name ?? "");
      // pyrefly cannot follow the test for several classes, and makes do with the known ones.
      if (toCheck.length === 1 || isReceiver || !toCheck.every(hasNoTypeVariables)) return accepting;
      return printer.union([accepting, printUnion(conjunction, false, printer)]);
    }
    return printUnion(
      conjunction,
      context !== "cast" && (context !== "declared" || !hasParameterProtocol(all)),
      printer,
    );
  },
};

/** In `self: Mixin & Base`, a method of `Mixin` knows that it has a `Mixin`. */
function isOwnReceiver(type: Type, { options: { site } }: TypePrinter): boolean {
  return (
    site?.parameter?.name === "self" && type.kind === "instance" && classAround(site)?.isSubclassOf(type.cls) === true
  );
}
