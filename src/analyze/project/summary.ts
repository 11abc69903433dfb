// What the plan for the project needs to know of one module, as plain data.
import { addressOf, type Address } from "../../resolve/addresses.ts";
import type { Module } from "../../resolve/module.ts";
import type { Conjunction } from "../meaning/conjunction.ts";
import type { Term } from "../search/name-index.ts";
import { additionOf } from "../signatures/additions.ts";
import { canBeMarked, changesArguments } from "../signatures/class-variables.ts";
import { conjunctionsIn, holdsConjunction } from "../signatures/contents.ts";
import { classAround, classDefinedBy, definitionsAround } from "../signatures/definitions.ts";
import { companionOf, erasedInParameter, isProtocolAt } from "../signatures/encoding.ts";
import { hasVariable, isNativeToTy, needsSeparateInputType } from "../signatures/operands.ts";
import { receiverOf, receiversAmong } from "../signatures/receivers.ts";
import type { TypeSite } from "../signatures/type-sites.ts";
import { stepsIn } from "./builder-plans.ts";
import { distinctClasses, factsOf, type ClassFacts } from "./class-facts.ts";
import { inventoryOf, type Inventory } from "./sharing.ts";

export interface Summary {
  /** Aliases, classes and bounded variables that bring an intersection to wherever they are written. */
  typeNames: string[];
  /** Classes and attributes whose incoming values may need converting. */
  destinationNames: string[];
  /** Functions whose arguments may need converting, or whose overrides widening. */
  functionNames: string[];
  additions: (Term & { address: Address; owner?: ClassFacts })[];
  hasBuilderStep: boolean;
  /** The classes by which a protocol for `T & Class` knows its values. */
  marked: ClassFacts[];
  inventory: Inventory;
}

export function summarize(all: readonly TypeSite[], module: Module): Summary {
  const sites = all.filter(({ type }) => holdsConjunction(type, module, () => true));
  const results = sites.filter(({ role }) => role === "result");
  const special = sites.filter(({ type }) =>
    holdsConjunction(type, module, (one) => dependsOnContext(one) || isNativeToTy(one, module)),
  );
  const receivers = receiversAmong(all);
  const protocols = special.filter((site) => !receiverOf(site)).flatMap(protocolsIn);
  const several = special
    .filter((site) => site.role !== "instance-check" && site.role !== "base")
    .flatMap(({ type }) => conjunctionsIn(type, module))
    .filter(({ variables, classes }) => variables.length === 0 && classes.length > 1);
  const marked = [
    ...receivers.flatMap(({ others }) => others),
    ...[...protocols, ...several].flatMap(({ classes }) => classes),
  ];
  const converted = special.filter((site) => protocolsIn(site).length > 0 || takesOwnCompanion(site));
  return {
    typeNames: special.flatMap((site) => [...typeDefinedBy(site), ...changedClassesIn(site)]),
    destinationNames: [
      ...converted
        .filter((site) => functionNameAt(site) === "__init__")
        .flatMap((site) => classAround(site)?.name ?? []),
    ],
    functionNames: converted.map(functionNameAt).filter((name) => !name.startsWith("__")),
    additions: results.flatMap((site) => {
      const { name, owner } = additionOf(site) ?? {};
      return name === undefined
        ? []
        : { name, file: module.file, address: addressOf(site), owner: owner && factsOf(owner) };
    }),
    hasBuilderStep: results.some(
      (site) => holdsConjunction(site.type, module, hasVariable) && stepsIn(site).some(({ name }) => name),
    ),
    marked: distinctClasses(marked.filter(canBeMarked).map(({ cls }) => factsOf(cls))),
    inventory: inventoryOf(sites),
  };
}

const protocolsIn = (site: TypeSite): Conjunction[] => erasedInParameter(site).filter((one) => isProtocolAt(one, site));

const takesOwnCompanion = (site: TypeSite): boolean =>
  site.role === "parameter" &&
  holdsConjunction(site.type, site.module, (one) => companionOf(one, site)?.binder === site.statement);

const dependsOnContext = (conjunction: Conjunction): boolean =>
  hasVariable(conjunction) || needsSeparateInputType(conjunction);

const typeDefinedBy = ({ module, statement, role }: TypeSite): string[] =>
  role.endsWith("alias") || role === "supertype" || (role === "bound" && !statement.isHeader)
    ? [/^(?:type\s+)?([^\s:=[]*)/.exec(module.source.slice(statement))![1]!]
    : [];

const functionNameAt = ({ module, statement }: TypeSite): string => module.source.definedName(statement)!;

function changedClassesIn(site: TypeSite): string[] {
  const classes = definitionsAround(site.statement).flatMap(
    (statement) => classDefinedBy({ module: site.module, statement }) ?? [],
  );
  return classes.filter(changesArguments).map(({ name }) => name);
}
