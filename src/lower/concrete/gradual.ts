// `P & Any` lets in what `P` does, and is used as a subclass of `P` and `Any`: known members keep their types.
import { concreteOperands } from "../../analyze/meaning/conjunction.ts";
import { isTypedDict } from "../../analyze/meaning/flatten.ts";
import { isFinal, isUninheritable } from "../../analyze/meaning/inhabited.ts";
import { approximated } from "../../analyze/meaning/problem.ts";
import { quoted } from "../../types/describe.ts";
import { intersectionOf } from "../../types/model.ts";
import { printSubclass, printWhole } from "../generate/nominal.ts";
import type { Strategy } from "../print/strategy.ts";

export const gradual: Strategy = {
  print(conjunction, position, printer) {
    if (!conjunction.isGradual) return undefined;
    const operands = concreteOperands(conjunction);
    if (!operands.some((type) => isFinal(type) || isUninheritable(type) || isTypedDict(type)))
      return (position.context === "singleClass" ? printSubclass : printWhole)(conjunction, printer);
    const known = intersectionOf(operands);
    printer.warn(
      approximated(
        `here \`& Any\` cannot be kept, so only the members of ${quoted(known)} can be used`,
        "`cast` the value where it needs other members",
      ),
    );
    return printer.print(known, position);
  },
};
