// Which adding functions an expression may name.
import type { Place } from "../../resolve/module.ts";
import { resolve } from "../../resolve/names.ts";
import { childrenOf, ungrouped, type Argument, type Expr } from "../../syntax/ast.ts";
import { bindCall } from "../inference/arguments.ts";
import { targetOf, type CallTarget } from "../inference/call-targets.ts";
import { mayBeNarrowed } from "../inference/class-tests.ts";
import { typeOf } from "../inference/infer.ts";
import { chooseOverload } from "../inference/overloads.ts";
import type { ProjectIndex } from "../project/project-index.ts";
import { isImplicit, isProperty, type Addition } from "../signatures/additions.ts";
import { methodsOfReceiver } from "./possible-receivers.ts";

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
  if (!lastNames(expr).some((name) => project.addingNames.has(name))) return undefined;
  const target = targetOf(expr, place, args !== undefined);
  const isMember = expr.kind === "attribute" && (!target || (target.owner && target.receiver === expr.object));
  // A test may have narrowed the receiver to a subclass, whose method adds more.
  if (isMember && (!target || mayBeNarrowed(expr.object, place))) {
    const possible = isModule(expr.object, place)
      ? undefined
      : possibleMethods(expr.object, expr.name, args, place, project);
    if (possible?.additions.some(({ owner }) => !target?.owner?.isSubclassOf(owner!))) return possible;
  }
  if (target) return certainCallee(target, args, place);

  const held = args && !typeOf(expr, place) ? possibleMethods(expr, "__call__", args, place, project) : undefined;
  if (!held || expr.kind !== "attribute" || isModule(expr.object, place)) return held;
  const namesakes = project.membersNamed(expr.name, held.additions[0]!.module);
  return namesakes.length > 0 && namesakes.every(({ statement }) => statement.kind !== "def") ? held : undefined;
}

const isModule = (expr: Expr, place: Place): boolean => resolve(expr, place).kind === "module";

function certainCallee(target: CallTarget, args: readonly Argument[] | undefined, place: Place): Callee | undefined {
  const { definition, receiver, isUnbound } = target;
  const choice = definition && chooseOverload(definition, args && { args: isUnbound ? args.slice(1) : args, place });
  // In its class's body, or on the class, a property's name is the property itself.
  if (!choice || isImplicit(choice.addition) || (isUnbound && isProperty(choice.addition))) return undefined;
  return { additions: [choice.addition], isCertain: true, isAmbiguous: choice.isAmbiguous, receiver, isUnbound };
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
  const additions = methodsOfReceiver(receiver, name, place, project).filter((addition) => {
    if (isCountable && !isProperty(addition) && !bindCall(addition.signature, args)) return false;
    const choice = chooseOverload(addition, args && { args, place });
    return choice?.addition === addition && !choice.isAmbiguous;
  });
  additions.sort((a, b) => b.owner!.ancestors.length - a.owner!.ancestors.length);
  return additions.length > 0 ? { additions, isCertain: false, receiver } : undefined;
}

/** The receiver and the other arguments of a call. */
export function splitArguments(
  callee: Callee,
  args: readonly Argument[],
): { receiver?: Expr; args: readonly Argument[] } {
  return callee.isUnbound ? { receiver: args[0]?.value, args: args.slice(1) } : { receiver: callee.receiver, args };
}
