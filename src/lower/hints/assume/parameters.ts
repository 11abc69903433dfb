// A parameter may be declared with a protocol, which lets values in. In the body it has the type that was written.
import { isSolved } from "../../../analyze/inference/arguments.ts";
import type { Destination } from "../../../analyze/inference/destinations.ts";
import { typeOf } from "../../../analyze/inference/infer.ts";
import { concreteOperands, operandsOf, type Conjunction } from "../../../analyze/meaning/conjunction.ts";
import { approximated } from "../../../analyze/meaning/problem.ts";
import { signatureSites } from "../../../analyze/signatures/binders.ts";
import { openStateOf } from "../../../analyze/signatures/builders.ts";
import { holdsConjunction } from "../../../analyze/signatures/contents.ts";
import { erasedInParameter } from "../../../analyze/signatures/encoding.ts";
import { holdsItem, nestedGain, type Gain } from "../../../analyze/signatures/gains.ts";
import { conjunctionOf, needsSeparateInputType } from "../../../analyze/signatures/operands.ts";
import { receiverOf, receiverTypeOf, type Receiver } from "../../../analyze/signatures/receivers.ts";
import type { TypeSite } from "../../../analyze/signatures/type-sites.ts";
import { builtinInstance } from "../../../types/declarations.ts";
import { describeOperands, quoted } from "../../../types/describe.ts";
import { areEqual } from "../../../types/equality.ts";
import {
  ELLIPSIS,
  hasNoTypeVariables,
  intersectionOf,
  isClassObject,
  variableType,
  type Type,
} from "../../../types/model.ts";
import { TypeVariable } from "../../../types/variable.ts";
import { withOnlyDefaults } from "../../generate/structural.ts";
import { castTo } from "../../print/helpers.ts";
import type { Lowering } from "../../print/lowering.ts";
import type { TypeContext } from "../../print/strategy.ts";
import { atTop, TypePrinter } from "../../print/type-printer.ts";
import { widenedBy } from "../../typevars/overrides.ts";
import { bodyMentions, firstStatementOf, insertTypeCheckingBlock } from "../bodies.ts";
import { convertToParameter } from "../demand/arguments.ts";
import { demandGains } from "../demand/demand.ts";
import { testsFor } from "../gain/narrowing.ts";
import type { HintPass } from "../pass.ts";
import { retypeHelper } from "../runtime-helpers.ts";
import { HintSite } from "../wrapping.ts";
import { retypeVariable } from "./assume.ts";
import { escapesOf } from "./variable-escapes.ts";

export const parameterBodies: HintPass = (lowering, sites) => {
  for (const site of lowering.module.isStub ? [] : sites) {
    if (!site.parameter || site.parameter.kind === "kwargs") continue;
    const receiver = receiverOf(site);
    const isState = ({ variables: [subject] }: Conjunction) =>
      subject?.kind === "variable" && openStateOf(subject.variable, site, lowering.project.builders);
    const accepted = erasedInParameter(site).filter((one) => !isState(one));
    const isWidened = widenedBy(site, lowering).length > 0;
    if (receiver) retypeReceiver(lowering, receiver);
    else if (!(accepted.length > 0 || isWidened || hasClasses(site)) || !bodyMentions(site, site.parameter.name))
      continue;
    else if (accepted.length > 0) retypeWithVariable(lowering, site, accepted);
    else castToWritten(lowering, site, isWidened ? "invariant" : "singleClass");
  }
};

const bodyPrinter = (lowering: Lowering, site: TypeSite): TypePrinter =>
  new TypePrinter(lowering, firstStatementOf(site), site.expr, { isForCheckers: true });

const inBody = ({ parameter, module }: TypeSite, type: Type): Type =>
  parameter!.kind === "args" ? builtinInstance(module, "tuple", [type, ELLIPSIS]) : type;

/** `self: Mixin & Base` is declared as a protocol that only asks for `Base`. */
const hasClasses = (site: TypeSite): boolean =>
  receiverTypeOf(site) !== undefined && holdsConjunction(site.type, site.module, needsSeparateInputType);

function castToWritten(lowering: Lowering, site: TypeSite, context: TypeContext): void {
  const { name } = site.parameter!;
  const printer = bodyPrinter(lowering, site);
  const narrowed = printer.inString(site.type, atTop(context));
  insertTypeCheckingBlock(printer, lowering.layout.startOf(site.statement), [
    `${name} = ${castTo(printer, narrowed, name)}`,
  ]);
}

