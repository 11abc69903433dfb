// A `TypeGuard` says nothing when it is false, so each call is joined with a test whose outcome no checker knows.
import type { Addition } from "../../../analyze/signatures/additions.ts";
import { invocationsIn, type Invocation } from "../../../analyze/values/invocations.ts";
import { dottedName } from "../../../syntax/ast.ts";
import { variableType } from "../../../types/model.ts";
import { TypeVariable } from "../../../types/variable.ts";
import { builtinType, castTo } from "../../print/helpers.ts";
import { isTypeGuard } from "../../typevars/guards.ts";
import type { HintPass } from "../pass.ts";
import { converterFor, defineFunction, retypeHelper, trueHelper } from "../runtime-helpers.ts";
import { HintSite, passingThrough } from "../wrapping.ts";
import { testsFor } from "./narrowing.ts";

export const guardCalls: HintPass = (lowering) => {
  for (const statement of lowering.project.addingNames.statementsIn(lowering.module)) {
    for (const invocation of invocationsIn({ module: lowering.module, statement }, lowering.project)) {
      const { expr, callee, isIndirect } = invocation;
      const guard = isIndirect ? undefined : callee.additions.find(({ target }) => target === "guard");
      if (!guard || !(guard.shape || isTypeGuard(guard))) continue;
      const hint = new HintSite(lowering, invocation, expr);
      if (guard.shape) narrowClass(hint, invocation, guard);
      else hint.wrap(`(${trueHelper(hint.printer)}(None) and `, ")");
    }
  }
};

/** The tested class gets the type of the class of an instance that was narrowed, and the guard's own verdict is hidden. */
function narrowClass(hint: HintSite, { args }: Invocation, { added }: Addition): void {
  const { printer } = hint;
  const name = args[0] && !args[0].keyword ? dottedName(args[0].value)?.join(".") : undefined;
  if (!name) return;
  const made = variableType(new TypeVariable("T", "TypeVar"));
  const instanceOf = defineFunction(printer, "instance of", "_instance_of", {
    parameters: { value: builtinType(printer, "type", made) },
    result: made,
  });
  const [before, after] = passingThrough(printer, testsFor(printer, added), { asLambda: hint.needsLambda });
  const narrowed = `${printer.print(builtinType(printer, "type"))}(${before}${instanceOf}(${name})${after})`;
  // Only checkers evaluate the right side. pyright knows that from `TYPE_CHECKING`, and mypy from the literal.
  const skipped = castTo(printer, printer.inString({ kind: "literal", text: "False", args: [] }), "True");
  const retyping = `${skipped} and not ${printer.typing("TYPE_CHECKING")} or ${retypeHelper(printer)}(${name}, ${narrowed})`;
  const bool = builtinType(printer, "bool");
  hint.wrap(`((${retyping}) and ${converterFor(printer, bool, bool)}(`, "))");
}
