// Just enough inference to tell which method a call reaches. Where it gives up, the checker is made to decide.
import type { Place } from "../../resolve/module.ts";
import { qualifiedName, resolve, specialName } from "../../resolve/names.ts";
import type { Binding } from "../../resolve/scope.ts";
import { positionalArguments, ungrouped, type Argument, type Call, type Expr } from "../../syntax/ast.ts";
import { blockEnd, statementAt } from "../../syntax/statement.ts";
import { expand } from "../../types/alias.ts";
import { decoratorNames } from "../../types/class.ts";
import { standardClass } from "../../types/declarations.ts";
import { areEqual } from "../../types/equality.ts";
import { evaluate } from "../../types/evaluate.ts";
import { membersOf, type Member } from "../../types/members.ts";
import { instance, isClassObject, isForm, mapType, variableType, type Type } from "../../types/model.ts";
import { literalClass } from "../../types/shape.ts";
import { callableSignature, readSignature, type Signature, type SignatureParameter } from "../../types/signature.ts";
import { TypeVariable } from "../../types/variable.ts";
import { isVariable } from "../meaning/flatten.ts";
import { classAround } from "../signatures/binders.ts";
import { asOperands } from "../signatures/occurrences.ts";

const MAX_DEPTH = 64;
const UNSOLVED = variableType(new TypeVariable("...", "TypeVar"));

/** What the value is known to be, all at once; empty if nothing is known. A class object counts as its instances. */
export function inferOperands(value: Expr, place: Place, depth = 0): Type[] {
  const expr = ungrouped(value);
  if (depth > MAX_DEPTH) return [];
  if (expr.kind === "unary" && expr.operator === "await") return inferOperands(expr.operand, place, depth + 1);
  if (expr.kind === "call") return resultOf(expr, place, depth + 1);
  const literal = expr.kind === "string" ? "str" : expr.kind === "constant" ? literalClass(expr.text) : undefined;
  if (literal) return [instance(standardClass(place.module, "builtins", literal))];
  if (expr.kind !== "name" && expr.kind !== "attribute") return [];
  const meaning = resolve(expr, place);
  if (meaning.kind === "definition") return typeOfBinding(meaning.binding, depth + 1);
  const shape =
    expr.kind === "attribute" ? memberOf(inferOperands(expr.object, place, depth + 1), expr.name)?.shape() : undefined;
  return shape && shape.kind !== "method" ? declared(shape.type, place) : [];
}

/** The first declaration of a member among the operands, or among the bounds of those that are variables. */
export function memberOf(operands: readonly Type[], name: string): Member | undefined {
  const holders = operands.flatMap((type) => (type.kind === "variable" ? (type.variable.limits.bound ?? []) : type));
  return holders.flatMap((holder) => membersOf(holder).get(name) ?? [])[0];
}

export function definitionOf({ span }: Member): Place | undefined {
  const statement = span && statementAt(span.module.source.root, span.start);
  return statement && { module: span.module, statement };
}

const declared = (type: Type, { module }: Place): Type[] =>
  asOperands(type, module).flatMap((operand) =>
    isClassObject(operand) ? asOperands(operand.args[0]!, module) : operand,
  );

function ownInstance(place: Place): Type[] {
  const cls = classAround(place);
  return cls ? [cls.ownType] : [];
}

function typeOfBinding(binding: Binding, depth: number): Type[] {
  const { module, statement, scope, name } = binding;
  const syntax = module.source.syntaxOf(statement);
  if (syntax.kind === "class")
    return declared(
      evaluate(syntax.name, { module, statement: statement.parent!.body![statement.index + 1] ?? statement }),
      binding,
    );
  // A checker may have narrowed it to a subclass that adds more.
  const body = scope.kind === "function" ? module.source.text.slice(scope.owner.end, blockEnd(scope.owner)) : "";
  if (scope.bindingsOf(name).length > 1 || body.includes(`isinstance(${name},`) || body.includes(`match ${name}:`))
    return [];
  if (binding.kind === "parameter") {
    const parameter = binding.parameter();
    const { annotation, kind } = parameter ?? {};
    if (kind === "args" || kind === "kwargs") return [];
    if (annotation) return declared(evaluate(annotation, binding), binding);
    const isReceiver =
      syntax.kind === "function" &&
      syntax.parameters[0] === parameter &&
      !decoratorNames(binding).includes("staticmethod");
    return isReceiver ? ownInstance(binding) : [];
  }
  if (binding.kind !== "assignment" || syntax.kind !== "assignment") return [];
  return syntax.annotation
    ? declared(evaluate(syntax.annotation, binding), binding)
    : inferOperands(syntax.value!, binding, depth);
}

