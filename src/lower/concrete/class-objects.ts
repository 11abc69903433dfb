// `type[X] & P` is `type[X & InstanceOf[P]]`. Its protocol lets in a value whose `__class__` is a `P`.
import { form, isForm, isInstanceOfForm } from "../../types/model.ts";
import { printParameterProtocol } from "../generate/parameter-protocol.ts";
import type { Strategy } from "../print/strategy.ts";

export const classObjects: Strategy = {
  // A hint may name the operand alone.
  rewriteOtherType: (type, position, printer) =>
    isForm(type, "InstanceOf") ? () => printer.print(form("Intersection", [type]), position) : undefined,

  // Beside a class, the strategy for classes writes the same test.
  print: (conjunction, _position, printer) =>
    conjunction.classes.length === 0 && !conjunction.isGradual && conjunction.protocols.some(isInstanceOfForm)
      ? printParameterProtocol([], conjunction, printer)
      : undefined,
};
