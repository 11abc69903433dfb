// A parameter `x: T & P` is declared as a protocol, so the body is told that `x` is a `T` and a `P`.
import type { Conjunction } from "../../analyze/meaning/conjunction.ts";
import { approximated } from "../../analyze/meaning/problem.ts";
import { classAround, signatureSites } from "../../analyze/signatures/binders.ts";
import { beyondBound } from "../../analyze/signatures/bounds.ts";
import { openStateOf } from "../../analyze/signatures/builders.ts";
import { conjunctionOf, hasVariable } from "../../analyze/signatures/occurrences.ts";
import type { TypeSite } from "../../analyze/signatures/type-sites.ts";
import { dottedName } from "../../syntax/ast.ts";
import { describe, describeOperands } from "../../types/describe.ts";
import { areEqual, keyOf } from "../../types/equality.ts";
import { ELLIPSIS, hasNoTypeVariables, mapType, variablesIn, variableType, type Type } from "../../types/model.ts";
import { COVARIANT, TypeVariable } from "../../types/variable.ts";
import { varianceOfArguments } from "../../types/variance.ts";
import { withDefaults } from "../generate/structural.ts";
import { builtinType, castTo, defineHelper } from "../print/helpers.ts";
import type { Lowering } from "../print/lowering.ts";
import { declareVariables } from "../print/type-parameters.ts";
import { atTop, TypePrinter } from "../print/type-printer.ts";
import { isAcceptable } from "../typevars/parameters.ts";
import { receiverOf } from "../typevars/receivers.ts";
import { bodyMentions, firstStatementOf, insertTypeCheckingBlock } from "./bodies.ts";
import { testsFor } from "./narrowing.ts";
import type { HintPass } from "./pass.ts";
import { passingThrough, passThrough, retypeHelper } from "./runtime-helpers.ts";
import { escapesOf } from "./variable-escapes.ts";

export const parameterBodies: HintPass = (lowering, sites) => {
  for (const site of lowering.module.isStub ? [] : sites) {
    const accepted =
      site.parameter && site.parameter.kind !== "kwargs" && !hasNoTypeVariables(site.type)
        ? acceptedIn(site.type, site, lowering)
        : [];
    const [first] = accepted;
    if (!first || receiverOf(site) || !bodyMentions(site, site.parameter!.name)) continue;
    const { variables, protocols } = first.conjunction;
    if (accepted.length === 1 && protocols.every(hasNoTypeVariables)) retype(lowering, site, first);
    else if (conjunctionOf(site.type, site.module) && site.parameter!.kind !== "args")
      convertMentions(lowering, site, first.conjunction);
    else lowering.warn(site.expr, onlyProtocols(describe(variables[0]!), describeOperands(protocols)));
  }
};

const onlyProtocols = (variable: string, protocols: string) =>
  approximated(
    `callers are checked exactly, but in the body these values are only \`${protocols}\`, not \`${variable}\``,
    `\`cast\` a value to \`${variable}\` where that is needed`,
  );

interface Accepted {
  part: Type;
  conjunction: Conjunction;
}

/** The parts of a parameter's type that `print` has made a protocol of. */
function acceptedIn(type: Type, site: TypeSite, lowering: Lowering): Accepted[] {
  const conjunction = conjunctionOf(type, site.module);
  if (!conjunction)
    return type.args.flatMap((part, index) =>
      varianceOfArguments(type)[index] === COVARIANT ? acceptedIn(part, site, lowering) : [],
    );
  if (!hasVariable(conjunction) || !isAcceptable(conjunction)) return [];
  const subject = conjunction.variables[0]!;
  const isState = subject.kind === "variable" && openStateOf(subject.variable, site, lowering.project.builders);
  return isState || beyondBound(conjunction.protocols, subject, site).length === 0 ? [] : [{ part: type, conjunction }];
}

