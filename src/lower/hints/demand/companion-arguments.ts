// Checkers solve a function's companion from its own argument alone. But the function may put any `T` that it finds
// to be a `P` into its `list[T & P]`, or a `T & P` into its `list[T]`. So the argument is held to the `T` of the others.
import { isSolved, Solver, UNSOLVED } from "../../../analyze/inference/arguments.ts";
import { typeOf } from "../../../analyze/inference/infer.ts";
import { lackedBy } from "../../../analyze/meaning/lacking.ts";
import { approximated } from "../../../analyze/meaning/problem.ts";
import { isInScope } from "../../../analyze/signatures/binders.ts";
import { occurrencesIn } from "../../../analyze/signatures/contents.ts";
import { companionsOf, isFixedByParameter, isSpellable } from "../../../analyze/signatures/encoding.ts";
import type { Occurrence } from "../../../analyze/signatures/occurrences.ts";
import { asOperands } from "../../../analyze/signatures/operands.ts";
import type { GivenArgument } from "../../../analyze/values/given-arguments.ts";
import { dottedName } from "../../../syntax/ast.ts";
import { keyOf } from "../../../types/equality.ts";
import { hasNoTypeVariables, variablesIn, type Type } from "../../../types/model.ts";
import { bindArguments, substitute } from "../../../types/substitute.ts";
import { isSubtype } from "../../../types/subtype.ts";
import { CONTRAVARIANT, INVARIANT } from "../../../types/variable.ts";
import type { Lowering } from "../../print/lowering.ts";
import { isNameable } from "../../print/references.ts";
import { converterFor, defineFunction } from "../runtime-helpers.ts";
import { HintSite } from "../wrapping.ts";

export function tieToVariable(lowering: Lowering, argument: GivenArgument): void {
  const { value, declared, callee } = argument;
  const mention = occurrencesIn(declared, callee.module).find(({ isOperand, isImplied }) => isOperand && !isImplied);
  if (mention?.variable.kind !== "variable") return;
  const { variable } = mention.variable;
  const companion = companionsOf(variable, callee).find(({ binder }) => binder === callee.statement);
  const given = companion && argument.solvedByOthers(variable);
  if (!given) return;

  const wanted = substitute(declared, new Map([[variable, given]]));
  const own = typeOf(value, argument);
  const isExact = mention.variance === CONTRAVARIANT || isFixedByParameter(companion, callee.module);
  if (!isExact && !(mention.variance === INVARIANT && holdsTooLittle(argument, mention, given))) return;

  const hint = new HintSite(lowering, argument, value, "destination");
  const { printer } = hint;
  const open = variablesIn([wanted]).filter((one) => !isInScope(one, argument));
  if (isSolved(wanted) && isSpellable(wanted, argument) && isNameable(wanted, printer)) {
    // The callee's other variables, as the `R` of a callback, are left for checkers to solve.
    const identity = { parameters: { value: wanted }, result: wanted, gives: "value" };
    if (open.length > 0 && hasNoTypeVariables(given))
      return hint.call(defineFunction(printer, `as ${keyOf(wanted)}`, "_as_declared", identity));
    if (open.length === 0) return hint.call(converterFor(printer, wanted, wanted));
  }
  const closed = substitute(wanted, bindArguments(open, []));
  if (own && isSolved(own) && isSolved(wanted) && isSubtype(own, closed)) return;
  const message = `it is not clear which \`${variable.name}\` this call has, so checkers do not hold this argument to it, and a wrong value could get through`;
  hint.warn(approximated(message, "give the other arguments a variable with an annotation"));
}

/** A call may choose a wider `T`, so a container is only wrong if its items are sure to be narrower than `given & P`. */
function holdsTooLittle(argument: GivenArgument, { variable, extras }: Occurrence, given: Type): boolean {
  const { value, declared, module } = argument;
  // A new container takes the type that is expected of it.
  if (variable.kind !== "variable" || !dottedName(value) || !isSolved(given)) return false;
  const solver = new Solver([variable.variable], module);
  solver.match(declared, typeOf(value, argument));
  const held = solver.solution(UNSOLVED).get(variable.variable)!;
  return isSolved(held) && lackedBy([...asOperands(given, module), ...extras], asOperands(held, module)).length > 0;
}
