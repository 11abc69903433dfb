// At each call of an adding function, and each `cast(T & P, x)`, checkers are made to intersect the value with `P`.
import { isSolved, withoutNone } from "../../../analyze/inference/arguments.ts";
import { expectedTypeOf } from "../../../analyze/inference/destinations.ts";
import { typeOf } from "../../../analyze/inference/infer.ts";
import { coroutineOf } from "../../../analyze/inference/members.ts";
import { isProtocol, isVariable } from "../../../analyze/meaning/flatten.ts";
import { isFinal } from "../../../analyze/meaning/inhabited.ts";
import { approximated } from "../../../analyze/meaning/problem.ts";
import { additionOf, type Addition } from "../../../analyze/signatures/additions.ts";
import { boundsOf, localGainsOf, nestedGain, type Gain } from "../../../analyze/signatures/gains.ts";
import { hasVariable, holdsConjunction } from "../../../analyze/signatures/occurrences.ts";
import type { TypeSite } from "../../../analyze/signatures/type-sites.ts";
import { alreadyTypedIn } from "../../../analyze/values/already-typed-returns.ts";
import {
  isGivenClass,
  isGivenFunction,
  isGivenSelf,
  knownOperands,
  resultOperands,
} from "../../../analyze/values/given-values.ts";
import { invocationsIn, type Invocation } from "../../../analyze/values/invocations.ts";
import type { Place } from "../../../resolve/module.ts";
import { someExpr, type Expr } from "../../../syntax/ast.ts";
import { expand } from "../../../types/alias.ts";
import { describeOperands, quoted } from "../../../types/describe.ts";
import { hasNoTypeVariables, type Type } from "../../../types/model.ts";
import { isSubtype } from "../../../types/subtype.ts";
import { inferenceCall, unevaluated } from "../../generate/inference-helper.ts";
import type { Lowering } from "../../print/lowering.ts";
import { adapterFor, gainOf } from "./adapters.ts";
import { assumeResult, castJoint, castResult } from "./call-casts.ts";
import { inTurn } from "../checks.ts";
import { toCompanions } from "../assume/tested-values.ts";
import { warnMembersLost } from "./lost-members.ts";
import { layersToAdd, testForOthers, testsFor, testsForCombined, testsForSelf } from "./narrowing.ts";
import type { HintPass } from "../pass.ts";
import { guardLike, sameHelper, type Test } from "../runtime-helpers.ts";
import { HintSite } from "../wrapping.ts";

export const calls: HintPass = (lowering, sites) => {
  const { module, project } = lowering;
  if (module.isStub) return;
  for (const site of sites)
    if (site.call && holdsConjunction(site.type, module, hasVariable)) narrowCast(lowering, site);
  for (const statement of project.addingNames.statementsIn(module)) {
    const alreadyTyped = alreadyTypedIn({ module, statement }, project);
    for (const invocation of invocationsIn({ module, statement }, project)) {
      if (alreadyTyped.includes(invocation.expr)) continue;
      const hint = new HintSite(lowering, invocation, invocation.expr);
      if (invocation.callee.additions[0]!.target === "joint") castJoint(invocation, hint);
      else if (invocation.isIndirect) warnOfIndirectUse(invocation, hint);
      else narrowCall(invocation, hint);
    }
  }
};

function narrowCast(lowering: Lowering, site: TypeSite): void {
  const value = site.call!.args.find((argument) => argument.value !== site.expr)?.value;
  // mypy would call the cast of a `T` to `T` redundant.
  const given = value && new HintSite(lowering, site, value, "destination");
  given?.call(sameHelper(given.printer));
  if (alreadyTypedIn(site, lowering.project).includes(site.call!) || isReturnedByFactory(site)) return;
  const hint = new HintSite(lowering, site, site.call!);
  for (const gain of localGainsOf(site)) narrow(hint, gain, testsForVariable(hint, gain.added, [gain.subject]));
}

function narrow(hint: HintSite, gain: Gain, tests: readonly Test[]): void {
  if (tests.length === 0) return;
  const result = inTurn(toCompanions(hint.printer, gain.added));
  if (gain.shape) hint.passItemsThrough(gain, tests, result);
  else hint.passThrough(tests, result, testForOthers(hint.printer, gain.otherwise));
}