function retype(lowering: Lowering, site: TypeSite, { part, conjunction: { variables, protocols } }: Accepted): void {
  const { name, kind } = site.parameter!;
  const printer = new TypePrinter(lowering, firstStatementOf(site), site.expr);
  const [before, after] = passingThrough(printer, testsFor(printer, protocols, variables));
  const one = before + castTo(printer, printer.inString(variables[0]!), "...") + after;
  const declared = kind === "args" ? builtinType(printer, "tuple", site.type, ELLIPSIS) : site.type;
  const like = declared === part ? one : shapedLike(declared, part, one, printer);
  insertTypeCheckingBlock(printer, lowering.layout.startOf(site.statement), [
    `assert ${retypeHelper(printer)}(${name}, ${like})`,
  ]);
  if (declared === part) restoreForSiblings(lowering, site);
}

/** mypy does not take a narrowed variable for the protocol, so it is cast back where another method wants that. */
function restoreForSiblings(lowering: Lowering, site: TypeSite): void {
  const cls = classAround(site);
  for (const { value, call, ...place } of cls ? escapesOf(site, site.parameter!.name) : []) {
    const callee =
      call?.callee.kind === "attribute" && dottedName(call.callee.object)?.join() === "self"
        ? call.callee.name
        : undefined;
    const definitions = callee === undefined ? [] : cls!.body!.bindingsOf(callee);
    const wantsIt = (other: TypeSite) =>
      other.parameter && areEqual(other.type, site.type) && acceptedIn(other.type, other, lowering).length > 0;
    const position = call?.args.findIndex((argument) => argument.value === value) ?? 0;
    const isThat = (other: TypeSite) =>
      (call!.args[position]!.keyword ?? parameterAt(other, position + 1)) === other.parameter!.name;
    if (!definitions.flatMap(signatureSites).some((other) => wantsIt(other) && isThat(other))) continue;
    const printer = new TypePrinter(lowering, place, value);
    lowering.edits.wrap(value, `${printer.typing("cast")}(${printer.inString(site.type, atTop("parameter"))}, `, ")");
  }
}

function parameterAt({ module, statement }: TypeSite, index: number): string | undefined {
  const syntax = module.source.syntaxOf(statement);
  return syntax.kind === "function" ? syntax.parameters[index]?.name : undefined;
}

/** An expression of the `declared` type, with the type of `value` in the place of `part`. */
function shapedLike(declared: Type, part: Type, value: string, user: TypePrinter): string {
  const item = variableType(new TypeVariable("Item", "TypeVar"));
  const shape = mapType(declared, (inner) => (inner === part ? item : undefined));
  const [, ...others] = variablesIn([item, shape])
    .filter(({ kind }) => kind === "TypeVar")
    .map(variableType);
  const name = defineHelper(user, {
    key: `shape ${keyOf(declared)}`,
    stem: "_holding",
    mentions: [shape],
    write(name, printer, point) {
      const own = printer.derive({ variables: declareVariables(printer, variablesIn([item, shape])).names });
      const parameters = [item, ...others].map((type, index) => `_${index + 1}: ${own.print(type)}`);
      return user.lowering.definitions.forCheckers(point, [
        `def ${name}(${parameters.join(", ")}) -> ${own.forward(shape)}: ...`,
      ]);
    },
  });
  return `${name}(${[value, ...others.map((type) => castTo(user, user.inString(type), "..."))].join(", ")})`;
}

/** mypy has no type for a `T` that is a generic protocol too, so the parameter becomes a `T` where it is handed on. */
function convertMentions(lowering: Lowering, site: TypeSite, { variables, protocols }: Conjunction): void {
  const unapplied = protocols.map((type) => (hasNoTypeVariables(type) ? type : withDefaults({ ...type, args: [] })));
  for (const { value, isPassed, ...place } of escapesOf(site, site.parameter!.name)) {
    const printer = new TypePrinter(lowering, place, value);
    lowering.edits.wrap(value, `${printer.typing("cast")}(${printer.inString(variables[0]!)}, `, ")");
    // A function may want it as the protocol.
    if (isPassed) passThrough(printer, value, testsFor(printer, unapplied, variables));
  }
}
