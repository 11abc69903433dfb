// A value that fits an intersection need not be of the one type that stands for it. So where it goes into a result, a
// variable, an attribute or a parameter, it is checked against the operands, and then given that type.
import { isSolved, withoutNone } from "../../analyze/inference/arguments.ts";
import { mayBeNarrowed } from "../../analyze/inference/class-tests.ts";
import {
  destinationsIn,
  destinationsNamed,
  displaysJoinedIn,
  partsOfValue,
  type Destination,
} from "../../analyze/inference/destinations.ts";
import { typeOf } from "../../analyze/inference/infer.ts";
import { declaredTypeOf } from "../../analyze/inference/variable-types.ts";
import { concreteOperands } from "../../analyze/meaning/conjunction.ts";
import { isProtocol, isVariable } from "../../analyze/meaning/flatten.ts";
import { companionOf, companionsOf } from "../../analyze/signatures/bounds.ts";
import { intersectionFor, type Companion } from "../../analyze/signatures/class-variables.ts";
import { boundsOf } from "../../analyze/signatures/gains.ts";
import {
  asOperands,
  conjunctionOf,
  conjunctionsIn,
  hasVariable,
  holdsConjunction,
  passesContextOn,
  splitByVariance,
} from "../../analyze/signatures/occurrences.ts";
import { canBeProtocol, isProtocolAt } from "../../analyze/signatures/parameter-protocols.ts";
import type { TypeSite } from "../../analyze/signatures/type-sites.ts";
import type { Place } from "../../resolve/module.ts";
import { visibleBindings } from "../../resolve/names.ts";
import { dottedName, isConstant, type Expr } from "../../syntax/ast.ts";
import { descendantsOf, type Statement } from "../../syntax/statement.ts";
import { expand } from "../../types/alias.ts";
import { areEqual, unionMembers } from "../../types/equality.ts";
import {
  hasNoTypeVariables,
  intersectionOf,
  isClass,
  isClassObject,
  isIntersection,
  mapType,
  someType,
  unionOf,
  variablesIn,
  variableType,
  withArgs,
  type Type,
} from "../../types/model.ts";
import type { TypeVariable } from "../../types/variable.ts";
import { printParameterProtocol } from "../generate/parameter-protocol.ts";
import { castTo } from "../print/helpers.ts";
import type { Lowering } from "../print/lowering.ts";
import { isNameable } from "../print/references.ts";
import { atTop, type TypePrinter } from "../print/type-printer.ts";
import { classesWithCompanions } from "../typevars/companions.ts";
import type { HintPass } from "./pass.ts";
import { converterFor, demandFor, sameHelper } from "./runtime-helpers.ts";
import { HintSite } from "./wrapping.ts";

export const conversions: HintPass = (lowering, sites) => {
  const { module, project } = lowering;
  if (module.isStub) return;
  const mentioning = project.trackedNames.statementsIn(module).filter((statement) => statement.kind !== "import");
  const filling = new Set([
    ...sites.flatMap(statementsThatFill),
    ...classesWithCompanions(lowering, sites).flatMap(({ binding }) => descendantsOf(binding.statement)),
  ]);
  for (const statement of [...new Set([...mentioning, ...filling])].sort((a, b) => a.start - b.start)) {
    // In a class body the value may be a field's description, such as `field(...)`.
    const isField = ({ role }: Destination) => role !== "parameter" && module.scopeAround(statement).kind === "class";
    const place = { module, statement };
    const destinations = filling.has(statement) ? destinationsIn(place) : destinationsNamed(project, place);
    for (const destination of destinations) if (!isField(destination)) convert(lowering, destination);
  }
};

function convert(lowering: Lowering, destination: Destination): void {
  const { value, type, module } = destination;
  if (isConstant(value, "None") || isConstant(value, "...")) return;

  if (isGivenToProtocol(destination)) return convertForProtocol(lowering, destination);
  const companions = variablesIn([type]).flatMap((variable) => companionsOf(variable, destination));
  if (!isSolved(type) || companions.length === 0) return;
  const parts =
    conjunctionOf(withoutNone(type), module) && !["group", "conditional"].includes(value.kind)
      ? undefined
      : partsOfValue(destination);
  if (parts) return parts.forEach((part) => convert(lowering, { ...part, declared: undefined }));
  for (const display of displaysJoinedIn(destination)) convert(lowering, { ...display, declared: undefined });
  const hint = new HintSite(lowering, destination, value, "destination");
  if (!isNameable(type, hint.printer)) return;
  convertBesideCompanions(hint, destination, companions);
}

/** The parameter lets in every value that fits, so it needs no other type. */
function isGivenToProtocol({ declared, callee }: Destination): boolean {
  if (!declared || !callee) return false;
  const { accepted } = splitByVariance(declared, callee.module);
  return accepted.some((one) => isProtocolAt(one, callee));
}

