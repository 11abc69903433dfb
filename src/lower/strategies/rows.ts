// Builders. `Builder[T & P]` becomes `Builder[_Row[...]]`: a step takes any row as `self`, and returns it with the
// slots of `P` filled. Each step is one signature, so output and checking time grow with steps times members.
import { binderOf, classDefinedBy, signatureUses } from "../../analyze/binders.ts";
import { usesOfVariable } from "../../analyze/bounds.ts";
import { openRowOf, type Builder } from "../../analyze/builders.ts";
import { memberOf } from "../../analyze/infer.ts";
import { asOperands } from "../../analyze/occurrences.ts";
import { approximated } from "../../analyze/problem.ts";
import { usesIn, type Use } from "../../analyze/uses.ts";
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
import { annotateReceiver } from "../bodies.ts";
import { builtinType } from "../helpers.ts";
import type { Lowering } from "../lowering.ts";
import { privateName } from "../names.ts";
import { spotBefore } from "../placement.ts";
import { slotVariable, spellRow, typeParameterList, type Open } from "../row-text.ts";
import { Speller, subscripted } from "../speller.ts";
import type { Strategy } from "../strategy.ts";
import { variableArguments } from "../type-parameters.ts";

export const rows: Strategy = {
  moreUses(lowering, uses) {
    const inClasses = builderClasses(lowering).flatMap(({ cls }) =>
      cls.parameters.flatMap((variable) => usesOfVariable(variable, cls.binding)),
    );
    return [
      ...inClasses,
      ...openRows(lowering, uses).flatMap(({ variable, row }) =>
        usesOfVariable(variable, { module: lowering.module, statement: row.definition }),
      ),
    ];
  },

  claim(type, { builder }, speller) {
    if (speller.lowering.survey.builders.length === 0) return undefined;
    if (type.kind === "variable") {
      const open = openAt(type, speller);
      if (open) return () => spellRow(open.row.builder, [], speller, open);
      const family = familyOf(type.variable, speller);
      return family && (() => redeclare(type.variable, family, speller));
    }
    const target = expand(type);
    if (!builder || isIntersection(type) || isForm(target, "Any", "Union") || target.kind === "variable")
      return undefined;
    if (isIntersection(target)) return () => speller.spell(target, { stance: "store", isTop: false, builder });
    if (isClass(target, "builtins.object") || isSlotted(target))
      return () => spellRow(builder, isSlotted(target) ? [target] : [], speller);
    return () => {
      speller.warn(
        approximated(
          `${quoted(type)} is not made of protocols, so the steps of this builder refuse it`,
          "give the builder a protocol as its type argument",
        ),
      );
      return speller.spellUnclaimed(type, { stance: "store", isTop: false });
    };
  },

  spell({ variables, protocols, classes, isGradual }, position, speller) {
    const open = variables.length === 1 ? openAt(variables[0]!, speller) : undefined;
    const builder = open?.row.builder ?? (variables.length === 0 ? position.builder : undefined);
    if (
      !builder ||
      classes.length > 0 ||
      isGradual ||
      !protocols.every((type) => isSlotted(type) && isKnown(type, builder))
    )
      return undefined;
    return spellRow(builder, protocols, speller, open);
  },

  rewrite(lowering, uses) {
    for (const family of builderClasses(lowering)) dropTypeParameterList(lowering, family);
    for (const open of openRows(lowering, uses)) completeSignature(lowering, open);
  },
};

const isSlotted = (type: Type): boolean => type.kind === "instance" && type.cls.isProtocol;

const isKnown = (type: Type, { slots }: Builder): boolean =>
  [...membersOf(type).keys()].every((name) => slots.has(name));

function openAt(type: Type, { place, lowering }: Speller): Open | undefined {
  const row =
    type.kind === "variable" && type.variable.binding && openRowOf(type.variable, place, lowering.survey.builders);
  return row ? { variable: type.variable, row } : undefined;
}

interface Family {
  builder: Builder;
  cls: ClassDef;
  parameter: TypeVariable;
}

/** The builders of this module, and their subclasses that hand the row on. */
function builderClasses(lowering: Lowering): Family[] {
  const { survey, module } = lowering;
  return lowering.once("builder classes", () =>
    survey.builders.flatMap((builder) =>
      builder.roots
        .flatMap(({ cls }) => [cls, ...survey.subclassesOf(cls, cls.module)])
        .flatMap((cls) => {
          const parameter = cls.module === module && builder.parameterOf(cls);
          return parameter ? { builder, cls, parameter } : [];
        }),
    ),
  );
}

function familyOf(variable: TypeVariable, { place, lowering }: Speller): Family | undefined {
  const binder = variable.binding && binderOf(variable, place);
  const cls = binder && classDefinedBy({ module: place.module, statement: binder });
  const families = builderClasses(lowering).filter((family) => family.cls === cls);
  return families.find(({ parameter }) => parameter === variable) ?? families[0];
}

