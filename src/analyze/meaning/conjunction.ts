// One alternative of an intersection, with its operands sorted by kind and the redundant ones gone.
import type { Module } from "../../resolve/module.ts";
import { expand } from "../../types/alias.ts";
import { viewAs } from "../../types/class.ts";
import { areEqual, distinctTypes, keyOf, reconcile } from "../../types/equality.ts";
import { memberNamed, membersOf } from "../../types/members.ts";
import { ANY, form, isClass, isClassObject, isForm, isIntersection, unionOf, type Type } from "../../types/model.ts";
import { isSubtype, widen } from "../../types/subtype.ts";
import { CONTRAVARIANT, COVARIANT } from "../../types/variable.ts";
import { varianceOfArguments } from "../../types/variance.ts";
import { checkOverlap, type Overlap } from "./disjoint.ts";
import { isProtocol, isTypedDict, isVariable } from "./flatten.ts";
import {
  canNarrow,
  checkAbsorbed,
  checkLayouts,
  isFinal,
  isFunctionType,
  isNewType,
  isUninheritable,
} from "./inhabited.ts";
import { isVaguer, type Validator } from "./merge.ts";

export interface Conjunction extends Overlap {
  /** Type variables and `Self`. */
  variables: Type[];
  /** Everything nominal: classes, TypedDicts, `None`, literals and class objects. */
  classes: Type[];
  /** Protocols and `Callable`. */
  protocols: Type[];
  /** `Any` is an operand. */
  isGradual: boolean;
}

export const concreteOperands = ({ classes, protocols }: Conjunction): Type[] => classes.concat(protocols);

export const operandsOf = ({ variables, classes, protocols, isGradual }: Conjunction): Type[] =>
  variables.concat(classes, protocols, isGradual ? [ANY] : []);

export const hasSeveralOperands = ({ variables, classes, protocols, isGradual }: Conjunction): boolean =>
  variables.length + classes.length + protocols.length + Number(isGradual) > 1;

/** `Callable[...] & FunctionType`: a function or a lambda, and no other callable object. */
export const isPlainFunction = ({ classes, protocols }: Conjunction): boolean =>
  classes.length === 1 && isFunctionType(classes[0]!) && protocols.length > 0;

export function conjoin(operands: readonly Type[], user: Module, isValid: Validator): Conjunction {
  const variables = distinctTypes(operands.filter(isVariable));
  const concrete = operands.filter(
    (operand) => !isVariable(operand) && !isForm(operand, "Any") && !isClass(operand, "builtins.object"),
  );
  const mayMerge = user.loader.settings.overlap === "merge";
  const bounds = variables.flatMap((type) =>
    type.kind === "variable" && type.variable.limits.bound ? plainOperands(type.variable.limits.bound) : [],
  );
  let needed = dropImplied(joinArguments(concrete, mayMerge)).filter(
    (operand) => !bounds.some((bound) => implies(bound, operand)),
  );
  const clash = needed.some(isFinal)
    ? undefined
    : checkLayouts(needed.filter((type) => type.kind === "instance").filter((type) => !isProtocol(type)));
  const isAbsorbing = (type: Type) =>
    isFinal(type) && !needed.some((other) => other !== type && canNarrow(type, other));
  const absorbing = needed.find(isAbsorbing) ?? needed.find(isUninheritable) ?? needed.find(isTypedDict);
  const absorbed = absorbing
    ? needed.filter((other) => other !== absorbing && !(isTypedDict(absorbing) && isTypedDict(other)))
    : [];
  const findings = clash ? [clash] : absorbed.flatMap((other) => checkAbsorbed(absorbing!, other, user) ?? []);
  needed = needed.filter((operand) => !absorbed.includes(operand));

  const [classes, protocols] = [needed.filter((operand) => !isProtocol(operand)), needed.filter(isProtocol)];
  // No class can inherit from a literal, so beside a `NewType` its class stands for it.
  if (classes.length > 1) classes.splice(0, Infinity, ...dropImplied(classes.map((type) => widen(type, user))));
  const overlap = checkOverlap(clash || needed.length < 2 ? [] : [...classes, ...protocols], mayMerge, isValid);
  return {
    variables,
    classes,
    protocols,
    isGradual: operands.some((operand) => isForm(operand, "Any")),
    findings: [...findings, ...overlap.findings],
    redeclared: overlap.redeclared,
    withFixedArguments: overlap.withFixedArguments,
    dependsOnOrder: overlap.dependsOnOrder,
    needsSuppression:
      overlap.needsSuppression || clash !== undefined || classes.some((type) => isFinal(type) || isNewType(type)),
  };
}

