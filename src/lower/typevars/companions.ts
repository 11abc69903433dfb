// In a class that stores `T & P` and is given other values of `T` too, one more type parameter stands for `T & P`.
// Wherever such a class is written with arguments, or one whose bound was tightened, it gets those that it implies.
import { approximated } from "../../analyze/meaning/problem.ts";
import {
  classVariablesOf,
  impliedArgumentsOf,
  intersectionFor,
  isImplicitMethod,
  type Companion,
} from "../../analyze/signatures/class-variables.ts";
import { occurrencesIn } from "../../analyze/signatures/contents.ts";
import { classDefinedBy, definitionsAround } from "../../analyze/signatures/definitions.ts";
import {
  companionOf,
  isFixedByParameter,
  joinsResult,
  mentionsOfCompanion,
} from "../../analyze/signatures/encoding.ts";
import { boundsOf } from "../../analyze/signatures/gains.ts";
import { sitesOfVariable, type Mention } from "../../analyze/signatures/mentions.ts";
import { typeSitesIn, type TypeSite } from "../../analyze/signatures/type-sites.ts";
import type { ClassDef } from "../../types/class.ts";
import { typeParametersOf } from "../../types/declarations.ts";
import { describe, describeHead, describeOperands, quoted } from "../../types/describe.ts";
import { keyOf } from "../../types/equality.ts";
import {
  ANY,
  form,
  hasNoTypeVariables,
  intersectionOf,
  isForm,
  variableType,
  withAnyArguments,
  type Instance,
} from "../../types/model.ts";
import { COVARIANT, INVARIANT, TypeVariable } from "../../types/variable.ts";
import { varianceOfParameter } from "../../types/variance.ts";
import {
  addGenericBase,
  dropTypeParameterList,
  printGenericBase,
  redeclareParameter,
} from "../generate/class-parameters.ts";
import { builtinType, defineHelper } from "../print/helpers.ts";
import { printWithImpliedArguments } from "../print/implied-arguments.ts";
import type { Lowering } from "../print/lowering.ts";
import type { Strategy } from "../print/strategy.ts";
import { firstOf } from "../print/type-pairs.ts";
import { declareBoundedVariable, variableArguments } from "../print/type-parameters.ts";
import { atTop, type TypePrinter } from "../print/type-printer.ts";
import { privateName } from "../state/names.ts";
import type { InsertionPoint } from "../text/layout.ts";

export const companions: Strategy = {
  moreSites: (lowering, sites) =>
    classesWithCompanions(lowering, sites).flatMap((cls) =>
      cls.parameters.flatMap((variable) => sitesOfVariable(variable, cls.binding)),
    ),

  rewriteOtherType(type, _position, printer) {
    const { lowering, place, options } = printer;
    if (lowering.project.trackedNames.isEmpty()) return undefined;
    if (type.kind === "instance" && isBareAnnotation(type, printer)) return () => printBare(type, printer);
    if (type.kind === "instance") return impliedArgumentsOf(type) && (() => printWithImpliedArguments(type, printer));
    const variable =
      type.kind === "variable" && type.variable.binding?.kind === "typeParameter" ? type.variable : undefined;
    const statement =
      variable?.binding!.statement ?? (isForm(type, "Generic") && options.site ? place.statement : undefined);
    const cls =
      statement && (variable?.binding!.module ?? place.module) === place.module
        ? classDefinedBy({ module: place.module, statement })
        : undefined;
    if (!cls || classVariablesOf(cls).companions.length === 0) return undefined;
    return () =>
      variable
        ? redeclareParameter(
            variable,
            cls,
            printer,
            (own) => variable.limits.default && own.forward(variable.limits.default),
          )
        : printGenericBase(cls, printer);
  },

  print(conjunction, _position, printer) {
    const companion = companionOf(conjunction, printer.place);
    if (companion?.binder.kind !== "def") return companion && declareCompanion(companion, printer);
    warnIfUntied(companion, printer);
    return printFunctionCompanion(companion, printer);
  },

  declare(lowering, sites) {
    for (const cls of classesWithCompanions(lowering, sites)) {
      if (typeParametersOf(cls.binding).length > 0) dropTypeParameterList(lowering, cls);
      else if (!listsParametersInOrder(cls)) addGenericBase(lowering, cls, cls.binding.statement);
    }
  },
};

const isBareAnnotation = (type: Instance, printer: TypePrinter): boolean =>
  type.args.length === 0 &&
  printer.owns(type) &&
  (printer.options.site!.isAnnotation || printer.options.site!.role === "cast") &&
  classVariablesOf(type.cls).companions.length > 0;

/** A `Shed` without arguments takes every `Shed[...]`, which one with the companion's default would not. */
function printBare(type: Instance, printer: TypePrinter): string {
  return firstOf(printer, printer.print(withAnyArguments(type)), printer.printUnchanged(type, atTop("invariant")), {
    runsSecond: true,
  });
}

