// To inherit from an intersection is to inherit from each operand: `class C(A & B)` becomes `class C(A, B)`.
import { concreteOperands } from "../../analyze/conjunction.ts";
import { conjunctionOf } from "../../analyze/occurrences.ts";
import { ancestorsOf } from "../../types/class.ts";
import { linearize } from "../../types/linearize.ts";
import type { Strategy } from "../strategy.ts";

export const baseList: Strategy = {
  spell(conjunction, { isTop }, speller) {
    const { use } = speller.options;
    const operands = concreteOperands(conjunction);
    if (!isTop || use?.role !== "base" || conjunction.isGradual || !operands.every((type) => type.kind === "instance"))
      return;
    const isStructural = conjunction.classes.length === 0;
    const needsOwnClass = conjunction.redeclared.size > 0 || !linearize(operands.map(ancestorsOf));
    if (!conjunctionOf(use.type, use.module) || (isStructural && needsOwnClass)) return undefined;
    return operands.map((operand) => speller.spell(operand)).join(", ");
  },
};
