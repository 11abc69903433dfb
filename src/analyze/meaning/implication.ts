// When one operand says all that another does, so that the other can be dropped.
import { viewAs } from "../../types/class.ts";
import { areEqual, keyOf, reconcile } from "../../types/equality.ts";
import { memberNamed, membersOf } from "../../types/members.ts";
import { isClass, isForm, mapType, type Type } from "../../types/model.ts";
import { INFERRED } from "../../types/shape.ts";
import { isSubtype, promotedTo } from "../../types/subtype.ts";
import { isProtocol, isTypedDict } from "./flatten.ts";
import { isFinal } from "./inhabited.ts";
import { isVaguer } from "./merge.ts";

export function dropImplied(operands: readonly Type[]): Type[] {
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

/** True if every value that checkers take for `strong` is a `weak`, and has all that `weak` says of it. */
export function implies(strong: Type, weak: Type): boolean {
  if (isTypedDict(strong) && !isTypedDict(weak)) return false;
  const view = strong.kind === "instance" && weak.kind === "instance" ? viewAs(strong, weak.cls) : undefined;
  const agreed = view && reconcile(view, weak);
  // An `Any` would hide the other operand's argument, unless typeshed wrote it, as where `Collection` is a `Container`.
  if (view && agreed) return areEqual(agreed, view) || (isStandard(strong) && !keyOf(strong).includes("Any"));
  if (!isProtocol(strong))
    return [strong, ...promotedTo(strong)].every(
      (type) =>
        isSubtype(view ? withoutAny(view) : type, weak) && !mayLoseHash(type, weak) && !fitsOnlyByAny(type, weak),
    );
  if (isForm(weak, "Callable"))
    return weak.args.every((part) => isForm(part, "...", "Any")) && membersOf(strong).has("__call__");
  // At run time `Collection` inherits from `Sized`; in typeshed it does not.
  return isClass(weak, "typing.Sized") && memberNamed(strong, "__len__")?.owner?.qualifiedName === "typing.Collection";
}

/** Replaces each `Any` by a type from which nothing follows. */
const withoutAny = (type: Type): Type => mapType(type, (part) => (isForm(part, "Any") ? INFERRED : undefined));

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
  !isClass(strong, "builtins.type") &&
  !strong.cls.decorators.includes("dataclass") &&
  isProtocol(weak) &&
  membersOf(weak).has("__hash__") &&
  !membersOf(strong).has("__hash__");