const plainOperands = (type: Type): Type[] =>
  (isIntersection(expand(type)) ? expand(type).args.map(expand) : [expand(type)]).filter(
    ({ kind }) => kind === "instance",
  );

const isTypeForm = (type: Type): boolean => isForm(type, "TypeForm") && type.args.length === 1;

/** `type[A] & type[B]` is `type[A & B]`. When merging, the same goes for any class that is covariant. */
function joinArguments(operands: readonly Type[], mayMerge: boolean): Type[] {
  const joined: Type[] = [];
  for (const operand of operands) {
    const results = joined.map((other) => join(other, operand, mayMerge));
    const index = results.findIndex(Boolean);
    if (index >= 0) joined[index] = results[index]!;
    else joined.push(operand);
  }
  return joined;
}

function join(a: Type, b: Type, mayMerge: boolean): Type | undefined {
  const both = (index: number) => form("Intersection", [a.args[index]!, b.args[index]!]);
  if ([a, b].every((type) => isClassObject(type) || isTypeForm(type)))
    return { ...(isTypeForm(a) ? b : a), args: [both(0)] };
  const isOneClass =
    a.kind === "instance" && b.kind === "instance" && a.cls === b.cls && a.args.length === b.args.length;
  if (!mayMerge || !isOneClass || reconcile(a, b)) return undefined;
  const args = varianceOfArguments(a).map(
    (variance, index) =>
      reconcile(a.args[index]!, b.args[index]!) ??
      (variance === COVARIANT ? both(index) : variance === CONTRAVARIANT ? unionOf(both(index).args) : undefined),
  );
  return args.every((part) => part !== undefined) ? { ...a, args } : undefined;
}

function dropImplied(operands: readonly Type[]): Type[] {
  const kept: Type[] = [];
  for (const operand of operands) {
    const twin = kept.findIndex((other) => isSameHead(other, operand) && reconcile(other, operand));
    if (twin >= 0) kept[twin] = reconcile(kept[twin]!, operand)!;
    else kept.push(operand);
  }
  // Removing one at a time keeps one of two operands that imply each other.
  for (const operand of [...kept].reverse()) {
    const index = kept.findIndex((other) => other !== operand && implies(other, operand));
    if (index >= 0) kept.splice(kept.indexOf(operand), 1);
  }
  return kept;
}

const isSameHead = (a: Type, b: Type): boolean =>
  a.kind === "instance" ? b.kind === "instance" && a.cls === b.cls : a.kind === b.kind;

function implies(strong: Type, weak: Type): boolean {
  if (isTypedDict(strong) && !isTypedDict(weak)) return false;
  const view = strong.kind === "instance" && weak.kind === "instance" ? viewAs(strong, weak.cls) : undefined;
  const agreed = view && reconcile(view, weak);
  // An `Any` would hide the other operand's argument, unless typeshed wrote it, as where `Collection` is a `Container`.
  if (view && agreed) return areEqual(agreed, view) || (isStandard(strong) && !keyOf(strong).includes("Any"));
  if (!isProtocol(strong))
    return isSubtype(strong, weak) === true && !mayLoseHash(strong, weak) && !fitsOnlyByAny(strong, weak);
  if (isForm(weak, "Callable"))
    return weak.args.every((part) => isForm(part, "...", "Any")) && membersOf(strong).has("__call__");
  // At run time `Collection` inherits from `Sized`; in typeshed it does not.
  return isClass(weak, "typing.Sized") && memberNamed(strong, "__len__")?.owner?.qualifiedName === "typing.Collection";
}

/** A member that is declared with `Any` fits every protocol, and would hide what the protocol says of it. */
const fitsOnlyByAny = (strong: Type, weak: Type): boolean =>
  strong.kind === "instance" &&
  isProtocol(weak) &&
  !(weak.kind === "instance" && strong.cls.isSubclassOf(weak.cls)) &&
  [...membersOf(weak).values()].some(({ name, shape }) => {
    const own = memberNamed(strong, name);
    return own ? isVaguer(own.shape(), shape()) : false;
  });

const isStandard = (type: Type): boolean => type.kind === "instance" && type.cls.module.origin === "stdlib";

/** The `__hash__` of `object` promises nothing of a subclass: `Sequence` has it, and `list` does not. */
const mayLoseHash = (strong: Type, weak: Type): boolean =>
  strong.kind === "instance" &&
  !isFinal(strong) &&
  !strong.cls.decorators.includes("dataclass") &&
  isProtocol(weak) &&
  membersOf(weak).has("__hash__") &&
  !membersOf(strong).has("__hash__");
