// Where values come in, `S & Q` is a protocol that is generic in both variables, and lets in a value of both.
// So it is in a parameter, and in `-> Rule[S & Q]` if a `Rule` takes values of its argument.
import { concreteOperands, operandsOf } from "../../analyze/meaning/conjunction.ts";
import { approximated } from "../../analyze/meaning/problem.ts";
import { boundsOf } from "../../analyze/signatures/gains.ts";
import { directionOfJoint, isJoint } from "../../analyze/signatures/joint.ts";
import { conjunctionOf, holdsConjunction } from "../../analyze/signatures/occurrences.ts";
import { widerConsumers } from "../../analyze/values/unrelated-types.ts";
import type { Place } from "../../resolve/module.ts";
import { decoratorNames } from "../../types/class.ts";
import { quoted } from "../../types/describe.ts";
import { areEqual } from "../../types/equality.ts";
import { form, intersectionOf, unionOf } from "../../types/model.ts";
import { printWhole } from "../generate/nominal.ts";
import { builtinType } from "../print/helpers.ts";
import type { Strategy } from "../print/strategy.ts";
import { TypePrinter } from "../print/type-printer.ts";

export const twoVariables: Strategy = {
  print(conjunction, _position, printer) {
    if (!isJoint(conjunction)) return undefined;
    const { site } = printer.options;
    const direction = site ? directionOfJoint(site) : "in";
    if (direction === "out") return undefined;
    if (direction === "handler")
      printer.warn(
        approximated(
          `checkers refuse an argument that takes just one side of ${quoted(intersectionOf(operandsOf(conjunction)))}; no wrong program gets through`,
          "add each side to the parameter's type, in a union",
        ),
      );
    const bounds = conjunction.variables.flatMap((variable) => boundsOf(variable, printer.place));
    const known = form("Intersection", [builtinType(printer, "object"), ...bounds, ...concreteOperands(conjunction)]);
    const inherited = conjunctionOf(known, printer.place.module);
    return inherited && printWhole(inherited, printer, conjunction);
  },

  // Checkers do not know that a `Rule[S]` is a `Rule[S & Q]`, so the implementation of overloads may return either.
  declare(lowering, sites) {
    for (const site of sites) {
      if (site.role !== "result" || !holdsConjunction(site.type, site.module, isJoint) || !implementsOverloads(site))
        continue;
      const printer = new TypePrinter(lowering, site, site.expr);
      const wider = widerConsumers(site.type, site).filter((type) => !areEqual(type, site.type));
      if (wider.length > 0)
        lowering.edits.wrap(site.expr, `${printer.typing("Union")}[`, `, ${printer.inString(unionOf(wider))}]`);
    }
  },
};

function implementsOverloads(place: Place): boolean {
  const { module, statement } = place;
  const namesakes = module.scopeAround(statement).bindingsOf(module.source.definedName(statement)!);
  const isOverload = (definition: Place) => decoratorNames(definition).includes("overload");
  return !isOverload(place) && namesakes.some(isOverload);
}
