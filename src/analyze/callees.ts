// Which adding functions an expression may name.
import type { Place } from "../resolve/module.ts";
import { resolve } from "../resolve/names.ts";
import { ungrouped, type Argument, type Expr } from "../syntax/ast.ts";
import { decoratorNames } from "../types/class.ts";
import { keyOf } from "../types/equality.ts";
import { intersectionOf } from "../types/model.ts";
import { additionOf, isImplicit, isOnClass, type Addition } from "./additions.ts";
import { definitionOf, inferOperands, memberOf } from "./infer.ts";
import type { Survey } from "./survey.ts";

export interface Callee {
  /** One if it is certain; otherwise every method of that name, subclasses first. */
  additions: Addition[];
  isCertain: boolean;
  receiver?: Expr;
  /** A method reached through its class, which takes the receiver as its first argument. */
  isUnbound?: boolean;
}

/** `isOpaque` says that the expression starts with the variable of a lambda or a comprehension. */
export function calleeOf(value: Expr, place: Place, survey: Survey, isOpaque = false): Callee | undefined {
  const expr = ungrouped(value);
  if (!survey.mayAdd(expr.kind === "name" ? expr.id : expr.kind === "attribute" ? expr.name : "")) return undefined;
  const meaning = isOpaque ? undefined : resolve(expr, place);
  if (meaning?.kind === "definition") {
    const addition = meaning.binding.kind === "function" ? visibleAddition(meaning.binding) : undefined;
    const isUnbound = addition?.owner !== undefined && !isOnClass(addition);
    const receiver = expr.kind === "attribute" && addition?.owner ? expr.object : undefined;
    return addition && { additions: [addition], isCertain: true, isUnbound, receiver };
  }
  if (
    expr.kind !== "attribute" ||
    meaning?.kind === "missing" ||
    (meaning && resolve(expr.object, place).kind === "module")
  )
    return;
  const member = isOpaque ? undefined : memberOf(inferOperands(expr.object, place), expr.name);
  if (member) {
    const definition = definitionOf(member);
    const addition = definition && visibleAddition(definition);
    return addition && { additions: [addition], isCertain: true, receiver: expr.object };
  }
  const additions = survey.methodsNamed(expr.name).filter((addition) => visibleAddition(addition) === addition);
  additions.sort((a, b) => b.owner!.ancestors.length - a.owner!.ancestors.length);
  return additions.length > 0 ? { additions, isCertain: false, receiver: expr.object } : undefined;
}

/** The receiver and the other arguments of a call. */
export function splitArguments(
  callee: Callee,
  args: readonly Argument[],
): { receiver?: Expr; args: readonly Argument[] } {
  return callee.isUnbound ? { receiver: args[0]?.value, args: args.slice(1) } : { receiver: callee.receiver, args };
}

/** What callers of a function gain: with overloads, only what all of them add. */
export function visibleAddition({ module, statement }: Place): Addition | undefined {
  const name = statement.kind === "def" ? module.source.definedName(statement) : undefined;
  const definitions = name === undefined ? [] : module.scopeAround(statement).bindingsOf(name);
  const overloads =
    definitions.length > 1 ? definitions.filter((binding) => decoratorNames(binding).includes("overload")) : [];
  const additions = (overloads.length > 0 ? overloads : [{ module, statement }]).map(additionOf);
  const keys = new Set(additions.map((addition) => addition && keyOf(intersectionOf(addition.added))));
  const [first] = additions;
  return first && keys.size === 1 && !isImplicit(first) ? first : undefined;
}
