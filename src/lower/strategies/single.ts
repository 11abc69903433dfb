// An intersection of which one operand is left is that operand.
import { operandsOf } from "../../analyze/conjunction.ts";
import { isProtocol, isTypedDict } from "../../analyze/flatten.ts";
import { approximated } from "../../analyze/problem.ts";
import { builtinType } from "../helpers.ts";
import type { Strategy } from "../strategy.ts";
import { keepsOrder } from "../structural.ts";

export const single: Strategy = {
  spell(conjunction, position, speller) {
    const [only = builtinType(speller, "object"), ...others] = operandsOf(conjunction);
    if (others.length > 0) return undefined;
    if (!keepsOrder([only], speller)) {
      // A class of its own can take the parameters in any order.
      if (isProtocol(only) || isTypedDict(only)) return undefined;
      speller.warn(REORDERED);
    }
    return speller.spell(only, position);
  },
};

export const REORDERED = approximated(
  "without its redundant operands, this mentions its type variables in another order, so arguments given to it could go to the wrong one",
  "remove the operand that another implies, or declare the order with `type Alias[...]` or `Generic[...]`",
);
