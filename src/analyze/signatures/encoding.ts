// Decides how `T & X` is written. One answer holds throughout the function or class that binds `T`.
import { Cache } from "../../memo.ts";
import type { Module, Place } from "../../resolve/module.ts";
import { keyOf } from "../../types/equality.ts";
import { definitionOf, memberNamed } from "../../types/members.ts";
import {
  hasNoTypeVariables,
  intersectionOf,
  isClassObject,
  isForm,
  variablesIn,
  variableType,
  type Type,
} from "../../types/model.ts";
import { CONTRAVARIANT, COVARIANT, INVARIANT, type TypeVariable } from "../../types/variable.ts";
import { hasSeveralOperands, operandsOf, type Conjunction } from "../meaning/conjunction.ts";
import { isTypedDict } from "../meaning/flatten.ts";
import { binderOf, signatureSites } from "./binders.ts";
import { beyondBound } from "./bounds.ts";
import { holdingRoot, isBuilderStep } from "./builder-roots.ts";
import {
  changesArguments,
  classVariablesOf,
  companionsFor,
  isImplicitMethod,
  isReceiver,
  type Companion,
} from "./class-variables.ts";
import { holdsConjunction, mentionsIn, splitByVariance } from "./contents.ts";
import { classAround, classDefinedBy, definitionsAround } from "./definitions.ts";
import { sitesOfVariable, type Mention } from "./mentions.ts";
import { hasVariable, keyOfConjunction } from "./operands.ts";
import type { TypeSite } from "./type-sites.ts";

/**
 * - `bound`: every `T` is an `X`, so `T` gets `X` as its bound and stands for both.
 * - `companion`: a type variable of its own stands for `T & X` everywhere.
 *
 * With the others, results and local variables are declared as `T`, and hints supply `X`. They differ at parameters:
 * - `widening`: a call may choose any wider `T`, so a parameter only asks for `X`, and its type joins the result's `T`;
 * - `protocol`: `T` is fixed, so a parameter is a protocol that asks for both.
 */
export type Encoding = "bound" | "companion" | "widening" | "protocol";

export function encodingOf(conjunction: Conjunction, place: Place): Encoding {
  const [subject, ...rest] = operandsOf(conjunction) as [Type, ...Type[]];
  if (beyondBound(rest, subject, place).length === 0) return "bound";
  if (companionOf(conjunction, place)) return "companion";
  return subject.kind === "variable" && matching(wideningOf(subject.variable, place), conjunction, place)
    ? "widening"
    : "protocol";
}

/** True if hints must supply what the declared `T` lacks. */
export const isErased = (conjunction: Conjunction, place: Place): boolean =>
  hasVariable(conjunction) && ["widening", "protocol"].includes(encodingOf(conjunction, place));

/** True if an ordinary type says all of it at this place. */
export const isSpellable = (type: Type, place: Place): boolean =>
  !holdsConjunction(type, place.module, (one) => isErased(one, place));

/** The type variable that stands for `T & X`, if one does here. */
export function companionOf(conjunction: Conjunction, place: Place): Companion | undefined {
  const subject = conjunction.variables[0];
  if (subject?.kind !== "variable" || !hasSeveralOperands(conjunction)) return undefined;
  const companion = matching(companionsOf(subject.variable, place), conjunction, place);
  return companion?.binder.kind === "class" && keepsInheritedSignature(place) ? undefined : companion;
}

export function matching(
  companions: readonly Companion[],
  conjunction: Conjunction,
  place: Place,
): Companion | undefined {
  const [subject, ...rest] = operandsOf(conjunction) as [Type, ...Type[]];
  const keyFor = (extras: readonly Type[]) => keyOf(intersectionOf(beyondBound(extras, subject, place)));
  return companions.find(({ extras }) => keyFor(extras) === keyFor(rest));
}

/** An override is written as the method that it overrides is, so it has no companion if that has only a plain `T`. */
function keepsInheritedSignature(place: Place): boolean {
  const name = place.statement.kind === "def" ? place.module.source.definedName(place.statement) : undefined;
  if (name === undefined || isImplicitMethod(name)) return false;
  return (classAround(place)?.bases ?? []).some((base) => {
    const member = memberNamed(base, name);
    const definition = member && definitionOf(member);
    if (!definition || definition.statement.kind !== "def") return false;
    const sites = signatureSites(definition);
    const owner = member.owner!;
    const mentions = owner.parameters.flatMap((parameter) => mentionsIn(sites, parameter));
    const hasErased = sites.some(({ type }) => !isSpellable(type, definition));
    const isPlain = mentions.every(({ extras }) => extras.length === 0) && classVariablesOf(owner).tightened.size === 0;
    const isGivenIntersection = base.args.some((argument) => holdsConjunction(argument, place.module, hasVariable));
    return hasErased || (mentions.length > 0 && (isPlain || !changesArguments(owner)) && !isGivenIntersection);
  });
}

export function companionsOf(variable: TypeVariable, place: Place): readonly Companion[] {
  const binder = binderAt(variable, place);
  const cls = binder && classDefinedBy(binder);
  if (cls) return classVariablesOf(cls).companions.filter((companion) => companion.variable === variable);
  return binder?.statement.kind === "def" ? functionVariable(variable, binder).companions : [];
}

/** The intersections of a function's variable that have the encoding `widening`. */
export function wideningOf(variable: TypeVariable, place: Place): readonly Companion[] {
  const binder = binderAt(variable, place);
  return binder?.statement.kind === "def" ? functionVariable(variable, binder).widening : [];
}

