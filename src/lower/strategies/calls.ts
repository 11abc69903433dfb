// At each call of an adding function, and each `cast(T & P, x)`, checkers are made to intersect the value with `P`.
import { additionOf, type Addition } from "../../analyze/additions.ts";
import { splitArguments } from "../../analyze/callees.ts";
import { isVariable } from "../../analyze/flatten.ts";
import { argumentOfType, bindCall, inferOperands } from "../../analyze/infer.ts";
import { invocationsIn, type Invocation } from "../../analyze/invocations.ts";
import { hasVariable, holdsConjunction } from "../../analyze/occurrences.ts";
import { approximated } from "../../analyze/problem.ts";
import type { Use } from "../../analyze/uses.ts";
import { resolve } from "../../resolve/names.ts";
import { someExpr, ungrouped, type Expr } from "../../syntax/ast.ts";
import { expand } from "../../types/alias.ts";
import { describeOperands } from "../../types/describe.ts";
import { intersectionOf, isClassObject, isForm, type Type } from "../../types/model.ts";
import { returnsOf } from "../bodies.ts";
import { builtinType, guardFor, guardLike, passThrough, sameHelper, type Test } from "../helpers.ts";
import type { Lowering } from "../lowering.ts";
import { testsOnVariable } from "../narrowing.ts";
import { Speller } from "../speller.ts";
import type { Strategy } from "../strategy.ts";
import { isClosed, layersOf, unevaluated, witnessFor } from "../witness.ts";
import { adapterFor, gainOf } from "./function-decorators.ts";
import { addedBy, isNarrowedOnTheSpot, wholeConjunction } from "./results.ts";
import { isCheckedByItsCast } from "./returns.ts";

export const calls: Strategy = {
  rewrite(lowering, uses, statements) {
    if (lowering.module.isStub) return;
    for (const use of uses.toReversed())
      if (use.call && holdsConjunction(use.type, use.module, hasVariable)) narrowCast(lowering, use);
    for (const statement of lowering.survey.triggers.occursIn(lowering.module.source) ? statements : []) {
      for (const invocation of invocationsIn({ module: lowering.module, statement }, lowering.survey)) {
        const speller = new Speller(lowering, invocation, invocation.expr);
        if (invocation.isIndirect) warnOfIndirectUse(invocation, speller);
        else if (!invocation.isWhole) narrowCall(invocation, speller);
      }
    }
  },
};

function narrowCast(lowering: Lowering, use: Use): void {
  const speller = new Speller(lowering, use, use.expr);
  const value = use.call!.args.find((argument) => argument.value !== use.expr)?.value;
  // mypy would call the cast of a `T` to `T` redundant.
  if (value) lowering.edits.wrap(value, `${sameHelper(speller)}(`, ")");
  const added = isNarrowedOnTheSpot(use) ? addedBy(use) : [];
  if (added.length === 0 || isCheckedByItsCast(use)) return;
  if (isClassObject(expand(use.type)) || added.some(isClassObject))
    return lose(speller, added, "a class that is cast", MYPY_ONLY);
  passThrough(speller, use.call!, testsOnVariable(speller, wholeConjunction(use)!.variables.slice(0, 1), added));
}

const MYPY_ONLY = "use the function as a class decorator, or `cast` the instances";

function lose(
  { lowering, origin }: Speller,
  added: readonly Type[],
  what: string,
  help = "`cast` the value where those members are needed",
): void {
  lowering.warn(
    origin,
    approximated(`${what} lacks \`${describeOperands(added)}\` here; no wrong program gets through`, help),
  );
}

function warnOfIndirectUse({ callee, expr, isWhole, module, statement }: Invocation, speller: Speller): void {
  const addition = callee.additions[0]!;
  const syntax = module.source.syntaxOf(statement);
  const isRename =
    syntax.kind === "assignment" &&
    !syntax.annotation &&
    syntax.value === expr &&
    expr.kind !== "call" &&
    resolve(syntax.targets[0]!, { module, statement: statement.parent!.body![statement.index + 1] ?? statement })
      .kind === "definition" &&
    callee.receiver === undefined;
  const around = additionOf({ module, statement: module.scopeAround(statement).owner });
  const isReturnedByFactory = around?.isFactory && returnsOf(around).some(({ value }) => ungrouped(value) === expr);
  if (!callee.isCertain || isWhole || isRename || isReturnedByFactory) return;
  const how =
    expr.kind === "call"
      ? addition.isAwaited
        ? "is not awaited on the spot"
        : "is not applied on the spot"
      : "is passed on, not called";
  lose(
    speller,
    addition.added,
    `\`${addition.name}\` ${how}, so its result`,
    "call it directly, if need be in a `lambda` or a comprehension",
  );
}

