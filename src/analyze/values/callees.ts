// Which adding functions an expression may name.
import type { Place } from "../../resolve/module.ts";
import { resolve } from "../../resolve/names.ts";
import { childrenOf, ungrouped, type Argument, type Expr } from "../../syntax/ast.ts";
import { definitionOf } from "../../types/members.ts";
import { bindCall } from "../inference/arguments.ts";
import { mayBeNarrowed } from "../inference/class-tests.ts";
import { typeOf } from "../inference/infer.ts";
import { memberOfType } from "../inference/members.ts";
import { chooseOverload } from "../inference/overloads.ts";
import { binderOfLocal } from "../inference/variable-types.ts";
import type { ProjectIndex } from "../project/project-index.ts";
import { isImplicit, isOnClass, isProperty, type Addition } from "../signatures/additions.ts";
import { mayBeInstance } from "./possible-receivers.ts";

export interface Callee {
  /** One if it is certain; otherwise every method of that name, subclasses first. */
  additions: Addition[];
  isCertain: boolean;
  /** The function is certain, but its overloads differ in what they add. */
  isAmbiguous?: boolean;
  receiver?: Expr;
  /** A method reached through its class, which takes the receiver as its first argument. */
  isUnbound?: boolean;
}

/** The last name of each callee: `c` for `a.b.c(...)`. */
export function lastNames(expr: Expr): string[] {
  if (expr.kind === "name") return [expr.id];
  if (expr.kind === "attribute") return [expr.name];
  if (expr.kind === "subscript") return lastNames(expr.object);
  if (expr.kind === "call") return lastNames(expr.callee);
  return ["group", "binary", "conditional"].includes(expr.kind) ? childrenOf(expr).flatMap(lastNames) : [];
}

/** `args` are absent where the expression is not called. */
export function calleeOf(
  value: Expr,
  place: Place,
  project: ProjectIndex,
  { args }: { args?: readonly Argument[] } = {},
): Callee | undefined {
  const expr = ungrouped(value);
  if (!lastNames(expr).some((name) => project.mayAdd(name))) return undefined;
  const certain = (definition: Place | undefined, receiver?: Expr, given = args): Callee | undefined => {
    const choice = definition && chooseOverload(definition, given && { args: given, place });
    return choice && !isImplicit(choice.addition)
      ? { additions: [choice.addition], isCertain: true, isAmbiguous: choice.isAmbiguous, receiver }
      : undefined;
  };
  const method = (receiver: Expr, name: string) => {
    const type = typeOf(receiver, place);
    const member = type && memberOfType(type, name, place.module);
    return member?.owner && { owner: member.owner, callee: certain(definitionOf(member), receiver) };
  };

  const head = expr.kind === "subscript" ? expr.object : expr;
  const meaning = startsWithLocal(head, place) ? undefined : resolve(head, place);
  const binding = meaning?.kind === "definition" ? meaning.binding : undefined;
  if (binding?.kind === "class" || meaning?.kind === "missing") return undefined;
  if (binding?.kind === "function") {
    const receiver = expr.kind === "attribute" && binding.scope.kind === "class" ? expr.object : undefined;
    const addition = certain(binding, receiver, undefined)?.additions[0];
    // In its class's body, or on the class, the name is the property itself.
    if (addition && isProperty(addition)) return undefined;
    const isUnbound = addition?.owner !== undefined && !isOnClass(addition);
    const callee = certain(binding, receiver, isUnbound ? args?.slice(1) : args);
    return callee && { ...callee, isUnbound };
  }
  const called = args && method(expr, "__call__");
  if (called) return called.callee;
  const possibleCall = () =>
    args && !typeOf(expr, place) ? possibleMethods(expr, "__call__", args, place, project) : undefined;
  if (expr.kind !== "attribute" || binding) return possibleCall();
  if (meaning && resolve(expr.object, place).kind === "module") return undefined;
  const known = method(expr.object, expr.name);
  if (known && !mayBeNarrowed(expr.object, place)) return known.callee;
  const possible = possibleMethods(expr.object, expr.name, args, place, project);
  if (possible?.additions.some(({ owner }) => !known?.owner.isSubclassOf(owner!))) return possible;
  if (known) return known.callee;
  const held = possibleCall();
  const namesakes = held ? project.membersNamed(expr.name, held.additions[0]!.module) : [];
  return namesakes.length > 0 && namesakes.every(({ statement }) => statement.kind !== "def") ? held : undefined;
}

/** The adding methods of that name, in the classes that the receiver may be of. */
function possibleMethods(
  receiver: Expr,
  name: string,
  args: readonly Argument[] | undefined,
  place: Place,
  project: ProjectIndex,
): Callee | undefined {
  const isCountable = args !== undefined && !args.some(({ unpacked }) => unpacked);
  const additions = project.methodsNamed(name).filter((addition) => {
    if (isCountable && !isProperty(addition) && !bindCall(addition.signature, args)) return false;
    const choice = chooseOverload(addition, args && { args, place });
    return (
      choice?.addition === addition && !choice.isAmbiguous && mayBeInstance(receiver, place, addition.owner!, project)
    );
  });
  additions.sort((a, b) => b.owner!.ancestors.length - a.owner!.ancestors.length);
  return additions.length > 0 ? { additions, isCertain: false, receiver } : undefined;
}

const startsWithLocal = (expr: Expr, place: Place): boolean =>
  expr.kind === "attribute"
    ? startsWithLocal(expr.object, place)
    : expr.kind === "name" && binderOfLocal(expr, place) !== undefined;

/** The receiver and the other arguments of a call. */
export function splitArguments(
  callee: Callee,
  args: readonly Argument[],
): { receiver?: Expr; args: readonly Argument[] } {
  return callee.isUnbound ? { receiver: args[0]?.value, args: args.slice(1) } : { receiver: callee.receiver, args };
}