function classesWithCompanions(lowering: Lowering, sites: readonly TypeSite[]): ClassDef[] {
  return lowering.once("classes with companions", () => {
    const generic = !lowering.project.trackedNames.isEmpty()
      ? sites.filter(({ type }) => !hasNoTypeVariables(type))
      : [];
    const definitions = new Set(generic.flatMap(({ statement }) => definitionsAround(statement)));
    const classes = [...definitions].flatMap(
      (statement) => classDefinedBy({ module: lowering.module, statement }) ?? [],
    );
    return classes.filter((cls) => classVariablesOf(cls).companions.length > 0);
  });
}

/** Without `Generic[...]`, a class takes its parameters in the order in which its bases mention them. */
function listsParametersInOrder(cls: ClassDef): boolean {
  const types = typeSitesIn(cls.binding).map(({ type }) => type);
  if (types.some((type) => isForm(type, "Generic"))) return true;
  const mentioned = types
    .flatMap((type) => occurrencesIn(type, cls.module))
    .map(({ variable, extras }) => keyOf(intersectionOf([variable, ...extras])));
  const wanted = [...cls.parameters.map(variableType), ...classVariablesOf(cls).companions.map(intersectionFor)].map(
    keyOf,
  );
  return [...new Set(mentioned)].join() === wanted.join();
}

export function declareCompanion(companion: Companion, user: TypePrinter): string {
  const { variable, extras, binder } = companion;
  const { lowering } = user;
  const place = { module: lowering.module, statement: binder };
  const cls = classDefinedBy(place);
  const bound = intersectionOf([...boundsOf(variableType(variable), place), ...extras]);
  const variance = cls ? varianceOfParameter(cls, variable) : INVARIANT;
  const helper = {
    key: `companion ${cls?.id} ${variable.id} ${keyOf(bound)}`,
    stem: `${privateName(variable.name)}_and_${extras.map((extra) => describeHead(extra).replace(/\W/g, "")).join("_")}`,
    mentions: [bound],
  };
  const write = (name: string, printer: TypePrinter, point: InsertionPoint) => {
    const args = variableArguments(new TypeVariable(name, "TypeVar", () => ({ bound })), variance, printer);
    // The default serves the class without arguments; at run time the variable is the user's own, unless that is local.
    const declaration = `${name} = ${lowering.imports.extension("TypeVar")}("${name}", ${args.join(", ")}, default=${printer.forward(form("Intersection", [bound, ANY]))})`;
    const { kind, scope } = variable.binding!;
    const original = () =>
      kind === "typeParameter" || scope.kind === "module"
        ? user.derive({}, place).print(variableType(variable))
        : `${printer.typing("TypeVar")}("${variable.name}")`;
    return lowering.definitions.forCheckers(point, [declaration], () => [`${name} = ${original()}`]);
  };

  const name = cls
    ? defineHelper(user.derive({}, place), { ...helper, write })
    : declareBoundedVariable(user, binder, helper, (printer) => printer.print(bound));
  lowering.names.display(name, () => describe(intersectionFor(companion)));
  return name;
}

/** pyright objects to a function's variable with only one mention, so an alias may mention both of them again. */
export function printFunctionCompanion(companion: Companion, printer: TypePrinter): string {
  const name = declareCompanion(companion, printer);
  const { own, plain } = mentionsOfCompanion(companion, printer.place.module);
  const isInResult = plain.some(({ site }) => site.role === "result") && joinsResult(companion, printer.place.module);
  const areRepeated = (own.length > 1 || isInResult) && plain.length > 1;
  if (areRepeated || printer.options.site?.statement !== companion.binder) return name;
  const both = builtinType(printer, "tuple", variableType(companion.variable), {
    kind: "metadata",
    text: name,
    args: [],
  });
  return firstOf(printer, name, printer.derive().print(both));
}

/** No checker ties a function's companion to its variable. A class that takes both does, and else hints at the calls. */
function warnIfUntied(companion: Companion, printer: TypePrinter): void {
  const { own, plain } = mentionsOfCompanion(companion, printer.place.module);
  const given = own.filter(({ site }) => site.role === "parameter");
  const takesBoth = ({ isImplied, holder }: Mention) =>
    isImplied && holder?.type.kind === "instance" && holder.index >= holder.type.cls.parameters.length;
  // No argument shows the `T` that a callback takes, or that the result holds.
  const isHidden =
    given.some(({ variance }) => variance & COVARIANT) &&
    plain.some(({ variance }) => variance !== COVARIANT) &&
    !isFixedByParameter(companion, printer.place.module);
  const isOnlyInResult = given.length > 0 && plain.length > 0 && plain.every(({ site }) => site.role === "result");
  const isUnsolved = isOnlyInResult && !joinsResult(companion, printer.place.module);
  const name = printer.place.module.source.definedName(companion.binder)!;
  const hasUnseenCalls = printer.lowering.settings.library || (isImplicitMethod(name) && name !== "__init__");
  if (given.some(takesBoth) || !(isHidden || isUnsolved || hasUnseenCalls)) return;
  const [whole, variable] = [quoted(intersectionFor(companion)), companion.variable.name];
  const message = `checkers do not check that this ${whole} has the same \`${variable}\` as the rest of the call, so a wrong program could get through`;
  printer.warn(approximated(message, `give \`${variable}\` the bound \`${describeOperands(companion.extras)}\``));
}
