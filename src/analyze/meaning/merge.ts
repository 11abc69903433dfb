// One declaration that serves for two that differ, where a sound one exists.
import { areEqual, normalSignature, parametersKey, reconcile, shapeKey, unionMembers } from "../../types/equality.ts";
import { intersectionOf, isClass, isForm, isIntersection, type Type } from "../../types/model.ts";
import { isWritable, mapShape, typesOfShape, type DataShape, type MethodShape, type Shape } from "../../types/shape.ts";
import type { Signature } from "../../types/signature.ts";
import { acceptsCallsOf, isSubtype, promotedTo, satisfies } from "../../types/subtype.ts";

/** Says whether an intersection of member types is itself free of faults. */
export type Validator = (intersection: Type) => boolean;

const PRINTABLE_QUALIFIERS = ["async", "classmethod", "staticmethod"];

/** The more precise of two declarations that differ only where one has `Any`. */
export function reconcileShapes(a: Shape, b: Shape): Shape | undefined {
  const [left, right] = [typesOfShape(a), typesOfShape(b)];
  const choose = (shape: Shape, own: Type[], other: Type[]) =>
    mapShape(shape, (type) => reconcile(type, other[own.indexOf(type)] ?? type) ?? type);
  const merged = choose(a, left, right);
  return shapeKey(merged) === shapeKey(choose(b, right, left)) ? merged : undefined;
}

/** Whether a declaration has `Any` for a value or a result, or takes any call, where the other says more. */
export function isVaguer(own: Shape, other: Shape): boolean {
  const resultOf = (shape: Shape) => (shape.kind === "method" ? shape.signatures[0]!.result : shape.type);
  const [mine, theirs] = [resultOf(own), resultOf(other)];
  const isLessExact =
    !areEqual(mine, theirs) && reconcile(mine, theirs) === theirs && !isClass(theirs, "builtins.object");
  const takesAnything = (shape: Shape) =>
    shape.kind === "method" &&
    shape.signatures.every(
      ({ parameters }) =>
        parameters.length === 2 &&
        parameters.every(({ kind, type }) => (kind === "args" || kind === "kwargs") && isForm(type, "Any")),
    );
  return isLessExact || (takesAnything(own) && other.kind === "method" && !takesAnything(other));
}

/** No subclass can make it writable. */
export const isDeclaredFinal = (shape: Shape): boolean => shape.qualifiers.includes("Final");

/** What a class declares, as a protocol narrows it. */
export function narrowShape(own: Shape, wanted: Shape): Shape | undefined {
  const fits = satisfies(own, wanted);
  if (fits === true) return isVaguer(own, wanted) ? wanted : own;
  if (own.kind === "method" || wanted.kind === "method")
    return satisfies(wanted, own) ? wanted : fits === undefined ? own : undefined;
  if (isSubtype(wanted.type, own.type) === false || (isDeclaredFinal(own) && isWritable(wanted))) return undefined;
  return isWritable(own) && !isWritable(wanted) ? { ...own, type: wanted.type } : wanted;
}

/** What `--overlap merge` makes of two declarations. */
export function mergeShapes(a: Shape, b: Shape, isValid: Validator): Shape | undefined {
  if (a.kind === "method" && b.kind === "method") return mergeMethods(a, b, isValid);
  return a.kind !== "method" && b.kind !== "method" ? mergeData(a, b, isValid) : undefined;
}

function mergeData(a: DataShape, b: DataShape, isValid: Validator): Shape | undefined {
  const [writable, other] = isWritable(a) ? [a, b] : [b, a];
  if (isWritable(other)) {
    const isSameStorage = a.qualifiers.includes("ClassVar") === b.qualifiers.includes("ClassVar");
    return isSameStorage && areEqual(a.type, b.type) && areEqual(a.settable ?? a.type, b.settable ?? b.type)
      ? a.kind === "attribute"
        ? a
        : b
      : undefined;
  }
  // What may be written cannot be `Final`, nor promise more than it takes.
  if (isWritable(writable))
    return other.kind === "property" && isSubtype(writable.type, other.type) ? writable : undefined;
  const type = validMeet(a.type, b.type, isValid);
  const qualifiers = [...new Set([...a.qualifiers, ...b.qualifiers])].filter((name) => name !== "deleter").sort();
  return type && { kind: qualifiers.length > 0 ? "attribute" : "property", qualifiers, type };
}

/** The type of the values that are of both types: one of them where that says it all, and else their intersection. */
export function meet(a: Type, b: Type): Type {
  const isWithin = (narrow: Type, wide: Type) => [narrow, ...promotedTo(narrow)].every((one) => isSubtype(one, wide));
  return reconcile(a, b) ?? (isWithin(a, b) ? a : isWithin(b, a) ? b : intersectionOf([a, b]));
}

function validMeet(a: Type, b: Type, isValid: Validator): Type | undefined {
  const both = meet(a, b);
  return both === a || both === b || !isIntersection(both) || isValid(both) ? both : undefined;
}

/** No call fits both, as far as the types of the parameters show, so their order as overloads changes no result. */
const areApart = (a: Signature, b: Signature): boolean =>
  a.parameters.some(({ kind, type, optional }, index) => {
    const other = b.parameters[index];
    if (optional || (kind !== "positional" && kind !== "either")) return false;
    if (!other) return b.parameters.every((one) => one.kind === "positional" || one.kind === "either");
    const areUnrelated = (mine: Type, theirs: Type) =>
      isSubtype(mine, theirs) === false && isSubtype(theirs, mine) === false;
    return unionMembers(type).every((mine) => unionMembers(other.type).every((theirs) => areUnrelated(mine, theirs)));
  });

function mergeMethods(a: MethodShape, b: MethodShape, isValid: Validator): Shape | undefined {
  if (a.qualifiers.join() !== b.qualifiers.join() || !a.qualifiers.every((name) => PRINTABLE_QUALIFIERS.includes(name)))
    return;
  const variables = [...new Set([...a.variables, ...b.variables])];
  const normal = (signature: Signature) => normalSignature(signature, variables);
  const keyed = (signature: Signature) => parametersKey(normal(signature));
  // Where the order of the overloads decides a result, that of the operands must not show in it.
  const keepsOrder = a.signatures.every((x) => b.signatures.every((y) => areApart(x, y) || areApart(y, x)));
  const [first, second] = keepsOrder || shapeKey(a) < shapeKey(b) ? [a, b] : [b, a];
  const signatures = [...first.signatures];
  for (const signature of second.signatures) {
    const twin = signatures.findIndex((other) => keyed(other) === keyed(signature));
    if (twin < 0) {
      const wider = signatures.findIndex((other) => acceptsCallsOf(normal(other), normal(signature)));
      signatures.splice(wider < 0 ? signatures.length : wider, 0, signature);
      continue;
    }
    const other = signatures[twin]!;
    if (isSubtype(normal(other).result, normal(signature).result) && !reconcile(other.result, signature.result))
      continue;
    const isNarrower = variables.length > 0 && isSubtype(normal(signature).result, normal(other).result);
    const result = isNarrower ? signature.result : validMeet(other.result, signature.result, isValid);
    if (!result) return undefined;
    signatures[twin] = { ...signature, result };
  }
  return { ...a, signatures, variables };
}
