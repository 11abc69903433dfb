// A `T & P` that is declared as `T`. Hints then give `P` to the values that come out, and ask it of those that go in.
import type { Module, Place } from "../../resolve/module.ts";
import { expand, type AliasDef } from "../../types/alias.ts";
import type { ClassDef } from "../../types/class.ts";
import { builtinInstance } from "../../types/declarations.ts";
import { areEqual, unionMembers } from "../../types/equality.ts";
import {
  hasNoTypeVariables,
  instance,
  intersectionOf,
  isClassObject,
  isForm,
  isIntersection,
  mapType,
  someType,
  variableType,
  type Type,
} from "../../types/model.ts";
import { isSubtype } from "../../types/subtype.ts";
import { COVARIANT, INVARIANT, TypeVariable } from "../../types/variable.ts";
import { varianceIn } from "../../types/variance.ts";
import { concreteOperands, hasSeveralOperands, type Conjunction } from "../meaning/conjunction.ts";
import { beyondBound, tighteningOf } from "./bounds.ts";
import { holdingRoot } from "./builder-roots.ts";
import { intersectionFor, type Companion } from "./class-variables.ts";
import { conjunctionsIn, holdsConjunction, occurrencesIn } from "./contents.ts";
import { classAround, definitionsAround } from "./definitions.ts";
import { companionsOf, isErased, isSpellable } from "./encoding.ts";
import type { Occurrence } from "./occurrences.ts";
import { conjunctionOf, hasVariable, keyOfConjunction } from "./operands.ts";
import { receiverAround } from "./receivers.ts";
import type { TypeSite } from "./type-sites.ts";

export interface Gain {
  conjunction: Conjunction;
  /** The variable that is declared. */
  subject: Type;
  added: Type[];
  /** The other members of the union that it stands in, as in `T & P | None`. */
  otherwise: Type[];
  /** For one inside another type, as in `list[T & P]`: that type, with the variable `item` in its place. */
  shape?: Type;
  item?: Type;
}

/** Empty unless hints can serve every intersection with a variable in the type. */
export function gainsIn(type: Type, place: Place): Gain[] {
  const { module } = place;
  const needsHints = (one: Conjunction) => isErased(one, place) && !isAbsorbed(one, type, module);
  const all = [
    ...new Map(
      conjunctionsIn(type, module)
        .filter(needsHints)
        .map((one) => [keyOfConjunction(one), one]),
    ).values(),
  ];
  if (all.length === 0 || all.some((one) => one.isGradual || repeatsBound(one, place))) return [];
  const members = unionMembers(type);
  const whole = members.find((member) => all.some((one) => isThis(member, one, module)));
  if (whole) {
    const otherwise = members.filter((member) => member !== whole);
    const isAlone = !otherwise.some((member) => holdsConjunction(member, module, needsHints));
    return isAlone ? wholeGain(conjunctionOf(whole, module)!, otherwise, place) : [];
  }
  const mentions = occurrencesIn(type, module).filter(({ isOperand }) => isOperand);
  const isPlain = (mention: Occurrence) =>
    mention.variance & COVARIANT && !mention.isImplied && !(mention.extras.length > 0 && holdingRoot(mention));
  const gains = mentions.every(isPlain) ? all.map((conjunction) => nestedGain(type, conjunction, place)) : [];
  return gains.every(holdsItem) ? gains : [];
}

/** Those of a `cast` or a local variable. mypy cannot narrow a variable to a generic type. */
export function localGainsOf(site: TypeSite): Gain[] {
  const { module, statement, role, type } = site;
  const isLocal = role === "variable" && module.scopeAround(statement).kind === "function";
  const gains = (isLocal || role === "cast") && !hasNoTypeVariables(type) ? gainsIn(type, site) : [];
  return isLocal && !gains.every(({ added }) => added.every(hasNoTypeVariables)) ? [] : gains;
}

/** In `T | T & P`, or `Sequence[T] | Sequence[T & P]`, the intersection says nothing. */
export function isAbsorbed(conjunction: Conjunction, type: Type, module: Module): boolean {
  const members = unionMembers(type);
  const holds = (member: Type) =>
    holdsConjunction(member, module, (one) => keyOfConjunction(one) === keyOfConjunction(conjunction));
  const plain = members.filter(
    (member) => !holdsConjunction(member, module, hasVariable) && !someType(member, (part) => isForm(part, "Any")),
  );
  return plain.length > 0 && members.filter(holds).every((member) => plain.some((other) => isSubtype(member, other)));
}

