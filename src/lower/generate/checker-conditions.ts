// Conditions by which generated code gives each checker a definition of its own.
import { defineHelper } from "../print/helpers.ts";
import type { Lowering } from "../print/lowering.ts";
import type { TypePrinter } from "../print/type-printer.ts";
import { indented } from "../text/layout.ts";

export const DEAD_FOR_PYRIGHT = "  # pyright: ignore[reportUnreachable]";

/** Output that is only run needs none of them. A library's is read by its users' checkers. */
export const servesCheckers = ({ settings }: Lowering): boolean => settings.target === "check" || settings.library;

/**
 * mypy and pyrefly each take an attribute with a certain name for true. pyright answers a test of `version_info` by
 * itself on any name that was ever bound to `sys`, where ty reads the value.
 */
export function checkerConditions(user: TypePrinter): Record<"isMypy" | "isPyright" | "isPyrefly", string> {
  const { lowering } = user;
  const alias = lowering.once("checker", () => lowering.names.fresh("_checker"));
  const name = defineHelper(user, {
    key: "checker",
    stem: "_Checker",
    write(name, printer, point) {
      const final = printer.typing("Final");
      const flags = ["MYPY", "PYRIGHT", "TYPE_CHECKING_WITH_PYREFLY"].map((flag) => `${flag}: ${final} = False`);
      return [
        "# Tells the type checkers apart",
        ...lowering.definitions.forCheckers(point, [
          `class ${name}:`,
          ...indented([...flags, `version_info: ${final} = (0, 0)`]),
          `if not ${name}.MYPY and ${name}.PYRIGHT:`,
          `\timport sys as ${alias}`,
          `${alias} = ${name}`,
        ]),
      ];
    },
  });
  return {
    isMypy: `${name}.MYPY`,
    isPyright: `${alias}.version_info >= (3, 0)`,
    isPyrefly: `${name}.TYPE_CHECKING_WITH_PYREFLY`,
  };
}
