// Which classes are builders, which of them share a state, and which protocols that state may hold.
import { addressOf, type Address } from "../../resolve/addresses.ts";
import type { Loader } from "../../resolve/loader.ts";
import type { Module } from "../../resolve/module.ts";
import { instance, partsOf, type Type } from "../../types/model.ts";
import { holdingRoot, rootOf, type Root } from "../signatures/builder-roots.ts";
import { Builder } from "../signatures/builders.ts";
import { changesArguments } from "../signatures/class-variables.ts";
import { occurrencesIn } from "../signatures/contents.ts";
import { classAround } from "../signatures/definitions.ts";
import { asOperands } from "../signatures/operands.ts";
import type { TypeSite } from "../signatures/type-sites.ts";
import { classAt, factsOf, type ClassFacts } from "./class-facts.ts";

interface RootFacts {
  /** The id of the class, and the position of the parameter. */
  key: string;
  cls: ClassFacts;
  index: number;
  /** The protocols in the parameter's default. */
  defaults: Address[];
}

/** A result that shows a class to be a builder, or to hand its variable to one. */
interface Step {
  source: RootFacts;
  target: RootFacts;
  /** The name of the function, if it adds a protocol. */
  name?: string;
}

/** Protocols in a type argument, which is a builder's state if one of the parameters that it fills is a root. */
interface State {
  parameters: string[];
  protocols: Address[];
}

/** What one type site says of builders. */
export interface BuilderUse {
  steps: Step[];
  states: State[];
}

export interface BuilderPlan {
  /** Classes that hand what they have built to each other have one state, which the first of them defines. */
  roots: RootFacts[];
  protocols: Address[];
  steps: string[];
}

export function builderUsesIn(sites: readonly TypeSite[]): BuilderUse[] {
  const uses = sites.map((site) => ({ steps: stepsIn(site), states: statesIn(site) }));
  return uses.filter(({ steps, states }) => steps.length > 0 || states.length > 0);
}

export function stepsIn(site: TypeSite): Step[] {
  return (site.role === "result" ? occurrencesIn(site.type, site.module) : []).flatMap((occurrence) => {
    const { variable, extras, isImplied } = occurrence;
    const target = holdingRoot(occurrence);
    if (!target || variable.kind !== "variable" || isImplied || changesArguments(target.cls)) return [];
    const owner = classAround(site);
    const source = owner?.parameters.includes(variable.variable) ? rootOf(owner, variable.variable) : undefined;
    const name = extras.length > 0 ? site.module.source.definedName(site.statement) : undefined;
    return { source: rootFacts(source ?? target), target: rootFacts(target), name };
  });
}

/** `uses` are those of the whole project, in a fixed order. */
export function planBuilders(uses: readonly BuilderUse[]): BuilderPlan[] {
  const plans = new Set<BuilderPlan>();
  const byRoot = new Map<string, BuilderPlan>();
  const order = new Map<BuilderPlan, number>();
  const planOf = (root: RootFacts): BuilderPlan => {
    if (!byRoot.has(root.key)) {
      const plan = { roots: [root], protocols: [], steps: [] };
      byRoot.set(root.key, plan);
      order.set(plan, order.size);
      plans.add(plan);
    }
    return byRoot.get(root.key)!;
  };
  const join = ({ source, target }: Step) => {
    const [first, other] = [planOf(source), planOf(target)].sort((a, b) => order.get(a)! - order.get(b)!);
    if (first === other) return;
    first!.roots.push(...other!.roots);
    for (const { key } of other!.roots) byRoot.set(key, first!);
    plans.delete(other!);
  };

  const steps = uses.flatMap((use) => use.steps);
  for (const step of steps) if (step.name) join(step);
  for (let count = -1; count < byRoot.size;) {
    count = byRoot.size;
    for (const step of steps) if (byRoot.has(step.target.key)) join(step);
  }
  for (const { name, target } of steps) if (name) byRoot.get(target.key)!.steps.push(name);
  const adds = (use: BuilderUse) => use.steps.some(({ name }) => name);
  for (const { states } of [...uses.filter(adds), ...uses.filter((use) => !adds(use))])
    for (const { parameters, protocols } of states)
      for (const key of parameters) byRoot.get(key)?.protocols.push(...protocols);
  return [...plans].map(({ roots, protocols, steps }) => ({
    roots,
    protocols: distinct([...protocols, ...roots.flatMap(({ defaults }) => defaults)]),
    steps: [...new Set(steps)],
  }));
}

export function builderFrom({ roots, protocols, steps }: BuilderPlan, loader: Loader): Builder {
  const rootFrom = ({ cls: { address }, index }: RootFacts): Root => {
    const cls = classAt(address, loader);
    return { cls, parameter: cls.parameters[index]! };
  };
  return new Builder(
    roots.map(rootFrom) as [Root, ...Root[]],
    protocols.map((address) => instance(classAt(address, loader))),
    new Set(steps),
  );
}

const distinct = (addresses: readonly Address[]): Address[] => [
  ...new Map(addresses.map((address) => [JSON.stringify(address), address])).values(),
];

function rootFacts({ cls, parameter }: Root): RootFacts {
  const [index, fallback] = [cls.parameters.indexOf(parameter), parameter.limits.default];
  const defaults = fallback ? protocolsIn(fallback, cls.module) : [];
  return { key: `${cls.id} ${index}`, cls: factsOf(cls), index, defaults };
}

function statesIn({ type, module }: TypeSite): State[] {
  return partsOf(type).flatMap((part) => {
    if (part.kind !== "instance" || part.cls.module.origin === "stdlib") return [];
    return part.args.flatMap((argument, position): State | [] => {
      const protocols = protocolsIn(argument, module);
      const isPassedOn = (one: Type) => one.kind === "variable" && one.variable === part.cls.parameters[position];
      const parameters = part.cls.ancestors.flatMap(({ cls, args }) =>
        args.flatMap((one, index) => (isPassedOn(one) ? `${cls.id} ${index}` : [])),
      );
      return protocols.length > 0 ? { parameters, protocols } : [];
    });
  });
}

const protocolsIn = (state: Type, module: Module): Address[] =>
  asOperands(state, module).flatMap((operand) =>
    operand.kind === "instance" && operand.cls.isProtocol ? addressOf(operand.cls.binding) : [],
  );
