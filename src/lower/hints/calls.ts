// At each call of an adding function, and each `cast(T & P, x)`, checkers are made to intersect the value with `P`.
import { argumentOfType, bindCall, inferOperands } from "../../analyze/inference/infer.ts";
import { isProtocol, isTypedDict, isVariable } from "../../analyze/meaning/flatten.ts";
import { isFinal } from "../../analyze/meaning/inhabited.ts";
import { normalize } from "../../analyze/meaning/normalize.ts";
import { approximated } from "../../analyze/meaning/problem.ts";
import { additionOf, type Addition } from "../../analyze/signatures/additions.ts";
import { classAround } from "../../analyze/signatures/binders.ts";
import { hasVariable, holdsConjunction } from "../../analyze/signatures/occurrences.ts";
import type { TypeSite } from "../../analyze/signatures/type-sites.ts";
import { alreadyTypedIn } from "../../analyze/values/already-typed-returns.ts";
import { splitArguments } from "../../analyze/values/callees.ts";
import { invocationsIn, type Invocation } from "../../analyze/values/invocations.ts";
import type { Place } from "../../resolve/module.ts";
import { resolve } from "../../resolve/names.ts";
import { someExpr, type Expr } from "../../syntax/ast.ts";
import { expand } from "../../types/alias.ts";
import { describeOperands, quoted } from "../../types/describe.ts";
import { form, hasNoTypeVariables, isClassObject, isForm, type Type } from "../../types/model.ts";
import { isSubtype } from "../../types/subtype.ts";
import { inferenceCall, unevaluated } from "../generate/inference-helper.ts";
import { builtinType } from "../print/helpers.ts";
import type { Lowering } from "../print/lowering.ts";
import { atTop, TypePrinter } from "../print/type-printer.ts";
import { addedBy, isNarrowedOnTheSpot, wholeConjunction } from "../typevars/results.ts";
import { adapterFor, gainOf } from "./adapters.ts";
import { layersOf, skipOtherUnionMembers, testsFor, testsForWritten } from "./narrowing.ts";
import type { HintPass } from "./pass.ts";
import { guardLike, passThrough, sameHelper, type Test } from "./runtime-helpers.ts";

export const calls: HintPass = (lowering, sites, statements) => {
  const { module, project } = lowering;
  if (module.isStub) return;
  for (const site of sites.toReversed())
    if (site.call && holdsConjunction(site.type, module, hasVariable)) narrowCast(lowering, site);
  for (const statement of project.trackedNames.occursIn(module.source) ? statements : []) {
    const alreadyTyped = alreadyTypedIn({ module, statement }, project);
    for (const invocation of invocationsIn({ module, statement }, project)) {
      if (invocation.isWhole || alreadyTyped.includes(invocation.expr)) continue;
      const printer = new TypePrinter(lowering, invocation, invocation.expr);
      if (invocation.isIndirect) warnOfIndirectUse(invocation, printer);
      else narrowCall(invocation, printer);
    }
  }
};

const CAST_IT = "`cast` the value where those members are needed";
const DECORATE_IT = "use the function as a class decorator, or `cast` the instances";

function warnMembersLost(
  { lowering, origin }: TypePrinter,
  added: readonly Type[],
  what: string,
  help = CAST_IT,
): void {
  const message = `${what} lacks \`${describeOperands(added)}\` here; no wrong program gets through`;
  lowering.warn(origin, approximated(message, help));
}

function narrowCast(lowering: Lowering, site: TypeSite): void {
  const printer = new TypePrinter(lowering, site, site.expr);
  const value = site.call!.args.find((argument) => argument.value !== site.expr)?.value;
  // mypy would call the cast of a `T` to `T` redundant.
  if (value) lowering.edits.wrap(value, `${sameHelper(printer)}(`, ")");
  const added = isNarrowedOnTheSpot(site) ? addedBy(site) : [];
  if (added.length === 0 || alreadyTypedIn(site, lowering.project).includes(site.call!) || isReturnedByFactory(site))
    return;
  if (isClassObject(expand(site.type)) || added.some(isClassObject))
    warnMembersLost(printer, added, "a class that is cast", DECORATE_IT);
  else narrowVariable(printer, site.call!, added, wholeConjunction(site)!.variables.slice(0, 1));
}

function narrowVariable(
  printer: TypePrinter,
  expr: Expr,
  added: readonly Type[],
  known: Type[],
  otherwise: Type[] = [],
): void {
  const [closed, open] = [added.filter(hasNoTypeVariables), added.filter((type) => !hasNoTypeVariables(type))];
  if (open.length > 0)
    warnMembersLost(printer, open, "mypy cannot intersect a type variable with a generic type, so the value");
  if (closed.length > 0)
    passThrough(printer, expr, skipOtherUnionMembers(printer, otherwise, testsFor(printer, closed, known)));
}

/** What a factory returns is checked in returns.ts. */
const isReturnedByFactory = ({ module, statement }: Place): boolean =>
  statement.kind === "return" &&
  additionOf({ module, statement: module.scopeAround(statement).owner })?.isFactory === true;

