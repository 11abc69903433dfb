// A parameter `T & P` is lowered to a protocol or a companion, neither of which is a subtype of `T`. An override that
// takes a wider type is valid all the same, so it is made to take that type too.
import { operandsOf } from "../../analyze/meaning/conjunction.ts";
import { signatureSites } from "../../analyze/signatures/binders.ts";
import { acceptedBy, holdsConjunction } from "../../analyze/signatures/contents.ts";
import { classAround } from "../../analyze/signatures/definitions.ts";
import { companionOf } from "../../analyze/signatures/encoding.ts";
import { conjunctionOf } from "../../analyze/signatures/operands.ts";
import type { TypeSite } from "../../analyze/signatures/type-sites.ts";
import { withNarrower } from "../../analyze/values/unrelated-types.ts";
import { argumentsOf, viewAs } from "../../types/class.ts";
import { areEqual } from "../../types/equality.ts";
import { definitionOf, memberNamed } from "../../types/members.ts";
import { hasNoTypeVariables, isClass, isForm, type Type } from "../../types/model.ts";
import { substitute } from "../../types/substitute.ts";
import { isSubtype } from "../../types/subtype.ts";
import { printParameterProtocol } from "../generate/parameter-protocol.ts";
import type { Lowering } from "../print/lowering.ts";
import type { Strategy } from "../print/strategy.ts";
import { TypePrinter } from "../print/type-printer.ts";
import { inQuotes } from "../text/quotes.ts";

export const overrides: Strategy = {
  declare(lowering, sites) {
    for (const site of sites) {
      const accepted = widenedBy(site, lowering).map((text) => inQuotes(text, []));
      if (accepted.length > 0)
        lowering.edits.wrap(site.expr, `${lowering.imports.typing("Union", site)}[`, `, ${accepted.join(", ")}]`);
    }
  },
};

/** The types that a parameter must take beside its own. */
export function widenedBy(site: TypeSite, lowering: Lowering): string[] {
  const { parameter, type, module, statement } = site;
  if (!parameter || parameter.name === "self" || parameter.kind === "args" || parameter.kind === "kwargs") return [];
  if (isForm(type, "Any") || isClass(type, "builtins.object")) return [];
  const printer = () => new TypePrinter(lowering, site, site.expr, { quotes: ['"'] });
  if (!hasNoTypeVariables(type)) return widensCompanion(site) ? [printer().print(withNarrower(type, site))] : [];
  const mayOverride = lowering.project.trackedNames.has(module.source.definedName(statement)!);
  const inherited = mayOverride && !conjunctionOf(type, module) ? inheritedProtocol(site, printer()) : undefined;
  return inherited ? [inherited] : [];
}

/** The same parameter in each method that this one overrides, and what a type of that method's is here. */
function overriddenParameters(site: TypeSite): { original: TypeSite; applied: (type: Type) => Type }[] {
  return (classAround(site)?.bases ?? []).flatMap((base) => {
    const member = memberNamed(base, site.module.source.definedName(site.statement)!);
    const definition = member?.owner && definitionOf(member);
    const isSame = ({ parameter }: TypeSite) => parameter?.name === site.parameter!.name;
    const original = definition && signatureSites(definition).find(isSame);
    return original ? { original, applied: (type) => substitute(type, argumentsOf(viewAs(base, member.owner!)!)) } : [];
  });
}

/** The parameter has a `T` where the overridden one has a `T & P`, for which a companion stands. */
const widensCompanion = (site: TypeSite): boolean =>
  overriddenParameters(site).some(({ original, applied }) => {
    const inherited = applied(original.type);
    const hasCompanion = holdsConjunction(inherited, site.module, (one) => companionOf(one, site) !== undefined);
    return hasCompanion && !areEqual(inherited, site.type) && !areEqual(withNarrower(site.type, site), site.type);
  });

/** The protocol that the overridden method takes here, if only that keeps this parameter from being wider. */
function inheritedProtocol(site: TypeSite, printer: TypePrinter): string | undefined {
  for (const { original, applied } of overriddenParameters(site)) {
    const written = acceptedBy(original);
    if (!written) continue;
    const nominal = [...written.variables, ...written.classes].map(applied);
    const isWider = operandsOf(written).some((operand) => isSubtype(applied(operand), site.type));
    if (isWider && nominal.every(hasNoTypeVariables))
      return printParameterProtocol(
        nominal,
        { ...written, variables: [], classes: nominal, protocols: written.protocols.map(applied) },
        printer,
      );
  }
  return undefined;
}
