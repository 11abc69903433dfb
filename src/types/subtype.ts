// Assignability, as far as declarations decide it. Where they do not, the answer is undefined and never a guess.
import type { Module } from "../resolve/module.ts";
import { expand, isRecursive } from "./alias.ts";
import { argumentsOf, viewAs } from "./class.ts";
import { builtinInstance, standardClass } from "./declarations.ts";
import { areEqual, keyOf, normalSignature, unionMembers } from "./equality.ts";
import { memberNamed, membersOf, type Member } from "./members.ts";
import {
  ANY,
  instance,
  isClass,
  isForm,
  isFormAmong,
  isIntersection,
  mapType,
  type Instance,
  type Type,
} from "./model.ts";
import { isWritable, literalClass, mapShape, type MethodShape, type Shape } from "./shape.ts";
import { callableSignature, type Signature, type SignatureParameter } from "./signature.ts";
import { alignItems, allItems, isTuple, itemsOf } from "./tuples.ts";
import { CONTRAVARIANT, COVARIANT } from "./variable.ts";
import { varianceOfParameter } from "./variance.ts";

export type Verdict = boolean | undefined;

const PROMOTIONS: Record<string, string[]> = {
  "builtins.float": ["int"],
  "builtins.complex": ["int", "float"],
};
const MAX_ASSUMPTIONS = 8;
const assumed = new Set<string>();

export const allOf = (verdicts: Verdict[]): Verdict =>
  verdicts.includes(false) ? false : verdicts.includes(undefined) ? undefined : true;
const anyOf = (verdicts: Verdict[]): Verdict =>
  verdicts.includes(true) ? true : verdicts.includes(undefined) ? undefined : false;

/** The class of a literal or of `None`, as an instance; any other type as it is. */
export function widen(type: Type, user: Module): Type {
  if (isForm(type, "None")) return instance(standardClass(user, "types", "NoneType"));
  if (isForm(type, "LiteralString")) return instance(standardClass(user, "builtins", "str"));
  if (type.kind !== "literal") return type;
  const name = literalClass(type.text);
  return type.enum ? instance(type.enum) : name ? instance(standardClass(user, "builtins", name)) : type;
}

/** The classes whose instances checkers take for a `float` or a `complex` as well. */
export function promotedTo(type: Type): Instance[] {
  if (type.kind !== "instance") return [];
  return (PROMOTIONS[type.cls.qualifiedName] ?? []).map((name) => builtinInstance(type.cls.module, name));
}

/** A recursive type leads back to the question that is being decided, which is then taken to hold. */
function assuming(narrow: Type, wide: Type, decide: () => Verdict): Verdict {
  const claim = `${keyOf(narrow)} ${keyOf(wide)}`;
  if (assumed.has(claim)) return true;
  if (assumed.size > MAX_ASSUMPTIONS) return undefined;
  assumed.add(claim);
  try {
    return decide();
  } finally {
    assumed.delete(claim);
  }
}

export function isSubtype(narrow: Type, wide: Type): Verdict {
  const decide = () => isExpandedSubtype(expand(narrow), expand(wide));
  return isRecursive(narrow) || isRecursive(wide) ? assuming(narrow, wide, decide) : decide();
}

