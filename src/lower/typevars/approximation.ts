// Where nothing exact can be written, `T & P` becomes `T`, with a warning.
import { operandsOf } from "../../analyze/meaning/conjunction.ts";
import { approximated } from "../../analyze/meaning/problem.ts";
import { describe, describeOperands } from "../../types/describe.ts";
import type { Strategy } from "../print/strategy.ts";

export const approximation: Strategy = {
  print(conjunction, position, printer) {
    if (conjunction.variables.length === 0) return undefined;
    const [subject, ...lost] = operandsOf(conjunction);
    const [kept, dropped] = [describe(subject!), describeOperands(lost)];
    printer.warn(
      approximated(
        `in this position \`${kept} & ${dropped}\` is written as \`${kept}\`: the members of \`${dropped}\` cannot be used, and a value without them could get through`,
        `make it a function's whole result, or give every parameter that mentions \`${kept}\` the same operands`,
      ),
    );
    return printer.print(subject!, position);
  },
};