function narrowCall(invocation: Invocation, speller: Speller): void {
  const { expr, args, isPrinted } = invocation;
  const callee = {
    ...invocation.callee,
    additions: invocation.callee.additions.filter(({ target }) => target !== "guard"),
  };
  const [addition] = callee.additions;
  if (!addition) return;
  const what = `the result of \`${addition.name}\``;
  if (isPrinted)
    return lose(speller, addition.added, `\`{...=}\` prints its own text and cannot be rewritten, so ${what}`);

  const given = callee.isCertain ? givenValue(invocation, addition) : undefined;
  const known =
    isForm(addition.subject, "Self") && callee.receiver
      ? inferOperands(callee.receiver, invocation)
      : given
        ? inferOperands(given, invocation)
        : [];
  const isOfVariable = known.some(isVariable);
  if (callee.isCertain && addition.target === "class") {
    lose(speller, addition.added, `mypy cannot intersect a class object, so for mypy ${what}`, MYPY_ONLY);
    return addition.added.every(isClosed)
      ? passThrough(speller, expr, [guardFor(speller, builtinType(speller, "type", intersectionOf(addition.added)))])
      : undefined;
  }
  if (callee.isCertain && !isOfVariable && isFunction(given, addition, invocation)) {
    const gain = gainOf(speller, callee, args);
    const earlier = known.filter((type) => type.kind === "instance" && type.cls.isProtocol && isClosed(type));
    if (!gain) return lose(speller, addition.added, what);
    return speller.lowering.edits.wrap(expr, `${adapterFor(speller, [{ operands: earlier }, gain], false)}(`, ")");
  }
  if (callee.isCertain && layersOf(addition).every(isClosed)) {
    const tests = isOfVariable
      ? testsOnVariable(speller, known, addition.added, addition.otherwise)
      : layersOf(addition).map((layer) => guardFor(speller, layer));
    return passThrough(speller, expr, tests);
  }
  const tests = witnessedTests({ ...invocation, callee }, speller);
  if (tests) passThrough(speller, expr, tests);
  else lose(speller, addition.added, `the arguments are unpacked, or cannot be repeated for the checker, so ${what}`);
}

/** The argument whose type the result keeps. */
function givenValue(invocation: Invocation, addition: Addition): Expr | undefined {
  const bound = bindCall(addition.signature, splitArguments(invocation.callee, invocation.args).args);
  return invocation.given ?? (bound && argumentOfType(addition.subject, bound, addition));
}

/** mypy cannot intersect a function with a protocol, so these take the way of a decorator. */
function isFunction(given: Expr | undefined, { subject }: Addition, place: Invocation): boolean {
  const meaning = given && resolve(given, place);
  const bound = subject.kind === "variable" && subject.variable.limits.bound;
  const isInstance =
    given && inferOperands(given, place).some((type) => type.kind === "instance" && !type.cls.isProtocol);
  return (
    given?.kind === "lambda" ||
    (meaning?.kind === "definition" && meaning.binding.kind === "function") ||
    (Boolean(bound && isForm(expand(bound), "Callable")) && !isInstance)
  );
}

function witnessedTests({ callee, args, module, statement }: Invocation, speller: Speller): Test[] | undefined {
  // The tests stand in a comprehension, which cannot see the names of a class body.
  const scope = module.scopeAround(statement);
  const isHidden = (expr: Expr) =>
    someExpr(expr, (part) => part.kind === "name" && scope.bindingsOf(part.id).length > 0);
  if (scope.kind === "class" && [callee.receiver ?? [], args.map(({ value }) => value)].flat().some(isHidden))
    return undefined;
  const depth = Math.max(...callee.additions.map((addition) => layersOf(addition).length));
  const witnesses = Array.from({ length: depth }, (_, index) =>
    witnessFor(speller, callee, args, (addition) =>
      addition.target === "value" ? layersOf(addition)[index] : undefined,
    ),
  );
  return witnesses.every((witness) => witness !== undefined)
    ? witnesses.map((witness) => guardLike(speller, unevaluated(speller, witness)))
    : undefined;
}