function resultOf(call: Call, place: Place, depth: number): Type[] {
  const { callee, args } = call;
  const meaning = resolve(callee.kind === "subscript" ? callee.object : callee, place);
  const [first] = positionalArguments(args);
  if (specialName(meaning) === "cast") return first ? declared(evaluate(first, place), place) : [];
  if (qualifiedName(meaning) === "builtins.super") {
    const [own] = ownInstance({ ...place, statement: place.module.scopeAround(place.statement).owner });
    return own?.kind === "instance" ? [...own.cls.bases] : [];
  }
  if (meaning.kind === "definition" && meaning.binding.kind === "class")
    return declared(evaluate(callee, place), place);
  if (meaning.kind === "definition" && meaning.binding.kind === "function" && meaning.binding.scope.kind !== "class") {
    const { binding } = meaning;
    const syntax = binding.module.source.syntaxOf(binding.statement);
    const isPlain =
      syntax.kind === "function" &&
      binding.scope.bindingsOf(binding.name).length === 1 &&
      decoratorNames(binding).length === 0;
    return isPlain ? applied(readSignature(syntax, binding, false), [], call, place, depth) : [];
  }
  const made =
    callee.kind === "call" ? inferOperands(callee, place, depth).find((type) => isForm(type, "Callable")) : undefined;
  if (made) return applied(callableSignature(made), [], call, place, depth);
  if (callee.kind !== "attribute") return [];
  const receiver = inferOperands(callee.object, place, depth);
  const shape = memberOf(receiver, callee.name)?.shape();
  return shape?.kind === "method" && shape.signatures.length === 1
    ? applied(shape.signatures[0]!, receiver, call, place, depth)
    : [];
}

function applied(signature: Signature, receiver: Type[], call: Call, place: Place, depth: number): Type[] {
  const bound = bindCall(signature, call.args);
  const solved = new Map<Expr, Type[]>();
  const infer = (given: Expr) => solved.get(given) ?? solved.set(given, inferOperands(given, place, depth)).get(given)!;
  const solve = (variable: Type): Type[] => {
    const given = bound && argumentOfType(variable, bound, place);
    return isForm(variable, "Self") ? receiver : given ? infer(given) : [];
  };
  // A returned decorator keeps the variables that its own call solves.
  const unsolved = isForm(expand(signature.result), "Callable") ? undefined : UNSOLVED;
  const solveInside = (part: Type) => {
    const solution = isVariable(part) ? solve(part) : undefined;
    return solution && (solution.length === 1 ? solution[0] : unsolved);
  };
  const solutions = declared(signature.result, place).map((operand) =>
    isVariable(operand) ? solve(operand) : [mapType(operand, solveInside)],
  );
  return solutions.some((solution) => solution.length === 0) ? [] : solutions.flat();
}

export type BoundArguments = ReadonlyMap<SignatureParameter, Expr>;

/** The argument whose parameter is declared as this variable, alone or in an intersection. */
export function argumentOfType(variable: Type, bound: BoundArguments, place: Place): Expr | undefined {
  const matching = [...bound].filter(([{ type }]) =>
    declared(type, place).some((operand) => areEqual(operand, variable)),
  );
  return matching.length === 1 ? matching[0]![1] : undefined;
}

/** Which argument each parameter gets; undefined if they do not fit, or are unpacked. */
export function bindCall({ parameters }: Signature, args: readonly Argument[]): BoundArguments | undefined {
  const positional = parameters.filter(({ kind }) => kind === "positional" || kind === "either");
  const rest = (kind: string) => parameters.find((parameter) => parameter.kind === kind);
  const bound = new Map<SignatureParameter, Expr>();
  for (const [index, { keyword, unpacked, value }] of args.entries()) {
    const parameter = keyword
      ? (parameters.find(({ name }) => name === keyword) ?? rest("kwargs"))
      : (positional[index] ?? rest("args"));
    if (unpacked || !parameter) return undefined;
    // A copy, so that `*args` can take several.
    bound.set(bound.has(parameter) ? { ...parameter } : parameter, value);
  }
  return bound;
}
