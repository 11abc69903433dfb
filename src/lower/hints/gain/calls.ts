// At each call of an adding function, and each `cast(T & P, x)`, checkers are made to intersect the value with `P`.
import { isSolved, withoutNone } from "../../../analyze/inference/arguments.ts";
import { expectedTypeOf } from "../../../analyze/inference/destinations.ts";
import { typeOf } from "../../../analyze/inference/infer.ts";
import { coroutineOf } from "../../../analyze/inference/members.ts";
import { isProtocol } from "../../../analyze/meaning/flatten.ts";
import { additionOf, type Addition } from "../../../analyze/signatures/additions.ts";
import { holdsConjunction } from "../../../analyze/signatures/contents.ts";
import { localGainsOf, nestedGain, type Gain } from "../../../analyze/signatures/gains.ts";
import { hasVariable } from "../../../analyze/signatures/operands.ts";
import type { TypeSite } from "../../../analyze/signatures/type-sites.ts";
import { alreadyTypedIn } from "../../../analyze/values/already-typed-returns.ts";
import { knownOperands } from "../../../analyze/values/given-values.ts";
import { invocationsIn, type Invocation } from "../../../analyze/values/invocations.ts";
import { jointOperationsIn } from "../../../analyze/values/operations.ts";
import type { Place } from "../../../resolve/module.ts";
import { expand } from "../../../types/alias.ts";
import { builtinInstance } from "../../../types/declarations.ts";
import { NEVER, withArgs } from "../../../types/model.ts";
import type { Lowering } from "../../print/lowering.ts";
import type { HintPass } from "../pass.ts";
import { sameHelper } from "../runtime-helpers.ts";
import { HintSite } from "../wrapping.ts";
import { assumeResult, castJoint, castResult } from "./call-casts.ts";
import { warnMembersLost } from "./lost-members.ts";
import { narrow, narrowCertain, testsByInference, testsForVariable } from "./narrowed-results.ts";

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
      const { callee, isIndirect } = invocation;
      if (callee.additions[0]!.target === "joint") {
        if (callee.isCertain && !isIndirect) castJoint(hint);
      } else if (isIndirect) warnOfIndirectUse(invocation, hint);
      else narrowCall(invocation, hint);
    }
  }
  for (const { expr, ...place } of jointOperationsIn(module, project)) castJoint(new HintSite(lowering, place, expr));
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
  // mypy would find `gather(...)` ambiguous for a coroutine with a written `Any`. This one fits the same places.
  const args = [NEVER, builtinInstance(module, "object"), signature.result];
  const type = isAsync ? withArgs(coroutineOf(signature.result, module), args) : signature.result;
  return addition.gains.map(({ conjunction }) => nestedGain(type, conjunction, addition));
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