/** The bound is the generic class already, so narrowing would replace its type arguments and not add to them. */
const repeatsBound = ({ variables: [subject], classes }: Conjunction, place: Place): boolean =>
  classes.some(
    (type) =>
      type.kind === "instance" &&
      type.args.length > 0 &&
      !isClassObject(type) &&
      boundsOf(subject!, place).some((bound) => inheritsFrom(bound, type.cls)),
  );

const inheritsFrom = (type: Type, cls: ClassDef): boolean => {
  const expanded = expand(type);
  return expanded.kind === "instance" && expanded.cls.isSubclassOf(cls);
};

function isThis(type: Type, conjunction: Conjunction, user: Module): boolean {
  const own = conjunctionOf(type, user);
  return own !== undefined && keyOfConjunction(own) === keyOfConjunction(conjunction);
}

function plainGain(conjunction: Conjunction, place: Place): Gain {
  const [subject, ...moreVariables] = conjunction.variables as [Type, ...Type[]];
  const added = beyondBound([...concreteOperands(conjunction), ...moreVariables], subject, place);
  return { conjunction, subject, added, otherwise: [] };
}

function wholeGain(conjunction: Conjunction, otherwise: Type[], place: Place): Gain[] {
  const gain = { ...plainGain(conjunction, place), otherwise };
  if (!gain.added.every(isClassObject)) return [gain];
  // `C & type[P]` adds to the instances of the class `C`.
  const item = variableType(new TypeVariable("Item", "TypeVar"));
  const added = gain.added.map(({ args }) => args[0]!);
  return otherwise.length > 0 ? [] : [{ ...gain, added, item, shape: builtinInstance(place.module, "type", [item]) }];
}

export function nestedGain(type: Type, conjunction: Conjunction, place: Place): Gain {
  const gain = plainGain(conjunction, place);
  const item = itemFor(gain.subject, place);
  const open: AliasDef[] = [];
  const replace = (part: Type): Type | undefined => {
    if (isThis(part, conjunction, place.module)) return item;
    const other = isIntersection(part) ? conjunctionOf(part, place.module) : undefined;
    if (other && hasVariable(other)) return itemFor(other.variables[0]!, place);
    // `type[T] & type[P]` is the one operand `type[T & P]`.
    if (other?.classes.length === 1 && !hasSeveralOperands(other)) return mapType(other.classes[0]!, replace);
    if (part.kind !== "alias" || open.includes(part.alias) || !holdsConjunction(part, place.module, hasVariable))
      return undefined;
    open.push(part.alias);
    const expanded = mapType(part.alias.apply(part.args), replace);
    open.pop();
    return expanded;
  };
  return { ...gain, item, shape: mapType(type, replace) };
}

/** Whether the intersection of a nested gain was found in its type. */
export const holdsItem = ({ shape, item }: Gain): boolean => someType(shape!, (part) => part === item);

export const isWritable = ({ shape, item }: Gain): boolean =>
  item?.kind === "variable" && varianceIn(item.variable, shape!) === INVARIANT;

/**
 * What a function's result is declared with in place of the gain's intersection: the variable, or a companion of its
 * class that has some of the operands, as the method that it overrides may have.
 */
export function declaredInResult({ subject, added }: Gain, definition: Place): Type {
  const companions = subject.kind === "variable" ? companionsOf(subject.variable, definition) : [];
  const isPart = (companion: Companion) =>
    companion.binder.kind === "class" &&
    companion.extras.every((extra) => added.some((operand) => areEqual(operand, extra))) &&
    isSpellable(intersectionFor(companion), definition);
  const [largest] = companions.filter(isPart).sort((a, b) => b.extras.length - a.extras.length);
  return largest ? intersectionFor(largest) : subject;
}

/** It has the subject's bound, which the type around it may ask for. */
function itemFor(subject: Type, place: Place): Type {
  const receiver = receiverAround(place);
  // In a mixin's method, `Self` becomes a variable whose bound is the host, and not the mixin.
  const hosts = receiver && areEqual(receiver.subject, subject) ? receiver.boundClasses : [];
  const bounds = hosts.length === 0 ? boundsOf(subject, place) : hosts.length === 1 ? hosts : [];
  return variableType(
    new TypeVariable("Item", "TypeVar", () => (bounds.length > 0 ? { bound: intersectionOf(bounds) } : {})),
  );
}

/** What is known of every value of a variable, or of `Self`. */
export function boundsOf(type: Type, place: Place): Type[] {
  if (type.kind === "variable")
    return [type.variable.limits.bound ?? [], tighteningOf(type.variable, place)?.extras ?? []].flat();
  const method = definitionsAround(place.statement).findLast(
    (one, index, all) => one.kind === "def" && all[index - 1]?.kind === "class",
  );
  const cls = method && classAround({ module: place.module, statement: method });
  return cls && cls.parameters.length === 0 ? [instance(cls)] : [];
}
