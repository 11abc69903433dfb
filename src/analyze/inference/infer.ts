// The type of an expression, as far as declarations make it evident. A checker may know a narrower one.
import { Cache } from "../../cache.ts";
import { isHiddenFromCheckers } from "../../resolve/conditions.ts";
import { surroundingsAt, type Module, type Place } from "../../resolve/module.ts";
import { qualifiedName, resolve, specialName } from "../../resolve/names.ts";
import type { Binding } from "../../resolve/scope.ts";
import {
  childrenOf,
  isConstant,
  isOperation,
  positionalArguments,
  ungrouped,
  type Argument,
  type Attribute,
  type Call,
  type Expr,
  type Loop,
  type Name,
  type Parameter,
  type Subscript,
} from "../../syntax/ast.ts";
import { contains } from "../../syntax/statement.ts";
import { expand } from "../../types/alias.ts";
import { argumentsOf, ClassDef, decoratorNames } from "../../types/class.ts";
import { builtinInstance, declarationOf, standardClass } from "../../types/declarations.ts";
import { areEqual } from "../../types/equality.ts";
import { evaluate } from "../../types/evaluate.ts";
import type { Member } from "../../types/members.ts";
import {
  ANY,
  ELLIPSIS,
  form,
  instance,
  intersectionOf,
  isClass,
  isClassObject,
  isForm,
  mapType,
  NONE,
  someType,
  variablesIn,
  withSelf,
  type Type,
} from "../../types/model.ts";
import { literalClass, methodShape } from "../../types/shape.ts";
import { callableSignature, type Signature, type SignatureParameter } from "../../types/signature.ts";
import { substitute } from "../../types/substitute.ts";
import { allOf, isSubtype, type Verdict } from "../../types/subtype.ts";
import { isProtocol, isVariable } from "../meaning/flatten.ts";
import { binderOf, classAround, definitionsAround } from "../signatures/binders.ts";
import { asOperands } from "../signatures/occurrences.ts";
import { typeSitesIn } from "../signatures/type-sites.ts";
import {
  argumentAs,
  bindCall,
  instanceOperands,
  isSolved,
  lacksArguments,
  Solver,
  UNSOLVED,
  viewOf,
} from "./arguments.ts";
import { mayBeNarrowed } from "./class-tests.ts";
import {
  callableOf,
  constructorOf,
  definitionOf,
  instanceOf,
  memberOfType,
  methodOf,
  type Callable,
} from "./members.ts";

const MAX_DEPTH = 64;
const MAX_BINDINGS = 8;

const inferred = new Cache<Module, Expr, Type | undefined>();
const inProgress = new Set<Expr>();
let abandoned = 0;

