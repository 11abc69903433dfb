// A parameter `Class & P` or `T & P` is lowered to a protocol, which is no subtype of `Class`. An override, or the
// implementation of overloads, that takes a wider type is valid all the same, so it is made to take that protocol too.
import { operandsOf } from "../../analyze/meaning/conjunction.ts";
import { signatureSites } from "../../analyze/signatures/binders.ts";
import { acceptedBy } from "../../analyze/signatures/contents.ts";
import { classAround } from "../../analyze/signatures/definitions.ts";
import { conjunctionOf } from "../../analyze/signatures/operands.ts";
import type { TypeSite } from "../../analyze/signatures/type-sites.ts";
import { argumentsOf, viewAs } from "../../types/class.ts";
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
  if (
    isForm(type, "Any") ||
    isClass(type, "builtins.object") ||
    !hasNoTypeVariables(type) ||
    conjunctionOf(type, module)
  )
    return [];
  const printer = () => new TypePrinter(lowering, site, site.expr, { quotes: ['"'] });
  const mayOverride = lowering.project.trackedNames.has(module.source.definedName(statement)!);
  const inherited = mayOverride ? inheritedProtocol(site, printer()) : undefined;
  return inherited ? [inherited] : [];
}

/** The protocol that the overridden method takes here, if only that keeps this parameter from being wider. */
function inheritedProtocol(site: TypeSite, printer: TypePrinter): string | undefined {
  const { name } = site.parameter!;
  for (const base of classAround(site)?.bases ?? []) {
    const member = memberNamed(base, site.module.source.definedName(site.statement)!);
    const definition = member?.owner && definitionOf(member);
    const original = definition && signatureSites(definition).find(({ parameter }) => parameter?.name === name);
    const written = original && acceptedBy(original);
    if (!written) continue;
    const applied = (type: Type) => substitute(type, argumentsOf(viewAs(base, member.owner!)!));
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
