// `-> T & P` is declared as `-> T`; calls.ts adds `P` at each call, and returns.ts demands it of the body.
// A `cast` and a local variable are declared as `T` too, and narrowed on the spot.
import { operandsOf, type Conjunction } from "../../analyze/meaning/conjunction.ts";
import { approximated } from "../../analyze/meaning/problem.ts";
import { additionOf, isImplicit, type Addition } from "../../analyze/signatures/additions.ts";
import { beyondBound } from "../../analyze/signatures/bounds.ts";
import { conjunctionOf, hasVariable } from "../../analyze/signatures/occurrences.ts";
import type { TypeSite } from "../../analyze/signatures/type-sites.ts";
import { expand } from "../../types/alias.ts";
import { describeOperands } from "../../types/describe.ts";
import { keyOf } from "../../types/equality.ts";
import {
  hasNoTypeVariables,
  intersectionOf,
  isClassObject,
  variablesIn,
  variableType,
  type Type,
} from "../../types/model.ts";
import { TypeVariable } from "../../types/variable.ts";
import { builtinType, defineHelper } from "../print/helpers.ts";
import type { Position, Strategy } from "../print/strategy.ts";
import { declareVariables } from "../print/type-parameters.ts";
import type { TypePrinter } from "../print/type-printer.ts";

export const results: Strategy = {
  print(conjunction, position, printer) {
    const { site } = printer.options;
    if (!site || conjunction.variables.length === 0) return undefined;
    if (site.role.endsWith("alias")) return inAlias(conjunction, position, printer);
    if (isNarrowedOnTheSpot(site) && isSame(wholeConjunction(site)!, conjunction))
      return printer.print(conjunction.variables[0]!, position);
    const addition = site.role === "result" ? additionOf(site) : undefined;
    if (!addition || !isSame(addition.conjunction, conjunction)) return undefined;
    warnOfUnseenCalls(addition, printer);
    return variablesIn(addition.added).length > 0
      ? mentioning(conjunction, printer)
      : printer.print(addition.subject, position);
  },
};

const isSame = (a: Conjunction, b: Conjunction): boolean =>
  keyOf(intersectionOf(operandsOf(a))) === keyOf(intersectionOf(operandsOf(b)));

/** The intersection with a variable that a type expression is, alone or as `type[...]`. */
export function wholeConjunction({ type, module }: TypeSite): Conjunction | undefined {
  const top = expand(type);
  const conjunction = conjunctionOf(isClassObject(top) ? top.args[0]! : top, module);
  return conjunction && hasVariable(conjunction) && !conjunction.isGradual ? conjunction : undefined;
}

export function isNarrowedOnTheSpot(site: TypeSite): boolean {
  const { module, statement, role } = site;
  const isLocal = role === "variable" && statement.equals >= 0 && module.scopeAround(statement).kind === "function";
  return (role === "cast" || isLocal) && wholeConjunction(site) !== undefined && (!isLocal || isPlainlyAdded(site));
}

/** mypy cannot narrow a variable to a generic protocol, nor a class object at all. */
function isPlainlyAdded(site: TypeSite): boolean {
  return (
    !isClassObject(expand(site.type)) && addedBy(site).every((type) => hasNoTypeVariables(type) && !isClassObject(type))
  );
}

/** What a `cast` or a local variable adds to its type variable. */
export function addedBy(site: TypeSite): Type[] {
  const [subject, ...rest] = operandsOf(wholeConjunction(site)!);
  return beyondBound(rest, subject!, site);
}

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
    printer.warn(approximated(`${reason} lacks ${lost}; ${risk}`, `\`cast\` the result where ${lost} is needed`));
}

/** In the project, each use of the alias is expanded, and lowered as its place allows. */
function inAlias(conjunction: Conjunction, position: Position, printer: TypePrinter): string {
  const [subject, ...rest] = operandsOf(conjunction);
  if (printer.lowering.settings.library)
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
function mentioning(conjunction: Conjunction, user: TypePrinter): string {
  const [subject, ...rest] = operandsOf(conjunction) as [Type, ...Type[]];
  const others = variablesIn(rest)
    .filter(({ kind }) => kind === "TypeVar")
    .map(variableType);
  const name = defineHelper(user, {
    key: "first",
    stem: "_First",
    write(name, printer, point) {
      const variables = [new TypeVariable("First", "TypeVar"), new TypeVariable("Rest", "TypeVar")];
      const [first, second] = declareVariables(printer, variables).names.values();
      const alias = `${name} = ${printer.lowering.imports.extension("TypeAliasType")}("${name}", ${first}, type_params=(${first}, ${second}))`;
      user.lowering.names.display(name, (args) => args[0] ?? "object");
      return printer.lowering.definitions.forCheckers(point, [alias], () => [
        `class ${name}:`,
        "\tdef __class_getitem__(cls, types):",
        "\t\treturn types[0]",
      ]);
    },
  });
  const second =
    others.length === 1 ? others[0]! : builtinType(user, others.length === 0 ? "object" : "tuple", ...others);
  return user.applied({ name }, [subject, second]);
}