export function typeOf(expr: Expr, place: Place): Type | undefined {
  const known = inferred.of(place.module);
  if (known.has(expr)) return known.get(expr);
  if (inProgress.has(expr) || inProgress.size > MAX_DEPTH) return void abandoned++;
  const before = abandoned;
  inProgress.add(expr);
  try {
    const type = infer(expr, place);
    const isKnown =
      type &&
      !asOperands(type, place.module).some(
        (one) => one.kind === "unknown" || one === UNSOLVED || (isVariable(one) && !isSolved(one)),
      );
    // What was cut short depends on where the search began.
    if (abandoned === before || inProgress.size === 1) known.set(expr, isKnown ? type : undefined);
    return isKnown ? type : undefined;
  } finally {
    inProgress.delete(expr);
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
      return expr.operator === "await" ? argumentAs(typeOf(expr.operand, place), "Awaitable", module) : undefined;
    case "binary":
      return expr.operator === ":=" ? typeOf(expr.right, place) : undefined;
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
function commonType(types: readonly (Type | undefined)[]): Type | undefined {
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

/** The lambda or comprehension whose variable a name is. */
export const binderOfLocal = (name: Name, place: Place): Expr | undefined =>
  surroundingsAt(place)
    .ancestorsOf(name)
    .find(
      (outer) =>
        "locals" in outer &&
        outer.locals.includes(name.id) &&
        !(outer.kind === "comprehension" && contains(outer.loops[0]!.iterable, name)),
    );

function typeOfName(name: Name, place: Place): Type | undefined {
  const binder = binderOfLocal(name, place);
  if (binder)
    return binder.kind === "comprehension"
      ? commonType(binder.loops.flatMap((loop) => typeInLoop(name.id, loop, place)))
      : undefined;
  const meaning = resolve(name, place);
  return meaning.kind === "definition" ? typeOfBinding(meaning.binding) : undefined;
}

/** Empty if the loop does not bind the name. */
function typeInLoop(name: string, { targets, iterable }: Loop, place: Place): (Type | undefined)[] {
  const target: Expr = targets.length === 1 ? targets[0]! : { kind: "tuple", items: targets, start: 0, end: 0 };
  return typeInTarget(name, target, () => argumentAs(typeOf(iterable, place), "Iterable", place.module));
}

function typeInTarget(name: string, target: Expr, whole: () => Type | undefined): (Type | undefined)[] {
  if (target.kind === "name") return target.id === name ? [whole()] : [];
  if (target.kind === "attribute" || target.kind === "subscript") return [];
  const items = childrenOf(target);
  return items.flatMap((item, index) =>
    typeInTarget(name, item, () => {
      const type = whole();
      if (target.kind === "group") return type;
      const isFixed =
        isClass(type, "builtins.tuple") && type!.args.length === items.length && !isForm(type!.args[1], "...");
      return isFixed && !items.some((one) => isOperation(one, "*")) ? type!.args[index] : undefined;
    }),
  );
}

/** The annotation that a variable or parameter has anywhere in its scope. */
export function declaredTypeOf({ scope, name }: Binding): Type | undefined {
  for (const binding of scope.bindingsOf(name).slice(0, MAX_BINDINGS)) {
    const syntax = binding.kind === "assignment" ? binding.module.source.syntaxOf(binding.statement) : undefined;
    const annotation =
      binding.kind === "parameter"
        ? binding.parameter()?.annotation
        : syntax?.kind === "assignment"
          ? syntax.annotation
          : undefined;
    const site = annotation && typeSitesIn(binding).find(({ expr }) => expr === annotation);
    if (!site) continue;
    const [type, kind] = [unqualified(site.type), site.parameter?.kind];
    if (kind === "args") return builtinInstance(binding.module, "tuple", [type, ELLIPSIS]);
    return kind === "kwargs"
      ? builtinInstance(binding.module, "dict", [builtinInstance(binding.module, "str"), type])
      : type;
  }
  return undefined;
}

export function unqualified(type: Type): Type {
  const top = expand(type);
  return isForm(top, "Final", "ClassVar") && top.args[0] ? unqualified(top.args[0]) : type;
}

function typeOfBinding(binding: Binding): Type | undefined {
  const { module, scope, name } = binding;
  const declaration = declarationOf(binding);
  if (declaration instanceof ClassDef) return builtinInstance(module, "type", [instance(declaration)]);
  const declared = declaredTypeOf(binding);
  if (declared && !isForm(declared, "Final")) return declared;
  const bindings = scope.bindingsOf(name);
  return bindings.length > MAX_BINDINGS ? undefined : commonType(bindings.map(typeGivenBy));
}

function typeGivenBy(binding: Binding): Type | undefined {
  const { module, statement, name } = binding;
  const syntax = module.source.syntaxOf(statement);
  if (binding.kind === "parameter") return typeOfPlainParameter(binding, binding.parameter());
  if (syntax.kind === "plain" && statement.kind === "for") {
    const [iterable, ...more] = syntax.items.slice(syntax.targets.length);
    const isPlain = more.length === 0 && !/^async|,\s*:$/.test(module.source.slice(statement));
    return isPlain
      ? commonType(typeInLoop(name, { targets: syntax.targets, iterable: iterable! }, binding))
      : undefined;
  }
  const assigned =
    syntax.kind === "assignment" && syntax.value
      ? syntax.targets.flatMap((target) => typeInTarget(name, target, () => typeOf(syntax.value!, binding)))
      : [];
  const inline =
    binding.kind === "other"
      ? surroundingsAt(binding).expressions.flatMap((expr) => typeGivenInline(name, expr, binding))
      : [];
  return commonType([...assigned, ...inline]);
}

/** By `:=`, or by `as` in a `with`. */
function typeGivenInline(name: string, expr: Expr, place: Place): (Type | undefined)[] {
  if (expr.kind !== "binary") return [];
  if (expr.operator === ":=") return typeInTarget(name, expr.left, () => typeOf(expr.right, place));
  const isWith = expr.operator === "as" && place.module.source.startsWith("with", place.statement.start);
  return isWith
    ? typeInTarget(name, expr.right, () => resultOfMethod(typeOf(expr.left, place), "__enter__", [], place))
    : [];
}

function typeOfPlainParameter(binding: Binding, parameter: Parameter | undefined): Type | undefined {
  const { module } = binding;
  if (parameter?.kind === "args") return builtinInstance(module, "tuple", [ANY, ELLIPSIS]);
  if (parameter?.kind === "kwargs") return builtinInstance(module, "dict", [ANY, ANY]);
  const syntax = module.source.syntaxOf(binding.statement);
  const own =
    syntax.kind === "function" && syntax.parameters[0] === parameter ? classAround(binding)?.ownType : undefined;
  const decorators = own ? decoratorNames(binding) : [];
  if (!own || decorators.includes("staticmethod")) return undefined;
  return decorators.includes("classmethod") ? builtinInstance(module, "type", [own]) : own;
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
function assignedTypeOf(member: Member, receiver: Type, user: Module): Type | undefined {
  const place = definitionOf(member);
  const syntax = place?.module.source.syntaxOf(place.statement);
  const type =
    syntax?.kind === "assignment" && syntax.value && !isConstant(syntax.value, "None")
      ? typeOf(syntax.value, place!)
      : undefined;
  const view = type && viewOf(instanceOf(receiver, user), member.owner!, user);
  return view && substitute(type, argumentsOf(view));
}

const asArguments = (items: readonly Expr[]): Argument[] =>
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

function typeOfCall(call: Call, place: Place): Type | undefined {
  const { module } = place;
  const meaning = resolve(call.callee, place);
  const [first] = positionalArguments(call.args);
  if (specialName(meaning) === "cast") return first && evaluate(first, place);
  if (qualifiedName(meaning) === "builtins.super") {
    const bases = classAround({ module, statement: module.scopeAround(place.statement).owner })?.bases ?? [];
    return bases.length > 0 ? intersectionOf(bases) : undefined;
  }
  if (qualifiedName(meaning) === "builtins.type") {
    const type = call.args.length === 1 ? typeOf(first!, place) : undefined;
    return type && builtinInstance(module, "type", [type]);
  }
  const callee = ungrouped(call.callee);
  if (callee.kind === "lambda") return typeOf(callee.items.at(-1)!, place);
  const callable = callableAt(callee, place);
  return callable ? resultOf(callable, call.args, place) : isForm(typeOf(call.callee, place), "Any") ? ANY : undefined;
}

/** What calling an expression reaches. */
export function callableAt(callee: Expr, place: Place): Callable | undefined {
  const { module } = place;
  const expr = ungrouped(callee);
  const meaning = expr.kind === "name" && binderOfLocal(expr, place) ? undefined : resolve(expr, place);
  const binding = meaning?.kind === "definition" ? meaning.binding : undefined;
  if (binding?.kind === "function" && binding.scope.kind !== "class") {
    const definitions = binding.scope.bindingsOf(binding.name).filter((one) => !isHiddenFromCheckers(one));
    // A nested function shares the variables of those around it.
    const outer = variablesIn(
      definitionsAround(binding.statement)
        .slice(0, -1)
        .flatMap((statement) => typeSitesIn({ module: binding.module, statement }).map(({ type }) => type)),
    );
    return callableOf(methodShape(definitions, outer, false), module, binding);
  }
  const receiver = expr.kind === "attribute" ? typeOf(expr.object, place) : undefined;
  const method = receiver && expr.kind === "attribute" ? methodOf(receiver, expr.name, module) : undefined;
  if (method) return isClassObject(receiver!) ? throughClass(method) : method;
  const type = typeOf(expr, place);
  if (!type) return undefined;
  const made = isClassObject(expand(type)) ? expand(expand(type).args[0]!) : undefined;
  if (made)
    return made.kind === "instance"
      ? constructorOf(made)
      : { signatures: [callableSignature(form("Callable", [ELLIPSIS, made]))], variables: [] };
  const called = methodOf(type, "__call__", module);
  // A returned decorator keeps the variables that its own call solves.
  return called && expr.kind === "call"
    ? { ...called, variables: variablesIn([type]).filter((one) => !binderOf(one, place) && one !== UNSOLVED.variable) }
    : called;
}

/** A plain method that is reached through its class takes the receiver as an argument. */
function throughClass(method: Callable): Callable {
  const decorators = method.definition ? decoratorNames(method.definition) : [];
  if (decorators.includes("classmethod") || decorators.includes("staticmethod")) return method;
  const receiver: SignatureParameter = { name: "self", kind: "positional", type: ANY, optional: false };
  return {
    ...method,
    signatures: method.signatures.map((one) => ({ ...one, parameters: [receiver, ...one.parameters] })),
  };
}

function resultOfMethod(
  receiver: Type | undefined,
  name: string,
  args: readonly Argument[],
  place: Place,
): Type | undefined {
  const method = receiver && methodOf(receiver, name, place.module);
  return method && resultOf(method, args, place);
}

function resultOf({ signatures, variables }: Callable, args: readonly Argument[], place: Place): Type | undefined {
  const results = possibleSignatures(signatures, args, place).map((signature) => {
    const solver = new Solver(variables, place.module);
    const bound = variables.length > 0 ? bindCall(signature, args) : undefined;
    for (const [{ type }, value] of bound ?? []) solver.match(type, typeOf(value, place));
    const isDecorator = isForm(expand(signature.result), "Callable");
    return substitute(signature.result, solver.solution(isDecorator ? undefined : UNSOLVED));
  });
  return commonType(results);
}

/** The overloads that a call may take: none after one that it is sure to. */
export function possibleSignatures(
  signatures: readonly Signature[],
  args: readonly Argument[],
  place: Place,
): Signature[] {
  const possible: Signature[] = [];
  for (const signature of signatures) {
    const verdict = signatures.length === 1 || takesCall(signature, args, place);
    if (verdict !== false) possible.push(signature);
    if (verdict) break;
  }
  return possible;
}

export function takesCall(signature: Signature, args: readonly Argument[], place: Place): Verdict {
  if (args.some(({ unpacked }) => unpacked)) return undefined;
  const bound = bindCall(signature, args);
  if (!bound || lacksArguments(signature, bound)) return false;
  return allOf([...bound].map(([{ type }, expr]) => fits(expr, type, place)));
}

function fits(expr: Expr, declared: Type, place: Place): Verdict {
  const wanted = mapType(declared, (part) =>
    isVariable(part) ? (part.kind === "variable" && part.variable.limits.bound) || ANY : undefined,
  );
  if (wanted === ANY) return true;
  if (expr.kind === "lambda") return isForm(wanted, "None") ? false : undefined;
  const known = typeOf(expr, place);
  // Inference does not tell a literal from its class.
  const isBeyondInference = known !== NONE && someType(wanted, ({ kind }) => kind === "literal");
  return !known || !isSolved(known) || isForm(known, "Any") || isBeyondInference || mayBeNarrowed(expr, place)
    ? undefined
    : isSubtype(known, wanted);
}
