// Tells a type from a value where the position does not: `Both = A & B`, but `mask = READ & WRITE`.
import { expand } from "../../types/alias.ts";
import type { ClassDef } from "../../types/class.ts";
import { isValue } from "../../types/declarations.ts";
import { membersOf } from "../../types/members.ts";
import { isForm, isIntersection, type Type } from "../../types/model.ts";

const isOperator = (type: Type): boolean => type.written?.expr.kind === "binary";

/** The operands under a run of `&` and `|`. */
const leavesOf = (type: Type): Type[] =>
  isOperator(type) && type.kind === "form" ? type.args.flatMap(leavesOf) : [type];

export function isTypeInValuePosition(type: Type): boolean {
  const leaves = leavesOf(type);
  if (leaves.some((leaf) => isValue(leaf) || leaf.written!.quotes.length > 0)) return false;
  const resolved = leaves.map(expand);
  if (resolved.every((leaf) => leaf.kind === "unknown")) return false;
  if (!isOperator(type)) return type.kind !== "instance" || type.args.length === 0 || isSubscriptable(type);
  if (resolved.some(overloadsAnd)) return false;
  // What cannot be seen may overload `&`, as permission classes do; a protocol or a type variable settles it.
  return !resolved.some(mayOverloadAnd) || resolved.some(isOnlyEverAType);
}

const isSubscriptable = (type: Type): boolean =>
  type.kind === "instance" &&
  (type.cls.parameters.length > 0 || type.cls.module.origin === "stdlib" || Boolean(type.cls.unknownBase));

function overloadsAnd(type: Type): boolean {
  const metaclass = type.kind === "instance" && type.cls.metaclass;
  return Boolean(metaclass && (membersOf(metaclass).has("__and__") || membersOf(metaclass).has("__rand__")));
}

const mayOverloadAnd = (type: Type): boolean =>
  type.kind === "unknown" ||
  (type.kind === "instance" && (hasUnseenBase(type.cls) || type.cls.metaclass?.kind === "unknown"));

/** In the standard stubs, a base `Any` only says that instances have every member, as a `Mock` does. */
const hasUnseenBase = ({ unknownBase }: ClassDef): boolean =>
  unknownBase !== undefined && unknownBase.written?.module.origin !== "stdlib";

const isOnlyEverAType = (type: Type): boolean =>
  type.kind === "instance"
    ? type.cls.isProtocol
    : type.kind === "variable" || isIntersection(type) || isForm(type, "Callable");

/** An `&` in a type that has no type among its operands, as in `Shape["rows & columns"]` or `Bits[6 & 3]`. */
export function isValueOperation(type: Type, parent: Type | undefined): boolean {
  if (!isOperator(type) || !isIntersection(type) || type.args[0]!.kind === "instance") return false;
  const leaves = leavesOf(type);
  return leaves.every((leaf) => leaf.kind === "unknown") && (leaves.some(isValue) || parent?.kind === "unknown");
}

/** The intersections in a type that are not themselves operands, outermost first. */
export function intersectionsIn(root: Type): Type[] {
  const found: Type[] = [];
  collectIntersections(root, undefined, false, found);
  return found;
}

function collectIntersections(type: Type, parent: Type | undefined, isOperand: boolean, found: Type[]): void {
  const isOutermost = !isOperand && isIntersection(type);
  if (isOutermost && isValueOperation(type, parent)) return;
  if (isOutermost) found.push(type);
  const holdsOperands = isIntersection(type) || (isOperand && isForm(type, "Union"));
  for (const part of type.args) collectIntersections(part, type, holdsOperands, found);
}