function isExpandedSubtype(a: Type, b: Type): Verdict {
  if (
    isFormAmong(a, ["Any", "Never", "..."]) ||
    isForm(b, "Any", "...") ||
    isClass(b, "builtins.object") ||
    areEqual(a, b)
  )
    return true;
  if (a.kind === "unknown" || b.kind === "unknown") return undefined;
  if (isForm(a, "Union")) return allOf(unionMembers(a).map((member) => isSubtype(member, b)));
  if (isIntersection(b)) return allOf(b.args.map((operand) => isSubtype(a, operand)));
  if (isForm(b, "Union")) return anyOf(unionMembers(b).map((member) => isSubtype(a, member)));
  if (isIntersection(a)) return anyOf(a.args.map((operand) => isSubtype(operand, b))) || undefined;
  if (a.kind === "variable") return a.variable.limits.bound ? isSubtype(a.variable.limits.bound, b) : false;
  if (isForm(b, "TypeForm") && (isForm(a, "TypeForm") || isClass(a, "builtins.type")))
    return isSubtype(a.args[0] ?? ANY, b.args[0] ?? ANY);
  if (isForm(b, "Callable")) {
    const call = memberNamed(a, "__call__")?.shape();
    if (call?.kind === "method") return anyOf(call.signatures.map((own) => canStandFor(own, callableSignature(b))));
    return isClass(a, "builtins.type") || isForm(a, "Self") ? undefined : false;
  }
  if (isForm(b, "InstanceOf")) return undefined;
  if (isForm(b, "LiteralString") && a.kind === "literal") return !a.enum && literalClass(a.text) === "str";
  if (b.kind !== "instance")
    return [a, b].some((type) => type.kind === "metadata" || isFormAmong(type, ["[]", "()", "Self"]))
      ? undefined
      : false;
  const own = widen(a, b.cls.module);
  if (own.kind !== "instance") return isForm(own, "Callable") && !b.cls.isProtocol ? false : undefined;
  return isInstanceOf(own, b);
}

function isInstanceOf(own: Instance, wide: Instance): Verdict {
  const { cls } = wide;
  if (promotedTo(wide).some((type) => own.cls.isSubclassOf(type.cls))) return true;
  const view = viewAs(own, cls);
  if (view && isTuple(wide)) return hasItemsOf(view, wide);
  if (view && isClass(wide, "builtins.type"))
    return !wide.args[0] || (view.args[0] && isSubtype(view.args[0], wide.args[0]));
  if (!view)
    return cls.isProtocol
      ? meetsProtocol(own, wide)
      : own.cls.unknownBase || (cls.isTypedDict && own.cls.isTypedDict)
        ? undefined
        : false;
  const [have, want] = [argumentsOf(view), argumentsOf(wide)];
  const verdicts = cls.parameters.flatMap((parameter) => {
    const [a, b] = [have.get(parameter)!, want.get(parameter)!];
    const variance = varianceOfParameter(cls, parameter);
    return [variance & COVARIANT ? isSubtype(a, b) : true, variance & CONTRAVARIANT ? isSubtype(b, a) : true];
  });
  return allOf(verdicts);
}

function hasItemsOf(own: Instance, wide: Instance): Verdict {
  const [have, want] = [itemsOf(own), itemsOf(wide)];
  if (wide.args.length === 0) return true;
  if (!have || !want) return undefined;
  const aligned = alignItems(want, have);
  if (!aligned) return have.rest && (isForm(have.rest, "Any") || have.rest.kind === "unknown") ? undefined : false;
  const wanted = allItems(aligned);
  return allOf(allItems(have).map((item, index) => isSubtype(item, wanted[index]!)));
}

/** A class's member, or else the one that it has from `object`. */
export function findMember(type: Instance, name: string): Member | undefined {
  return memberNamed(type, name) ?? memberNamed(instance(standardClass(type.cls.module, "builtins", "object")), name);
}

function meetsProtocol(own: Instance, protocol: Instance): Verdict {
  const { cls } = own;
  const mayHaveMore = cls.unknownBase !== undefined || membersOf(own).has("__getattr__");
  const bound = (member: Member) =>
    mapShape(member.shape(), (type) => mapType(type, (part) => (isForm(part, "Self") ? own : undefined)));
  const verdictOn = (wanted: Member) => {
    const member = findMember(own, wanted.name);
    return member ? satisfies(bound(member), bound(wanted)) : mayHaveMore ? undefined : false;
  };
  return assuming(own, protocol, () => allOf([...membersOf(protocol).values()].map(verdictOn)));
}

