// Builders. `Builder[T & P]` becomes `Builder[_Row[...]]`: a step takes any state as `self`, and returns it with the
// slots of `P` filled. Each step is one signature, so output and checking time grow with steps times members.
import { memberOf } from "../../analyze/inference/infer.ts";
import { approximated } from "../../analyze/meaning/problem.ts";
import { binderOf, classDefinedBy, signatureSites } from "../../analyze/signatures/binders.ts";
import { sitesOfVariable } from "../../analyze/signatures/bounds.ts";
import { openStateOf, type Builder } from "../../analyze/signatures/builders.ts";
import { asOperands } from "../../analyze/signatures/occurrences.ts";
import { typeSitesIn, type TypeSite } from "../../analyze/signatures/type-sites.ts";
import type { Place } from "../../resolve/module.ts";
import { statementsIn } from "../../syntax/statement.ts";
import { expand } from "../../types/alias.ts";
import type { ClassDef } from "../../types/class.ts";
import { quoted } from "../../types/describe.ts";
import { membersOf } from "../../types/members.ts";
import { isClass, isForm, isIntersection, partsOf, variablesIn, type Type } from "../../types/model.ts";
import { asArgument } from "../../types/substitute.ts";
import type { TypeVariable } from "../../types/variable.ts";
import { varianceOfParameter } from "../../types/variance.ts";
import { printBuilderState, slotVariable, typeParameterList, type Open } from "../generate/builder-state-type.ts";
import { builtinType } from "../print/helpers.ts";
import type { Lowering } from "../print/lowering.ts";
import type { Strategy } from "../print/strategy.ts";
import { variableArguments } from "../print/type-parameters.ts";
import { subscripted, TypePrinter } from "../print/type-printer.ts";
import { privateName } from "../state/names.ts";
import { pointBefore } from "../text/placement.ts";
import { annotateReceiver } from "./receiver-annotation.ts";

export const builderStates: Strategy = {
  moreSites(lowering, sites) {
    const inClasses = builderClasses(lowering).flatMap(({ cls }) =>
      cls.parameters.flatMap((variable) => sitesOfVariable(variable, cls.binding)),
    );
    return [
      ...inClasses,
      ...openStates(lowering, sites).flatMap(({ variable, state }) =>
        sitesOfVariable(variable, { module: lowering.module, statement: state.definition }),
      ),
    ];
  },

  rewriteOtherType(type, { builder }, printer) {
    if (printer.lowering.project.builders.length === 0) return undefined;
    if (type.kind === "variable") {
      const open = openAt(type, printer);
      if (open) return () => printBuilderState(open.state.builder, [], printer, open);
      const family = familyOf(type.variable, printer);
      return family && (() => redeclare(type.variable, family, printer));
    }
    const target = expand(type);
    if (!builder || isIntersection(type) || isForm(target, "Any", "Union") || target.kind === "variable")
      return undefined;
    if (isIntersection(target)) return () => printer.print(target, { context: "invariant", isTop: false, builder });
    if (isClass(target, "builtins.object") || isSlotted(target))
      return () => printBuilderState(builder, isSlotted(target) ? [target] : [], printer);
    return () => {
      printer.warn(
        approximated(
          `${quoted(type)} is not made of protocols, so the steps of this builder refuse it`,
          "give the builder a protocol as its type argument",
        ),
      );
      return printer.printUnchanged(type, { context: "invariant", isTop: false });
    };
  },

  print({ variables, protocols, classes, isGradual }, position, printer) {
    const open = variables.length === 1 ? openAt(variables[0]!, printer) : undefined;
    const builder = open?.state.builder ?? (variables.length === 0 ? position.builder : undefined);
    if (
      !builder ||
      classes.length > 0 ||
      isGradual ||
      !protocols.every((type) => isSlotted(type) && isKnown(type, builder))
    )
      return undefined;
    return printBuilderState(builder, protocols, printer, open);
  },

  declare(lowering, sites) {
    for (const family of builderClasses(lowering)) dropTypeParameterList(lowering, family);
    for (const open of openStates(lowering, sites)) completeSignature(lowering, open);
  },
};

const isSlotted = (type: Type): boolean => type.kind === "instance" && type.cls.isProtocol;

const isKnown = (type: Type, { slots }: Builder): boolean =>
  [...membersOf(type).keys()].every((name) => slots.has(name));

function openAt(type: Type, { place, lowering }: TypePrinter): Open | undefined {
  const state =
    type.kind === "variable" && type.variable.binding && openStateOf(type.variable, place, lowering.project.builders);
  return state ? { variable: type.variable, state } : undefined;
}

interface Family {
  builder: Builder;
  cls: ClassDef;
  parameter: TypeVariable;
}

/** The builders of this module, and their subclasses that hand the state on. */
function builderClasses(lowering: Lowering): Family[] {
  const { project, module } = lowering;
  return lowering.once("builder classes", () =>
    project.builders.flatMap((builder) =>
      builder.roots
        .flatMap(({ cls }) => [cls, ...project.subclassesOf(cls, cls.module)])
        .flatMap((cls) => {
          const parameter = cls.module === module && builder.parameterOf(cls);
          return parameter ? { builder, cls, parameter } : [];
        }),
    ),
  );
}

function familyOf(variable: TypeVariable, { place, lowering }: TypePrinter): Family | undefined {
  const binder = variable.binding && binderOf(variable, place);
  const cls = binder && classDefinedBy({ module: place.module, statement: binder });
  const families = builderClasses(lowering).filter((family) => family.cls === cls);
  return families.find(({ parameter }) => parameter === variable) ?? families[0];
}

