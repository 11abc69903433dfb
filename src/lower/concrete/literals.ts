// No type is both a literal and a `NewType`, so each literal gets a subclass of the `NewType` that stands for both.
// A value becomes one by a `cast` or a type guard.
import type { Conjunction } from "../../analyze/meaning/conjunction.ts";
import { approximated } from "../../analyze/meaning/problem.ts";
import { asAlternatives } from "../../analyze/signatures/operands.ts";
import type { TypeSite } from "../../analyze/signatures/type-sites.ts";
import { describeOperands, quoted } from "../../types/describe.ts";
import { isLiteral, unionOf, type Type } from "../../types/model.ts";
import { printSubclass } from "../generate/nominal.ts";
import type { Strategy } from "../print/strategy.ts";

export const literals: Strategy = {
  print(conjunction, _position, printer) {
    const literal = literalIn(conjunction);
    if (!literal || conjunction.classes.length < 2) return undefined;
    const { site } = printer.options;
    if (site && site.role !== "cast" && !literalsOfParameter(site))
      printer.warn(
        approximated(
          `checkers refuse this \`${describeOperands(conjunction.classes)}\` where a literal type is needed; no wrong program gets through`,
          `\`cast\` the value to ${quoted(literal)} there`,
        ),
      );
    return printSubclass(conjunction, printer);
  },
};

const literalIn = ({ classes }: Conjunction): Type | undefined => classes.find(isLiteral);

/** For a parameter such as `Column & Literal["id", "name"]`, the literals, which hints give it in the body. */
export function literalsOfParameter({ parameter, type, module }: TypeSite): Type | undefined {
  const isSingle = parameter && parameter.kind !== "args" && parameter.kind !== "kwargs";
  const alternatives = isSingle ? asAlternatives(type, module) : [];
  const all = alternatives.flatMap((one) => (one.classes.length > 1 && literalIn(one)) || []);
  return all.length > 0 && all.length === alternatives.length ? unionOf(all) : undefined;
}
