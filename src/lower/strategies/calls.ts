// At each call of an adding function, and each `cast(T & P, x)`, checkers are made to intersect the value with `P`.
import { additionOf, type Addition } from "../../analyze/additions.ts";
import { classAround } from "../../analyze/binders.ts";
import { splitArguments } from "../../analyze/callees.ts";
import { isProtocol, isTypedDict, isVariable } from "../../analyze/flatten.ts";
import { argumentOfType, bindCall, inferOperands } from "../../analyze/infer.ts";
import { isFinal } from "../../analyze/inhabited.ts";
import { invocationsIn, type Invocation } from "../../analyze/invocations.ts";
import { normalize } from "../../analyze/normalize.ts";
import { hasVariable, holdsConjunction } from "../../analyze/occurrences.ts";
import { approximated } from "../../analyze/problem.ts";
import { provenIn } from "../../analyze/proofs.ts";
import type { Use } from "../../analyze/uses.ts";
import type { Place } from "../../resolve/module.ts";
import { resolve } from "../../resolve/names.ts";
import { someExpr, type Expr } from "../../syntax/ast.ts";
import { expand } from "../../types/alias.ts";
import { describeOperands, quoted } from "../../types/describe.ts";
import { form, isClassObject, isClosed, isForm, type Type } from "../../types/model.ts";
import { isSubtype } from "../../types/subtype.ts";
import { adapterFor, gainOf } from "../adapters.ts";
import { builtinType, guardLike, passThrough, sameHelper, type Test } from "../helpers.ts";
import type { Lowering } from "../lowering.ts";
import { layersOf, testsFor, testsForWritten, unless } from "../narrowing.ts";
import { atTop, Speller } from "../speller.ts";
import type { Strategy } from "../strategy.ts";
import { unevaluated, witnessFor } from "../witness.ts";
import { addedBy, isNarrowedOnTheSpot, wholeConjunction } from "./results.ts";

export const calls: Strategy = {
  rewrite(lowering, uses, statements) {
    const { module, survey } = lowering;
    if (module.isStub) return;
    for (const use of uses.toReversed())
      if (use.call && holdsConjunction(use.type, module, hasVariable)) narrowCast(lowering, use);
    for (const statement of survey.triggers.occursIn(module.source) ? statements : []) {
      const proven = provenIn({ module, statement }, survey);
      for (const invocation of invocationsIn({ module, statement }, survey)) {
        if (invocation.isWhole || proven.includes(invocation.expr)) continue;
        const speller = new Speller(lowering, invocation, invocation.expr);
        if (invocation.isIndirect) warnOfIndirectUse(invocation, speller);
        else narrowCall(invocation, speller);
      }
    }
  },
};

const CAST_IT = "`cast` the value where those members are needed";
const DECORATE_IT = "use the function as a class decorator, or `cast` the instances";

function lose({ lowering, origin }: Speller, added: readonly Type[], what: string, help = CAST_IT): void {
  const message = `${what} lacks \`${describeOperands(added)}\` here; no wrong program gets through`;
  lowering.warn(origin, approximated(message, help));
}

function narrowCast(lowering: Lowering, use: Use): void {
  const speller = new Speller(lowering, use, use.expr);
  const value = use.call!.args.find((argument) => argument.value !== use.expr)?.value;
  // mypy would call the cast of a `T` to `T` redundant.
  if (value) lowering.edits.wrap(value, `${sameHelper(speller)}(`, ")");
  const added = isNarrowedOnTheSpot(use) ? addedBy(use) : [];
  if (added.length === 0 || provenIn(use, lowering.survey).includes(use.call!) || isReturnedByFactory(use)) return;
  if (isClassObject(expand(use.type)) || added.some(isClassObject))
    lose(speller, added, "a class that is cast", DECORATE_IT);
  else narrowVariable(speller, use.call!, added, wholeConjunction(use)!.variables.slice(0, 1));
}

function narrowVariable(
  speller: Speller,
  expr: Expr,
  added: readonly Type[],
  known: Type[],
  otherwise: Type[] = [],
): void {
  const [closed, open] = [added.filter(isClosed), added.filter((type) => !isClosed(type))];
  if (open.length > 0) lose(speller, open, "mypy cannot intersect a type variable with a generic type, so the value");
  if (closed.length > 0) passThrough(speller, expr, unless(speller, otherwise, testsFor(speller, closed, known)));
}

/** What a factory returns is checked in returns.ts. */
const isReturnedByFactory = ({ module, statement }: Place): boolean =>
  statement.kind === "return" &&
  additionOf({ module, statement: module.scopeAround(statement).owner })?.isFactory === true;

function warnOfIndirectUse({ callee, expr, module, statement }: Invocation, speller: Speller): void {
  const { name, added, isAwaited } = callee.additions[0]!;
  const syntax = module.source.syntaxOf(statement);
  const isAssigned = syntax.kind === "assignment" && !syntax.annotation && syntax.value === expr;
  // Names are followed through `other = adding`.
  const isRename = isAssigned && expr.kind !== "call" && !callee.receiver && syntax.targets[0]!.kind === "name";
  if (!callee.isCertain || isRename || isReturnedByFactory({ module, statement })) return;
  const how =
    expr.kind !== "call" ? "is passed on, not called" : `is not ${isAwaited ? "awaited" : "applied"} on the spot`;
  lose(
    speller,
    added,
    `\`${name}\` ${how}, so its result`,
    "call it directly, if need be in a comprehension or a function of your own",
  );
}