/** Other parameters of the receiver's type have only its bound, like `self`. */
function retypeReceiver(lowering: Lowering, { site, subject, others, whole }: Receiver): void {
  const generic = others.filter((type) => !hasNoTypeVariables(type));
  if (generic.length > 0 && bodyMentions(site, site.parameter!.name)) warnOfErasedArguments(lowering, site, generic);
  const item = variableType(new TypeVariable("Item", "TypeVar"));
  for (const other of signatureSites(site)) {
    const isClass =
      other === site ? isClassObject(site.type) : isClassObject(other.type) && areEqual(other.type.args[0]!, subject);
    if (
      !other.parameter ||
      !(other === site || isClass || areEqual(other.type, subject)) ||
      !bodyMentions(site, other.parameter.name)
    )
      continue;
    const shape = inBody(other, isClass ? builtinInstance(site.module, "type", [item]) : item);
    const gain = { subject: { ...subject, written: undefined }, added: [...whole.args], shape, item };
    retypeVariable(bodyPrinter(lowering, site), lowering.layout.startOf(site.statement), other.parameter.name, gain);
  }
}

function retypeWithVariable(lowering: Lowering, site: TypeSite, [conjunction, ...more]: Conjunction[]): void {
  const { name, kind } = site.parameter!;
  const gain = nestedGain(inBody(site, site.type), conjunction!, site);
  if (more.length === 0 && gain.added.every(hasNoTypeVariables)) return retypeThroughout(lowering, site, gain);
  const printer = bodyPrinter(lowering, site);
  const start = lowering.layout.startOf(site.statement);
  if (conjunctionOf(site.type, site.module) && kind !== "args") {
    const concrete = castTo(printer, printer.inString(intersectionOf(gain.added)), "...");
    if (conjunction!.classes.length > 0)
      insertTypeCheckingBlock(printer, start, [`assert ${retypeHelper(printer)}(${name}, ${concrete})`]);
    return convertMentions(lowering, site, gain);
  }
  if (more.length > 0) {
    const message = `inside this function, checkers refuse these values where a ${quoted(gain.subject)} is needed; no wrong program gets through`;
    return lowering.warn(site.expr, approximated(message, "give each intersection a parameter of its own"));
  }
  retypeThroughout(lowering, site, { ...gain, added: gain.added.map(unapplied) });
  warnOfErasedArguments(lowering, site, gain.added);
}

function warnOfErasedArguments(lowering: Lowering, site: TypeSite, operands: readonly Type[]): void {
  const title = `\`${describeOperands(operands)}\``;
  const message = `inside this function, checkers do not know the type arguments of ${title}, so a wrong use of its members could get through`;
  lowering.warn(site.expr, approximated(message, `\`cast\` a value to ${title} before its members are used`));
}

/** At the top of the body, and after each assignment, whose value must fit the protocol that the name is declared as. */
function retypeThroughout(lowering: Lowering, site: TypeSite, gain: Gain): void {
  const { module } = site;
  const { name } = site.parameter!;
  const type = inBody(site, site.type);
  retypeVariable(bodyPrinter(lowering, site), lowering.layout.startOf(site.statement), name, gain);
  for (const { statement } of module.scopeIn(site.statement).bindingsOf(name).slice(1)) {
    const syntax = module.source.syntaxOf(statement);
    if (syntax.kind !== "assignment" || !syntax.value || syntax.targets.some(({ kind }) => kind !== "name")) continue;
    const destination: Destination = { module, statement, value: syntax.value, type, role: "variable" };
    if (concreteOperands(gain.conjunction).every(hasNoTypeVariables)) demandGains(lowering, destination);
    convertToParameter(new HintSite(lowering, destination, syntax.value, "destination"), type, (inner, conjunction) =>
      inner.print(intersectionOf(operandsOf(conjunction)), atTop("parameter")),
    );
    const printer = new TypePrinter(lowering, destination, site.expr, { isForCheckers: true });
    retypeVariable(
      printer,
      { block: statement.parent!, index: statement.index + 1 },
      name,
      gainOfValue(destination, gain),
    );
  }
}

/** An `Iterable` that is assigned a `list` stays a `list` to checkers. */
function gainOfValue({ value, ...place }: Destination, gain: Gain): Gain {
  const own = gain.shape === gain.item ? undefined : typeOf(value, place);
  const nested = own && isSolved(own) ? nestedGain(own, gain.conjunction, place) : undefined;
  return nested && nested.shape !== nested.item && holdsItem(nested) ? { ...nested, added: gain.added } : gain;
}

const unapplied = (type: Type): Type => (hasNoTypeVariables(type) ? type : withOnlyDefaults(type));

/** mypy has no type for a `T` that is a generic type too, so the parameter becomes a `T` where it is handed on. */
function convertMentions(lowering: Lowering, site: TypeSite, { subject, added }: Gain): void {
  for (const escape of escapesOf(site, site.parameter!.name)) {
    const hint = new HintSite(lowering, escape, escape.value);
    hint.cast(subject);
    // A function may want it as the protocol.
    if (escape.isPassed) hint.passThrough(testsFor(hint.printer, added.map(unapplied), [subject]));
  }
}
