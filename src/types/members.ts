// The members of a type, inherited ones included. A declaration is parsed only when its shape is asked for.
import { Cache, memoized } from "../memo.ts";
import { isHiddenFromCheckers } from "../resolve/conditions.ts";
import { assignedNamesIn, assignmentsIn } from "../resolve/instance-attributes.ts";
import { spanIn, type ModuleSpan, type Place } from "../resolve/module.ts";
import type { Binding, Scope } from "../resolve/scope.ts";
import { isConstant, keywordArgument, type Expr } from "../syntax/ast.ts";
import { statementAt } from "../syntax/statement.ts";
import { ancestorsOf, argumentsOf, viewAs, type ClassDef } from "./class.ts";
import { asClassMember } from "./class-objects.ts";
import { dataclassOption, GENERATED_NAMES, generatedShape, isUnhashableDataclass } from "./dataclasses.ts";
import { evaluate } from "./evaluate.ts";
import { ANY, isForm, isInstanceOfForm, NONE, type Instance, type Type } from "./model.ts";
import { attributeShape, mapShape, methodShape, typesOfShape, type DataShape, type Shape } from "./shape.ts";
import { callableSignature } from "./signature.ts";
import { substitute } from "./substitute.ts";

export interface Member {
  name: string;
  /** Absent for the `__call__` of a `Callable`. */
  owner?: ClassDef;
  span?: ModuleSpan;
  shape: () => Shape;
}

export function definitionOf({ span }: Member): Place | undefined {
  const statement = span && statementAt(span.module.source.root, span.start);
  return statement && { module: span.module, statement };
}

/** Python does not count these as members of a protocol. */
const MACHINERY = new Set(
  `__init__ __new__ __slots__ __doc__ __module__ __annotations__ __dict__ __weakref__ __match_args__
   __abstractmethods__ __class_getitem__ __init_subclass__ __subclasshook__ __post_init__`.split(/\s+/),
);

const memberMaps = new WeakMap<Type | ClassDef, ReadonlyMap<string, Member>>();

function once<T>(compute: () => T): () => T {
  let value: T | undefined;
  return () => (value ??= compute());
}

export function membersOf(type: Type): ReadonlyMap<string, Member> {
  const key = type.kind === "instance" && type.args.length === 0 ? type.cls : type;
  const known = memberMaps.get(key);
  if (known) return known;
  const members = new Map<string, Member>();
  if (isForm(type, "Callable")) {
    const shape: Shape = { kind: "method", qualifiers: [], signatures: [callableSignature(type)], variables: [] };
    const span = type.written && spanIn(type.written.module, type.written.expr);
    members.set("__call__", { name: "__call__", span, shape: () => shape });
  }
  if (isInstanceOfForm(type))
    for (const member of [...membersOf(type.args[0]!).values()].map(asClassMember)) members.set(member.name, member);
  for (const ancestor of type.kind === "instance" ? ancestorsOf(type) : []) {
    for (const member of ownMembers(ancestor.cls))
      if (!members.has(member.name)) members.set(member.name, asMemberOf(ancestor, member));
  }
  memberMaps.set(key, members);
  return members;
}

/** Gives what `membersOf` has under the name, and reads no other member. */
export function memberNamed(type: Type, name: string): Member | undefined {
  if (type.kind !== "instance") return membersOf(type).get(name);
  for (const { cls } of type.cls.ancestors) {
    const member = ownMemberNamed(cls, name);
    if (member) return asMemberOf(viewAs(type, cls)!, member);
  }
  return undefined;
}

function asMemberOf(owner: Instance, member: Member): Member {
  const applied = () => mapShape(member.shape(), (part) => substitute(part, argumentsOf(owner)));
  return owner.cls.parameters.length === 0 ? member : { ...member, shape: once(applied) };
}

const named = new Cache<ClassDef, string, Member | undefined>();

export const ownMemberNamed = (cls: ClassDef, name: string): Member | undefined =>
  named.get(cls, name, () => {
    const { body } = cls;
    const member = body
      ? (declaredMember(cls, body, name) ?? impliedMember(cls, body, name))
      : functionalFields(cls).find((field) => field.name === name);
    return member && cls.isTypedDict ? { ...member, shape: once(() => asKey(member, cls)) } : member;
  });

/** Those of the body come first. */
export const ownMembers = memoized((cls: ClassDef): Member[] => {
  const { body } = cls;
  const names = body
    ? [
        ...body.candidates.filter((name) => declarationsOf(body, name).length > 0),
        ...(impliesMembers(cls) ? [...assignedNamesIn(body), "__hash__", ...GENERATED_NAMES] : []),
      ]
    : functionalFields(cls).map(({ name }) => name);
  return [...new Set(names)].flatMap((name) => ownMemberNamed(cls, name) ?? []);
});

const declarationsOf = (body: Scope, name: string): Binding[] =>
  MACHINERY.has(name) ? [] : body.bindingsOf(name).filter((binding) => !isHiddenFromCheckers(binding));

