// An intersection with a class is one generated class that inherits from all its operands.
import { classAround } from "../../analyze/signatures/definitions.ts";
import { receiverTypeOf } from "../../analyze/signatures/receivers.ts";
import type { Type } from "../../types/model.ts";
import { printSubclass, printWhole } from "../generate/nominal.ts";
import { printParameterProtocol } from "../generate/parameter-protocol.ts";
import type { Strategy } from "../print/strategy.ts";

export const classes: Strategy = {
  print(conjunction, { context }, printer) {
    if (conjunction.classes.length === 0) return undefined;
    if (context === "singleClass") return printSubclass(conjunction, printer);
    const { site } = printer.options;
    if (context !== "parameter" || !site || !receiverTypeOf(site)) return printWhole(conjunction, printer);
    // In `self: Mixin & Base`, a method of `Mixin` knows that it has a `Mixin`, and only asks for the rest.
    const isOwn = (type: Type) => type.kind === "instance" && classAround(site)?.isSubclassOf(type.cls);
    return printParameterProtocol(
      conjunction.classes.filter((type) => !isOwn(type)),
      conjunction,
      printer,
    );
  },
};
