// Classes whose methods return the class itself with more in its type argument: `-> Builder[T & P]`.
import type { Module, Place } from "../../resolve/module.ts";
import { blockEnd, type Statement } from "../../syntax/statement.ts";
import { viewAs, type ClassDef } from "../../types/class.ts";
import { distinctTypes } from "../../types/equality.ts";
import { membersOf, ownMembers } from "../../types/members.ts";
import { instance, isClass, mentions, partsOf, type Instance, type Type } from "../../types/model.ts";
import type { TypeVariable } from "../../types/variable.ts";
import { isProtocol } from "../meaning/flatten.ts";
import { classAround, definitionsAround, hasPlainReceiver, signatureSites } from "./binders.ts";
import type { Builders } from "./builder-index.ts";
import type { Mention } from "./mentions.ts";
import { asOperands, occurrencesIn, type Occurrence } from "./occurrences.ts";
import type { TypeSite } from "./type-sites.ts";

/** The topmost class that has the parameter for the state. */
export interface Root {
  cls: ClassDef;
  parameter: TypeVariable;
}

export class Builder {
  private static count = 0;
  readonly id = Builder.count++;
  /** Each protocol that the type argument may hold, once per class, in the order met. */
  readonly protocols: Instance[] = [];
  readonly steps = new Set<string>();

  /** Classes that hand what they have built to each other have one state, which the first of them defines. */
  constructor(readonly roots: [Root, ...Root[]]) {}

  /** The names of the members that can be added, each with the first protocol that has it. */
  get slots(): Map<string, Type> {
    const slots = new Map<string, Type>();
    for (const protocol of this.protocols)
      for (const name of membersOf(protocol).keys()) if (!slots.has(name)) slots.set(name, protocol);
    return slots;
  }

  /** The parameter of `cls` that it hands on to a root's. */
  parameterOf(cls: ClassDef): TypeVariable | undefined {
    const root = this.roots.find((candidate) => cls.isSubclassOf(candidate.cls));
    const view = root && viewAs(cls.ownType, root.cls);
    const argument = view?.args[root!.cls.parameters.indexOf(root!.parameter)];
    return argument?.kind === "variable" ? argument.variable : undefined;
  }

  /** Whether the argument of `type` at `index` says what has been built. */
  holdsState(type: Type, index: number): boolean {
    return (
      type.kind === "instance" &&
      type.cls.parameters[index] !== undefined &&
      this.parameterOf(type.cls) === type.cls.parameters[index]
    );
  }

  /** Takes note of the protocols that a site puts in the type argument. */
  learn({ type, module }: TypeSite): void {
    const builderStates = partsOf(type).flatMap((part) => part.args.filter((_, index) => this.holdsState(part, index)));
    const defaults = this.roots.flatMap(({ parameter }) => parameter.limits.default ?? []);
    for (const operand of [...builderStates, ...defaults].flatMap((state) => asOperands(state, module))) {
      if (operand.kind !== "instance" || !operand.cls.isProtocol) continue;
      if (!this.protocols.some((known) => known.cls === operand.cls)) this.protocols.push(instance(operand.cls));
    }
  }
}

/** The class and parameter of which the mention is the argument, if that could say what a builder has built. */
export function holdingRoot({ variable, extras, holder }: Occurrence): Root | undefined {
  const cls = holder?.type.kind === "instance" ? holder.type.cls : undefined;
  const parameter = cls?.parameters[holder!.index];
  const addsProtocols =
    variable.kind === "variable" && extras.every((extra) => extra.kind === "instance" && isProtocol(extra));
  return parameter && addsProtocols ? rootOf(cls, parameter) : undefined;
}

/** `-> Builder[T & P]`. */
export const isBuilderStep = (mention: Mention): boolean =>
  mention.site.role === "result" &&
  mention.extras.length > 0 &&
  !mention.isImplied &&
  holdingRoot(mention) !== undefined;

export function rootOf(cls: ClassDef, parameter: TypeVariable): Root | undefined {
  if ((cls.module.origin !== "project" && !cls.module.library) || !canHoldState(cls, parameter)) return undefined;
  for (const base of cls.bases) {
    const index = base.args.findIndex((part) => part.kind === "variable" && part.variable === parameter);
    const inherited = base.cls.parameters[index];
    if (inherited && !base.cls.isSubclassOf(cls)) return rootOf(base.cls, inherited);
  }
  return { cls, parameter };
}

/** A state cannot stand for a value that the constructor is given, nor meet a bound. */
function canHoldState(cls: ClassDef, parameter: TypeVariable): boolean {
  const { bound, constraints } = parameter.limits;
  if (
    constraints ||
    (bound && !isClass(bound, "builtins.object")) ||
    cls.enclosingFunction ||
    cls.isProtocol ||
    cls.path.length > 1
  )
    return false;
  if (cls.parameters.some(({ kind }) => kind !== "TypeVar")) return false;
  const required = (cls.body?.bindingsOf("__init__") ?? [])
    .flatMap(signatureSites)
    .filter(({ parameter }) => parameter && !parameter.default);
  const fields = cls.decorators.length > 0 ? ownMembers(cls).map((member) => member.shape()) : [];
  const given = [
    ...required.map(({ type }) => type),
    ...fields.flatMap((shape) => (shape.kind === "attribute" ? shape.type : [])),
  ];
  return !given.some((type) => mentions(type, parameter));
}

/** A function in which a variable stands for a state, spelled out slot by slot. */
export interface OpenState {
  builder: Builder;
  definition: Statement;
  /** What the parameters demand of it. */
  required: Type[];
  /** The variable is the class's, and no annotation of `self` mentions it yet. */
  needsReceiver: boolean;
}

export function openStateOf(
  variable: TypeVariable,
  { module, statement }: Place,
  builders: Builders,
): OpenState | undefined {
  for (const definition of builders.isEmpty ? [] : definitionsAround(statement).filter(({ kind }) => kind === "def")) {
    const place = { module, statement: definition };
    const mentionsIn = (role: string) =>
      signatureSites(place)
        .filter((site) => site.role === role)
        .flatMap(({ type }) => occurrencesIn(type, module))
        .filter((occurrence) => occurrence.variable.kind === "variable" && occurrence.variable.variable === variable);
    const [given, returned] = [mentionsIn("parameter"), mentionsIn("result")];
    const owner = classAround(place);
    const holders = [owner?.ownType, ...given.map(({ holder }) => holder?.type)];
    for (const builder of new Set(holders.flatMap((type) => (type ? builders.of(type) : [])))) {
      const builderStates = given.filter(({ holder }) => holder && builder.holdsState(holder.type, holder.index));
      const isOwn = owner !== undefined && builder.parameterOf(owner) === variable && hasPlainReceiver(place);
      const isNeeded =
        [...given, ...returned].some(({ extras }) => extras.length > 0) || takesSteps(module, definition, builder);
      if ((builderStates.length === 0 && !isOwn) || !isNeeded) continue;
      const required = distinctTypes(builderStates.flatMap(({ extras }) => extras));
      return { builder, definition, required, needsReceiver: isOwn };
    }
  }
  return undefined;
}

function takesSteps({ source }: Module, definition: Statement, { steps }: Builder): boolean {
  const body = source.slice({ start: definition.end, end: blockEnd(definition) });
  return [...steps].some((step) => body.includes(`${step}(`));
}
