// The type of an expression, as far as declarations make it evident. A checker may know a narrower one.
import { Cache } from "../../memo.ts";
import type { Module, Place } from "../../resolve/module.ts";
import { resolve } from "../../resolve/names.ts";
import { isConstant, type Argument, type Attribute, type Expr, type Subscript } from "../../syntax/ast.ts";
import { expand } from "../../types/alias.ts";
import { argumentsOf } from "../../types/class.ts";
import { builtinInstance, standardClass } from "../../types/declarations.ts";
import { areEqual } from "../../types/equality.ts";
import { evaluate } from "../../types/evaluate.ts";
import { definitionOf, type Member } from "../../types/members.ts";
import {
  instance,
  intersectionOf,
  isClass,
  isClassObject,
  isForm,
  NONE,
  withSelf,
  type Type,
} from "../../types/model.ts";
import { literalClass } from "../../types/shape.ts";
import { substitute } from "../../types/substitute.ts";
import { isProtocol, isVariable } from "../meaning/flatten.ts";
import { asOperands } from "../signatures/operands.ts";
import { argumentAs, instanceOperands, isSolved, UNSOLVED, viewOf } from "./arguments.ts";
import { resultOfMethod, typeOfCall, typeOfOperation } from "./call-types.ts";
import { instanceOf, memberOfType, methodOf } from "./members.ts";
import { typeOfBinding, typeOfName } from "./variable-types.ts";

const MAX_DEPTH = 64;

const inferred = new Cache<Module, Expr, Type | undefined>();
/** A result that a cycle cut short depends on where the search began, so it serves only searches that begin there. */
const inferredFromStart = new Cache<Module, Expr, Type | undefined>();
/** What the running search has visited without a lasting result. Visiting that again would take exponential time. */
const visited = new Map<Expr, Type | undefined>();
let depth = 0;
let cuts = 0;

export function typeOf(expr: Expr, place: Place): Type | undefined {
  const known = inferred.of(place.module);
  if (known.has(expr)) return known.get(expr);
  if (depth > 0) return search(expr, place);
  try {
    return inferredFromStart.get(place.module, expr, () => search(expr, place));
  } finally {
    visited.clear();
  }
}

function search(expr: Expr, place: Place): Type | undefined {
  if (visited.has(expr) || depth > MAX_DEPTH) {
    cuts++;
    return visited.get(expr);
  }
  const before = cuts;
  visited.set(expr, undefined);
  depth++;
  try {
    const found = infer(expr, place);
    const isOpen = (one: Type) => one.kind === "unknown" || one === UNSOLVED || (isVariable(one) && !isSolved(one));
    const type = found && !asOperands(found, place.module).some(isOpen) ? found : undefined;
    (cuts === before ? inferred.of(place.module) : visited).set(expr, type);
    return type;
  } finally {
    depth--;
  }
}

/** What the value is known to be, all at once; empty if nothing is known. A class object counts as its instances. */
export function inferOperands(expr: Expr, place: Place): Type[] {
  const type = typeOf(expr, place);
  return type ? instanceOperands(type, place.module) : [];
}

function infer(expr: Expr, place: Place): Type | undefined {
  const { module } = place;
  const builtin = (name: string, ...args: Type[]) => builtinInstance(module, name, args);
  const common = (items: readonly Expr[]) => commonType(items.map((item) => typeOf(item, place))) ?? UNSOLVED;
  switch (expr.kind) {
    case "group":
      return typeOf(expr.items[0]!, place);
    case "string":
    case "fstring":
      return builtin("str");
    case "constant":
      return expr.text === "None" ? NONE : literalClass(expr.text) ? builtin(literalClass(expr.text)!) : undefined;
    case "list":
    case "set":
      return builtin(expr.kind, common(expr.items));
    case "dict":
      return builtin("dict", ...[0, 1].map((side) => common(expr.items.filter((_, index) => index % 2 === side))));
    case "tuple":
      return builtin("tuple", ...expr.items.map((item) => common([item])));
    case "comprehension": {
      const args = expr.elements.map((element) => common([element]));
      return expr.builds === "generator"
        ? instance(standardClass(module, "typing", "Iterator"), args)
        : builtin(expr.builds, ...args);
    }
    case "conditional":
      return commonOperands(typeOf(expr.items[0]!, place), typeOf(expr.items[2]!, place), module);
    case "unary":
      if (expr.operator === "~") return resultOfMethod(typeOf(expr.operand, place), "__invert__", [], place);
      return expr.operator === "await" ? argumentAs(typeOf(expr.operand, place), "Awaitable", module) : undefined;
    case "binary":
      return expr.operator === ":=" ? typeOf(expr.right, place) : typeOfOperation(expr, place);
    case "yield":
      return isYieldFrom(expr, place) ? generatorResult(typeOf(expr.items[0]!, place), module) : undefined;
    case "name":
      return typeOfName(expr, place);
    case "attribute":
      return typeOfAttribute(expr, place);
    case "subscript":
      return typeOfSubscript(expr, place);
    case "call":
      return typeOfCall(expr, place);
    default:
      return undefined;
  }
}

