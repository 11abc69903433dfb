// `-> T & P` is declared as `-> T`, also inside another type; hints add `P` at each call, and ask it of the body.
// A `cast` and a local variable are declared with `T` too, and narrowed on the spot.
import { operandsOf, type Conjunction } from "../../analyze/meaning/conjunction.ts";
import { approximated } from "../../analyze/meaning/problem.ts";
import { additionOf, isImplicit, type Addition } from "../../analyze/signatures/additions.ts";
import { declaredInResult, isAbsorbed, localGainsOf, type Gain } from "../../analyze/signatures/gains.ts";
import { keyOfConjunction } from "../../analyze/signatures/operands.ts";
import { contains } from "../../syntax/statement.ts";
import { isRecursive } from "../../types/alias.ts";
import { describeOperands } from "../../types/describe.ts";
import { someType, variablesIn, variableType, type Type } from "../../types/model.ts";
import { builtinType } from "../print/helpers.ts";
import type { Position, Strategy } from "../print/strategy.ts";
import { firstOf } from "../print/type-pairs.ts";
import type { TypePrinter } from "../print/type-printer.ts";

export const results: Strategy = {
  print(conjunction, position, printer) {
    const { site } = printer.options;
    if (!site || conjunction.variables.length === 0) return undefined;
    if (site.role.endsWith("alias")) return inAlias(conjunction, position, printer);
    const isThis = (gain: Gain) => keyOfConjunction(gain.conjunction) === keyOfConjunction(conjunction);
    if (localGainsOf(site).some(isThis) || isAbsorbed(conjunction, site.type, site.module))
      return printer.print(conjunction.variables[0]!, position);
    const addition = site.role === "result" ? additionOf(site) : undefined;
    const gain = addition?.gains.find(isThis);
    if (!gain) return undefined;
    warnOfUnseenCalls({ ...addition!, ...gain }, printer);
    return variablesIn(gain.added).length > 0
      ? mentioning(conjunction, printer)
      : printer.print(declaredInResult(gain, site), position);
  },
};

function warnOfUnseenCalls(addition: Addition, printer: TypePrinter): void {
  const lost = `\`${describeOperands(addition.added)}\``;
  const reason = isImplicit(addition)
    ? `Python calls \`${addition.name}\` by itself, so its result`
    : printer.lowering.settings.library && `for callers outside this project, the result of \`${addition.name}\``;
  // In a library, nothing asks the classes that meet a protocol for what its method adds.
  const risk = addition.owner?.isProtocol
    ? "a class that does not add it could get through"
    : "no wrong program gets through";
  if (reason)
    return printer.warn(
      approximated(`${reason} lacks ${lost}; ${risk}`, `\`cast\` the result where ${lost} is needed`),
    );
  const { owner, subject } = addition;
  if (owner?.isProtocol && subject.kind === "variable" && owner.parameters.includes(subject.variable))
    printer.warn(
      approximated(
        `a class that meets \`${owner.name}\` without inheriting from it is not asked for ${lost} here, and could get through`,
        "make it an abstract base class",
      ),
    );
}

/** In the project, each use of the alias is expanded, and lowered as its place allows. */
function inAlias(conjunction: Conjunction, position: Position, printer: TypePrinter): string {
  const [subject, ...rest] = operandsOf(conjunction);
  const isWritten = rest.some((operand) => operand.written && contains(printer.origin, operand.written.expr));
  if (someType(printer.options.site!.type, isRecursive) && isWritten)
    printer.warn(
      approximated(
        `below its top level this recursive alias lacks \`${describeOperands(rest)}\`, and a wrong program could get through`,
        "make the alias generic in the whole intersection, and write that where the alias is used",
      ),
    );
  else if (printer.lowering.settings.library)
    printer.warn(
      approximated(
        `outside this project the alias lacks \`${describeOperands(rest)}\`, and a wrong program could get through`,
        "keep the alias private, and write the intersection in the public signatures",
      ),
    );
  return position.isTop || variablesIn(rest).length > 0
    ? mentioning(conjunction, printer)
    : printer.print(subject!, position);
}

/** The first variable, through an alias that takes the others too: pyright objects to a lone mention. */
function mentioning(conjunction: Conjunction, printer: TypePrinter): string {
  const [subject, ...rest] = operandsOf(conjunction) as [Type, ...Type[]];
  const others = variablesIn(rest)
    .filter(({ kind }) => kind === "TypeVar")
    .map(variableType);
  const second =
    others.length === 1 ? others[0]! : builtinType(printer, others.length === 0 ? "object" : "tuple", ...others);
  return firstOf(printer, printer.argument(subject), printer.argument(second));
}
