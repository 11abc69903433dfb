// The members of a type, inherited ones included. A declaration is parsed only when its shape is asked for.
import { memoized } from "../cache.ts";
import { isHiddenFromCheckers } from "../resolve/conditions.ts";
import { spanIn, type Module, type ModuleSpan } from "../resolve/module.ts";
import type { Scope } from "../resolve/scope.ts";
import { isConstant, keywordArgument, type Expr } from "../syntax/ast.ts";
import { statementAt, type Statement } from "../syntax/statement.ts";
import { ancestorsOf, argumentsOf, viewAs, type ClassDef } from "./class.ts";
import { ANY, isForm, NONE, type Instance, type Type } from "./model.ts";
import { attributeShape, mapShape, methodShape, type DataShape, type Shape } from "./shape.ts";
import { callableSignature } from "./signature.ts";
import { substitute } from "./substitute.ts";

export interface Member {
  name: string;
  /** Absent for the `__call__` of a `Callable`. */
  owner?: ClassDef;
  span?: ModuleSpan;
  shape: () => Shape;
}

/** Python does not count these as members of a protocol. */
const MACHINERY = new Set(
  `__init__ __new__ __slots__ __doc__ __module__ __annotations__ __dict__ __weakref__ __match_args__
   __abstractmethods__ __class_getitem__ __init_subclass__ __subclasshook__ __post_init__`.split(/\s+/),
);
const INSTANCE_ATTRIBUTE = /self\.([\w\u0080-\uffff]+)[ \t]*(?::|=(?!=))/g;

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
  for (const ancestor of type.kind === "instance" ? ancestorsOf(type) : []) {
    for (const member of ownMembers(ancestor.cls))
      if (!members.has(member.name)) members.set(member.name, asMemberOf(ancestor, member));
  }
  memberMaps.set(key, members);
  return members;
}

/** Gives what `membersOf` has under the name, and reads no class that does not mention it. */
export function memberNamed(type: Type, name: string): Member | undefined {
  if (type.kind !== "instance") return membersOf(type).get(name);
  for (const { cls } of type.cls.ancestors) {
    const member = mayDeclare(cls, name) ? ownMembers(cls).find((one) => one.name === name) : undefined;
    if (member) return asMemberOf(viewAs(type, cls)!, member);
  }
  return undefined;
}

function mayDeclare({ body, module }: ClassDef, name: string): boolean {
  if (!body || name === "__hash__" || body.bindingsOf(name).length > 0) return true;
  return (
    !module.isStub &&
    (instanceAttributesIn(module)
      .get(body)
      ?.some((one) => one.name === name) ??
      false)
  );
}

function asMemberOf(owner: Instance, member: Member): Member {
  const applied = () => mapShape(member.shape(), (part) => substitute(part, argumentsOf(owner)));
  return owner.cls.parameters.length === 0 ? member : { ...member, shape: once(applied) };
}

export const ownMembers = memoized((cls: ClassDef): Member[] => {
  const { body } = cls;
  const members = body ? declaredMembers(cls, body) : functionalFields(cls);
  if (cls.isTypedDict) return members.map((member) => ({ ...member, shape: once(() => asKey(member, cls)) }));
  return body && !cls.isProtocol ? [...members, ...impliedMembers(cls, body, members)] : members;
});

function declaredMembers(owner: ClassDef, body: Scope): Member[] {
  const { module } = owner;
  return body.candidates.flatMap((name) => {
    const bindings = MACHINERY.has(name)
      ? []
      : body.bindingsOf(name).filter((binding) => !isHiddenFromCheckers(binding));
    const [first] = bindings;
    if (!first) return [];
    const shape = (): Shape => {
      if (first.kind === "function") return methodShape(bindings, owner.parameters);
      const syntax = module.source.syntaxOf(first.statement);
      return syntax.kind === "assignment" ? attributeShape(syntax.annotation, syntax.value, first) : attribute(ANY);
    };
    return [{ name, owner, span: spanIn(module, first.statement), shape: once(shape) }];
  });
}

const attribute = (type: Type): DataShape => ({ kind: "attribute", qualifiers: [], type });

/** By class. They are found by a search, so that the cache knows the other methods to be of no concern. */
const instanceAttributesIn = memoized((module: Module) => {
  const found = new Map<Scope | undefined, { name: string; statement: Statement }[]>();
  for (const { 1: name, index } of module.source.matchAll(INSTANCE_ATTRIBUTE)) {
    const statement = statementAt(module.source.root, index);
    const scope = statement?.start === index ? module.scopeAround(statement) : undefined;
    if (!statement || scope?.kind !== "function") continue;
    const attribute = { name: name!, statement };
    if (!found.get(scope.parent)?.push(attribute)) found.set(scope.parent, [attribute]);
  }
  return found;
});

/** Attributes that methods assign to `self`, and the `__hash__` that Python takes away. */
function impliedMembers(owner: ClassDef, body: Scope, declared: Member[]): Member[] {
  const { module } = owner;
  const implied = new Map<string, Member>();
  const isDeclared = (name: string) =>
    implied.has(name) ||
    declared.some((member) => member.name === name) ||
    owner.bases.some((base) => memberNamed(base, name));
  for (const { name, statement } of module.isStub ? [] : (instanceAttributesIn(module).get(body) ?? [])) {
    if (isDeclared(name)) continue;
    const shape = () => {
      const syntax = module.source.syntaxOf(statement);
      if (syntax.kind !== "assignment") return attribute(ANY);
      const [source] = syntax.value?.kind === "name" ? module.scopeAround(statement).bindingsOf(syntax.value.id) : [];
      const annotation =
        syntax.annotation ?? (source?.kind === "parameter" ? source.parameter()?.annotation : undefined);
      return attributeShape(annotation, isConstant(syntax.value, "None") ? undefined : syntax.value, {
        module,
        statement,
      });
    };
    implied.set(name, { name, owner, span: spanIn(module, statement), shape: once(shape) });
  }
  const equality = declared.find(({ name }) => name === "__eq__");
  const losesHash = module.isStub ? false : equality !== undefined || isUnhashableDataclass(owner);
  if (losesHash && !declared.some(({ name }) => name === "__hash__"))
    implied.set("__hash__", {
      name: "__hash__",
      owner,
      span: equality?.span ?? owner.span,
      shape: () => attribute(NONE),
    });
  return [...implied.values()];
}

function isUnhashableDataclass({ decorators, module, binding }: ClassDef): boolean {
  const index = decorators.indexOf("dataclass");
  const decorator = binding.statement.parent?.body?.[binding.statement.index - decorators.length + index];
  return index >= 0 && !/(?:frozen|unsafe_hash)\s*=\s*True|\beq\s*=\s*False/.test(module.source.slice(decorator!));
}

/** The fields of `TypedDict("A", {"x": int})` or `NamedTuple("A", [("x", int)])`. */
function functionalFields(owner: ClassDef): Member[] {
  const fields = owner.arguments[0]?.value;
  const items = fields && "items" in fields && owner.functional?.factory !== "NewType" ? fields.items : [];
  const flat =
    fields?.kind === "dict" ? items : items.flatMap((pair): Expr[] => (pair.kind === "tuple" ? pair.items : []));
  return flat.flatMap((key, index) => {
    if (index % 2 === 1 || key.kind !== "string") return [];
    const shape = once(() => attributeShape(flat[index + 1], undefined, owner.binding));
    return [{ name: key.content, owner, span: spanIn(owner.module, key), shape }];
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
