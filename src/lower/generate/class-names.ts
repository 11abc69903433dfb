// What a generated class is called: `_Anon_1`, or `_Hashable_and_Sized` where people will read the name.
import { isProtocol, isTypedDict } from "../../analyze/meaning/flatten.ts";
import { classDefinedBy } from "../../analyze/signatures/definitions.ts";
import type { Module } from "../../resolve/module.ts";
import { describe, describeHead } from "../../types/describe.ts";
import type { Type } from "../../types/model.ts";
import type { TypePrinter } from "../print/type-printer.ts";
import { withParameters } from "../state/displays.ts";
import { isModel } from "./model-stand-in.ts";

/** A name that would be longer leaves out the operands' type arguments. */
const MAX_LENGTH = 60;
const VALIDATOR_IMPORT = /^[ \t]*(?:from|import)[ \t]+(?:pydantic|fastapi)/gm;

/** What to make a class's name from: `numbered`, or else `prefix` and the operands. */
export function classStem(numbered: string, prefix: string, operands: readonly Type[], user: TypePrinter): string {
  return needsReadableName(operands, user) ? prefix + nameFromOperands(operands) : numbered;
}

/** True if the user asked for such names, or if this one may show in a JSON schema or a validation error. */
function needsReadableName(operands: readonly Type[], { lowering, place }: TypePrinter): boolean {
  if (lowering.settings.names === "readable" || operands.some(isTypedDict)) return true;
  const { module, statement } = place;
  const holder = classDefinedBy({ module, statement: module.scopeAround(statement).owner });
  return (holder !== undefined && isModel(holder.ownType)) || lowering.once("validates", () => validates(module));
}

const validates = ({ source }: Module): boolean => [...source.matchAll(VALIDATOR_IMPORT)].length > 0;

/** The same in whatever order the operands are written: variables, then classes, then protocols. */
export function nameFromOperands(operands: readonly Type[]): string {
  const rank = (type: Type) => (type.kind === "variable" ? 0 : isProtocol(type) ? 2 : 1);
  const spelled = (spell: (type: Type) => string) =>
    operands
      .map((type) => `${rank(type)}${wordsOf(spell(type)) || "T"}`)
      .sort()
      .map((ranked) => ranked.slice(1))
      .join("_and_");
  const full = spelled(describe);
  return full.length > MAX_LENGTH ? spelled(describeHead) : full;
}

/** `Mapping[str, «0»]` gives `Mapping_str`: the class's own parameters are left out. */
const wordsOf = (description: string): string =>
  (withParameters(description, []).match(/(?:(?!_)\p{XID_Continue})+/gu) ?? []).join("_");
