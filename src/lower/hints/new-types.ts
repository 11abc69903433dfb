// A `NewType` of an intersection inherits from one generated class, so a value that fits is converted to that.
import { isNewType } from "../../analyze/meaning/inhabited.ts";
import { isClassIntersection } from "../../analyze/signatures/occurrences.ts";
import { typeSitesIn } from "../../analyze/signatures/type-sites.ts";
import { surroundingsAt, type Place } from "../../resolve/module.ts";
import { dottedName, type Expr } from "../../syntax/ast.ts";
import { evaluate } from "../../types/evaluate.ts";
import type { Type } from "../../types/model.ts";
import { isNameable } from "../print/references.ts";
import type { HintPass } from "./pass.ts";
import { converterToClass } from "./runtime-helpers.ts";
import { HintSite } from "./wrapping.ts";

export const newTypes: HintPass = (lowering) => {
  const { module, project } = lowering;
  for (const statement of module.isStub ? [] : project.typeNames.statementsIn(module)) {
    const place = { module, statement };
    for (const expr of surroundingsAt(place).expressions) {
      if (expr.kind !== "call" || expr.args.length !== 1 || expr.args[0]!.unpacked) continue;
      const supertype = intersectionBehind(expr.callee, place);
      if (!supertype) continue;
      const hint = new HintSite(lowering, place, expr.args[0]!.value, "destination");
      if (isNameable(supertype, hint.printer)) hint.call(converterToClass(hint.printer, supertype));
    }
  }
};

function intersectionBehind(callee: Expr, place: Place): Type | undefined {
  const made = dottedName(callee) && evaluate(callee, place);
  if (made?.kind !== "instance" || !isNewType(made)) return undefined;
  const site = typeSitesIn(made.cls.binding).find(({ role }) => role === "supertype");
  return site && isClassIntersection(site.type, site.module) ? site.type : undefined;
}
