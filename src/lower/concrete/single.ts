// An intersection of which one operand is left is that operand.
import { operandsOf } from "../../analyze/meaning/conjunction.ts";
import { isProtocol, isTypedDict } from "../../analyze/meaning/flatten.ts";
import { approximated } from "../../analyze/meaning/problem.ts";
import { keepsOrder } from "../generate/structural.ts";
import { builtinType } from "../print/helpers.ts";
import type { Strategy } from "../print/strategy.ts";

export const single: Strategy = {
  print(conjunction, position, printer) {
    const [only = builtinType(printer, "object"), ...others] = operandsOf(conjunction);
    if (others.length > 0) return undefined;
    if (!keepsOrder([only], printer)) {
      // A class of its own can take the parameters in any order.
      if (isProtocol(only) || isTypedDict(only)) return undefined;
      printer.warn(REORDERED);
    }
    return printer.print(only, position);
  },
};

export const REORDERED = approximated(
  "without its redundant operands, this mentions its type variables in another order, so arguments given to it could go to the wrong one",
  "remove the operand that another implies, or declare the order with `type Alias[...]` or `Generic[...]`",
);