function openRows(lowering: Lowering, uses: readonly Use[]): Open[] {
  const { module, survey } = lowering;
  return lowering.once("open rows", () => {
    const methods = builderClasses(lowering).flatMap(({ cls, parameter }) =>
      statementsIn(cls.binding.statement).map((statement) => ({ variable: parameter, statement })),
    );
    const signatures =
      survey.builders.length > 0
        ? uses.flatMap(({ type, statement }) => variablesIn([type]).map((variable) => ({ variable, statement })))
        : [];
    const found = new Map<string, Open>();
    for (const { variable, statement } of [...methods, ...signatures]) {
      const row = statement.kind === "def" && openRowOf(variable, { module, statement }, survey.builders);
      if (row) found.set(`${variable.id} ${row.definition.start}`, { variable, row });
    }
    return [...found.values()];
  });
}

/** The class's parameters are declared anew, since the row needs a default: `Builder()` has built nothing. */
function redeclare(variable: TypeVariable, { builder, cls, parameter }: Family, user: Speller): string {
  const { lowering } = user;
  const speller = new Speller(
    lowering,
    cls.binding,
    variable.binding!.kind === "typeParameter" ? user.origin : cls.binding.statement,
  );
  const spot = spotBefore(cls.binding);
  const write = (name: string) => {
    lowering.names.display(name, () => variable.name);
    const { default: declared, bound, constraints } = variable.limits;
    const follows = cls.parameters.indexOf(variable) > cls.parameters.indexOf(parameter);
    const fallback = declared ?? (follows ? (bound ?? constraints?.[0] ?? builtinType(speller, "object")) : undefined);
    const emptyRow = () =>
      spellRow(builder, declared ? asOperands(declared, lowering.module).filter(isSlotted) : [], speller);
    const defaults = variable === parameter ? [emptyRow()] : fallback ? [speller.forward(fallback)] : [];
    const args = [
      `"${name}"`,
      ...variableArguments(variable, varianceOfParameter(cls, variable), speller),
      ...defaults.map((text) => `default=${text}`),
    ];
    const isOld = variable.binding!.kind !== "typeParameter";
    const original = isOld
      ? writtenName(variable, cls)
      : `${speller.typing("TypeVar")}("${variable.name}"${declared ? ", default=object" : ""})`;
    return lowering.definitions.forCheckers(
      spot,
      [`${name} = ${lowering.imports.extension("TypeVar")}(${args.join(", ")})`],
      () => [`${name} = ${original}`],
    );
  };
  const stem = `${privateName(variable.name)}_${cls.name}`;
  return lowering.definitions.define({
    key: `builder ${cls.id} ${variable.id}`,
    stem,
    spot,
    origin: speller.origin.start,
    write,
  }).name;
}

function writtenName(variable: TypeVariable, { binding, module }: ClassDef): string {
  const mention = usesIn(binding)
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
  const speller = new Speller(lowering, cls.binding, list);
  const parameters = cls.parameters.map((variable) => speller.spell(asArgument(variable)));
  const generic = subscripted(speller.typing("Generic"), parameters);
  const kept = [`if not ${speller.typing("TYPE_CHECKING")}:`, `\t__type_params__ = (${parameters.join(", ")},)`];
  if (!lowering.module.isStub)
    lowering.layout.add(lowering.layout.startOf(cls.binding.statement), { lines: kept, origin: list.start });
  const lastBase = args.findLast(({ keyword }) => !keyword);
  lowering.edits.replace(list, argumentList ? "" : `(${generic})`);
  if (lastBase) lowering.edits.insert(lastBase.end, `, ${generic}`, list.start);
  else if (argumentList)
    lowering.edits.insert(argumentList.start + 1, args.length > 0 ? `${generic}, ` : generic, list.start);
}

function completeSignature(lowering: Lowering, open: Open): void {
  const { row } = open;
  const place: Place = { module: lowering.module, statement: row.definition };
  const syntax = lowering.module.source.syntaxOf(row.definition);
  if (syntax.kind !== "function") return;
  const speller = new Speller(lowering, place, signatureUses(place).at(-1)?.expr ?? syntax.name, { quotes: ['"'] });
  const last = typeParameterList(row, speller)?.at(-1);
  if (last) {
    const passedOn = [...row.builder.slots.keys()].filter((member) => !memberOf(row.required, member));
    const object = lowering.imports.builtin("object", place);
    lowering.edits.insert(
      last.end,
      passedOn.map((member) => `, ${slotVariable(member, open, speller)}: ${object}`).join(""),
      speller.origin.start,
    );
  }
  if (row.needsReceiver) annotateReceiver(speller);
}
