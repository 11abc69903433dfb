// Functions that return their first argument, and whose result depends on what checkers know of it. None of them
// refuses a value: a wrong one goes on to its destination, where the checker reports it once and in its usual words.
import type { Type } from "../../types/model.ts";
import { CONTRAVARIANT, INVARIANT, TypeVariable, type Variance } from "../../types/variable.ts";
import { builtinType, castTo, defineHelper } from "../print/helpers.ts";
import { declareVariables } from "../print/type-parameters.ts";
import { subscripted, type TypePrinter } from "../print/type-printer.ts";
import { LACKING_DISPLAY } from "../state/displays.ts";
import { indented } from "../text/layout.ts";
import { suppression } from "../text/suppressions.ts";

/** Makes an expression of another. */
export type Step = (value: string) => string;

export const inTurn =
  (steps: readonly Step[]): Step =>
  (value) =>
    steps.reduce((text, step) => step(text), value);

/**
 * Makes a value of type `from` a `to`, provided that the name which it came from is an `also`. The result comes in a
 * tuple, or mypy would solve the call by the destination, and report a wrong value here.
 */
export function conversion(
  user: TypePrinter,
  from: Type,
  to: Type,
  also?: Type,
): (value: string, name?: string) => string {
  const name = defineChecker(user, "_Converts", [CONTRAVARIANT, CONTRAVARIANT, INVARIANT], (own, [a, b, c], value) => {
    const [tuple, object] = builtinNames(own);
    return [
      // This one comes first so that a value is inferred for its destination, as it would be without the hint.
      `(self, value: ${c}, /) -> "${tuple}[${c}]"`,
      `(self, value: ${a}, also: ${b} = ..., /) -> "${tuple}[${c}]"`,
      `(self, value: ${value}, also: ${object} = ..., /) -> "${tuple}[${value}]"`,
    ];
  });
  const type: Type = { kind: "metadata", text: name, args: [from, also ?? builtinType(user, "object"), to] };
  const callee = castTo(
    user,
    user.inString(type),
    runtimeFunction(user, "_in_tuple", "(value, also=None)", "(value,)"),
  );
  return (value, source) => `${callee}(${value}${also ? `, ${source}` : ""})[0]`;
}

const builtinNames = (printer: TypePrinter): string[] =>
  ["tuple", "object"].map((name) => printer.print(builtinType(printer, name)));

/**
 * Keeps the type of a value if the name that it came from is an `operand`, and else gives it one that nothing accepts.
 * Both go in a tuple, since pyright takes any result for a `T` where a narrowed `T` was an argument.
 */
export function requirement(user: TypePrinter, operand: Type): (value: string, name: string) => string {
  const lacks = defineHelper(user, {
    key: "lacks",
    stem: "_Lacks",
    write(name, printer, point) {
      const { lowering } = printer;
      const variables = [...declareVariables(printer, ["Value", "Operand"].map(freshVariable)).names.values()];
      lowering.names.display(name, () => LACKING_DISPLAY);
      return lowering.definitions.forCheckers(point, [
        `class ${name}(${subscripted(printer.typing("Generic"), variables)}): ...`,
      ]);
    },
  });
  const name = defineChecker(user, "_Requires", [INVARIANT], (own, [wanted], value) => {
    const [tuple, object] = builtinNames(own);
    return [
      `(self, pair: "${tuple}[${value}, ${wanted}]", /) -> ${value}`,
      `(self, pair: "${tuple}[${value}, ${object}]", /) -> ${lacks}[${value}, ${wanted}]`,
    ];
  });
  const first = runtimeFunction(user, "_first_item", "(pair)", "pair[0]");
  return (value, also) =>
    `${castTo(user, user.inString({ kind: "metadata", text: name, args: [operand] }), first)}((${value}, ${also}))`;
}

const freshVariable = (name: string): TypeVariable => new TypeVariable(name, "TypeVar");

/** A function of which checkers know nothing until it is cast. */
const runtimeFunction = (user: TypePrinter, stem: string, parameters: string, result: string): string =>
  defineHelper(user, {
    key: stem,
    stem,
    write: (name, printer, point) =>
      user.lowering.definitions.forCheckers(
        point,
        [`${name}: ${printer.print(builtinType(printer, "object"))}`],
        () => [`def ${name}${parameters}:`, `\treturn ${result}`],
      ),
  });

/** A generic protocol with overloads of `__call__`, which may use one more variable, `value`. */
function defineChecker(
  user: TypePrinter,
  stem: string,
  variances: readonly Variance[],
  overloads: (printer: TypePrinter, parameters: string[], value: string) => string[],
): string {
  return defineHelper(user, {
    key: stem,
    stem,
    write(name, printer, point) {
      const variables = [...variances, INVARIANT].map(() => freshVariable("T"));
      const declared = declareVariables(printer, variables, (one) => variances[variables.indexOf(one)] ?? INVARIANT);
      const parameters = [...declared.names.values()];
      const value = parameters.pop()!;
      const body = overloads(printer, parameters, value).flatMap((signature) => [
        `@${printer.typing("overload")}`,
        `def __call__${signature}: ...${suppression("overlap")}`,
      ]);
      const header = `class ${name}(${subscripted(printer.typing("Protocol"), parameters)}):${suppression("variance")}`;
      return user.lowering.definitions.forCheckers(point, [header, ...indented(body)]);
    },
  });
}
