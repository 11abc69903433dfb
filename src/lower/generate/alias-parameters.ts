// The type parameters of the class that an alias becomes: the user's own, with their names and defaults.
import type { AliasSyntax } from "../../syntax/ast.ts";
import type { AliasDef } from "../../types/alias.ts";
import type { TypeVariable, Variance } from "../../types/variable.ts";
import { NO_VARIABLES, variableArguments, varianceSuffix, type DeclaredVariables } from "../print/type-parameters.ts";
import type { TypePrinter } from "../print/type-printer.ts";
import { privateName } from "../state/names.ts";
import { pointBefore } from "../text/placement.ts";
import { writtenName } from "./class-parameters.ts";
import type { Hole } from "./generalize.ts";

/** Undefined if generated parameters do as well. `holes` are in the order of the alias's parameters. */
export function aliasParameters(
  alias: AliasDef,
  holes: readonly Hole[],
  varianceOf: (variable: TypeVariable) => Variance,
  printer: TypePrinter,
): (DeclaredVariables & { list?: string }) | undefined {
  const { parameters, binding } = alias;
  if (parameters.length === 0 || parameters.length !== holes.length) return undefined;
  const called = (names: readonly string[]) => ({
    ...NO_VARIABLES,
    names: new Map(holes.map(({ variable }, index) => [variable, names[index]!])),
  });
  const list = (binding.module.source.syntaxOf(binding.statement) as Partial<AliasSyntax>).typeParameterList;
  if (list) return { ...called(parameters.map(({ name }) => name)), list: printer.lowering.edits.render(list) };

  // An alias's variables may have any variance, but a protocol's must have that of its members.
  const variances = holes.map(({ variable }) => varianceOf(variable));
  const fits = (one: TypeVariable, index: number) =>
    one.kind !== "TypeVar" || one.declaredVariance === variances[index];
  if (parameters.every(fits)) return called(parameters.map((one) => writtenName(one, binding)));
  if (!parameters.some(({ limits }) => limits.default)) return undefined;
  const twins = new Map<TypeVariable, string>();
  for (const [index, one] of parameters.entries())
    twins.set(one, declareTwin(one, variances[index]!, alias, printer.derive({ variables: new Map(twins) })));
  return called([...twins.values()]);
}

/** The variable with another variance. Only checkers read it, since a default needs Python 3.13. */
function declareTwin(variable: TypeVariable, variance: Variance, alias: AliasDef, printer: TypePrinter): string {
  const { definitions, imports } = printer.lowering;
  const point = pointBefore(alias.binding);
  const { default: fallback } = variable.limits;
  const write = (name: string) => {
    const args = [
      `"${name}"`,
      ...variableArguments(variable, variance, printer),
      ...(fallback ? [`default=${printer.forward(fallback)}`] : []),
    ];
    const declaration = `${name} = ${imports.extension(variable.kind)}(${args.join(", ")})`;
    return definitions.forCheckers(point, [declaration], () => [`${name} = ${writtenName(variable, alias.binding)}`]);
  };
  const stem = `${privateName(alias.name)}${variable.name}${variable.kind === "TypeVar" ? varianceSuffix(variance) : ""}`;
  const key = `twin ${alias.id} ${variable.id}`;
  return definitions.define({ key, stem, point, origin: printer.origin.start, write }).name;
}
