// Which adding functions an expression may name.
import type { Place } from "../../resolve/module.ts";
import { resolve } from "../../resolve/names.ts";
import { ungrouped, type Argument, type Expr } from "../../syntax/ast.ts";
import { bindCall, definitionOf, inferOperands, memberOf } from "../inference/infer.ts";
import { chooseOverload } from "../inference/overloads.ts";
import type { ProjectIndex } from "../project/project-index.ts";
import { isImplicit, isOnClass, isProperty, type Addition } from "../signatures/additions.ts";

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

export interface Calling {
  /** Absent where the expression is not called. */
  args?: readonly Argument[];
  /** The expression starts with the variable of a lambda or a comprehension. */
  isOpaque?: boolean;
}

const lastName = (expr: Expr): string =>
  expr.kind === "name"
    ? expr.id
    : expr.kind === "attribute"
      ? expr.name
      : expr.kind === "subscript"
        ? lastName(expr.object)
        : expr.kind === "call"
          ? lastName(expr.callee)
          : "";

export function calleeOf(
  value: Expr,
  place: Place,
  project: ProjectIndex,
  { args, isOpaque }: Calling = {},
): Callee | undefined {
  const expr = ungrouped(value);
  if (!project.mayAdd(lastName(expr))) return undefined;
  const certain = (definition: Place | undefined, receiver?: Expr, given = args): Callee | undefined => {
    const choice = definition && chooseOverload(definition, given && { args: given, place });
    return choice && !isImplicit(choice.addition)
      ? { additions: [choice.addition], isCertain: true, isAmbiguous: choice.isAmbiguous, receiver }
      : undefined;
  };
  const method = (receiver: Expr, name: string) => {
    const member = isOpaque ? undefined : memberOf(inferOperands(receiver, place), name);
    return member?.owner && { callee: certain(definitionOf(member), receiver) };
  };

  const meaning = isOpaque ? undefined : resolve(expr.kind === "subscript" ? expr.object : expr, place);
  const binding = meaning?.kind === "definition" ? meaning.binding : undefined;
  if (binding?.kind === "class" || meaning?.kind === "missing") return undefined;
  if (binding?.kind === "function") {
    const receiver = expr.kind === "attribute" && binding.scope.kind === "class" ? expr.object : undefined;
    const addition = certain(binding, receiver, undefined)?.additions[0];
    const isUnbound = addition?.owner !== undefined && !isOnClass(addition);
    const callee = certain(binding, receiver, isUnbound ? args?.slice(1) : args);
    return callee && { ...callee, isUnbound };
  }
  const called = args && method(expr, "__call__");
  if (called || expr.kind !== "attribute" || binding) return called?.callee;
  if (meaning && resolve(expr.object, place).kind === "module") return undefined;
  const known = method(expr.object, expr.name);
  if (known || (!isOpaque && isBuiltinContainer(expr.object, place))) return known?.callee;
  const isCountable = args !== undefined && !args.some(({ unpacked }) => unpacked);
  const additions = project.methodsNamed(expr.name).filter((addition) => {
    if (isCountable && !isProperty(addition) && !bindCall(addition.signature, args)) return false;
    const choice = chooseOverload(addition, args && { args, place });
    return choice?.addition === addition && !choice.isAmbiguous;
  });
  additions.sort((a, b) => b.owner!.ancestors.length - a.owner!.ancestors.length);
  return additions.length > 0 ? { additions, isCertain: false, receiver: expr.object } : undefined;
}

const DISPLAYS = ["list", "dict", "tuple", "comprehension"];

/** A display such as `{}`, or a name that holds nothing else, as `**kwargs` does. Its `get` or `append` adds nothing. */
function isBuiltinContainer(receiver: Expr, place: Place): boolean {
  const expr = ungrouped(receiver);
  const meaning = expr.kind === "name" ? resolve(expr, place) : undefined;
  if (meaning?.kind !== "definition") return DISPLAYS.includes(expr.kind);
  return meaning.binding.scope.bindingsOf(meaning.binding.name).every((binding) => {
    if (binding.kind === "parameter") return ["args", "kwargs"].includes(binding.parameter()?.kind ?? "");
    const syntax = binding.kind === "assignment" ? binding.module.source.syntaxOf(binding.statement) : undefined;
    return syntax?.kind === "assignment" && !syntax.annotation && DISPLAYS.includes(syntax.value?.kind ?? "");
  });
}

/** The receiver and the other arguments of a call. */
export function splitArguments(
  callee: Callee,
  args: readonly Argument[],
): { receiver?: Expr; args: readonly Argument[] } {
  return callee.isUnbound ? { receiver: args[0]?.value, args: args.slice(1) } : { receiver: callee.receiver, args };
}
