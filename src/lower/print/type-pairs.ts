// Aliases of two types, of which checkers take the first.
import { TypeVariable } from "../../types/variable.ts";
import { defineHelper } from "./helpers.ts";
import { declareVariables } from "./type-parameters.ts";
import type { TypePrinter } from "./type-printer.ts";

/** At run time too it is the first, unless `runsSecond`. */
export function firstOf(user: TypePrinter, first: string, second: string, { runsSecond = false } = {}): string {
  const name = defineHelper(user, {
    key: `first ${runsSecond}`,
    stem: runsSecond ? "_CheckedAs" : "_First",
    write(name, printer, point) {
      const variables = [new TypeVariable("First", "TypeVar"), new TypeVariable("Rest", "TypeVar")];
      const [kept, ignored] = declareVariables(printer, variables).names.values();
      const alias = `${name} = ${printer.lowering.imports.extension("TypeAliasType")}("${name}", ${kept}, type_params=(${kept}, ${ignored}))`;
      user.lowering.names.display(name, () => ({ text: "«0»", defaults: ["object"] }));
      return printer.lowering.definitions.forCheckers(point, [alias], () =>
        subscriptedBy(name, `types[${Number(runsSecond)}]`),
      );
    },
  });
  return `${user.applied({ name })}[${first}, ${second}]`;
}

/** A class that, given `types` in brackets, gives the value of an expression. */
export const subscriptedBy = (name: string, expression: string): string[] => [
  `class ${name}:`,
  "\tdef __class_getitem__(cls, types):",
  `\t\treturn ${expression}`,
];