export const isYieldFrom = (expr: Expr, { module }: Place): boolean =>
  module.source.hasAt(/yield[\s\\]+from\b/y, expr.start);

export const generatorResult = (type: Type | undefined, user: Module): Type | undefined =>
  type && viewOf(type, standardClass(user, "typing", "Generator"), user)?.args[2];

/** Checkers join different types each in their own way. */
export function commonType(types: readonly (Type | undefined)[]): Type | undefined {
  const [first] = types;
  return first && types.every((type) => type && areEqual(type, first)) ? first : undefined;
}

/** Two values that differ only in the protocols that they have gained. */
function commonOperands(a: Type | undefined, b: Type | undefined, user: Module): Type | undefined {
  if (!a || !b || areEqual(a, b)) return a && b;
  const [left, right] = [asOperands(a, user), asOperands(b, user)];
  const shared = left.filter((type) => right.some((other) => areEqual(type, other)));
  const isGained = (type: Type) => isProtocol(type) || shared.some((other) => areEqual(type, other));
  return shared.length > 0 && [...left, ...right].every(isGained) ? intersectionOf(shared) : undefined;
}

function typeOfAttribute(expr: Attribute, place: Place): Type | undefined {
  const { module } = place;
  const meaning = resolve(expr, place);
  if (meaning.kind === "definition" && (meaning.binding.scope.kind !== "class" || meaning.binding.kind === "class"))
    return typeOfBinding(meaning.binding);
  const receiver = typeOf(expr.object, place);
  if (!receiver || isForm(receiver, "Any")) return receiver;
  const member = memberOfType(receiver, expr.name, module);
  const shape = member?.shape();
  if (!shape || shape.kind === "method" || (shape.kind === "property" && isClassObject(receiver))) return undefined;
  const type = shape.type.kind === "unknown" ? assignedTypeOf(member!, receiver, module) : shape.type;
  const isDescriptor = type && shape.kind === "attribute" && memberOfType(type, "__get__", module);
  if (!isDescriptor) return type && withSelf(type, instanceOf(receiver, module));
  // The overload for the class comes first, and that for an instance last.
  const getter = isClassObject(receiver) ? undefined : methodOf(type, "__get__", module);
  return getter?.variables.length === 0 ? getter.signatures.at(-1)!.result : undefined;
}

/** The type of the first value of an attribute that has no annotation. */
export function assignedTypeOf(member: Member, receiver: Type, user: Module): Type | undefined {
  const place = definitionOf(member);
  const syntax = place?.module.source.syntaxOf(place.statement);
  const type =
    syntax?.kind === "assignment" && syntax.value && !isConstant(syntax.value, "None")
      ? typeOf(syntax.value, place!)
      : undefined;
  const view = type && viewOf(instanceOf(receiver, user), member.owner!, user);
  return view && substitute(type, argumentsOf(view));
}

export const asArguments = (items: readonly Expr[]): Argument[] =>
  items.map((value) => ({ start: value.start, end: value.end, value }));

function typeOfSubscript(expr: Subscript, place: Place): Type | undefined {
  const holder = typeOf(expr.object, place);
  if (!holder || isForm(holder, "Any")) return holder;
  if (isClassObject(holder)) {
    const applied = evaluate(expr, place);
    return applied.kind === "instance" && !applied.cls.isEnum ? { ...holder, args: [applied] } : undefined;
  }
  const [index, ...more] = expr.items;
  if (!isClass(expand(holder), "builtins.tuple"))
    return more.length === 0 ? resultOfMethod(holder, "__getitem__", asArguments(expr.items), place) : undefined;
  const { args } = expand(holder);
  return index?.kind === "constant" ? args[isForm(args[1], "...") ? 0 : Number(index.text)] : undefined;
}
