// What is evident of the value that an adding function is given, and of its result.
import type { Expr } from "../../syntax/ast.ts";
import { expand } from "../../types/alias.ts";
import { areEqual } from "../../types/equality.ts";
import { isClassObject, isForm, type Type } from "../../types/model.ts";
import { argumentOfType, bindCall, instanceOperands, isSolved, Solver, withoutNone } from "../inference/arguments.ts";
import { targetOf } from "../inference/call-targets.ts";
import { inferOperands, typeOf } from "../inference/infer.ts";
import { isProtocol } from "../meaning/flatten.ts";
import type { Addition } from "../signatures/additions.ts";
import { asOperands } from "../signatures/operands.ts";
import { splitArguments } from "./callees.ts";
import type { Invocation } from "./invocations.ts";

/** What is evident of the value that gains the members. */
export function knownOperands(invocation: Invocation, addition: Addition): Type[] {
  const given = addition.shape && addition.target !== "class" ? undefined : givenValue(invocation, addition);
  if (given) return inferOperands(given, invocation);
  return resultOperands(invocation, addition).filter(
    (type) => !addition.added.some((operand) => areEqual(operand, type)),
  );
}

/** The same after the call. */
export function resultOperands(invocation: Invocation, { shape, item }: Addition): Type[] {
  const { expr, module } = invocation;
  const whole = typeOf(expr, invocation);
  if (item?.kind !== "variable") return whole ? instanceOperands(withoutNone(whole), module) : [];
  const solver = new Solver([item.variable], module);
  solver.match(shape!, whole);
  const type = solver.solution().get(item.variable);
  return type && isSolved(type) ? asOperands(type, module) : [];
}

/** The expression whose type the result keeps. */
function givenValue({ callee, args, given }: Invocation, addition: Addition): Expr | undefined {
  if (isForm(addition.subject, "Self")) return splitArguments(callee, args).receiver;
  const bound = bindCall(addition.signature, splitArguments(callee, args).args);
  return given ?? (bound && argumentOfType(addition.subject, bound, addition));
}

export function isGivenFunction(invocation: Invocation, addition: Addition, known: readonly Type[]): boolean {
  const { subject } = addition;
  const given = givenValue(invocation, addition);
  const definition = given && targetOf(given, invocation, false)?.definition;
  if (given?.kind === "lambda" || (definition?.statement.kind === "def" && !typeOf(given!, invocation))) return true;
  const bound = subject.kind === "variable" ? subject.variable.limits.bound : undefined;
  const isCallable = (type: Type | undefined) => type !== undefined && isForm(expand(type), "Callable");
  return known.some(isCallable) || (isCallable(bound) && known.every(isProtocol));
}

/** A class is given where the function is declared for any `T`, and not for a `type[T]`. */
export function isGivenClass(invocation: Invocation, addition: Addition): boolean {
  const given = addition.target === "value" && !addition.shape ? givenValue(invocation, addition) : undefined;
  const [type, result] = given ? [typeOf(given, invocation), typeOf(invocation.expr, invocation)] : [];
  return Boolean(type && isClassObject(type) && result && asOperands(result, invocation.module).some(isClassObject));
}

/** Whether the argument is `self`, which checkers may take for a type variable where we see its class. */
export function isGivenSelf(invocation: Invocation, addition: Addition): boolean {
  const given = givenValue(invocation, addition);
  return given?.kind === "name" && given.id === "self";
}
