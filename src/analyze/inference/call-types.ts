// Which overloads a call may take, and the type of its result.
import type { Place } from "../../resolve/module.ts";
import { qualifiedName, resolve, specialName } from "../../resolve/names.ts";
import { positionalArguments, ungrouped, type Argument, type Binary, type Call, type Expr } from "../../syntax/ast.ts";
import { expand } from "../../types/alias.ts";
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
  type Type,
} from "../../types/model.ts";
import type { Signature } from "../../types/signature.ts";
import { substitute } from "../../types/substitute.ts";
import { allOf, isSubtype, type Verdict } from "../../types/subtype.ts";
import { COVARIANT } from "../../types/variable.ts";
import { varianceIn } from "../../types/variance.ts";
import { isVariable } from "../meaning/flatten.ts";
import { holdsConjunction } from "../signatures/contents.ts";
import { classAround } from "../signatures/definitions.ts";
import { asOperands } from "../signatures/operands.ts";
import { bindCall, isSolved, lacksArguments, nominalOperands, Solver, UNSOLVED } from "./arguments.ts";
import { callableAt } from "./call-targets.ts";
import { mayBeNarrowed } from "./class-tests.ts";
import { commonType, typeOf } from "./infer.ts";
import { instanceOf, methodOf, type Callable } from "./members.ts";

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

export function resultOfMethod(
  receiver: Type | undefined,
  name: string,
  args: readonly Argument[],
  place: Place,
): Type | undefined {
  const method = receiver && methodOf(receiver, name, place.module);
  return method && resultOf(method, args, place);
}

export const OPERATORS: Record<string, string> = {
  "&": "and",
  "|": "or",
  "^": "xor",
  "+": "add",
  "-": "sub",
  "*": "mul",
  "@": "matmul",
  "/": "truediv",
  "<<": "lshift",
  ">>": "rshift",
};

/** The result of `a & b` and the like, if the method of `a` declares an intersection. */
export function typeOfOperation({ operator, left, right }: Binary, place: Place): Type | undefined {
  const { module } = place;
  const type = OPERATORS[operator] ? typeOf(left, place) : undefined;
  const [made] =
    type && asOperands(type, module).some(isClassObject) ? nominalOperands(instanceOf(type, module), module) : [];
  const receiver = made ? made.kind === "instance" && made.cls.metaclass : type;
  const method = receiver && methodOf(receiver, `__${OPERATORS[operator]}__`, module);
  if (!method || !method.signatures.some(({ result }) => holdsConjunction(result, module, () => true)))
    return undefined;
  const args = [{ start: right.start, end: right.end, value: right }];
  // Python turns to the reflected method of `b` where that of `a` does not take it.
  return method.signatures.some((one) => takesCall(one, args, place) !== false)
    ? resultOf(method, args, place)
    : undefined;
}

function resultOf({ signatures, variables }: Callable, args: readonly Argument[], place: Place): Type | undefined {
  const results = possibleSignatures(signatures, args, place).map((signature) => {
    const solver = new Solver(variables, place.module);
    const bound = variables.length > 0 ? bindCall(signature, args) : undefined;
    for (const [{ type }, value] of bound ?? [])
      solver.match(type, typeOf(value, place) ?? typeOfFunction(value, place));
    const isDecorator = isForm(expand(signature.result), "Callable");
    return substitute(signature.result, solver.solution(isDecorator ? undefined : UNSOLVED));
  });
  return commonType(results);
}

/** A lambda or a plain function, as far as its result goes. */
function typeOfFunction(value: Expr, place: Place): Type | undefined {
  const callable = value.kind === "lambda" ? undefined : callableAt(value, place);
  const declared =
    callable?.variables.length === 0 ? commonType(callable.signatures.map(({ result }) => result)) : undefined;
  const result = value.kind === "lambda" ? typeOf(value.items.at(-1)!, place) : declared;
  return result && result.kind !== "unknown" ? form("Callable", [ELLIPSIS, result]) : undefined;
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

function takesCall(signature: Signature, args: readonly Argument[], place: Place): Verdict {
  if (args.some(({ unpacked }) => unpacked)) return undefined;
  const bound = bindCall(signature, args);
  if (!bound || lacksArguments(signature, bound)) return false;
  return allOf([...bound].map(([{ type }, expr]) => fits(expr, type, place)));
}

function fits(expr: Expr, declared: Type, place: Place): Verdict {
  // A `list[T]` or a `Rule[T]` is met by more than the `list` or the `Rule` of its bound.
  const widest = (part: Type) =>
    (part.kind === "variable" && varianceIn(part.variable, declared) === COVARIANT && part.variable.limits.bound) ||
    ANY;
  const wanted = mapType(declared, (part) => (isVariable(part) ? widest(part) : undefined));
  if (wanted === ANY) return true;
  if (expr.kind === "lambda") return isForm(wanted, "None") ? false : undefined;
  const known = typeOf(expr, place);
  // Inference does not tell a literal from its class.
  const isBeyondInference = known !== NONE && someType(wanted, ({ kind }) => kind === "literal");
  return !known || !isSolved(known) || isForm(known, "Any") || isBeyondInference || mayBeNarrowed(expr, place)
    ? undefined
    : isSubtype(known, wanted);
}
