// Which overload of an adding function a call takes.
import type { Place } from "../../resolve/module.ts";
import { isConstant, type Argument, type Expr } from "../../syntax/ast.ts";
import { decoratorNames } from "../../types/class.ts";
import { keyOf } from "../../types/equality.ts";
import { ANY, intersectionOf, isClassObject, mapType, NONE, someType, type Type } from "../../types/model.ts";
import { readSignature } from "../../types/signature.ts";
import { allOf, isSubtype, type Verdict } from "../../types/subtype.ts";
import { isVariable } from "../meaning/flatten.ts";
import { additionOf, type Addition } from "../signatures/additions.ts";
import { classAround } from "../signatures/binders.ts";
import { bindCall, inferOperands } from "./infer.ts";

export interface Choice {
  addition: Addition;
  /** Another overload, which adds something else or nothing, may be the one. */
  isAmbiguous: boolean;
}

/** Without a call, every overload is in question. */
export function chooseOverload(
  { module, statement }: Place,
  call?: { args: readonly Argument[]; place: Place },
): Choice | undefined {
  const name = statement.kind === "def" ? module.source.definedName(statement) : undefined;
  const definitions = name === undefined ? [] : module.scopeAround(statement).bindingsOf(name);
  const overloads = definitions.length > 1 ? definitions.filter((one) => decoratorNames(one).includes("overload")) : [];
  const possible: (Addition | undefined)[] = overloads.length > 0 ? [] : [additionOf({ module, statement })];
  for (const overload of overloads) {
    const verdict = call && takes(overload, call.args, call.place);
    if (verdict !== false) possible.push(additionOf(overload));
    if (verdict) break;
  }
  const addition = possible.find(Boolean);
  const keys = new Set(possible.map((one) => one && `${one.isFactory} ${keyOf(intersectionOf(one.added))}`));
  return addition && { addition, isAmbiguous: keys.size > 1 };
}

function takes(overload: Place, args: readonly Argument[], place: Place): Verdict {
  const syntax = overload.module.source.syntaxOf(overload.statement);
  if (syntax.kind !== "function" || args.some(({ unpacked }) => unpacked)) return undefined;
  const hasReceiver = classAround(overload) !== undefined && !decoratorNames(overload).includes("staticmethod");
  const signature = readSignature(syntax, overload, hasReceiver);
  const bound = bindCall(signature, args);
  const required = signature.parameters.filter(
    ({ optional, kind }) => !optional && kind !== "args" && kind !== "kwargs",
  );
  if (!bound || required.some((parameter) => !bound.has(parameter))) return false;
  return allOf([...bound].map(([{ type }, expr]) => fits(expr, type, place)));
}

function fits(expr: Expr, declared: Type, place: Place): Verdict {
  const wanted = mapType(declared, (part) =>
    isVariable(part) ? (part.kind === "variable" && part.variable.limits.bound) || ANY : undefined,
  );
  if (wanted === ANY) return true;
  const known = isConstant(expr, "None") ? [NONE] : inferOperands(expr, place);
  // Inference tells neither a literal from its class, nor a class from its instances.
  const isBeyondInference =
    known[0] !== NONE && someType(wanted, (part) => part.kind === "literal" || isClassObject(part));
  return known.length === 0 || isBeyondInference ? undefined : isSubtype(intersectionOf(known), wanted);
}
