import { classAround } from "../../analyze/signatures/definitions.ts";
import type { TypePrinter } from "../print/type-printer.ts";

/** Declares `self` as its own class, with the type variables as they are spelled in the method. */
export function annotateReceiver(printer: TypePrinter): void {
  const { lowering, place, origin } = printer;
  const [cls, syntax] = [classAround(place), place.module.source.syntaxOf(place.statement)];
  if (!cls || syntax.kind !== "function") return;
  const type = printer.derive().inString(cls.ownType);
  lowering.once(`receiver ${place.statement.start}`, () =>
    lowering.edits.insert(syntax.parameters[0]!.end, `: ${type}`, origin.start),
  );
}
