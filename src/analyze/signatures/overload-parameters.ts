// Overloads with a parameter `Class & P`, and the implementation that must take it.
import type { Place } from "../../resolve/module.ts";
import type { Binding } from "../../resolve/scope.ts";
import type { FunctionSyntax } from "../../syntax/ast.ts";
import { sibling } from "../../syntax/statement.ts";
import { decoratorNames } from "../../types/class.ts";
import { hasNoTypeVariables, type Type } from "../../types/model.ts";
import { isSubtype } from "../../types/subtype.ts";
import { signatureSites } from "./binders.ts";
import { holdsConjunction, needsSeparateInputType, splitByVariance } from "./occurrences.ts";
import type { TypeSite } from "./type-sites.ts";

const namesakesOf = ({ module, statement }: Place): Binding[] =>
  module
    .scopeAround(statement)
    .bindingsOf(module.source.definedName(statement)!)
    .filter(({ kind }) => kind === "function");

const isOverloadWithClasses = (site: TypeSite): boolean =>
  site.parameter !== undefined &&
  sibling(site.statement, -1)?.kind === "decorator" &&
  splitByVariance(site.type, site.module).accepted.some(needsSeparateInputType) &&
  decoratorNames(site).includes("overload");

/** The annotations of the implementations of those among the sites. */
export const implementationSites = (sites: readonly TypeSite[]): TypeSite[] =>
  sites.filter(isOverloadWithClasses).flatMap((site) => signatureSites(namesakesOf(site).at(-1)!));

/** What the overloads of an implementation declare for its parameter, which a call may pass by name or by place. */
export function narrowerInOverloads(site: TypeSite): Type[] {
  const [implementation, ...overloads] = namesakesOf(site).toReversed();
  if (
    overloads.length === 0 ||
    implementation!.statement !== site.statement ||
    decoratorNames(site).includes("overload")
  )
    return [];
  const positionOf = ({ module, statement, parameter }: TypeSite) =>
    (module.source.syntaxOf(statement) as FunctionSyntax).parameters.indexOf(parameter!);
  const isSame = (other: TypeSite) =>
    other.parameter!.kind === "positional"
      ? positionOf(other) === positionOf(site)
      : other.parameter!.name === site.parameter!.name;
  const declared = overloads.toReversed().flatMap(signatureSites).filter(isOverloadWithClasses).filter(isSame);
  const hasOwnProtocol = holdsConjunction(site.type, site.module, needsSeparateInputType);
  return declared
    .map(({ type }) => type)
    .filter((type) => !hasOwnProtocol && hasNoTypeVariables(type) && isSubtype(type, site.type));
}
