// Functions that return their argument, and that checkers take to turn a function into one with more members.
import type { Callee } from "../analyze/callees.ts";
import { isProtocol } from "../analyze/flatten.ts";
import type { Argument } from "../syntax/ast.ts";
import { keyOf } from "../types/equality.ts";
import { form, intersectionOf, isClosed, variablesIn, variableType, type Type } from "../types/model.ts";
import { substitute } from "../types/substitute.ts";
import { TypeVariable } from "../types/variable.ts";
import { functionObject, type FunctionKind } from "./function-object.ts";
import { defineHelper, orFalse } from "./helpers.ts";
import type { Speller } from "./speller.ts";
import { declareVariables } from "./type-parameters.ts";
import { unevaluated, witnessFor } from "./witness.ts";

/** What one decorator adds. Where that depends on its arguments, `witness` is an expression of that type. */
export interface Gain {
  operands: readonly Type[];
  witness?: string;
}

export function gainOf(speller: Speller, callee: Callee, args: readonly Argument[]): Gain | undefined {
  const { added } = callee.additions[0]!;
  if (!callee.isCertain || callee.isAmbiguous || !added.every(isProtocol)) return undefined;
  if (added.every(isClosed)) return { operands: added };
  const witness = witnessFor(speller, callee, args, () => intersectionOf(added));
  // Two decorators may use one variable for different types.
  const fresh = variablesIn(added).map((variable): [TypeVariable, Type] => [
    variable,
    variableType(new TypeVariable(variable.name, variable.kind, () => variable.limits)),
  ]);
  return witness === undefined
    ? undefined
    : { operands: added.map((type) => substitute(type, new Map(fresh))), witness };
}

/** An expression for a function that returns its argument, and that checkers take to add the gains. */
export function adapterFor(user: Speller, gains: readonly Gain[], kind: FunctionKind): string {
  const operands = gains.flatMap((gain) => gain.operands);
  const witnessed = gains.filter(({ witness }) => witness !== undefined);
  const name = defineHelper(user, {
    key: `adapter ${kind} ${gains.map((gain) => gain.operands.map(keyOf).join()).join(";")}`,
    stem: `_with_${operands.map((type) => (type.kind === "instance" ? type.cls.name : "call")).join("_")}`,
    mentions: operands,
    write(name, speller, spot) {
      const { plain, adapted } = functionObject(speller, operands, kind);
      const own = speller.derive({ variables: declareVariables(speller, variablesIn([plain, adapted])).names });
      const parameters = witnessed.map(
        (gain, index) => `_${index + 1}: ${own.forward(orFalse(intersectionOf(gain.operands)))}`,
      );
      const [declaration, body] =
        witnessed.length === 0
          ? [`(function: ${own.forward(plain)}) -> ${own.forward(adapted)}`, ["(function):", "\treturn function"]]
          : [
              `(${parameters.join(", ")}) -> ${own.forward(form("Callable", [form("[]", [plain]), adapted]))}`,
              ["(*_):", "\treturn lambda function: function"],
            ];
      return user.lowering.definitions.forCheckers(spot, [`def ${name}${declaration}: ...`], () => [
        `def ${name}${body[0]}`,
        body[1]!,
      ]);
    },
  });
  return witnessed.length === 0
    ? name
    : `${name}(${witnessed.map(({ witness }) => unevaluated(user, witness!)).join(", ")})`;
}
