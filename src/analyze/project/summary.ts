// What other modules may have to know of one.
import type { Module } from "../../resolve/module.ts";
import type { ClassDef } from "../../types/class.ts";
import type { Type } from "../../types/model.ts";
import type { Conjunction } from "../meaning/conjunction.ts";
import { additionOf, type Addition } from "../signatures/additions.ts";
import { classAround, classDefinedBy, definitionsAround } from "../signatures/binders.ts";
import { canBeMarked, changesArguments } from "../signatures/class-variables.ts";
import {
  acceptedBy,
  conjunctionOf,
  hasVariable,
  holdsConjunction,
  needsSeparateInputType,
  splitByVariance,
} from "../signatures/occurrences.ts";
import { protocolsIn } from "../signatures/parameter-protocols.ts";
import { receiverOf, receiversAmong } from "../signatures/receivers.ts";
import type { TypeSite } from "../signatures/type-sites.ts";
import { inventoryOf, type Inventory } from "./sharing.ts";

export interface Summary {
  /** Aliases and classes that bring an intersection to wherever they are written. */
  typeNames: string[];
  /** Functions, classes and attributes whose incoming values may need converting, or whose overrides widening. */
  destinationNames: string[];
  additions: Addition[];
  /** Results with a type variable as an operand. */
  results: TypeSite[];
  /** The classes by which a protocol for `T & Class` knows its values. */
  marked: ClassDef[];
  inventory: Inventory;
}

export function summarize(all: readonly TypeSite[], module: Module): Summary {
  const sites = all.filter(({ type }) => holdsConjunction(type, module, () => true));
  const results = sites.filter(({ role }) => role === "result");
  const special = sites.filter(({ type }) => holdsConjunction(type, module, dependsOnContext));
  const receivers = receiversAmong(special);
  const protocols = special.filter((site) => !receiverOf(site)).flatMap(protocolsIn);
  const marked = [...receivers.flatMap(({ others }) => others), ...protocols.flatMap(({ classes }) => classes)];
  return {
    typeNames: special.flatMap((site) => [...typeDefinedBy(site), ...changedClassesIn(site)]),
    destinationNames: special.flatMap(destinationsDefinedBy),
    additions: results.flatMap((site) => additionOf(site) ?? []),
    results: results.filter(({ type }) => holdsConjunction(type, module, hasVariable)),
    marked: marked.filter(canBeMarked).map(({ cls }) => cls),
    inventory: inventoryOf(sites),
  };
}

const dependsOnContext = (conjunction: Conjunction): boolean =>
  hasVariable(conjunction) || needsSeparateInputType(conjunction);

const typeDefinedBy = ({ module, statement, role }: TypeSite): string[] =>
  role.endsWith("alias") || role === "supertype"
    ? [/^(?:type\s+)?([^\s:=[]*)/.exec(module.source.slice(statement))![1]!]
    : [];

function destinationsDefinedBy(site: TypeSite): string[] {
  const { module, statement, role, type } = site;
  const text = module.source.slice(statement);
  const isStored = (one: Type) => holdsConjunction(one, module, needsSeparateInputType);
  if (role === "attribute") {
    const owner = classAround(site);
    const names = isStored(type)
      ? [/^(?:\w+\.)*([^\s:]*)/.exec(text)![1]!, ...(owner?.decorators.includes("dataclass") ? [owner.name] : [])]
      : [];
    return names.filter((name) => /^[^_\W]\w*$/.test(name));
  }
  const isConverted =
    role === "parameter" &&
    (acceptedBy(site) ||
      (conjunctionOf(type, module)?.classes.length ?? 0) > 1 ||
      protocolsIn(site).length > 0 ||
      splitByVariance(type, module).others.some(isStored));
  const name = isConverted ? module.source.definedName(statement)! : "__";
  return name === "__init__" ? [classAround(site)?.name ?? []].flat() : name.startsWith("__") ? [] : [name];
}

function changedClassesIn(site: TypeSite): string[] {
  const classes = definitionsAround(site.statement).flatMap(
    (statement) => classDefinedBy({ module: site.module, statement }) ?? [],
  );
  return classes.filter(changesArguments).map(({ name }) => name);
}
