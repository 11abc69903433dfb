// Classes whose methods return the class itself with more in its type argument: `-> Builder[T & P]`.
import type { Module, Place } from "../../resolve/module.ts";
import { blockEnd, type Statement } from "../../syntax/statement.ts";
import { viewAs, type ClassDef } from "../../types/class.ts";
import { distinctTypes } from "../../types/equality.ts";
import { membersOf } from "../../types/members.ts";
import type { Instance, Type } from "../../types/model.ts";
import type { TypeVariable } from "../../types/variable.ts";
import { hasPlainReceiver, signatureSites } from "./binders.ts";
import type { Root } from "./builder-roots.ts";
import { occurrencesIn } from "./contents.ts";
import { classAround, definitionsAround } from "./definitions.ts";

export class Builder {
  constructor(
    /** Classes that hand what they have built to each other have one state, which the first of them defines. */
    readonly roots: readonly [Root, ...Root[]],
    /** Each protocol that the type argument may hold, once per class. */
    readonly protocols: readonly Instance[],
    /** The names of the functions that add one. */
    readonly steps: ReadonlySet<string>,
  ) {}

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
}

/** The builders of a project. */
export interface Builders {
  isEmpty(): boolean;
  /** The builders that a type's class is, or inherits from. */
  of(type: Type): Builder[];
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
  for (const definition of builders.isEmpty()
    ? []
    : definitionsAround(statement).filter(({ kind }) => kind === "def")) {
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
