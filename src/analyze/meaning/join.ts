// Pairs of operands that are one type with narrower arguments: `type[A] & type[B]` is `type[A & B]`.
import { viewAs } from "../../types/class.ts";
import { builtinInstance } from "../../types/declarations.ts";
import { areEqual, reconcile } from "../../types/equality.ts";
import { membersOf } from "../../types/members.ts";
import {
  ANY,
  form,
  hasNoTypeVariables,
  isClass,
  isClassObject,
  isForm,
  unionOf,
  type Instance,
  type Type,
} from "../../types/model.ts";
import { alignItems, isTuple, itemsOf, withItems, type Items } from "../../types/tuples.ts";
import { CONTRAVARIANT, COVARIANT } from "../../types/variable.ts";
import { varianceOfArguments } from "../../types/variance.ts";
import { isProtocol } from "./flatten.ts";
import { implies } from "./implication.ts";
import { meet } from "./merge.ts";

export function joinOperands(operands: readonly Type[], mayMerge: boolean): Type[] {
  const joined: Type[] = [];
  for (const operand of operands) {
    const results = joined.map((other) => join(other, operand, mayMerge));
    const index = results.findIndex(Boolean);
    if (index < 0) joined.push(operand);
    else joined[index] = results[index]!;
  }
  // What was joined may now join an operand that was passed over.
  return joined.length < operands.length ? joinOperands(joined, mayMerge) : joined;
}

const both = (a: Type, b: Type): Type => form("Intersection", [a, b]);

const isTypeForm = (type: Type): boolean => isForm(type, "TypeForm") && type.args.length === 1;

function join(a: Type, b: Type, mayMerge: boolean): Type | undefined {
  if ([a, b].every((type) => isClassObject(type) || isTypeForm(type)))
    return { ...(isTypeForm(a) ? b : a), args: [both(a.args[0]!, b.args[0]!)] };
  const ofClass = joinClassObject(a, b) ?? joinClassObject(b, a);
  if (ofClass) return ofClass;
  if (a.kind !== "instance" || b.kind !== "instance" || (a.cls === b.cls && reconcile(a, b))) return undefined;
  if (isTuple(a) || isTuple(b)) return isTuple(a) ? joinItems(a, b) : joinItems(b, a);
  return mayMerge ? (joinArguments(a, b) ?? joinArguments(b, a)) : undefined;
}

/** `type[X] & P` is `type[X & InstanceOf[P]]`, and what calling a `P` gives is an instance too. */
function joinClassObject(classObject: Type, protocol: Type): Type | undefined {
  if (classObject.kind !== "instance" || !isClass(classObject, "builtins.type")) return undefined;
  if (!isProtocol(protocol) || implies(classObject, protocol)) return undefined;
  const members = membersOf(protocol);
  // Python looks a special method up on the metaclass, so no member of the class can stand for it.
  if ([...members.keys()].some((name) => name.startsWith("__") && name !== "__call__")) return undefined;
  const call = members.get("__call__")?.shape();
  if (call && (call.kind !== "method" || call.signatures.length > 1 || call.variables.length > 0)) return undefined;
  const instances = [...classObject.args, ...(call?.signatures.map(({ result }) => result) ?? [])];
  // The result is an operand now, and without a variable in it the rest can be a bound.
  const isGeneric = isForm(protocol, "Callable") && !hasNoTypeVariables(protocol.args[1] ?? ANY);
  const asked = isGeneric
    ? form("Callable", [protocol.args[0]!, builtinInstance(classObject.cls.module, "object")])
    : protocol;
  const known = instances.filter((type) => !isForm(type, "Any"));
  return {
    ...classObject,
    written: undefined,
    args: [form("Intersection", [...known, form("InstanceOf", [asked])])],
  };
}

/** `tuple[str, ...] & tuple[object, object]` is `tuple[str, str]`, as is `Sequence[str] & tuple[object, object]`. */
function joinItems(tuple: Instance, other: Instance): Type | undefined {
  const [own, theirs] = [itemsOf(tuple), isTuple(other) ? itemsOf(other) : itemsOfBase(tuple, other)];
  const [left, right] = own && theirs ? [alignItems(own, theirs) ?? own, alignItems(theirs, own) ?? theirs] : [];
  if (!left || !right || !(alignItems(left, right) && alignItems(right, left))) return undefined;
  const meetAll = (a: readonly Type[], b: readonly Type[]) => a.map((item, index) => meet(item, b[index]!));
  return withItems(tuple, {
    first: meetAll(left.first, right.first),
    rest: left.rest && meet(left.rest, right.rest!),
    last: meetAll(left.last, right.last),
  });
}

/** What a base of `tuple`, such as `Iterable[int]`, says of the items. */
function itemsOfBase(tuple: Instance, base: Instance): Items | undefined {
  const view = viewAs(tuple.cls.ownType, base.cls);
  const isOfItems = view?.args[0]?.kind === "variable" && base.args.length === 1;
  return isOfItems ? { first: [], rest: base.args[0]!, last: [] } : undefined;
}

/**
 * `Iterable[A] & Iterable[B]` is `Iterable[A & B]`. A class has its bases' arguments only from its own, so
 * `Page[A] & Iterable[B]` is `Page[A & B]` too.
 */
function joinArguments(own: Instance, other: Instance): Type | undefined {
  const theirs = own.cls === other.cls ? other.args : isProtocol(own) ? undefined : argumentsImpliedBy(other, own);
  if (theirs?.length !== own.args.length) return undefined;
  const args = varianceOfArguments(own).map((variance, index) => {
    const pair = [own.args[index]!, theirs[index]!] as const;
    const joined = variance === COVARIANT ? both(...pair) : variance === CONTRAVARIANT ? unionOf(pair) : undefined;
    return reconcile(...pair) ?? joined;
  });
  return args.every((part) => part !== undefined) ? { ...own, args } : undefined;
}

/** The arguments of `own` as `base` has them, if its class passes its parameters to that base as they are. */
function argumentsImpliedBy(base: Instance, own: Instance): Type[] | undefined {
  const passed = viewAs(own.cls.ownType, base.cls)?.args ?? [];
  const isPassedOn = (part: Type, index: number) =>
    part.kind === "variable"
      ? passed.findIndex((one) => areEqual(one, part)) === index
      : areEqual(part, base.args[index]!);
  if (passed.length === 0 || passed.length !== base.args.length || !passed.every(isPassedOn)) return undefined;
  return own.cls.parameters.map((parameter, index) => {
    const at = passed.findIndex((part) => part.kind === "variable" && part.variable === parameter);
    return base.args[at] ?? own.args[index]!;
  });
}
