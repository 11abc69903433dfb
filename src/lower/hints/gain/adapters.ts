// Functions that return their argument, and that checkers take to turn a function into one with more members.
import { isProtocol } from "../../../analyze/meaning/flatten.ts";
import type { Callee } from "../../../analyze/values/callees.ts";
import type { Argument } from "../../../syntax/ast.ts";
import { keyOf, shapeKey } from "../../../types/equality.ts";
import {
  form,
  hasNoTypeVariables,
  intersectionOf,
  variablesIn,
  variableType,
  type Type,
} from "../../../types/model.ts";
import { typesOfShape, type MethodShape } from "../../../types/shape.ts";
import { substitute } from "../../../types/substitute.ts";
import { TypeVariable } from "../../../types/variable.ts";
import { functionObject, type FunctionKind } from "../../generate/function-object.ts";
import { inferenceCall, unevaluated } from "../../generate/inference-helper.ts";
import { defineHelper } from "../../print/helpers.ts";
import { declareVariables } from "../../print/type-parameters.ts";
import type { TypePrinter } from "../../print/type-printer.ts";
import { orFalse } from "../runtime-helpers.ts";

/** What one decorator adds. Where that depends on its arguments, `inferred` is an expression of that type. */
export interface FunctionGain {
  operands: readonly Type[];
  inferred?: string;
}

export function gainOf(printer: TypePrinter, callee: Callee, args: readonly Argument[]): FunctionGain | undefined {
  const { added } = callee.additions[0]!;
  if (!callee.isCertain || callee.isAmbiguous || !added.every(isProtocol)) return undefined;
  if (added.every(hasNoTypeVariables)) return { operands: added };
  const inferred = inferenceCall(printer, callee, args, () => intersectionOf(added));
  // Two decorators may use one variable for different types.
  const fresh = variablesIn(added).map((variable): [TypeVariable, Type] => [
    variable,
    variableType(new TypeVariable(variable.name, variable.kind, () => variable.limits)),
  ]);
  return inferred === undefined
    ? undefined
    : { operands: added.map((type) => substitute(type, new Map(fresh))), inferred };
}

/** An expression for a function that returns its argument, and that checkers take to add the gains. */
export function adapterFor(
  user: TypePrinter,
  gains: readonly FunctionGain[],
  kind: FunctionKind,
  generic?: MethodShape,
): string {
  const operands = gains.flatMap((gain) => gain.operands);
  const inferredGains = gains.filter(({ inferred }) => inferred !== undefined);
  const name = defineHelper(user, {
    key: `adapter ${kind} ${generic && shapeKey(generic)} ${gains.map((gain) => gain.operands.map(keyOf).join()).join(";")}`,
    stem: `_with_${operands.map((type) => (type.kind === "instance" ? type.cls.name : "call")).join("_") || "binding"}`,
    mentions: [...operands, ...(generic ? typesOfShape(generic) : [])],
    write(name, printer, point) {
      const { plain, adapted } = functionObject(printer, operands, kind, generic);
      const own = printer.derive({ variables: declareVariables(printer, variablesIn([plain, adapted])).names });
      const parameters = inferredGains.map(
        (gain, index) => `_${index + 1}: ${own.forward(orFalse(intersectionOf(gain.operands)))}`,
      );
      const [declaration, body] =
        inferredGains.length === 0
          ? [`(function: ${own.forward(plain)}) -> ${own.forward(adapted)}`, ["(function):", "\treturn function"]]
          : [
              `(${parameters.join(", ")}) -> ${own.forward(form("Callable", [form("[]", [plain]), adapted]))}`,
              ["(*_):", "\treturn lambda function: function"],
            ];
      return user.lowering.definitions.forCheckers(point, [`def ${name}${declaration}: ...`], () => [
        `def ${name}${body[0]}`,
        body[1]!,
      ]);
    },
  });
  return inferredGains.length === 0
    ? name
    : `${name}(${inferredGains.map(({ inferred }) => unevaluated(user, inferred!)).join(", ")})`;
}
