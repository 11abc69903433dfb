// The functions that a statement passes to generic ones, such as the `test` in `filter(test, items)`.
import { surroundingsAt, type Place } from "../../resolve/module.ts";
import { dottedName, type Expr } from "../../syntax/ast.ts";
import { expand } from "../../types/alias.ts";
import { form, isForm, type Type } from "../../types/model.ts";
import { isSolved } from "../inference/arguments.ts";
import { callableAt } from "../inference/call-targets.ts";
import { expectedTypeOf } from "../inference/destinations.ts";
import { typeOf } from "../inference/infer.ts";

export interface Callback extends Place {
  value: Expr;
  /** A `Callable`. */
  type: Type;
}

/** Leaves out those whose parameter has an evident type. */
export function callbacksIn(place: Place): Callback[] {
  const args = surroundingsAt(place).expressions.flatMap((expr) => (expr.kind === "call" ? expr.args : []));
  return args.flatMap(({ value, unpacked }) => {
    const expected = expectedTypeOf(value, place);
    const type = dottedName(value) && !unpacked && !(expected && isSolved(expected)) && callableTypeOf(value, place);
    return type && isSolved(type) ? { ...place, value, type } : [];
  });
}

/** A `def` counts if a `Callable` says all of it but the name of its one parameter. */
function callableTypeOf(value: Expr, place: Place): Type | undefined {
  const declared = typeOf(value, place);
  if (declared) return isForm(expand(declared), "Callable") ? declared : undefined;
  const callable = callableAt(value, place);
  const [signature, ...overloads] = callable?.variables.length === 0 ? callable.signatures : [];
  const [parameter, ...more] = signature?.parameters ?? [];
  const isPlain = parameter && !parameter.optional && ["positional", "either"].includes(parameter.kind);
  return isPlain && overloads.length + more.length === 0
    ? form("Callable", [form("[]", [parameter.type]), signature!.result])
    : undefined;
}
