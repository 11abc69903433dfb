// Which overload of an adding function a call takes.
import type { Place } from "../../resolve/module.ts";
import type { Argument } from "../../syntax/ast.ts";
import { decoratorNames } from "../../types/class.ts";
import { keyOf } from "../../types/equality.ts";
import { intersectionOf } from "../../types/model.ts";
import { readSignature } from "../../types/signature.ts";
import type { Verdict } from "../../types/subtype.ts";
import { additionOf, type Addition } from "../signatures/additions.ts";
import { classAround } from "../signatures/binders.ts";
import { takesCall } from "./call-types.ts";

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
  const hasReceiver = classAround(overload) !== undefined && !decoratorNames(overload).includes("staticmethod");
  return syntax.kind === "function" ? takesCall(readSignature(syntax, overload, hasReceiver), args, place) : undefined;
}