function narrowCall(invocation: Invocation, speller: Speller): void {
  const additions = invocation.callee.additions.filter(({ target }) => target !== "guard");
  const [addition] = additions;
  if (!addition) return;
  const what = `the result of \`${addition.name}\``;
  if (invocation.isPrinted)
    return lose(speller, addition.added, `\`{...=}\` prints its own text and cannot be rewritten, so ${what}`);
  if (invocation.callee.isAmbiguous)
    return lose(speller, addition.added, `it is not clear which overload is called, so ${what}`);
  // The name that a default needs would become an attribute of the class.
  if (invocation.statement.kind === "def" && classAround(invocation))
    return lose(speller, addition.added, `in the default of a method, ${what}`);
  if (invocation.callee.isCertain && narrowDirectly(invocation, addition, speller)) return;
  const tests = witnessedTests({ ...invocation, callee: { ...invocation.callee, additions } }, speller);
  if (tests) passThrough(speller, invocation.expr, unless(speller, addition.otherwise, tests));
  else lose(speller, addition.added, `the arguments are unpacked, or cannot be repeated for the checker, so ${what}`);
}

/** Returns false where only a checker can work out what is added. */
function narrowDirectly(invocation: Invocation, addition: Addition, speller: Speller): boolean {
  const { expr, callee, args } = invocation;
  const { added, otherwise } = addition;
  const what = `the result of \`${addition.name}\``;
  const given = givenValue(invocation, addition);
  const known = given ? inferOperands(given, invocation) : [];
  const final = known.find((type) => isFinal(type) && added.some((operand) => isSubtype(type, operand) === false));
  if (addition.target === "class" || known.some(isTypedDict)) {
    castResult(invocation, addition, speller);
  } else if (final) {
    // Narrowing would leave no value, and checkers would accept anything of it.
    lose(speller, added, `${quoted(final)} is final, so ${what}`);
  } else if (known.some(isVariable)) {
    const solved = added.every(isClosed) ? [] : inferOperands(expr, invocation).filter((type) => !isVariable(type));
    narrowVariable(speller, expr, solved.length > 0 && !added.some(isVariable) ? solved : added, known, otherwise);
  } else if (isFunction(given, known, addition, invocation)) {
    const gain = gainOf(speller, callee, args);
    const earlier = {
      operands: known.filter((type) => type.kind === "instance" && isProtocol(type) && isClosed(type)),
    };
    if (gain) speller.lowering.edits.wrap(expr, `${adapterFor(speller, [earlier, gain], "function")}(`, ")");
    else lose(speller, added, what);
  } else if (added.every(isClosed)) {
    const tests = [...testsForWritten(speller, known, added), ...testsFor(speller, added)];
    passThrough(speller, expr, unless(speller, otherwise, tests));
  } else return false;
  return true;
}

/** mypy can narrow neither a class object nor a TypedDict, so these need their whole type to be known here. */
function castResult(invocation: Invocation, { name, added, target }: Addition, speller: Speller): void {
  const { expr, module } = invocation;
  const all = inferOperands(expr, invocation);
  const whole = form("Intersection", all);
  const isKnown = all.length > 0 && isClosed(whole) && normalize(whole, module).findings.length === 0;
  if (!isKnown)
    return lose(
      speller,
      added,
      `the type of the argument is not evident, so the result of \`${name}\``,
      target === "class" ? DECORATE_IT : CAST_IT,
    );
  const type = speller.inString(target === "class" ? builtinType(speller, "type", whole) : whole, atTop("value"));
  speller.lowering.edits.wrap(expr, `${speller.typing("cast")}(${type}, ${sameHelper(speller)}(`, "))");
}

/** The expression whose type the result keeps. */
function givenValue({ callee, args, given }: Invocation, addition: Addition): Expr | undefined {
  if (isForm(addition.subject, "Self")) return splitArguments(callee, args).receiver;
  const bound = bindCall(addition.signature, splitArguments(callee, args).args);
  return given ?? (bound && argumentOfType(addition.subject, bound, addition));
}

/** mypy cannot intersect a function with a protocol, so these take the way of a decorator. */
function isFunction(given: Expr | undefined, known: Type[], { subject }: Addition, place: Invocation): boolean {
  const meaning = given && resolve(given, place);
  if (given?.kind === "lambda" || (meaning?.kind === "definition" && meaning.binding.kind === "function")) return true;
  const bound = subject.kind === "variable" ? subject.variable.limits.bound : undefined;
  const isCallable = (type: Type | undefined) => type !== undefined && isForm(expand(type), "Callable");
  return known.some(isCallable) || (isCallable(bound) && known.every(isProtocol));
}

function witnessedTests({ callee, args, module, statement }: Invocation, speller: Speller): Test[] | undefined {
  // The tests stand in a comprehension, which cannot see the names of a class body.
  const scope = module.scopeAround(statement);
  const isHidden = (expr: Expr) =>
    someExpr(expr, (part) => part.kind === "name" && scope.bindingsOf(part.id).length > 0);
  if (scope.kind === "class" && [callee.receiver ?? [], args.map(({ value }) => value)].flat().some(isHidden))
    return undefined;
  const layer = (index: number) => (addition: Addition) =>
    addition.target === "value" ? layersOf(addition.added)[index] : undefined;
  const depth = Math.max(...callee.additions.map(({ added }) => layersOf(added).length));
  const witnesses = Array.from({ length: depth }, (_, index) => witnessFor(speller, callee, args, layer(index)));
  if (!witnesses.every((witness) => witness !== undefined)) return undefined;
  return witnesses.map((witness) => guardLike(speller, unevaluated(speller, witness)));
}
