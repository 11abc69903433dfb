// What an expression reaches when it is called. This is the one place that resolves a callee.
import { isHiddenFromCheckers } from "../../resolve/conditions.ts";
import type { Place } from "../../resolve/module.ts";
import { resolve } from "../../resolve/names.ts";
import type { Binding } from "../../resolve/scope.ts";
import { ungrouped, type Expr } from "../../syntax/ast.ts";
import { expand } from "../../types/alias.ts";
import { decoratorNames, type ClassDef } from "../../types/class.ts";
import { definitionOf } from "../../types/members.ts";
import { ANY, ELLIPSIS, form, isClassObject, variablesIn, type Type } from "../../types/model.ts";
import { methodShape } from "../../types/shape.ts";
import { callableSignature, type Signature, type SignatureParameter } from "../../types/signature.ts";
import { isInScope } from "../signatures/binders.ts";
import { definitionsAround } from "../signatures/definitions.ts";
import { typeSitesIn } from "../signatures/type-sites.ts";
import { UNSOLVED } from "./arguments.ts";
import { typeOf } from "./infer.ts";
import { callableOf, constructorOf, memberOfType, methodOf, type Callable } from "./members.ts";
import { binderOfLocal } from "./variable-types.ts";

export interface CallTarget {
  /** The statement that declares the function or the member. */
  definition?: Place;
  /** The class that declares it, if it was found through the type of `receiver`. */
  owner?: ClassDef;
  /** What stands before the dot, or the object that is called. */
  receiver?: Expr;
  /** A plain method that is reached through its class, and so takes the receiver as its first argument. */
  isUnbound?: boolean;
  /** Undefined if a decorator may have changed the signature. */
  callable: () => Callable | undefined;
}

export const callableAt = (callee: Expr, place: Place): Callable | undefined => targetOf(callee, place)?.callable();

/** Where the expression is not called, an attribute is its own target, whatever its value would call. */
export function targetOf(callee: Expr, place: Place, isCalled = true): CallTarget | undefined {
  const expr = ungrouped(callee);
  const meaning = startsWithLocal(expr, place) ? undefined : resolve(expr, place);
  const binding = meaning?.kind === "definition" ? meaning.binding : undefined;
  if (binding?.kind === "function" && binding.scope.kind !== "class")
    return { definition: binding, callable: () => plainFunction(binding) };
  if (binding?.kind === "function" && expr.kind === "name")
    return { definition: binding, isUnbound: !isOnClass(binding), callable: () => undefined };

  const type = isCalled ? typeOf(expr, place) : undefined;
  const made = type && isClassObject(expand(type)) ? expand(expand(type).args[0]!) : undefined;
  if (made) return { callable: () => (made.kind === "instance" ? constructorOf(made) : anyConstructor(made)) };
  const called = type && memberTarget(expr, type, "__call__", place);
  if (called) return expr.kind === "call" ? withOwnVariables(called, type, place) : called;

  const receiver = expr.kind === "attribute" ? typeOf(expr.object, place) : undefined;
  return receiver && expr.kind === "attribute" ? memberTarget(expr.object, receiver, expr.name, place) : undefined;
}

const startsWithLocal = (expr: Expr, place: Place): boolean =>
  expr.kind === "attribute"
    ? startsWithLocal(expr.object, place)
    : expr.kind === "name" && binderOfLocal(expr, place) !== undefined;

export const isOnClass = (method: Place): boolean =>
  decoratorNames(method).some((name) => name === "classmethod" || name === "staticmethod");

function plainFunction(binding: Binding): Callable | undefined {
  const { module, statement, scope, name } = binding;
  const definitions = scope.bindingsOf(name).filter((one) => !isHiddenFromCheckers(one));
  // A nested function shares the variables of those around it.
  const outer = definitionsAround(statement)
    .slice(0, -1)
    .flatMap((one) => typeSitesIn({ module, statement: one }));
  return callableOf(methodShape(definitions, variablesIn(outer.map(({ type }) => type)), false), module, binding);
}

const anyConstructor = (made: Type): Callable => ({
  signatures: [callableSignature(form("Callable", [ELLIPSIS, made]))],
  variables: [],
});

function memberTarget(receiver: Expr, type: Type, name: string, { module }: Place): CallTarget | undefined {
  const member = memberOfType(type, name, module);
  if (!member) return undefined;
  const definition = member.owner && definitionOf(member);
  const isUnbound = isClassObject(type) && definition?.statement.kind === "def" && !isOnClass(definition);
  const callable = () => {
    const method = methodOf(type, name, module);
    const self: SignatureParameter = { name: "self", kind: "positional", type: ANY, optional: false };
    const withSelf = (one: Signature) => ({ ...one, parameters: [self, ...one.parameters] });
    return method && isUnbound ? { ...method, signatures: method.signatures.map(withSelf) } : method;
  };
  return { definition, owner: member.owner, receiver, isUnbound, callable };
}

/** A returned decorator keeps the variables that its own call solves. */
function withOwnVariables(target: CallTarget, type: Type, place: Place): CallTarget {
  const variables = variablesIn([type]).filter((one) => !isInScope(one, place) && one !== UNSOLVED.variable);
  const callable = () => {
    const called = target.callable();
    return called && { ...called, variables };
  };
  return { ...target, callable };
}
