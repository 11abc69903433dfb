// A `TypeGuard` says nothing when it is false, so each call is joined with a test whose outcome no checker knows.
import { isSolved, withoutNone } from "../../../analyze/inference/arguments.ts";
import { typeOf } from "../../../analyze/inference/infer.ts";
import { approximated } from "../../../analyze/meaning/problem.ts";
import type { Addition } from "../../../analyze/signatures/additions.ts";
import { invocationsIn, type Invocation } from "../../../analyze/values/invocations.ts";
import { dottedName } from "../../../syntax/ast.ts";
import { quoted } from "../../../types/describe.ts";
import { NONE, unionOf, variableType } from "../../../types/model.ts";
import { isSubtype } from "../../../types/subtype.ts";
import { TypeVariable } from "../../../types/variable.ts";
import { builtinType } from "../../print/helpers.ts";
import type { TypePrinter } from "../../print/type-printer.ts";
import { isTypeGuard } from "../../typevars/guards.ts";
import type { HintPass } from "../pass.ts";
import { converterFor, defineFunction, guardFor, retypeHelper, skippedHelper, trueHelper } from "../runtime-helpers.ts";
import { HintSite, passingThrough } from "../wrapping.ts";
import { membersThatFit, testsFor } from "./narrowing.ts";

export const guardCalls: HintPass = (lowering) => {
  for (const statement of lowering.project.addingNames.statementsIn(lowering.module)) {
    for (const invocation of invocationsIn({ module: lowering.module, statement }, lowering.project)) {
      const { expr, callee, isIndirect } = invocation;
      const guard = isIndirect ? undefined : callee.additions.find(({ target }) => target === "guard");
      if (!guard) continue;
      const hint = new HintSite(lowering, invocation, expr);
      if (guard.shape) narrowClass(hint, invocation, guard);
      else narrowValue(hint, invocation, guard);
    }
  }
};

/** mypy intersects no union that has `None` in it, and would leave the code after the guard unchecked. */
function narrowValue(hint: HintSite, invocation: Invocation, guard: Addition): void {
  const { printer } = hint;
  const name = testedName(invocation);
  const type = name ? typeOf(invocation.args[0]!.value, invocation) : undefined;
  const fitting = type && isSolved(type) ? membersThatFit(type, guard.added) : [];
  if (fitting.length > 0)
    hint.warn(
      approximated(
        `checkers narrow this to ${quoted(unionOf(fitting))} alone, though the rest of ${quoted(type!)} may pass the guard too, so a wrong program could get through`,
        "test for the class with `isinstance`, if only that is meant",
      ),
    );
  const mayBeNone = name && (!type || !isSolved(type) || withoutNone(type) !== type);
  const excludesNone = mayBeNone && guard.added.some((operand) => isSubtype(NONE, operand) === false);
  const tests = [
    ...(isTypeGuard(guard) ? [`${trueHelper(printer)}(None)`] : []),
    ...(excludesNone ? [forCheckers(printer, `not ${guardFor(printer, NONE)(name)}`)] : []),
  ];
  if (tests.length > 0) hint.wrap(`(${tests.join(" and ")} and `, ")");
}

const testedName = ({ args: [first] }: Invocation): string | undefined =>
  first && !first.keyword ? dottedName(first.value)?.join(".") : undefined;

/** True, and only checkers evaluate the test. pyright knows that from `TYPE_CHECKING`, and mypy from the literal. */
const forCheckers = (printer: TypePrinter, test: string): string =>
  `(${skippedHelper(printer)} and not ${printer.typing("TYPE_CHECKING")} or ${test})`;

/** The tested class gets the type of the class of an instance that was narrowed, and the guard's own verdict is hidden. */
function narrowClass(hint: HintSite, invocation: Invocation, { added }: Addition): void {
  const { printer } = hint;
  const name = testedName(invocation);
  if (!name) return;
  const made = variableType(new TypeVariable("T", "TypeVar"));
  const instanceOf = defineFunction(printer, "instance of", "_instance_of", {
    parameters: { value: builtinType(printer, "type", made) },
    result: made,
  });
  const [before, after] = passingThrough(printer, testsFor(printer, added), { asLambda: hint.needsLambda });
  const narrowed = `${printer.print(builtinType(printer, "type"))}(${before}${instanceOf}(${name})${after})`;
  const retyping = forCheckers(printer, `${retypeHelper(printer)}(${name}, ${narrowed})`);
  const bool = builtinType(printer, "bool");
  hint.wrap(`(${retyping} and ${converterFor(printer, bool, bool)}(`, "))");
}