/** The companions that can be named at a statement. */
export function companionsAround({ module, statement }: Place): Companion[] {
  return definitionsAround(statement).flatMap((definition) => {
    const binder = { module, statement: definition };
    const variables = classDefinedBy(binder)?.parameters ?? variablesIn(signatureSites(binder).map(({ type }) => type));
    return variables.flatMap((variable) => companionsOf(variable, binder)).filter((one) => one.binder === definition);
  });
}

function binderAt(variable: TypeVariable, place: Place): Place | undefined {
  const statement = variable.kind === "TypeVar" && variable.binding ? binderOf(variable, place) : undefined;
  return (
    statement && {
      module: variable.binding!.kind === "typeParameter" ? variable.binding!.module : place.module,
      statement,
    }
  );
}

/** Where the function that binds a companion mentions its variable: as that intersection, and by itself. */
export function mentionsOfCompanion(
  { variable, extras, binder }: Companion,
  module: Module,
): Record<"own" | "plain", Mention[]> {
  const all = mentionsIn(signatureSites({ module, statement: binder }), variable);
  const key = keyOf(intersectionOf(extras));
  return {
    own: all.filter((mention) => keyOf(intersectionOf(mention.extras)) === key),
    plain: all.filter((mention) => mention.extras.length === 0),
  };
}

/** True if a function is given values of the companion, and its result may hand them back as a `T`. */
export function joinsResult(companion: Companion, module: Module): boolean {
  const { own, plain } = mentionsOfCompanion(companion, module);
  const isGiven = own.some(({ site, variance }) => site.role === "parameter" && variance & COVARIANT);
  return isGiven && !own.some(({ isImplied }) => isImplied) && plain.every(({ variance }) => variance === COVARIANT);
}

/** True if a parameter such as `list[T]` leaves a call no choice of the companion's variable. */
export const isFixedByParameter = (companion: Companion, module: Module): boolean =>
  mentionsOfCompanion(companion, module).plain.some(
    ({ site, variance }) => site.role === "parameter" && variance === INVARIANT,
  );

interface FunctionVariable {
  companions: Companion[];
  widening: Companion[];
}

const functionVariables = new Cache<Module, string, FunctionVariable>();

const functionVariable = (variable: TypeVariable, binder: Place): FunctionVariable =>
  functionVariables.get(binder.module, `${binder.statement.start} ${variable.id}`, () => {
    const all = variable.limits.constraints ? [] : mentionsIn(signatureSites(binder), variable);
    const intersected = all.filter(
      (mention) =>
        !isReceiver(mention.site) &&
        (mention.isImplied || !holdingRoot(mention) || !isStepped(mention)) &&
        isPlain(mention) &&
        beyondBound(mention.extras, variableType(variable), binder).length > 0,
    );
    const companions = companionsFor(variable, intersected.filter(needsCompanion), binder.statement);
    // Of `type[T] | T & P`, mypy could not tell which variable an argument gives.
    const isBesidePlain = ({ site, holder }: Mention) =>
      isForm(holder?.type, "Union") && all.some((other) => other.site === site && !other.isOperand);
    const isFree =
      all.every(({ variance, site }) => variance === COVARIANT && !isReceiver(site)) &&
      !intersected.some((mention) => mention.site.role === "parameter" && isBesidePlain(mention));
    const given = isFree ? intersected.filter(({ site }) => site.role === "parameter") : [];
    return { companions, widening: companionsFor(variable, given, binder.statement) };
  });

/** Its other operands can be a bound. */
const isPlain = ({ extras, isShared }: Mention): boolean =>
  !isShared && extras.every((extra) => hasNoTypeVariables(extra) && !isClassObject(extra) && !isTypedDict(extra));

/** A class that stores the intersection takes its variable, and so does a place that the function puts values into. */
const needsCompanion = ({ isImplied, site, variance }: Mention): boolean =>
  isImplied === true || (site.role === "parameter" ? variance !== COVARIANT : variance === CONTRAVARIANT);

/** The mention is what a builder has built, which has a type of its own. */
function isStepped({ holder }: Mention): boolean {
  const cls = holder?.type.kind === "instance" ? holder.type.cls : undefined;
  const parameter = cls?.parameters[holder!.index];
  return Boolean(
    cls && parameter && mentionsIn(sitesOfVariable(parameter, cls.binding), parameter).some(isBuilderStep),
  );
}

export const canBeProtocol = ({ variables, classes, isGradual }: Conjunction): boolean =>
  variables.length === 1 &&
  !isGradual &&
  classes.every((type) => type.kind === "instance" && !isClassObject(type) && !isTypedDict(type));

export const isProtocolAt = (conjunction: Conjunction, place: Place): boolean =>
  hasVariable(conjunction) && canBeProtocol(conjunction) && encodingOf(conjunction, place) === "protocol";

/** The intersections of a parameter that are declared as less than they are, so that its body must be told. */
export function erasedInParameter(site: TypeSite): Conjunction[] {
  if (!site.parameter || site.parameter.kind === "kwargs" || hasNoTypeVariables(site.type)) return [];
  const all = splitByVariance(site.type, site.module).accepted.filter(
    (one) => canBeProtocol(one) && isErased(one, site),
  );
  return [...new Map(all.map((one) => [keyOfConjunction(one), one])).values()];
}
