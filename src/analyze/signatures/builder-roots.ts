// Which type parameters can hold what a builder has built.
import type { ClassDef } from "../../types/class.ts";
import { ownMembers } from "../../types/members.ts";
import { isClass, mentions } from "../../types/model.ts";
import type { TypeVariable } from "../../types/variable.ts";
import { isProtocol } from "../meaning/flatten.ts";
import { signatureSites } from "./binders.ts";
import type { Mention } from "./mentions.ts";
import type { Occurrence } from "./occurrences.ts";

/** The topmost class that has the parameter for the state. */
export interface Root {
  cls: ClassDef;
  parameter: TypeVariable;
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
