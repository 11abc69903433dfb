// Narrows the result of an adding call, by the tests that suit what is known of its argument.
import { isSolved } from "../../../analyze/inference/arguments.ts";
import { expectedTypeOf } from "../../../analyze/inference/destinations.ts";
import { isProtocol, isVariable } from "../../../analyze/meaning/flatten.ts";
import { isFinal } from "../../../analyze/meaning/inhabited.ts";
import { approximated } from "../../../analyze/meaning/problem.ts";
import type { Addition } from "../../../analyze/signatures/additions.ts";
import { companionsAround } from "../../../analyze/signatures/encoding.ts";
import { boundsOf, type Gain } from "../../../analyze/signatures/gains.ts";
import { covers } from "../../../analyze/values/already-typed-returns.ts";
import {
  isGivenClass,
  isGivenFunction,
  isGivenSelf,
  knownOperands,
  resultOperands,
} from "../../../analyze/values/given-values.ts";
import type { Invocation } from "../../../analyze/values/invocations.ts";
import { someExpr, type Expr } from "../../../syntax/ast.ts";
import { describeOperands, quoted } from "../../../types/describe.ts";
import { distinctTypes, unionMembers } from "../../../types/equality.ts";
import { hasNoTypeVariables, isForm, type Type } from "../../../types/model.ts";
import { isSubtype } from "../../../types/subtype.ts";
import { inferenceCall, unevaluated } from "../../generate/inference-helper.ts";
import { toCompanions } from "../assume/tested-values.ts";
import { inTurn, type Step } from "../checks.ts";
import { guardLike, type Test } from "../runtime-helpers.ts";
import { HintSite } from "../wrapping.ts";
import { adapterFor, gainOf } from "./adapters.ts";
import { warnMembersLost } from "./lost-members.ts";
import { layersToAdd, membersThatFit, testForOthers, testsFor, testsForCombined, testsForSelf } from "./narrowing.ts";

export function narrow(hint: HintSite, gain: Gain, tests: readonly Test[]): void {
  if (tests.length === 0) return;
  const steps = toCompanions(hint.printer, gain.added);
  const pass = (result?: Step) =>
    gain.shape
      ? hint.passItemsThrough(gain, tests, result)
      : hint.passThrough(tests, result, testForOthers(hint.printer, gain.otherwise));
  pass(inTurn(steps));
  // A companion for some of the operands gets the others again.
  if (steps.length > 0 && !companionsAround(hint.place).some(({ extras }) => covers(extras, gain.added))) pass();
}

export function testsForVariable(hint: HintSite, added: readonly Type[], known: readonly Type[]): Test[] {
  const [closed, open] = [added.filter(hasNoTypeVariables), added.filter((type) => !hasNoTypeVariables(type))];
  if (open.length > 0)
    warnMembersLost(hint, open, "mypy cannot intersect a type variable with a generic type, so the value");
  return closed.length > 0
    ? testsFor(
        hint.printer,
        closed,
        known.filter((type) => isVariable(type) || hasNoTypeVariables(type)),
      )
    : [];
}