function testsForVariable(hint: HintSite, added: readonly Type[], known: readonly Type[]): Test[] {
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

/** What a factory returns is checked in returns.ts. */
const isReturnedByFactory = ({ module, statement }: Place): boolean =>
  statement.kind === "return" &&
  additionOf({ module, statement: module.scopeAround(statement).owner })?.isFactory === true;

function warnOfIndirectUse({ callee, expr, module, statement }: Invocation, hint: HintSite): void {
  const { name, added } = callee.additions[0]!;
  const syntax = module.source.syntaxOf(statement);
  const isAssigned = syntax.kind === "assignment" && !syntax.annotation && syntax.value === expr;
  // Names are followed through `other = adding`.
  const isRename = isAssigned && expr.kind !== "call" && !callee.receiver && syntax.targets[0]!.kind === "name";
  // An attribute of that name is the likelier meaning.
  const hasNamesake = () =>
    hint.printer.lowering.project
      .membersNamed(name, callee.additions[0]!.module)
      .some(({ statement }) => statement.kind !== "def");
  if ((!callee.isCertain && hasNamesake()) || isRename || isReturnedByFactory({ module, statement })) return;
  const how = expr.kind !== "call" ? "is passed on, not called" : "makes a function that is not called here";
  warnMembersLost(
    hint,
    added,
    `\`${name}\` ${how}, so its result`,
    "call it directly, if need be in a comprehension or a function of your own",
  );
}

function narrowCall(invocation: Invocation, hint: HintSite): void {
  const additions = invocation.callee.additions.filter(({ target }) => target !== "guard");
  const [addition] = additions;
  if (!addition) return;
  const { isCertain, isAmbiguous } = invocation.callee;
  const what = `the result of \`${addition.name}\``;
  if (isAmbiguous) return warnMembersLost(hint, addition.added, `it is not clear which overload is called, so ${what}`);
  if (addition.target === "companion") return assumeResult(invocation, addition, hint);
  const gains = invocation.isPending ? pendingGains(addition) : addition.gains;
  if (isCertain) {
    if (!needsExpectedType(invocation, addition) && !castResult(invocation, addition, hint))
      for (const gain of gains) narrowCertain(invocation, { ...addition, ...gain }, hint);
  } else if (gains.some(({ shape }) => shape)) {
    warnMembersLost(
      hint,
      addition.added,
      `it is not clear which class's method is called, so ${what}`,
      "annotate the variable that it is called on",
    );
  } else {
    const known = knownOperands(invocation, addition);
    narrow(
      hint,
      addition,
      testsByInference({ ...invocation, callee: { ...invocation.callee, additions } }, known, hint),
    );
  }
}

/** Those of a coroutine that is awaited elsewhere. */
function pendingGains(addition: Addition): Gain[] {
  const { module, statement, signature } = addition;
  const isAsync = module.source.startsWith("async", statement.start);
  return addition.gains.map(({ conjunction }) =>
    nestedGain(isAsync ? coroutineOf(signature.result, module) : signature.result, conjunction, addition),
  );
}

/** In `return stamped(Bag())`, the declared `Bag[int]` solves the call, and has no use for a protocol. A hint would hide it. */
function needsExpectedType(invocation: Invocation, { target, added }: Addition): boolean {
  const expected =
    target === "value" && !invocation.isPending && added.every(isProtocol)
      ? expectedTypeOf(invocation.expr, invocation)
      : undefined;
  const type = expected && expand(withoutNone(expected));
  const own = typeOf(invocation.expr, invocation);
  return (
    type?.kind === "instance" &&
    !type.cls.isProtocol &&
    type.args.length > 0 &&
    !(own && isSolved(own) && invocation.statement.kind !== "return")
  );
}

function narrowCertain(invocation: Invocation, addition: Addition, hint: HintSite): void {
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
    return narrow(hint, addition, [
      ...(isGivenSelf(invocation, addition) ? testsForSelf(printer, known, added) : []),
      ...testsFor(printer, added),
      ...testsForCombined(printer, known, added, shape ? undefined : expectedTypeOf(invocation.expr, invocation)),
    ]);
  narrow(hint, addition, testsByInference({ ...invocation, callee: { ...callee, additions: [addition] } }, [], hint));
}

/** mypy cannot narrow a variable from one generated class to another, so the tests start again from the variable. */
function forgetEarlierGains(hint: HintSite, [subject, ...gained]: readonly Type[]): void {
  if (subject?.kind !== "variable" || gained.length === 0 || !gained.every(hasNoTypeVariables)) return;
  if (isSolved(subject) && ![...boundsOf(subject, hint.place), ...gained].every(isProtocol)) hint.cast(subject);
}

/** Where only a checker can work out what is added. Empty, with a warning, if it cannot be shown the arguments. */
function testsByInference(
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