/** Whether a member can serve where another is declared. */
export function satisfies(have: Shape, want: Shape): Verdict {
  if (have.kind === "method" && want.kind === "method") return methodSatisfies(have, want);
  if (have.kind === "method" || want.kind === "method") {
    const data = have.kind === "method" ? want : have;
    const type = data.kind === "method" ? undefined : expand(data.type);
    const isCallable = type?.kind === "instance" ? membersOf(type).has("__call__") : !isForm(type, "None");
    return isCallable ? undefined : false;
  }
  if (have.qualifiers.includes("ClassVar") !== want.qualifiers.includes("ClassVar")) return false;
  if (!isWritable(want)) return isSubtype(have.type, want.type);
  const canBeAssigned = isWritable(have) && (!have.isFrozen || want.isFrozen === true);
  const takesAll = isSubtype(want.settable ?? want.type, have.settable ?? have.type);
  return allOf([canBeAssigned, isSubtype(have.type, want.type), takesAll]);
}

function methodSatisfies(have: MethodShape, want: MethodShape): Verdict {
  const signaturesOf = (shape: MethodShape) =>
    shape.signatures.map((signature) => normalSignature(signature, shape.variables));
  const verdict = allOf(
    signaturesOf(want).map((wanted) => anyOf(signaturesOf(have).map((own) => canStandFor(own, wanted)))),
  );
  const unshared = [...have.qualifiers, ...want.qualifiers].filter(
    (qualifier) => have.qualifiers.includes(qualifier) !== want.qualifiers.includes(qualifier),
  );
  if (unshared.length > 0) return unshared.includes("async") && verdict === true ? false : undefined;
  // Several overloads together may take a union that none of them takes alone.
  const takesUnion = want.signatures.some(({ parameters }) =>
    parameters.some(({ type }) => isForm(expand(type), "Union")),
  );
  return verdict === false && (have.variables.length > 0 || (have.signatures.length > 1 && takesUnion))
    ? undefined
    : verdict;
}

const canStandFor = (own: Signature, wanted: Signature): Verdict =>
  allOf([acceptsCallsOf(own, wanted), isSubtype(own.result, wanted.result), takesAnyReceiver(own) || undefined]);

/** A method such as `list.sort` annotates `self` to exist for some type arguments only. */
const takesAnyReceiver = ({ receiver }: Signature): boolean =>
  receiver?.kind !== "instance" || receiver.args.length === 0 || isClass(receiver, "builtins.type");

const isPositional = ({ kind }: SignatureParameter) => kind === "positional" || kind === "either";
const isVariadic = ({ kind }: SignatureParameter) => kind === "args" || kind === "kwargs";

/** Whether every call that `wanted` allows is one that `own` allows. */
export function acceptsCallsOf(own: Signature, wanted: Signature): Verdict {
  const isGradual =
    wanted.parameters.filter((parameter) => isVariadic(parameter) && isForm(parameter.type, "Any")).length === 2;
  const rest = (kind: string) => own.parameters.find((parameter) => parameter.kind === kind);
  const unmatched = new Set(own.parameters);
  const verdicts = wanted.parameters.map((parameter, index): Verdict => {
    if (isGradual && isVariadic(parameter)) return true;
    const match = isVariadic(parameter)
      ? rest(parameter.kind)
      : isPositional(parameter)
        ? (own.parameters.filter(isPositional)[index] ?? rest("args"))
        : (own.parameters.find(({ name, kind }) => name === parameter.name && kind !== "positional") ?? rest("kwargs"));
    if (!match || (parameter.optional && !match.optional && !isVariadic(match))) return false;
    unmatched.delete(match);
    // Checkers disagree on whether another name matters.
    const isRenamed =
      parameter.kind === "either" && !isVariadic(match) && (match.kind !== "either" || match.name !== parameter.name);
    return allOf([isSubtype(parameter.type, match.type), isRenamed ? undefined : true]);
  });
  return allOf([
    ...verdicts,
    isGradual || [...unmatched].every((parameter) => parameter.optional || isVariadic(parameter)),
  ]);
}