function openStates(lowering: Lowering, sites: readonly TypeSite[]): Open[] {
  const { module, project } = lowering;
  return lowering.once("open rows", () => {
    const methods = builderClasses(lowering).flatMap(({ cls, parameter }) =>
      statementsIn(cls.binding.statement).map((statement) => ({ variable: parameter, statement })),
    );
    const signatures =
      project.builders.length > 0
        ? sites.flatMap(({ type, statement }) => variablesIn([type]).map((variable) => ({ variable, statement })))
        : [];
    const found = new Map<string, Open>();
    for (const { variable, statement } of [...methods, ...signatures]) {
      const state = statement.kind === "def" && openStateOf(variable, { module, statement }, project.builders);
      if (state) found.set(`${variable.id} ${state.definition.start}`, { variable, state });
    }
    return [...found.values()];
  });
}

/** The class's parameters are declared anew, since the state needs a default: `Builder()` has built nothing. */
function redeclare(variable: TypeVariable, { builder, cls, parameter }: Family, user: TypePrinter): string {
  const { lowering } = user;
  const printer = new TypePrinter(
    lowering,
    cls.binding,
    variable.binding!.kind === "typeParameter" ? user.origin : cls.binding.statement,
  );
  const point = pointBefore(cls.binding);
  const write = (name: string) => {
    lowering.names.display(name, () => variable.name);
    const { default: declared, bound, constraints } = variable.limits;
    const follows = cls.parameters.indexOf(variable) > cls.parameters.indexOf(parameter);
    const fallback = declared ?? (follows ? (bound ?? constraints?.[0] ?? builtinType(printer, "object")) : undefined);
    const emptyState = () =>
      printBuilderState(builder, declared ? asOperands(declared, lowering.module).filter(isSlotted) : [], printer);
    const defaults = variable === parameter ? [emptyState()] : fallback ? [printer.forward(fallback)] : [];
    const args = [
      `"${name}"`,
      ...variableArguments(variable, varianceOfParameter(cls, variable), printer),
      ...defaults.map((text) => `default=${text}`),
    ];
    const isOld = variable.binding!.kind !== "typeParameter";
    const original = isOld
      ? writtenName(variable, cls)
      : `${printer.typing("TypeVar")}("${variable.name}"${declared ? ", default=object" : ""})`;
    return lowering.definitions.forCheckers(
      point,
      [`${name} = ${lowering.imports.extension("TypeVar")}(${args.join(", ")})`],
      () => [`${name} = ${original}`],
    );
  };
  const stem = `${privateName(variable.name)}_${cls.name}`;
  return lowering.definitions.define({
    key: `builder ${cls.id} ${variable.id}`,
    stem,
    point,
    origin: printer.origin.start,
    write,
  }).name;
}

function writtenName(variable: TypeVariable, { binding, module }: ClassDef): string {
  const mention = typeSitesIn(binding)
    .flatMap(({ type }) => partsOf(type))
    .find((part) => part.kind === "variable" && part.variable === variable);
  return mention?.written ? module.source.slice(mention.written.expr) : variable.name;
}

/** A default in PEP 695 syntax would need Python 3.13, so the class goes back to `Generic[...]`. */
function dropTypeParameterList(lowering: Lowering, family: Family): void {
  const { cls } = family;
  const syntax = lowering.module.source.syntaxOf(cls.binding.statement);
  if (
    syntax.kind !== "class" ||
    !syntax.typeParameterList ||
    builderClasses(lowering).find((other) => other.cls === cls) !== family
  )
    return;
  const { typeParameterList: list, argumentList, args } = syntax;
  const printer = new TypePrinter(lowering, cls.binding, list);
  const parameters = cls.parameters.map((variable) => printer.print(asArgument(variable)));
  const generic = subscripted(printer.typing("Generic"), parameters);
  const kept = [`if not ${printer.typing("TYPE_CHECKING")}:`, `\t__type_params__ = (${parameters.join(", ")},)`];
  if (!lowering.module.isStub)
    lowering.layout.add(lowering.layout.startOf(cls.binding.statement), { lines: kept, origin: list.start });
  const lastBase = args.findLast(({ keyword }) => !keyword);
  lowering.edits.replace(list, argumentList ? "" : `(${generic})`);
  if (lastBase) lowering.edits.insert(lastBase.end, `, ${generic}`, list.start);
  else if (argumentList)
    lowering.edits.insert(argumentList.start + 1, args.length > 0 ? `${generic}, ` : generic, list.start);
}

function completeSignature(lowering: Lowering, open: Open): void {
  const { state } = open;
  const place: Place = { module: lowering.module, statement: state.definition };
  const syntax = lowering.module.source.syntaxOf(state.definition);
  if (syntax.kind !== "function") return;
  const printer = new TypePrinter(lowering, place, signatureSites(place).at(-1)?.expr ?? syntax.name, {
    quotes: ['"'],
  });
  const last = typeParameterList(state, printer)?.at(-1);
  if (last) {
    const passedOn = [...state.builder.slots.keys()].filter((member) => !memberOf(state.required, member));
    const object = lowering.imports.builtin("object", place);
    lowering.edits.insert(
      last.end,
      passedOn.map((member) => `, ${slotVariable(member, open, printer)}: ${object}`).join(""),
      printer.origin.start,
    );
  }
  if (state.needsReceiver) annotateReceiver(printer);
}