/** mypy does not find the `__class__` of a value whose type is a variable or a protocol, so it is told. */
function convertForProtocol(lowering: Lowering, destination: Destination): void {
  const { value, declared, callee, module } = destination;
  // In `type[T] | T & P`, what is not a class can only be the second.
  const members = unionMembers(withoutNone(declared!));
  const instances = members.length > 1 ? members.filter((member) => !isClassObject(member)) : members;
  const wanted = instances.length === 1 ? conjunctionOf(instances[0]!, callee!.module) : undefined;
  if (!wanted) return convertItemsForProtocol(lowering, destination);
  const type =
    hasVariable(wanted) && concreteOperands(wanted).every(hasNoTypeVariables) ? typeOf(value, destination) : undefined;
  const operands = type ? asOperands(type, module) : [];
  const subject =
    operands.find(isVariable) ??
    (operands.length > 0 && operands.every((one) => one.kind === "instance" && isProtocol(one))
      ? intersectionOf(operands)
      : undefined);
  if (!subject || !isSolved(subject) || (mayBeNarrowed(value, destination) && !isVariable(subject))) return;
  if (members.length > 1 && boundsOf(subject, destination).some(mayBeClass)) return;
  const hint = new HintSite(lowering, destination, value, "destination");
  const { printer } = hint;
  const protocol = printer.quoting((inner) => printParameterProtocol([subject], wanted, inner, wanted.classes));
  hint.passThrough(
    concreteOperands(wanted).map((operand) => demandFor(printer, operand)),
    (name) => castTo(printer, protocol, name),
  );
}

const mayBeClass = (bound: Type): boolean => someType(bound, (part) => isClass(part, "builtins.type"));

/** The same for the items of a parameter or an attribute that is declared to hold `T & P`, and that is passed on. */
function convertItemsForProtocol(lowering: Lowering, destination: Destination): void {
  const { value, module, declared, callee } = destination;
  const own =
    dottedName(value) && splitByVariance(declared!, callee!.module).accepted.some(hasVariable)
      ? typeOf(value, destination)
      : undefined;
  const type = own && (withoutNone(declared!) === declared ? withoutNone(own) : own);
  if (
    !type ||
    !isSolved(type) ||
    !splitByVariance(type, module).accepted.some((one) => hasVariable(one) && canBeProtocol(one))
  )
    return;
  if (!conjunctionsIn(type, module).some((one) => hasVariable(one) && !isProtocolAt(one, destination)))
    convertToProtocols(new HintSite(lowering, destination, value, "destination"), type);
}

/** From the type with `T` for each `T & P` in it, to the type that a parameter would be declared with. */
export function convertToProtocols(hint: HintSite, type: Type): void {
  const { printer } = hint;
  const asSubject = (part: Type) =>
    isIntersection(expand(part)) ? conjunctionOf(part, printer.place.module)?.variables[0] : undefined;
  const signature = (inner: TypePrinter) =>
    `${inner.typing("Callable")}[[${inner.print(mapType(type, asSubject))}], ${inner.print(type, atTop("parameter"))}]`;
  hint.call(castTo(printer, printer.quoting(signature), sameHelper(printer)));
}

/** No checker knows that a companion's values are its variable's too, nor that a narrowed `T` is the companion. */
function convertBesideCompanions(hint: HintSite, destination: Destination, companions: readonly Companion[]): void {
  const { type, value, module } = destination;
  const { printer } = hint;
  const either = (variable: TypeVariable) =>
    unionOf([variableType(variable), ...companions.filter((one) => one.variable === variable).map(intersectionFor)]);
  const own = typeOf(value, destination);
  const members = unionMembers(type);
  const whole = members.find(
    (member) => conjunctionOf(member, module) && companionOf(conjunctionOf(member, module)!, destination),
  );
  if (whole) {
    if (own && areEqual(own, whole) && isDeclared(value, destination)) return;
    const { variable, extras } = companionOf(conjunctionOf(whole, module)!, destination)!;
    const demands = [either(variable), ...extras].map((operand) =>
      demandFor(printer, unionOf([operand, ...members.filter((member) => member !== whole)])),
    );
    return hint.passThrough(demands, (name) =>
      castTo(printer, printer.inString(type), `${sameHelper(printer)}(${name})`),
    );
  }
  const widen = (part: Type): Type => {
    if (part.kind === "variable") return either(part.variable);
    const passes = isIntersection(part) ? [] : passesContextOn(part);
    return withArgs(
      part,
      part.args.map((inner, index) => (passes[index] ? widen(inner) : inner)),
    );
  };
  const mayHoldCompanion = !own || !isSolved(own) || holdsConjunction(own, module, hasVariable);
  if (mayHoldCompanion && value.kind !== "lambda" && !areEqual(widen(type), type))
    hint.call(converterFor(printer, type, widen(type)));
}

/** The value has the very type that is declared for it, and not one that a hint made. */
function isDeclared(value: Expr, place: Place): boolean {
  const [binding] = value.kind === "name" ? visibleBindings(value.id, place) : [];
  return binding
    ? declaredTypeOf(binding) !== undefined
    : value.kind === "attribute" && dottedName(value.object)?.join() === "self";
}

function statementsThatFill(site: TypeSite): Statement[] {
  const conjunctions = site.isAnnotation ? conjunctionsIn(site.type, site.module) : [];
  return conjunctions.some((one) => companionOf(one, site)?.binder === site.statement)
    ? descendantsOf(site.statement)
    : [];
}
