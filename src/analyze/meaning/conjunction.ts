// One alternative of an intersection, with its operands sorted by kind and the redundant ones gone.
import type { Module } from "../../resolve/module.ts";
import { viewAs } from "../../types/class.ts";
import { areEqual, distinctTypes, keyOf, reconcile } from "../../types/equality.ts";
import { membersOf } from "../../types/members.ts";
import { ANY, intersectionOf, isClass, isClassObject, isForm, type Type } from "../../types/model.ts";
import { isSubtype } from "../../types/subtype.ts";
import { checkOverlap, type Overlap } from "./disjoint.ts";
import { isProtocol, isTypedDict, isVariable } from "./flatten.ts";
import { checkAbsorbed, checkLayouts, isFinal, isUninheritable } from "./inhabited.ts";
import type { Validator } from "./merge.ts";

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

export const concreteOperands = ({ classes, protocols }: Conjunction): Type[] => [...classes, ...protocols];

export const operandsOf = (conjunction: Conjunction): Type[] => [
  ...conjunction.variables,
  ...concreteOperands(conjunction),
  ...(conjunction.isGradual ? [ANY] : []),
];

export function conjoin(operands: readonly Type[], user: Module, isValid: Validator): Conjunction {
  const variables = distinctTypes(operands.filter(isVariable));
  const concrete = operands.filter(
    (operand) => !isVariable(operand) && !isForm(operand, "Any") && !isClass(operand, "builtins.object"),
  );
  let needed = dropImplied(joinClassObjects(concrete));
  const clash = needed.some(isFinal)
    ? undefined
    : checkLayouts(needed.filter((type) => type.kind === "instance").filter((type) => !isProtocol(type)));
  const absorbing = needed.find(isFinal) ?? needed.find(isUninheritable) ?? needed.find(isTypedDict);
  const absorbed = absorbing
    ? needed.filter((other) => other !== absorbing && !(isTypedDict(absorbing) && isTypedDict(other)))
    : [];
  const findings = clash ? [clash] : absorbed.flatMap((other) => checkAbsorbed(absorbing!, other, user) ?? []);
  needed = needed.filter((operand) => !absorbed.includes(operand));

  const [classes, protocols] = [needed.filter((operand) => !isProtocol(operand)), needed.filter(isProtocol)];
  const overlap = checkOverlap(
    clash || needed.length < 2 ? [] : [...classes, ...protocols],
    user.loader.settings.overlap === "merge",
    isValid,
  );
  return {
    variables,
    classes,
    protocols,
    isGradual: operands.some((operand) => isForm(operand, "Any")),
    findings: [...findings, ...overlap.findings],
    redeclared: overlap.redeclared,
    withFixedArguments: overlap.withFixedArguments,
    needsSuppression: overlap.needsSuppression || clash !== undefined,
  };
}

/** `type[A] & type[B]` is `type[A & B]`. */
function joinClassObjects(operands: readonly Type[]): Type[] {
  const [first, ...rest] = operands.filter(isClassObject);
  if (!first || rest.length === 0) return [...operands];
  const joined = { ...first, args: [intersectionOf([first, ...rest].map(({ args }) => args[0]!))] };
  return [joined, ...operands.filter((operand) => !isClassObject(operand))];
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
  if (!isProtocol(strong)) return isSubtype(strong, weak) === true && !mayLoseHash(strong, weak);
  if (isForm(weak, "Callable"))
    return weak.args.every((part) => isForm(part, "...", "Any")) && membersOf(strong).has("__call__");
  // At run time `Collection` inherits from `Sized`; in typeshed it does not.
  return (
    isClass(weak, "typing.Sized") && membersOf(strong).get("__len__")?.owner?.qualifiedName === "typing.Collection"
  );
}

const isStandard = (type: Type): boolean => type.kind === "instance" && type.cls.module.origin === "stdlib";

/** The `__hash__` of `object` promises nothing of a subclass: `Sequence` has it, and `list` does not. */
const mayLoseHash = (strong: Type, weak: Type): boolean =>
  strong.kind === "instance" &&
  !isFinal(strong) &&
  !strong.cls.decorators.includes("dataclass") &&
  isProtocol(weak) &&
  membersOf(weak).has("__hash__") &&
  !membersOf(strong).has("__hash__");
