// Which overload of an adding function a call takes.
import type { Place } from "../../resolve/module.ts";
import type { Argument, FunctionSyntax } from "../../syntax/ast.ts";
import { decoratorNames } from "../../types/class.ts";
import { keyOf } from "../../types/equality.ts";
import { intersectionOf } from "../../types/model.ts";
import { readSignature, type Signature } from "../../types/signature.ts";
import { additionOf, type Addition } from "../signatures/additions.ts";
import { classAround } from "../signatures/definitions.ts";
import { possibleSignatures } from "./call-types.ts";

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
  const signatures = overloads.map(signatureOf);
  const taken = call ? possibleSignatures(signatures, call.args, call.place) : signatures;
  const chosen =
    overloads.length > 0 ? taken.map((one) => overloads[signatures.indexOf(one)]!) : [{ module, statement }];
  const possible = chosen.map(additionOf);
  const addition = possible.find(Boolean);
  const keys = new Set(possible.map((one) => one && `${one.isFactory} ${keyOf(intersectionOf(one.added))}`));
  return addition && { addition, isAmbiguous: keys.size > 1 };
}

function signatureOf(overload: Place): Signature {
  const hasReceiver = classAround(overload) !== undefined && !decoratorNames(overload).includes("staticmethod");
  return readSignature(overload.module.source.syntaxOf(overload.statement) as FunctionSyntax, overload, hasReceiver);
}
