// A parameter that was widened by a protocol has its written type again in the body.
import { castTo } from "../../print/helpers.ts";
import { TypePrinter } from "../../print/type-printer.ts";
import { widenedBy } from "../../typevars/overrides.ts";
import { bodyMentions, firstStatementOf, insertTypeCheckingBlock } from "../bodies.ts";
import type { HintPass } from "../pass.ts";

export const widenedParameters: HintPass = (lowering, sites) => {
  for (const site of lowering.module.isStub ? [] : sites) {
    if (widenedBy(site, lowering).length === 0) continue;
    const { name } = site.parameter!;
    if (!bodyMentions(site, name)) continue;
    const printer = new TypePrinter(lowering, firstStatementOf(site), site.expr);
    insertTypeCheckingBlock(printer, lowering.layout.startOf(site.statement), [
      `${name} = ${castTo(printer, printer.inString(site.type), name)}`,
    ]);
  }
};
