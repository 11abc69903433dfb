// In a mixin's method that says what else its object is, `super()` reaches that other class.
import { classAround } from "../../../analyze/signatures/definitions.ts";
import { hostsOf, receiverOf } from "../../../analyze/signatures/receivers.ts";
import type { TypeSite } from "../../../analyze/signatures/type-sites.ts";
import { surroundingsAt, type Place } from "../../../resolve/module.ts";
import type { Attribute } from "../../../syntax/ast.ts";
import type { ClassDef } from "../../../types/class.ts";
import { builtinInstance } from "../../../types/declarations.ts";
import { memberNamed } from "../../../types/members.ts";
import type { Instance, Type } from "../../../types/model.ts";
import type { Lowering } from "../../print/lowering.ts";
import { mentionsInBody } from "../bodies.ts";
import type { HintPass } from "../pass.ts";
import { HintSite } from "../wrapping.ts";

export const mixinSuper: HintPass = (lowering, sites) => {
  const { module } = lowering;
  for (const site of module.isStub ? [] : sites) {
    const others = hostsOf(site);
    for (const statement of others.length > 0 ? mentionsInBody(site, "super") : []) {
      const place = { module, statement };
      for (const expr of surroundingsAt(place).expressions) {
        if (expr.kind !== "attribute" || module.source.slice(expr.object) !== "super()") continue;
        const declares = (type: Instance) =>
          expr.name === "__init__" ? type.cls.inherits(hasConstructor) : memberNamed(type, expr.name);
        const holder = classAround(site)!.bases.some(declares) ? undefined : others.find(declares);
        if (holder) redirect(lowering, place, expr, holder, site);
      }
    }
  }
};

const hasConstructor = (cls: ClassDef): boolean =>
  Boolean(cls.body?.bindingsOf("__init__").length) || cls.decorators.includes("dataclass");

function redirect(lowering: Lowering, place: Place, expr: Attribute, holder: Instance, site: TypeSite): void {
  const classOf = (type: Type) => builtinInstance(place.module, "type", [type]);
  // mypy lets no instance's `__init__` be read, and the class takes the same arguments.
  if (expr.name === "__init__") return new HintSite(lowering, place, expr).cast(classOf(holder));
  // A method that returns `Self` must be reached through the variable for it, whose bound is the one other class.
  const receiver = receiverOf(site);
  const isBound = receiver?.boundClasses.length === 1 && receiver.boundClasses[0] === holder;
  const object = isBound ? { ...receiver.subject, written: undefined } : holder;
  new HintSite(lowering, place, expr.object).cast(site.parameter!.name === "self" ? object : classOf(object));
}
