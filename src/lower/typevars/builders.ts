// Builders. `Builder[T & P]` becomes `Builder[_BuilderRow[...]]`: a step takes any state as `self`, and returns it with the
// slots of `P` filled. Each step is one signature, so output and checking time grow with steps times members.
import { memberOf } from "../../analyze/inference/members.ts";
import { approximated } from "../../analyze/meaning/problem.ts";
import { binderOf, signatureSites } from "../../analyze/signatures/binders.ts";
import { openStateOf, type Builder } from "../../analyze/signatures/builders.ts";
import { classDefinedBy } from "../../analyze/signatures/definitions.ts";
import { sitesOfVariable } from "../../analyze/signatures/mentions.ts";
import { asOperands } from "../../analyze/signatures/operands.ts";
import type { TypeSite } from "../../analyze/signatures/type-sites.ts";
import type { Place } from "../../resolve/module.ts";
import { statementsIn } from "../../syntax/statement.ts";
import { expand } from "../../types/alias.ts";
import type { ClassDef } from "../../types/class.ts";
import { quoted } from "../../types/describe.ts";
import { membersOf } from "../../types/members.ts";
import { isClass, isForm, isIntersection, variablesIn, type Type } from "../../types/model.ts";
import type { TypeVariable } from "../../types/variable.ts";
import { printBuilderState, slotVariable, typeParameterList, type Open } from "../generate/builder-state-type.ts";
import { dropTypeParameterList, redeclareParameter } from "../generate/class-parameters.ts";
import { builtinType } from "../print/helpers.ts";
import type { Lowering } from "../print/lowering.ts";
import type { Strategy } from "../print/strategy.ts";
import { TypePrinter } from "../print/type-printer.ts";
import { warnOfClassMethods, warnOfStepOnAny } from "./builder-warnings.ts";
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
    if (printer.lowering.project.builders.isEmpty()) return undefined;
    if (type.kind === "variable") {
      const open = openAt(type, printer);
      if (open) return () => printBuilderState(open.state.builder, [], printer, open);
      const family = familyOf(type.variable, printer);
      return family && (() => redeclare(type.variable, family, printer));
    }
    const target = expand(type);
    if (builder && isForm(target, "Any")) warnOfStepOnAny(builder, printer);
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
    for (const cls of new Set(builderClasses(lowering).map((family) => family.cls)))
      dropTypeParameterList(lowering, cls);
    for (const family of builderClasses(lowering)) warnOfClassMethods(lowering, family);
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
    project.builderClassesIn(module).flatMap((cls) =>
      project.builders.of(cls.ownType).flatMap((builder) => {
        const parameter = builder.parameterOf(cls);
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
  return lowering.once("open states", () => {
    const methods = builderClasses(lowering).flatMap(({ cls, parameter }) =>
      statementsIn(cls.binding.statement).map((statement) => ({ variable: parameter, statement })),
    );
    const signatures = !project.builders.isEmpty()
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
  return redeclareParameter(variable, cls, user, (printer) => {
    const { default: declared, bound, constraints } = variable.limits;
    if (variable === parameter)
      return printBuilderState(builder, declared ? asOperands(declared, cls.module).filter(isSlotted) : [], printer);
    const follows = cls.parameters.indexOf(variable) > cls.parameters.indexOf(parameter);
    const fallback = declared ?? (follows ? (bound ?? constraints?.[0] ?? builtinType(printer, "object")) : undefined);
    return fallback && printer.forward(fallback);
  });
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
