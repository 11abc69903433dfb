// `-> T & P` is declared as `-> T`; calls.ts adds `P` at each call, and returns.ts demands it of the body.
// A `cast` and a local variable are declared as `T` too, and narrowed on the spot.
import { additionOf, isImplicit, type Addition } from "../../analyze/additions.ts";
import { beyondBound } from "../../analyze/bounds.ts";

import { operandsOf, type Conjunction } from "../../analyze/conjunction.ts";
import { conjunctionOf, hasVariable } from "../../analyze/occurrences.ts";
import { approximated } from "../../analyze/problem.ts";
import type { Use } from "../../analyze/uses.ts";
import { expand } from "../../types/alias.ts";
import { describeOperands } from "../../types/describe.ts";
import { keyOf } from "../../types/equality.ts";
import { intersectionOf, isClassObject, isClosed, variablesIn, variableType, type Type } from "../../types/model.ts";
import { TypeVariable } from "../../types/variable.ts";
import { builtinType, defineHelper } from "../helpers.ts";
import type { Speller } from "../speller.ts";
import type { Position, Strategy } from "../strategy.ts";
import { declareVariables } from "../type-parameters.ts";

export const results: Strategy = {
  spell(conjunction, position, speller) {
    const { use } = speller.options;
    if (!use || conjunction.variables.length === 0) return undefined;
    if (use.role.endsWith("alias")) return inAlias(conjunction, position, speller);
    if (isNarrowedOnTheSpot(use) && isSame(wholeConjunction(use)!, conjunction))
      return speller.spell(conjunction.variables[0]!, position);
    const addition = use.role === "result" ? additionOf(use) : undefined;
    if (!addition || !isSame(addition.conjunction, conjunction)) return undefined;
    warnOfUnseenCalls(addition, speller);
    return variablesIn(addition.added).length > 0
      ? mentioning(conjunction, speller)
      : speller.spell(addition.subject, position);
  },
};

const isSame = (a: Conjunction, b: Conjunction): boolean =>
  keyOf(intersectionOf(operandsOf(a))) === keyOf(intersectionOf(operandsOf(b)));

/** The intersection with a variable that a type expression is, alone or as `type[...]`. */
export function wholeConjunction({ type, module }: Use): Conjunction | undefined {
  const top = expand(type);
  const conjunction = conjunctionOf(isClassObject(top) ? top.args[0]! : top, module);
  return conjunction && hasVariable(conjunction) && !conjunction.isGradual ? conjunction : undefined;
}

export function isNarrowedOnTheSpot(use: Use): boolean {
  const { module, statement, role } = use;
  const isLocal = role === "variable" && statement.equals >= 0 && module.scopeAround(statement).kind === "function";
  return (role === "cast" || isLocal) && wholeConjunction(use) !== undefined && (!isLocal || isPlainlyAdded(use));
}

/** mypy cannot narrow a variable to a generic protocol, nor a class object at all. */
function isPlainlyAdded(use: Use): boolean {
  return !isClassObject(expand(use.type)) && addedBy(use).every((type) => isClosed(type) && !isClassObject(type));
}

/** What a `cast` or a local variable adds to its type variable. */
export function addedBy(use: Use): Type[] {
  const [subject, ...rest] = operandsOf(wholeConjunction(use)!);
  return beyondBound(rest, subject!, use);
}

function warnOfUnseenCalls(addition: Addition, speller: Speller): void {
  const lost = `\`${describeOperands(addition.added)}\``;
  const reason = isImplicit(addition)
    ? `Python calls \`${addition.name}\` by itself, so its result`
    : speller.lowering.settings.library && `for callers outside this project, the result of \`${addition.name}\``;
  // In a library, nothing asks the classes that meet a protocol for what its method adds.
  const risk = addition.owner?.isProtocol
    ? "a class that does not add it could get through"
    : "no wrong program gets through";
  if (reason)
    speller.warn(approximated(`${reason} lacks ${lost}; ${risk}`, `\`cast\` the result where ${lost} is needed`));
}

/** In the project, each use of the alias is expanded, and lowered as its place allows. */
function inAlias(conjunction: Conjunction, position: Position, speller: Speller): string {
  const [subject, ...rest] = operandsOf(conjunction);
  if (speller.lowering.settings.library)
    speller.warn(
      approximated(
        `outside this project the alias lacks \`${describeOperands(rest)}\`, and a wrong program could get through`,
        "keep the alias private, and write the intersection in the public signatures",
      ),
    );
  return position.isTop || variablesIn(rest).length > 0
    ? mentioning(conjunction, speller)
    : speller.spell(subject!, position);
}

/** The first variable, through an alias that takes the others too: pyright objects to a lone mention. */
function mentioning(conjunction: Conjunction, user: Speller): string {
  const [subject, ...rest] = operandsOf(conjunction) as [Type, ...Type[]];
  const others = variablesIn(rest)
    .filter(({ kind }) => kind === "TypeVar")
    .map(variableType);
  const name = defineHelper(user, {
    key: "first",
    stem: "_First",
    write(name, speller, spot) {
      const variables = [new TypeVariable("First", "TypeVar"), new TypeVariable("Rest", "TypeVar")];
      const [first, second] = declareVariables(speller, variables).names.values();
      const alias = `${name} = ${speller.lowering.imports.extension("TypeAliasType")}("${name}", ${first}, type_params=(${first}, ${second}))`;
      user.lowering.names.display(name, (args) => args[0] ?? "object");
      return speller.lowering.definitions.forCheckers(spot, [alias], () => [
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
