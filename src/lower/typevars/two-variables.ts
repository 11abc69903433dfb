// Where values come in, `S & Q` is a protocol that is generic in both variables, and lets in a value of both.
// So it is in a parameter, and in `-> Rule[S & Q]` if a `Rule` takes values of its argument.
import { concreteOperands, operandsOf } from "../../analyze/meaning/conjunction.ts";
import { approximated } from "../../analyze/meaning/problem.ts";
import { signatureSites } from "../../analyze/signatures/binders.ts";
import { holdsConjunction } from "../../analyze/signatures/contents.ts";
import { boundsOf } from "../../analyze/signatures/gains.ts";
import { directionOfJoint, isJoint } from "../../analyze/signatures/joint.ts";
import { conjunctionOf } from "../../analyze/signatures/operands.ts";
import { widerConsumers } from "../../analyze/values/unrelated-types.ts";
import type { Place } from "../../resolve/module.ts";
import { decoratorNames } from "../../types/class.ts";
import { quoted } from "../../types/describe.ts";
import { areEqual } from "../../types/equality.ts";
import { form, intersectionOf, unionOf, variablesIn, type Type } from "../../types/model.ts";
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
          `checkers refuse an argument that takes just one side of ${quoted(intersectionOf(operandsOf(conjunction)))}, and pyright may take one for other type variables`,
          "add each side to the parameter's type, in a union",
        ),
      );
    const bounds = conjunction.variables.flatMap((variable) => boundsOf(variable, printer.place));
    const known = form("Intersection", [builtinType(printer, "object"), ...bounds, ...concreteOperands(conjunction)]);
    const inherited = conjunctionOf(known, printer.place.module);
    return inherited && printWhole(inherited, printer, conjunction);
  },

  // Checkers do not know that a `Rule[S]` is a `Rule[S & Q]`, so the implementation of overloads is declared with each
  // side that one of them returns. With any other side, mypy could not solve the implementation's variables.
  declare(lowering, sites) {
    for (const site of sites) {
      if (site.role !== "result" || !holdsConjunction(site.type, site.module, isJoint)) continue;
      const results = resultsOfOverloads(site).filter((type) => !holdsConjunction(type, site.module, isJoint));
      const isReturned = (side: Type) => {
        const dropped = namesIn(site.type).filter((name) => !namesIn(side).includes(name));
        return results.some((type) => !namesIn(type).some((name) => dropped.includes(name)));
      };
      const wider = widerConsumers(site.type, site).filter((type) => !areEqual(type, site.type) && isReturned(type));
      if (wider.length === 0) continue;
      const printer = new TypePrinter(lowering, site, site.expr);
      lowering.edits.wrap(site.expr, `${printer.typing("Union")}[`, `, ${printer.inString(unionOf(wider))}]`);
    }
  },
};

/** Each overload has variables of its own, so they are compared by name. */
const namesIn = (type: Type): string[] => variablesIn([type]).map(({ name }) => name);

/** The declared results of the overloads that a function implements. */
function resultsOfOverloads(place: Place): Type[] {
  const { module, statement } = place;
  const namesakes = module.scopeAround(statement).bindingsOf(module.source.definedName(statement)!);
  const isOverload = (definition: Place) => decoratorNames(definition).includes("overload");
  const sites = isOverload(place) ? [] : namesakes.filter(isOverload).flatMap(signatureSites);
  return sites.filter(({ role }) => role === "result").map(({ type }) => type);
}
