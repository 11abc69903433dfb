// The type variables of generated definitions.
import type { Statement } from "../../syntax/statement.ts";
import { keyOf } from "../../types/equality.ts";
import { CONTRAVARIANT, COVARIANT, INVARIANT, type TypeVariable, type Variance } from "../../types/variable.ts";
import { outermostPlace, pointBefore } from "../text/placement.ts";
import { defineHelper, type Helper } from "./helpers.ts";
import type { TypePrinter } from "./type-printer.ts";

const STEMS = { TypeVar: "_T", ParamSpec: "_P", TypeVarTuple: "_Ts" };
const VARIANCES: Record<Variance, { suffix: string; keyword: string } | undefined> = {
  [COVARIANT]: { suffix: "_co", keyword: "covariant=True" },
  [CONTRAVARIANT]: { suffix: "_contra", keyword: "contravariant=True" },
};

export const varianceSuffix = (variance: Variance): string => VARIANCES[variance]?.suffix ?? "";

export interface DeclaredVariables {
  names: ReadonlyMap<TypeVariable, string>;
  /** Counts the variables of each sort, so that no two of one definition get the same name. */
  counts: ReadonlyMap<string, number>;
}

export const NO_VARIABLES: DeclaredVariables = { names: new Map(), counts: new Map() };

/** The arguments of `TypeVar(...)` after the name. */
export function variableArguments({ limits, kind }: TypeVariable, variance: Variance, printer: TypePrinter): string[] {
  const keyword = kind === "TypeVar" ? VARIANCES[variance]?.keyword : undefined;
  return [
    ...(limits.constraints ?? []).map((constraint) => printer.forward(constraint)),
    ...(limits.bound ? [`bound=${printer.forward(limits.bound)}`] : []),
    ...(keyword ? [keyword] : []),
  ];
}

/** Declares old-style variables before the statement of `printer`. Definitions share those that are alike. */
export function declareVariables(
  printer: TypePrinter,
  variables: readonly TypeVariable[],
  varianceOf: (variable: TypeVariable) => Variance = () => INVARIANT,
  outer = NO_VARIABLES,
): DeclaredVariables {
  if (variables.length === 0) return outer;
  const { lowering } = printer;
  const declared = { names: new Map(outer.names), counts: new Map(outer.counts) };
  for (const variable of variables) {
    const { kind, limits } = variable;
    const variance = kind === "TypeVar" ? varianceOf(variable) : INVARIANT;
    const restrictions = limits.constraints ?? (limits.bound ? [limits.bound] : []);
    const sort = `${kind} ${variance} ${restrictions.map(keyOf).join()}`;
    const ordinal = declared.counts.get(sort) ?? 0;
    const own = printer.derive({}, outermostPlace(printer.place, restrictions));
    const point = pointBefore(own.place);
    const write = (name: string) => {
      const call = (factory: string) =>
        `${name} = ${factory}(${[`"${name}"`, ...variableArguments(variable, variance, own)].join(", ")})`;
      return kind === "TypeVar"
        ? [call(own.typing(kind))]
        : lowering.definitions.forCheckers(point, [call(own.typing(kind))]);
    };
    const stem = STEMS[kind] + varianceSuffix(variance);
    declared.counts.set(sort, ordinal + 1);
    declared.names.set(
      variable,
      lowering.definitions.define({ key: `${sort} ${ordinal}`, stem, point, origin: printer.origin.start, write }).name,
    );
  }
  return declared;
}

/** PEP 695 parameters: their names, and their list with brackets. */
export function declareParameters(
  printer: TypePrinter,
  variables: readonly TypeVariable[],
): DeclaredVariables & { list: string } {
  const { lowering } = printer;
  const names = new Map<TypeVariable, string>();
  const items = variables.map((variable, index) => {
    const { kind, limits } = variable;
    const stem = lowering.settings.names === "readable" ? STEMS[kind] : `${STEMS[kind]}_`;
    const name = lowering.once(`parameter ${kind} ${index}`, () => lowering.names.fresh(stem));
    names.set(variable, name);
    if (kind !== "TypeVar") return `${kind === "ParamSpec" ? "**" : "*"}${name}`;
    if (limits.constraints)
      return `${name}: (${limits.constraints.map((constraint) => printer.print(constraint)).join(", ")})`;
    return limits.bound ? `${name}: ${printer.print(limits.bound)}` : name;
  });
  return { ...NO_VARIABLES, names, list: items.length > 0 ? `[${items.join(", ")}]` : "" };
}

/** A variable with a bound, for one function. A function with PEP 695 parameters can have no old-style one. */
export function declareBoundedVariable(
  user: TypePrinter,
  definition: Statement,
  { key, stem, mentions }: Omit<Helper, "write">,
  printBound: (printer: TypePrinter) => string,
): string {
  const { lowering } = user;
  const syntax = lowering.module.source.syntaxOf(definition);
  const last = syntax.kind === "function" ? syntax.typeParameters.at(-1) : undefined;
  const write = (name: string, printer: TypePrinter) => [
    `${name} = ${printer.typing("TypeVar")}("${name}", bound=${printer.quoting(printBound)})`,
  ];
  if (!last) return defineHelper(user, { key, stem, mentions, write });
  return lowering.once(`${key} ${definition.start}`, () => {
    const name = lowering.names.fresh(stem);
    lowering.edits.insert(
      last.end,
      `, ${name}: ${printBound(user.derive({}, { module: lowering.module, statement: definition }))}`,
      user.origin.start,
    );
    return name;
  });
}
