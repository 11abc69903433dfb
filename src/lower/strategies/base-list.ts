// To inherit from an intersection is to inherit from each operand: `class C(A & B)` becomes `class C(A, B)`.
import { classDefinedBy } from "../../analyze/binders.ts";
import { concreteOperands } from "../../analyze/conjunction.ts";
import { asOperands, conjunctionOf } from "../../analyze/occurrences.ts";
import { usesIn, type Use } from "../../analyze/uses.ts";
import { ancestorsOf } from "../../types/class.ts";
import { linearize } from "../../types/linearize.ts";
import { isIntersection, type Instance } from "../../types/model.ts";
import { isProtocolAtRuntime } from "../references.ts";
import type { Strategy } from "../strategy.ts";
import { keepsOrder } from "../structural.ts";
import { REORDERED } from "./single.ts";

export const baseList: Strategy = {
  spell(conjunction, { isTop }, speller) {
    const { use } = speller.options;
    const operands = concreteOperands(conjunction);
    if (!isTop || use?.role !== "base" || conjunction.isGradual || !conjunctionOf(use.type, use.module)) return;
    if (!operands.every((type) => type.kind === "instance")) return undefined;
    const needed = operands.filter((operand) => !isListedElsewhere(operand, use));
    const isInOrder = keepsOrder(operands, speller);
    const isRefusedByProtocol =
      classDefinedBy(use)?.isProtocol && !operands.every(({ cls }) => isProtocolAtRuntime(cls));
    const needsOwnClass =
      !isInOrder || isRefusedByProtocol || conjunction.redeclared.size > 0 || !linearize(operands.map(ancestorsOf));
    if (needed.length === 0 || (needsOwnClass && conjunction.classes.length === 0)) return undefined;
    if (!isInOrder) speller.warn(REORDERED);
    return needed.map((operand) => speller.spell(operand)).join(", ");
  },
};

/** Python refuses a base that is listed twice. */
function isListedElsewhere({ cls }: Instance, use: Use): boolean {
  const others = usesIn(use).filter((other) => other.role === "base" && other !== use);
  const listed = others.flatMap(({ type, expr }) =>
    !isIntersection(type) ? [type] : expr.start < use.expr.start ? asOperands(type, use.module) : [],
  );
  return listed.some((type) => type.kind === "instance" && type.cls === cls);
}