function declaredMember(owner: ClassDef, body: Scope, name: string): Member | undefined {
  const { module } = owner;
  const bindings = declarationsOf(body, name);
  const first = bindings[0];
  if (!first) return undefined;
  const shape = (): Shape => {
    if (first.kind === "function") return methodShape(bindings, owner.parameters);
    const syntax = module.source.syntaxOf(first.statement);
    if (syntax.kind !== "assignment") return attribute(ANY);
    const declared = attributeShape(syntax.annotation, syntax.value, first);
    const isField = syntax.annotation && !declared.qualifiers.includes("ClassVar");
    return isField && (owner.isNamedTuple || dataclassOption(owner, "frozen"))
      ? { ...declared, isFrozen: true }
      : declared;
  };
  return { name, owner, span: spanIn(module, first.statement), shape: once(shape) };
}

const attribute = (type: Type): DataShape => ({ kind: "attribute", qualifiers: [], type });

const impliesMembers = (cls: ClassDef): boolean => !cls.module.isStub && !cls.isProtocol && !cls.isTypedDict;

/** An attribute that methods assign to `self`, a member that a decorator makes, or the `__hash__` that Python takes away. */
function impliedMember(owner: ClassDef, body: Scope, name: string): Member | undefined {
  const { module } = owner;
  if (!impliesMembers(owner)) return undefined;
  if (name === "__hash__") {
    const equality = declaredMember(owner, body, "__eq__");
    if (equality ?? isUnhashableDataclass(owner))
      return { name, owner, span: equality?.span ?? owner.span, shape: () => attribute(NONE) };
  }
  const generated = generatedShape(owner, name);
  if (generated) return { name, owner, span: owner.span, shape: () => generated };
  const [statement] = assignmentsIn(body, name);
  if (!statement || owner.bases.some((base) => memberNamed(base, name))) return undefined;
  return { name, owner, span: spanIn(module, statement), shape: once(() => assignedShape({ module, statement })) };
}

function assignedShape(place: Place): Shape {
  const { module, statement } = place;
  const syntax = module.source.syntaxOf(statement);
  if (syntax.kind !== "assignment") return attribute(ANY);
  // With an annotation of `self`, the attribute may be another class's.
  const [receiver] = syntax.annotation ? [] : module.scopeAround(statement).bindingsOf("self");
  if (receiver?.kind === "parameter" && receiver.parameter()?.annotation)
    return attributeShape(undefined, undefined, place);
  const [source] = syntax.value?.kind === "name" ? module.scopeAround(statement).bindingsOf(syntax.value.id) : [];
  const annotation = syntax.annotation ?? (source?.kind === "parameter" ? source.parameter()?.annotation : undefined);
  return attributeShape(annotation, isConstant(syntax.value, "None") ? undefined : syntax.value, place);
}

/** The fields of `TypedDict("A", {"x": int})` or `NamedTuple("A", [("x", int)])`. */
const functionalFields = memoized((owner: ClassDef): Member[] => {
  const fields = owner.arguments[0]?.value;
  const items = fields && "items" in fields && owner.functional?.factory !== "NewType" ? fields.items : [];
  const flat =
    fields?.kind === "dict" ? items : items.flatMap((pair): Expr[] => (pair.kind === "tuple" ? pair.items : []));
  return flat.flatMap((key, index) => {
    if (index % 2 === 1 || key.kind !== "string") return [];
    const shape = once(() => ({
      ...attributeShape(flat[index + 1], undefined, owner.binding),
      isFrozen: !owner.isTypedDict,
    }));
    return [{ name: key.content, owner, span: spanIn(owner.module, key), shape }];
  });
});

/** The types of a named tuple's fields, in their order. */
export function fieldTypesOf(owner: ClassDef): Type[] {
  const { body, module } = owner;
  if (!body) return functionalFields(owner).flatMap(({ shape }) => typesOfShape(shape()));
  const statements = body.candidates.flatMap((name) => body.bindingsOf(name)[0]?.statement ?? []);
  return statements
    .sort((a, b) => a.start - b.start)
    .flatMap((statement) => {
      const syntax = module.source.syntaxOf(statement);
      return syntax.kind === "assignment" && syntax.annotation
        ? evaluate(syntax.annotation, { module, statement })
        : [];
    });
}

/** Spells out whether a key is required, so that `total` no longer matters. */
function asKey(member: Member, owner: ClassDef): Shape {
  const shape = member.shape();
  const isTotal = !isConstant(keywordArgument(owner.arguments, "total"), "False");
  const qualifiers = shape.qualifiers.filter((qualifier) => qualifier !== "Required");
  const isImplied = !isTotal && qualifiers.length === shape.qualifiers.length && !qualifiers.includes("NotRequired");
  return { ...shape, qualifiers: isImplied ? ["NotRequired", ...qualifiers] : qualifiers };
}
