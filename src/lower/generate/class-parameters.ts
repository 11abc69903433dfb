// Declares a class's type parameters anew, where one of them needs a default.
import { classVariablesOf, intersectionFor } from "../../analyze/signatures/class-variables.ts";
import { boundsOf } from "../../analyze/signatures/gains.ts";
import { typeSitesIn } from "../../analyze/signatures/type-sites.ts";
import type { Place } from "../../resolve/module.ts";
import type { ClassSyntax } from "../../syntax/ast.ts";
import type { Span } from "../../syntax/statement.ts";
import type { ClassDef } from "../../types/class.ts";
import { intersectionOf, partsOf, variableType } from "../../types/model.ts";
import { asArgument } from "../../types/substitute.ts";
import { TypeVariable } from "../../types/variable.ts";
import { varianceOfParameter } from "../../types/variance.ts";
import { defineHelper } from "../print/helpers.ts";
import type { Lowering } from "../print/lowering.ts";
import { subscriptedBy } from "../print/type-pairs.ts";
import { variableArguments } from "../print/type-parameters.ts";
import { subscripted, TypePrinter } from "../print/type-printer.ts";
import { importStatement } from "../state/imports.ts";
import { privateName } from "../state/names.ts";
import type { InsertionPoint } from "../text/layout.ts";
import { outermostPlace, pointBefore } from "../text/placement.ts";

export function redeclareParameter(
  variable: TypeVariable,
  cls: ClassDef,
  user: TypePrinter,
  printDefault: (printer: TypePrinter) => string | undefined,
): string {
  const { lowering } = user;
  const isModern = variable.binding!.kind === "typeParameter";
  const bounds = boundsOf(variableType(variable), cls.binding);
  // The body of a nested class does not see the names of the class around it.
  const place = isModern ? outermostPlace(cls.binding, [...bounds, variable.limits.default ?? []].flat()) : cls.binding;
  const printer = new TypePrinter(lowering, place, isModern ? user.origin : cls.binding.statement);
  const point = pointBefore(place);
  const write = (name: string) => {
    lowering.names.display(name, () => variable.name);
    const limited = new TypeVariable(variable.name, "TypeVar", () => ({
      ...variable.limits,
      bound: bounds.length > 0 ? intersectionOf(bounds) : undefined,
    }));
    const fallback = printDefault(printer);
    const args = [
      `"${name}"`,
      ...variableArguments(limited, varianceOfParameter(cls, variable), printer),
      ...(fallback ? [`default=${fallback}`] : []),
    ];
    const original = isModern
      ? `${printer.typing("TypeVar")}("${variable.name}"${variable.limits.default ? ", default=object" : ""})`
      : writtenName(variable, cls.binding);
    return lowering.definitions.forCheckers(
      point,
      [`${name} = ${lowering.imports.extension("TypeVar")}(${args.join(", ")})`],
      () => [`${name} = ${original}`],
    );
  };
  const stem = `${privateName(variable.name)}_${cls.name}`;
  return lowering.definitions.define({
    key: `parameter ${cls.id} ${variable.id}`,
    stem,
    point,
    origin: printer.origin.start,
    write,
  }).name;
}

export function writtenName(variable: TypeVariable, definition: Place): string {
  const mention = typeSitesIn(definition)
    .flatMap(({ type }) => partsOf(type))
    .find((part) => part.kind === "variable" && part.variable === variable);
  return mention?.written ? definition.module.source.slice(mention.written.expr) : variable.name;
}

/** `Generic[...]` with the class's parameters and their companions, which it lacks at run time. */
export function printGenericBase(cls: ClassDef, user: TypePrinter): string {
  const { lowering } = user;
  const own = cls.parameters.map((variable) => user.print(asArgument(variable)));
  const companions = classVariablesOf(cls).companions.map((companion) => user.print(intersectionFor(companion)));
  if (companions.length === 0 || lowering.module.isStub)
    return subscripted(user.typing("Generic"), [...own, ...companions]);
  const write = (name: string, printer: TypePrinter, point: InsertionPoint) =>
    lowering.definitions.forCheckers(point, [importStatement("typing", "Generic", name)], () =>
      subscriptedBy(name, `${printer.typing("Generic")}[types[:${own.length}]]`),
    );
  return subscripted(defineHelper(user, { key: `generic ${own.length}`, stem: "_Generic_", write }), [
    ...own,
    ...companions,
  ]);
}

export function addGenericBase(lowering: Lowering, cls: ClassDef, origin: Span): void {
  const syntax = lowering.module.source.syntaxOf(cls.binding.statement) as ClassSyntax;
  const { name, typeParameterList, argumentList, args } = syntax;
  const generic = printGenericBase(cls, new TypePrinter(lowering, cls.binding, origin));
  const lastBase = args.findLast(({ keyword }) => !keyword);
  if (lastBase) lowering.edits.insert(lastBase.end, `, ${generic}`, origin.start);
  else if (argumentList)
    lowering.edits.insert(argumentList.start + 1, args.length > 0 ? `${generic}, ` : generic, origin.start);
  else lowering.edits.insert((typeParameterList ?? name).end, `(${generic})`, origin.start);
}

/** A default in PEP 695 syntax would need Python 3.13, so the class goes back to `Generic[...]`. */
export function dropTypeParameterList(lowering: Lowering, cls: ClassDef): void {
  const list = (lowering.module.source.syntaxOf(cls.binding.statement) as ClassSyntax).typeParameterList;
  if (!list) return;
  const printer = new TypePrinter(lowering, cls.binding, list);
  const parameters = cls.parameters.map((variable) => printer.print(asArgument(variable)));
  const kept = [`if not ${printer.typing("TYPE_CHECKING")}:`, `\t__type_params__ = (${parameters.join(", ")},)`];
  if (!lowering.module.isStub)
    lowering.layout.add(lowering.layout.startOf(cls.binding.statement), { lines: kept, origin: list.start });
  lowering.edits.replace(list, "");
  addGenericBase(lowering, cls, list);
}
