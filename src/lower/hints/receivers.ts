// In a method with `self: Self & Base`, the body is told that `self` is both.
import { form } from "../../types/model.ts";
import { castTo } from "../print/helpers.ts";
import { TypePrinter } from "../print/type-printer.ts";
import { declaredIn } from "../typevars/receivers.ts";
import { bodyMentions, firstStatementOf, insertTypeCheckingBlock } from "./bodies.ts";
import type { HintPass } from "./pass.ts";
import { guardFor, passingThrough, retypeHelper } from "./runtime-helpers.ts";

export const receiverBodies: HintPass = (lowering, sites) => {
  for (const { site, whole } of lowering.module.isStub ? [] : declaredIn(sites)) {
    if (!bodyMentions(site, "self")) continue;
    const printer = new TypePrinter(lowering, firstStatementOf(site), site.expr);
    const [before, after] = passingThrough(printer, [guardFor(printer, whole)]);
    const like = before + castTo(printer, printer.inString(form("Self")), "...") + after;
    insertTypeCheckingBlock(printer, lowering.layout.startOf(site.statement), [
      `assert ${retypeHelper(printer)}(self, ${like})`,
    ]);
  }
};
