// What a call reaches, which overloads it may take, and the type of its result.
import { isHiddenFromCheckers } from "../../resolve/conditions.ts";
import type { Place } from "../../resolve/module.ts";
import { qualifiedName, resolve, specialName } from "../../resolve/names.ts";
import { positionalArguments, ungrouped, type Argument, type Call, type Expr } from "../../syntax/ast.ts";
import { expand } from "../../types/alias.ts";
import { decoratorNames } from "../../types/class.ts";
import { builtinInstance } from "../../types/declarations.ts";
import { evaluate } from "../../types/evaluate.ts";
import {
  ANY,
  ELLIPSIS,
  form,
  intersectionOf,
  isClassObject,
  isForm,
  mapType,
  NONE,
  someType,
  variablesIn,
  type Type,
} from "../../types/model.ts";
import { methodShape } from "../../types/shape.ts";
import { callableSignature, type Signature, type SignatureParameter } from "../../types/signature.ts";
import { substitute } from "../../types/substitute.ts";
import { allOf, isSubtype, type Verdict } from "../../types/subtype.ts";
import { isVariable } from "../meaning/flatten.ts";
import { binderOf, classAround, definitionsAround } from "../signatures/binders.ts";
import { typeSitesIn } from "../signatures/type-sites.ts";
import { bindCall, isSolved, lacksArguments, Solver, UNSOLVED } from "./arguments.ts";
import { mayBeNarrowed } from "./class-tests.ts";
import { commonType, typeOf } from "./infer.ts";
import { callableOf, constructorOf, methodOf, type Callable } from "./members.ts";
import { binderOfLocal } from "./variable-types.ts";

export function typeOfCall(call: Call, place: Place): Type | undefined {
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

export function resultOfMethod(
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
