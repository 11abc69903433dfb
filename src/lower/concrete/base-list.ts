// To inherit from an intersection is to inherit from each operand: `class C(A & B)` becomes `class C(A, B)`.
import { concreteOperands } from "../../analyze/meaning/conjunction.ts";
import { classDefinedBy } from "../../analyze/signatures/definitions.ts";
import { asOperands, conjunctionOf } from "../../analyze/signatures/operands.ts";
import { typeSitesIn, type TypeSite } from "../../analyze/signatures/type-sites.ts";
import { ancestorsOf } from "../../types/class.ts";
import { linearize } from "../../types/linearize.ts";
import { isForm, isIntersection, type Instance } from "../../types/model.ts";
import { keepsOrder } from "../generate/structural.ts";
import { isProtocolAtRuntime } from "../print/references.ts";
import type { Strategy } from "../print/strategy.ts";
import { REORDERED } from "./single.ts";

export const baseList: Strategy = {
  print(conjunction, { isTop }, printer) {
    const { site } = printer.options;
    const operands = concreteOperands(conjunction);
    if (!isTop || site?.role !== "base" || conjunction.isGradual || !conjunctionOf(site.type, site.module)) return;
    if (isForm(site.type, "Annotated") || !operands.every((type) => type.kind === "instance")) return undefined;
    const needed = operands.filter((operand) => !isListedElsewhere(operand, site));
    const isInOrder = keepsOrder(operands, printer);
    const isRefusedByProtocol =
      classDefinedBy(site)?.isProtocol && !operands.every(({ cls }) => isProtocolAtRuntime(cls));
    const needsOwnClass =
      !isInOrder || isRefusedByProtocol || conjunction.redeclared.size > 0 || !linearize(operands.map(ancestorsOf));
    if (needed.length === 0 || (needsOwnClass && conjunction.classes.length === 0)) return undefined;
    if (!isInOrder) printer.warn(REORDERED);
    return needed.map((operand) => printer.print(operand)).join(", ");
  },
};

/** Python refuses a base that is listed twice. */
function isListedElsewhere({ cls }: Instance, site: TypeSite): boolean {
  const others = typeSitesIn(site).filter((other) => other.role === "base" && other !== site);
  const listed = others.flatMap(({ type, expr }) =>
    !isIntersection(type) ? [type] : expr.start < site.expr.start ? asOperands(type, site.module) : [],
  );
  return listed.some((type) => type.kind === "instance" && type.cls === cls);
}
