// Methods of mixins that say what else their object is, and give its type a name: `self: Self & Base`,
// `cls: type[Self & Base]`, or `self: S` with an intersection as the bound of `S`.
import type { Place } from "../../resolve/module.ts";
import { wordsIn } from "../../resolve/targets.ts";
import type { Statement } from "../../syntax/statement.ts";
import { decoratorNames } from "../../types/class.ts";
import { form, isClassObject, isForm, someType, variablesIn, type Instance, type Type } from "../../types/model.ts";
import { bindArguments, substitute } from "../../types/substitute.ts";
import type { TypeVariable } from "../../types/variable.ts";
import { concreteOperands } from "../meaning/conjunction.ts";
import { isProtocol } from "../meaning/flatten.ts";
import { searchFor } from "../search/name-search.ts";
import { signatureSites } from "./binders.ts";
import { holdsConjunction } from "./contents.ts";
import { classAround, definitionsAround } from "./definitions.ts";
import { asOperands, conjunctionOf, needsSeparateInputType } from "./operands.ts";
import type { TypeSite } from "./type-sites.ts";

export interface Receiver {
  site: TypeSite;
  /** `Self`, or the variable. */
  subject: Type;
  /** The part of the annotation that stands for the object. */
  annotated: Type;
  /** What the object is, besides an instance of the method's class. */
  others: Type[];
  /** The classes among those, as the bound of the subject's variable has them. */
  boundClasses: Type[];
  /** All that it is, without the class's type variables, which a bound cannot name. */
  whole: Type;
}

/** The type of the object, if the site is the annotation of `self` or `cls`. */
export function receiverTypeOf(site: TypeSite): Type | undefined {
  const { parameter, type } = site;
  if (parameter?.name === "self") return type;
  return parameter?.name === "cls" && isClassObject(type) && decoratorNames(site).includes("classmethod")
    ? type.args[0]
    : undefined;
}

export function receiverOf(site: TypeSite): Receiver | undefined {
  const annotated = receiverTypeOf(site);
  const cls = annotated && classAround(site);
  if (!cls) return undefined;
  const bound = annotated.kind === "variable" ? annotated.variable.limits.bound : undefined;
  const conjunction = conjunctionOf(bound ?? annotated, site.module);
  const subject = bound ? annotated : conjunction?.variables[0];
  const isNamed = bound ? conjunction?.classes.length : isForm(subject, "Self") && conjunction!.variables.length === 1;
  const operands = conjunction && isNamed && !conjunction.isGradual ? concreteOperands(conjunction) : [];
  const others = operands.filter((type) => type.kind !== "instance" || !cls.isSubclassOf(type.cls));
  const isOfClass = (variable: TypeVariable) => !bound && cls.parameters.includes(variable);
  const isKnown = (type: Type) =>
    variablesIn([type]).every(isOfClass) && !someType(type, (part) => isForm(part, "Self"));
  if (others.length === 0 || !others.every(isKnown)) return undefined;
  const erased = (type: Type) => substitute(type, bindArguments(cls.parameters, []));
  return {
    site,
    subject: subject!,
    annotated,
    others,
    boundClasses: others.filter((type) => !isProtocol(type)).map(erased),
    whole: form("Intersection", bound ? operands : [cls.ownType, ...others].map(erased)),
  };
}

/** What the annotation of `self` or `cls` says that the object is, besides an instance of the method's class. */
export function hostsOf(site: TypeSite): Instance[] {
  const annotated = receiverTypeOf(site);
  const cls = annotated && classAround(site);
  const operands = cls ? (receiverOf(site)?.others ?? asOperands(annotated, site.module)) : [];
  return operands.filter((type) => type.kind === "instance").filter((type) => !cls!.isSubclassOf(type.cls));
}

export function receiverAround({ module, statement }: Place): Receiver | undefined {
  const method = definitionsAround(statement).findLast(
    (one, index, all) => one.kind === "def" && all[index - 1]?.kind === "class",
  );
  const first = method && signatureSites({ module, statement: method })[0];
  return first && receiverOf(first);
}

/** The statements that may use a variable, if the site is its bound and has a class among its operands. */
function usersOfBound({ module, statement, role, type }: TypeSite): Statement[] {
  if (role !== "bound" || !holdsConjunction(type, module, needsSeparateInputType)) return [];
  return statement.isHeader
    ? [statement]
    : searchFor(wordsIn(module.source.slice(statement))[0]!).statementsIn(module.source);
}

export function receiversAmong(sites: readonly TypeSite[]): Receiver[] {
  const users = sites.flatMap((site) =>
    usersOfBound(site).flatMap((statement) => signatureSites({ module: site.module, statement })),
  );
  return [...new Set([...sites, ...users])].flatMap((site) => receiverOf(site) ?? []);
}
