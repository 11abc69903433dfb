import type { Type } from "../../types/model.ts";
import { isSubtype } from "../../types/subtype.ts";
/** Those of `wanted` that a value of all of `have` is sure not to be. */
export const lackedBy = (have: readonly Type[], wanted: readonly Type[]): Type[] =>
  wanted.filter((operand) => have.every((own) => isSubtype(own, operand) === false));
