// A `TypeGuard` says nothing when it is false, so each call is joined with a test whose outcome no checker knows.
import { invocationsIn } from "../../../analyze/values/invocations.ts";
import { isTypeGuard } from "../../typevars/guards.ts";
import type { HintPass } from "../pass.ts";
import { trueHelper } from "../runtime-helpers.ts";
import { HintSite } from "../wrapping.ts";

export const guardCalls: HintPass = (lowering) => {
  for (const statement of lowering.project.addingNames.statementsIn(lowering.module)) {
    for (const invocation of invocationsIn({ module: lowering.module, statement }, lowering.project)) {
      const { expr, callee, isIndirect } = invocation;
      if (isIndirect || !callee.additions.some((one) => one.target === "guard" && isTypeGuard(one))) continue;
      const hint = new HintSite(lowering, invocation, expr);
      hint.wrap(`(${trueHelper(hint.printer)}(None) and `, ")");
    }
  }
};
