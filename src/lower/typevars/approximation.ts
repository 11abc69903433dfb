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
        `here checkers see \`${kept} & ${dropped}\` as just \`${kept}\`: they refuse the members of \`${dropped}\`, and a value without them could get through`,
        `give \`${kept}\` the bound \`${dropped}\`, or return the value from a function declared \`-> ${kept} & ${dropped}\``,
      ),
    );
    return printer.print(subject!, position);
  },
};
