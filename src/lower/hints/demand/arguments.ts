// The arguments of a generic function that checkers cannot match with its `T & P` by themselves.
import { isSolved, withoutNone } from "../../../analyze/inference/arguments.ts";
import { mayBeNarrowed } from "../../../analyze/inference/class-tests.ts";
import { typeOf } from "../../../analyze/inference/infer.ts";
import { concreteOperands, type Conjunction } from "../../../analyze/meaning/conjunction.ts";
import { isProtocol, isVariable } from "../../../analyze/meaning/flatten.ts";
import { splitByVariance } from "../../../analyze/signatures/contents.ts";
import { canBeProtocol, isErased, isProtocolAt } from "../../../analyze/signatures/encoding.ts";
import { boundsOf } from "../../../analyze/signatures/gains.ts";
import { asOperands, conjunctionOf, hasVariable } from "../../../analyze/signatures/operands.ts";
import { lastNames } from "../../../analyze/values/callees.ts";
import { argumentsOfCall, type GivenArgument } from "../../../analyze/values/given-arguments.ts";
import { surroundingsAt } from "../../../resolve/module.ts";
import { dottedName } from "../../../syntax/ast.ts";
import { unionMembers } from "../../../types/equality.ts";
import {
  hasNoTypeVariables,
  intersectionOf,
  isClass,
  isClassObject,
  mapType,
  someType,
  type Type,
} from "../../../types/model.ts";
import { printParameterProtocol } from "../../generate/parameter-protocol.ts";
import { castTo } from "../../print/helpers.ts";
import type { Lowering } from "../../print/lowering.ts";
import type { TypePrinter } from "../../print/type-printer.ts";
import type { HintPass } from "../pass.ts";
import { demandFor, sameHelper } from "../runtime-helpers.ts";
import { HintSite } from "../wrapping.ts";
import { tieToVariable } from "./companion-arguments.ts";

export const genericArguments: HintPass = (lowering) => {
  const { module, project } = lowering;
  for (const statement of module.isStub ? [] : project.trackedNames.statementsIn(module)) {
    const place = { module, statement };
    for (const call of surroundingsAt(place).expressions) {
      if (call.kind !== "call" || !lastNames(call.callee).some((name) => project.trackedNames.has(name))) continue;
      for (const argument of argumentsOfCall(call, place)) {
        const { declared, callee } = argument;
        if (splitByVariance(declared, callee.module).accepted.some((one) => isProtocolAt(one, callee)))
          showClass(lowering, argument);
        else tieToVariable(lowering, argument);
      }
    }
  }
};

/** mypy does not find the `__class__` of a value whose type is a variable or a protocol, so it is told. */
function showClass(lowering: Lowering, argument: GivenArgument): void {
  const { value, declared, callee, module } = argument;
  // In `type[T] | T & P`, what is not a class can only be the second.
  const members = unionMembers(withoutNone(declared));
  const instances = members.length > 1 ? members.filter((member) => !isClassObject(member)) : members;
  const wanted = instances.length === 1 ? conjunctionOf(instances[0]!, callee.module) : undefined;
  if (!wanted) return showClassOfItems(lowering, argument);
  const type =
    hasVariable(wanted) && concreteOperands(wanted).every(hasNoTypeVariables) ? typeOf(value, argument) : undefined;
  const operands = type ? asOperands(type, module) : [];
  const isStructural = operands.length > 0 && operands.every((one) => one.kind === "instance" && isProtocol(one));
  const subject = operands.find(isVariable) ?? (isStructural ? intersectionOf(operands) : undefined);
  if (!subject || !isSolved(subject) || (mayBeNarrowed(value, argument) && !isVariable(subject))) return;
  if (members.length > 1 && boundsOf(subject, argument).some(mayBeClass)) return;
  const hint = new HintSite(lowering, argument, value, "destination");
  const { printer } = hint;
  const protocol = printer.quoting((inner) => printParameterProtocol([subject], wanted, inner, wanted.classes));
  hint.passThrough(
    concreteOperands(wanted).map((operand) => demandFor(printer, operand)),
    (name) => castTo(printer, protocol, name),
  );
}

const mayBeClass = (bound: Type): boolean => someType(bound, (part) => isClass(part, "builtins.type"));

/** The same for the items of a parameter or an attribute that is declared to hold `T & P`, and that is passed on. */
function showClassOfItems(lowering: Lowering, argument: GivenArgument): void {
  const { value, module, declared } = argument;
  const own = dottedName(value) && typeOf(value, argument);
  const type = own && (withoutNone(declared) === declared ? withoutNone(own) : own);
  const held = type && isSolved(type) ? splitByVariance(type, module).accepted.filter(hasVariable) : [];
  if (held.length === 0 || !held.every((one) => canBeProtocol(one) && isErased(one, argument))) return;
  const hint = new HintSite(lowering, argument, value, "destination");
  convertToParameter(hint, type!, (printer, conjunction) =>
    printParameterProtocol(conjunction.variables, conjunction, printer, conjunction.classes),
  );
}

/** From the type with `T` for each `T & P` in it, to the type that `print` writes for each. */
export function convertToParameter(
  hint: HintSite,
  type: Type,
  print: (printer: TypePrinter, conjunction: Conjunction) => string,
): void {
  const { printer } = hint;
  const replacing = (replace: (conjunction: Conjunction) => Type) =>
    mapType(type, (part) => {
      const conjunction = conjunctionOf(part, printer.place.module);
      return conjunction && hasVariable(conjunction) ? replace(conjunction) : undefined;
    });
  const signature = (inner: TypePrinter) => {
    const [from, to] = [
      replacing(({ variables }) => variables[0]!),
      replacing((one) => ({ kind: "metadata", text: print(inner, one), args: [] })),
    ];
    return `${inner.typing("Callable")}[[${inner.print(from)}], ${inner.print(to)}]`;
  };
  hint.call(castTo(printer, printer.quoting(signature), sameHelper(printer)));
}
