// Where nothing exact can be written, `T & P` becomes `T`, with a warning.
import { operandsOf } from "../../analyze/conjunction.ts";
import { approximated } from "../../analyze/problem.ts";
import { describe, describeOperands } from "../../types/describe.ts";
import type { Strategy } from "../strategy.ts";

export const approximation: Strategy = {
  spell(conjunction, position, speller) {
    if (conjunction.variables.length === 0) return undefined;
    const [subject, ...lost] = operandsOf(conjunction);
    const [kept, dropped] = [describe(subject!), describeOperands(lost)];
    speller.warn(
      approximated(
        `in this position \`${kept} & ${dropped}\` is written as \`${kept}\`: the members of \`${dropped}\` cannot be used, and a value without them could get through`,
        `make it a function's whole result, or give every parameter that mentions \`${kept}\` the same operands`,
      ),
    );
    return speller.spell(subject!, position);
  },
};