export function narrowCertain(invocation: Invocation, addition: Addition, hint: HintSite): void {
  const { callee, args } = invocation;
  const { printer } = hint;
  const { added, shape } = addition;
  const what = `the result of \`${addition.name}\``;
  const known = knownOperands(invocation, addition);
  const final = known.find((type) => isFinal(type) && added.some((operand) => isSubtype(type, operand) === false));
  // Narrowing would leave no value, and checkers would accept anything of it.
  if (final) return warnMembersLost(hint, added, `${quoted(final)} is final, so ${what}`);
  if (known.some(isVariable)) {
    const solved = added.every(hasNoTypeVariables)
      ? []
      : resultOperands(invocation, addition).filter((type) => !isVariable(type));
    const isSolvedHere =
      solved.length > 0 &&
      (!added.some(isVariable) || resultOperands(invocation, addition).filter(isVariable).length === 1);
    if (!shape && addition.otherwise.length === 0 && added.every(hasNoTypeVariables)) forgetEarlierGains(hint, known);
    return narrow(hint, addition, testsForVariable(hint, isSolvedHere ? solved : added, known));
  }
  if (isGivenClass(invocation, addition))
    hint.warn(
      approximated(
        `the argument is a class, so checkers may refuse to call ${what}, or to find \`${describeOperands(added)}\` in it; no wrong program gets through`,
        "for classes, declare a function that takes `type[T]` and returns `type[T & P]`",
      ),
    );
  // mypy cannot intersect a function with a protocol, so a function takes the way of a decorated one.
  if (!shape && isGivenFunction(invocation, addition, known)) {
    const gain = gainOf(printer, callee, args);
    const earlier = {
      operands: known.filter((type) => type.kind === "instance" && isProtocol(type) && hasNoTypeVariables(type)),
    };
    return gain ? hint.call(adapterFor(printer, [earlier, gain], "function")) : warnMembersLost(hint, added, what);
  }
  if (added.every(hasNoTypeVariables))
    return narrow(hint, withUnchangedMembers(addition, known), [
      ...(isGivenSelf(invocation, addition) ? testsForSelf(printer, known, added) : []),
      ...testsFor(printer, added),
      ...testsForCombined(printer, known, added, shape ? undefined : expectedTypeOf(invocation.expr, invocation)),
    ]);
  narrow(hint, addition, testsByInference({ ...invocation, callee: { ...callee, additions: [addition] } }, [], hint));
}

/** Of an argument that is a union, the members that need no narrowing pass by it, so that the others are kept. */
function withUnchangedMembers(gain: Gain, [given, ...more]: readonly Type[]): Gain {
  if (!given || more.length > 0 || gain.shape || !isSolved(given)) return gain;
  const none = unionMembers(given).filter((member) => member !== given && isForm(member, "None"));
  return { ...gain, otherwise: distinctTypes([...gain.otherwise, ...membersThatFit(given, gain.added), ...none]) };
}

/** mypy cannot narrow a variable from one generated class to another, so the tests start again from the variable. */
function forgetEarlierGains(hint: HintSite, [subject, ...gained]: readonly Type[]): void {
  if (subject?.kind !== "variable" || gained.length === 0 || !gained.every(hasNoTypeVariables)) return;
  if (isSolved(subject) && ![...boundsOf(subject, hint.place), ...gained].every(isProtocol)) hint.cast(subject);
}

/** Where only a checker can work out what is added. Empty, with a warning, if it cannot be shown the arguments. */
export function testsByInference(
  { callee, args, module, statement }: Invocation,
  known: readonly Type[],
  hint: HintSite,
): Test[] {
  const { printer } = hint;
  const layers = ({ added }: Addition) => layersToAdd(printer, added, known);
  const callFor = (index: number, value: string) =>
    inferenceCall(printer, callee, args, (addition) => layers(addition)[index], value);
  const indexes = [...Array(Math.max(...callee.additions.map((one) => layers(one).length))).keys()];
  // The tests stand in a scope of their own, which cannot see the names of a class body.
  const scope = module.scopeAround(statement);
  const isHidden = (expr: Expr) =>
    someExpr(expr, (part) => part.kind === "name" && scope.bindingsOf(part.id).length > 0);
  const seesArguments =
    scope.kind !== "class" || ![callee.receiver ?? [], args.map(({ value }) => value)].flat().some(isHidden);
  if (seesArguments && indexes.every((index) => callFor(index, "") !== undefined))
    return indexes.map((index) => guardLike(printer, (value) => unevaluated(printer, callFor(index, value)!)));
  const { name, added } = callee.additions[0]!;
  warnMembersLost(
    hint,
    added,
    `what \`${name}\` adds depends on arguments that use \`*\`, \`await\`, \`yield\`, \`:=\` or a class's own names, so its result`,
    "assign those arguments to local variables first",
  );
  return [];
}
