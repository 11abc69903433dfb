// In a mixin's method that says what else its object is, `super()` reaches that other class.
import { memberOf } from "../../analyze/inference/members.ts";
import { classAround } from "../../analyze/signatures/binders.ts";
import { asOperands } from "../../analyze/signatures/occurrences.ts";
import { receiverOf, receiverTypeOf } from "../../analyze/signatures/receivers.ts";
import { surroundingsAt } from "../../resolve/module.ts";
import { builtinInstance } from "../../types/declarations.ts";
import { membersOf } from "../../types/members.ts";
import { mentionsInBody } from "./bodies.ts";
import type { HintPass } from "./pass.ts";
import { HintSite } from "./wrapping.ts";

export const mixinSuper: HintPass = (lowering, sites) => {
  const { module } = lowering;
  for (const site of module.isStub ? [] : sites) {
    const annotated = receiverTypeOf(site);
    const cls = annotated && classAround(site);
    const others = cls
      ? (receiverOf(site)?.others ?? asOperands(annotated, module)).filter(
          (type) => type.kind === "instance" && !cls.isSubclassOf(type.cls),
        )
      : [];
    for (const statement of others.length > 0 ? mentionsInBody(site, "super") : []) {
      const place = { module, statement };
      for (const expr of surroundingsAt(place).expressions) {
        if (
          expr.kind !== "attribute" ||
          module.source.slice(expr.object) !== "super()" ||
          memberOf(cls!.bases, expr.name)
        )
          continue;
        const holder = others.find((type) => membersOf(type).has(expr.name));
        if (holder)
          new HintSite(lowering, place, expr.object).cast(
            annotated === site.type ? holder : builtinInstance(module, "type", [holder]),
          );
      }
    }
  }
};
