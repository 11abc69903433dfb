// An intersection of which one operand is left is that operand.
import { operandsOf } from "../../analyze/conjunction.ts";
import { builtinType } from "../helpers.ts";
import type { Strategy } from "../strategy.ts";

export const single: Strategy = {
  spell(conjunction, position, speller) {
    const [only = builtinType(speller, "object"), ...others] = operandsOf(conjunction);
    return others.length === 0 ? speller.spell(only, position) : undefined;
  },
};