function warnOfIndirectUse({ callee, expr, module, statement }: Invocation, printer: TypePrinter): void {
  const { name, added, isAwaited } = callee.additions[0]!;
  const syntax = module.source.syntaxOf(statement);
  const isAssigned = syntax.kind === "assignment" && !syntax.annotation && syntax.value === expr;
  // Names are followed through `other = adding`.
  const isRename = isAssigned && expr.kind !== "call" && !callee.receiver && syntax.targets[0]!.kind === "name";
  if (!callee.isCertain || isRename || isReturnedByFactory({ module, statement })) return;
  const how =
    expr.kind !== "call" ? "is passed on, not called" : `is not ${isAwaited ? "awaited" : "applied"} on the spot`;
  warnMembersLost(
    printer,
    added,
    `\`${name}\` ${how}, so its result`,
    "call it directly, if need be in a comprehension or a function of your own",
  );
}

function narrowCall(invocation: Invocation, printer: TypePrinter): void {
  const additions = invocation.callee.additions.filter(({ target }) => target !== "guard");
  const [addition] = additions;
  if (!addition) return;
  const what = `the result of \`${addition.name}\``;
  if (invocation.isPrinted)
    return warnMembersLost(
      printer,
      addition.added,
      `\`{...=}\` prints its own text and cannot be rewritten, so ${what}`,
    );
  if (invocation.callee.isAmbiguous)
    return warnMembersLost(printer, addition.added, `it is not clear which overload is called, so ${what}`);
  // The name that a default needs would become an attribute of the class.
  if (invocation.statement.kind === "def" && classAround(invocation))
    return warnMembersLost(printer, addition.added, `in the default of a method, ${what}`);
  if (invocation.callee.isCertain && narrowDirectly(invocation, addition, printer)) return;
  const tests = inferredTests({ ...invocation, callee: { ...invocation.callee, additions } }, printer);
  if (tests) passThrough(printer, invocation.expr, skipOtherUnionMembers(printer, addition.otherwise, tests));
  else
    warnMembersLost(
      printer,
      addition.added,
      `the arguments are unpacked, or cannot be repeated for the checker, so ${what}`,
    );
}

/** Returns false where only a checker can work out what is added. */
function narrowDirectly(invocation: Invocation, addition: Addition, printer: TypePrinter): boolean {
  const { expr, callee, args } = invocation;
  const { added, otherwise } = addition;
  const what = `the result of \`${addition.name}\``;
  const given = givenValue(invocation, addition);
  const known = given ? inferOperands(given, invocation) : [];
  const final = known.find((type) => isFinal(type) && added.some((operand) => isSubtype(type, operand) === false));
  if (addition.target === "class" || known.some(isTypedDict)) {
    castResult(invocation, addition, printer);
  } else if (final) {
    // Narrowing would leave no value, and checkers would accept anything of it.
    warnMembersLost(printer, added, `${quoted(final)} is final, so ${what}`);
  } else if (known.some(isVariable)) {
    const solved = added.every(hasNoTypeVariables)
      ? []
      : inferOperands(expr, invocation).filter((type) => !isVariable(type));
    narrowVariable(printer, expr, solved.length > 0 && !added.some(isVariable) ? solved : added, known, otherwise);
  } else if (isFunction(given, known, addition, invocation)) {
    const gain = gainOf(printer, callee, args);
    const earlier = {
      operands: known.filter((type) => type.kind === "instance" && isProtocol(type) && hasNoTypeVariables(type)),
    };
    if (gain) printer.lowering.edits.wrap(expr, `${adapterFor(printer, [earlier, gain], "function")}(`, ")");
    else warnMembersLost(printer, added, what);
  } else if (added.every(hasNoTypeVariables)) {
    const tests = [...testsForWritten(printer, known, added), ...testsFor(printer, added)];
    passThrough(printer, expr, skipOtherUnionMembers(printer, otherwise, tests));
  } else return false;
  return true;
}

/** mypy can narrow neither a class object nor a TypedDict, so these need their whole type to be known here. */
function castResult(invocation: Invocation, { name, added, target }: Addition, printer: TypePrinter): void {
  const { expr, module } = invocation;
  const all = inferOperands(expr, invocation);
  const whole = form("Intersection", all);
  const isKnown = all.length > 0 && hasNoTypeVariables(whole) && normalize(whole, module).findings.length === 0;
  if (!isKnown)
    return warnMembersLost(
      printer,
      added,
      `the type of the argument is not evident, so the result of \`${name}\``,
      target === "class" ? DECORATE_IT : CAST_IT,
    );
  const type = printer.inString(target === "class" ? builtinType(printer, "type", whole) : whole, atTop("singleClass"));
  printer.lowering.edits.wrap(expr, `${printer.typing("cast")}(${type}, ${sameHelper(printer)}(`, "))");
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

function inferredTests({ callee, args, module, statement }: Invocation, printer: TypePrinter): Test[] | undefined {
  // The tests stand in a comprehension, which cannot see the names of a class body.
  const scope = module.scopeAround(statement);
  const isHidden = (expr: Expr) =>
    someExpr(expr, (part) => part.kind === "name" && scope.bindingsOf(part.id).length > 0);
  if (scope.kind === "class" && [callee.receiver ?? [], args.map(({ value }) => value)].flat().some(isHidden))
    return undefined;
  const layer = (index: number) => (addition: Addition) =>
    addition.target === "value" ? layersOf(addition.added)[index] : undefined;
  const depth = Math.max(...callee.additions.map(({ added }) => layersOf(added).length));
  const inferenceCalls = Array.from({ length: depth }, (_, index) =>
    inferenceCall(printer, callee, args, layer(index)),
  );
  if (!inferenceCalls.every((inferred) => inferred !== undefined)) return undefined;
  return inferenceCalls.map((inferred) => guardLike(printer, unevaluated(printer, inferred)));
}
