// A parameter whose intersection is declared as a protocol, which lets values in, has all its operands in the body.
import { concreteOperands, type Conjunction } from "../../analyze/meaning/conjunction.ts";
import { isProtocol } from "../../analyze/meaning/flatten.ts";
import { approximated } from "../../analyze/meaning/problem.ts";
import { signatureSites } from "../../analyze/signatures/binders.ts";
import { tighteningOf } from "../../analyze/signatures/bounds.ts";
import { openStateOf } from "../../analyze/signatures/builders.ts";
import { nestedGain, type Gain } from "../../analyze/signatures/gains.ts";
import { conjunctionOf, holdsConjunction, needsSeparateInputType } from "../../analyze/signatures/occurrences.ts";
import { isProtocolAt, protocolsIn } from "../../analyze/signatures/parameter-protocols.ts";
import { receiverOf, receiverTypeOf, type Receiver } from "../../analyze/signatures/receivers.ts";
import type { TypeSite } from "../../analyze/signatures/type-sites.ts";
import { expand } from "../../types/alias.ts";
import { builtinInstance } from "../../types/declarations.ts";
import { describeOperands, quoted } from "../../types/describe.ts";
import { areEqual } from "../../types/equality.ts";
import {
  ELLIPSIS,
  hasNoTypeVariables,
  intersectionOf,
  isClassObject,
  isIntersection,
  mapType,
  variablesIn,
  variableType,
  type Type,
} from "../../types/model.ts";
import { TypeVariable } from "../../types/variable.ts";
import { withDefaults } from "../generate/structural.ts";
import { castTo } from "../print/helpers.ts";
import type { Lowering } from "../print/lowering.ts";
import { atTop, TypePrinter } from "../print/type-printer.ts";
import { bodyMentions, firstStatementOf, insertTypeCheckingBlock } from "./bodies.ts";
import { retypeVariable, testsFor } from "./narrowing.ts";
import type { HintPass } from "./pass.ts";
import { escapesOf } from "./variable-escapes.ts";
import { HintSite } from "./wrapping.ts";

export const parameterBodies: HintPass = (lowering, sites) => {
  for (const site of lowering.module.isStub ? [] : sites) {
    if (!site.parameter || site.parameter.kind === "kwargs") continue;
    const receiver = receiverOf(site);
    const isState = ({ variables: [subject] }: Conjunction) =>
      subject?.kind === "variable" && openStateOf(subject.variable, site, lowering.project.builders);
    const accepted = protocolsIn(site).filter((one) => !isState(one));
    if (!(receiver || accepted.length > 0 || hasClasses(site))) continue;
    if (receiver) retypeReceiver(lowering, receiver);
    else if (!bodyMentions(site, site.parameter.name)) continue;
    else if (accepted.length > 0) retypeWithVariable(lowering, site, accepted);
    else castToOperands(lowering, site, site.type);
  }
};

const bodyPrinter = (lowering: Lowering, site: TypeSite): TypePrinter =>
  new TypePrinter(lowering, firstStatementOf(site), site.expr);

const inBody = ({ parameter, module }: TypeSite, type: Type): Type =>
  parameter!.kind === "args" ? builtinInstance(module, "tuple", [type, ELLIPSIS]) : type;

function hasClasses(site: TypeSite): boolean {
  const isErased = (variable: TypeVariable) => {
    const tightening = tighteningOf(variable, site);
    return (
      tightening?.isErased &&
      tightening.extras.length > 0 &&
      (variable.limits.bound || !tightening.extras.every(isProtocol))
    );
  };
  return holdsConjunction(site.type, site.module, needsSeparateInputType) || variablesIn([site.type]).some(isErased);
}

function castToOperands(lowering: Lowering, site: TypeSite, type: Type): void {
  const { name } = site.parameter!;
  const printer = bodyPrinter(lowering, site);
  const isReceiver = receiverTypeOf(site) !== undefined;
  const narrowed = printer.inString(inBody(site, type), atTop(isReceiver ? "singleClass" : "cast"));
  if (isReceiver || type !== site.type || narrowed !== printer.inString(inBody(site, type), atTop("parameter")))
    insertTypeCheckingBlock(printer, lowering.layout.startOf(site.statement), [
      `${name} = ${castTo(printer, narrowed, name)}`,
    ]);
}

/** Other parameters of the receiver's type have only its bound, like `self`. */
function retypeReceiver(lowering: Lowering, { site, subject, whole }: Receiver): void {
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
  if (more.length === 0 && gain.added.every(hasNoTypeVariables))
    return retypeVariable(bodyPrinter(lowering, site), lowering.layout.startOf(site.statement), name, gain);
  const withoutVariable = (part: Type) => {
    const inner = isIntersection(expand(part)) ? conjunctionOf(part, site.module) : undefined;
    return inner && isProtocolAt(inner, site) ? intersectionOf(concreteOperands(inner)) : undefined;
  };
  if ([conjunction!, ...more].some(({ classes }) => classes.length > 0))
    castToOperands(lowering, site, mapType(site.type, withoutVariable));
  if (conjunctionOf(site.type, site.module) && kind !== "args") return convertMentions(lowering, site, gain);
  const [variable, others] = [quoted(gain.subject), describeOperands(gain.added)];
  const message = `callers are checked exactly, but in the body these values are only \`${others}\`, not ${variable}`;
  lowering.warn(site.expr, approximated(message, `\`cast\` a value to ${variable} where that is needed`));
}

/** mypy has no type for a `T` that is a generic type too, so the parameter becomes a `T` where it is handed on. */
function convertMentions(lowering: Lowering, site: TypeSite, { subject, added }: Gain): void {
  const unapplied = added.map((type) => (hasNoTypeVariables(type) ? type : withDefaults({ ...type, args: [] })));
  for (const escape of escapesOf(site, site.parameter!.name)) {
    const hint = new HintSite(lowering, escape, escape.value);
    hint.cast(subject);
    // A function may want it as the protocol.
    if (escape.isPassed) hint.passThrough(testsFor(hint.printer, unapplied, [subject]));
  }
}
