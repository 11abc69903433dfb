// The metaclass of stand-ins, which answers `isinstance` and `issubclass` from three entries of each: `_classes` are
// asked in both; `_protocols`, which have attributes, only in the first; and `_members` are looked for otherwise.
import { searchFor } from "../../analyze/search/name-search.ts";
import { defineHelper } from "../print/helpers.ts";
import type { TypePrinter } from "../print/type-printer.ts";
import { indented } from "../text/layout.ts";

const CASE = searchFor("case");

export function metaclass(user: TypePrinter): string {
  return defineHelper(user, {
    key: "metaclass",
    stem: "_Intersection",
    write(name, printer) {
      const { imports } = printer.lowering;
      const builtin = (builtinName: string) => imports.builtin(builtinName, printer.place);
      const [all, hasattr] = [builtin("all"), builtin("hasattr")];
      const passes = (test: string, list: string) => `${all}(${builtin(test)}(other, base) for base in ${list})`;
      const forPatterns = [
        "",
        `@${builtin("property")}`,
        "def __match_args__(cls):",
        `\tlists = [base.__match_args__ for base in cls._classes() if ${hasattr}(base, "__match_args__")]`,
        "\treturn lists[0] if lists else ()",
      ];
      const body = [
        "_protocols = None",
        "",
        "def __instancecheck__(cls, other):",
        "\tif cls._protocols:",
        `\t\treturn ${passes("isinstance", "cls._classes() + cls._protocols()")}`,
        `\tinherits = ${passes("isinstance", "cls._classes()")}`,
        `\treturn inherits and ${all}(${hasattr}(other, name) for name in cls._members)`,
        "",
        "def __subclasscheck__(cls, other):",
        `\tinherits = ${passes("issubclass", "cls._classes()")}`,
        `\treturn inherits and ${all}(${builtin("any")}(name in base.__dict__ for base in other.__mro__) for name in cls._members)`,
        "",
        "def __call__(cls, *arguments, **keywords):",
        `\tif "_classes" in cls.__dict__:`,
        `\t\traise ${builtin("TypeError")}(f"{cls.__name__} cannot be called, because it is not one class")`,
        `\treturn ${builtin("super")}().__call__(*arguments, **keywords)`,
        "",
        "def __getitem__(cls, arguments):",
        `\treturn ${imports.whole("types", printer.place)}.GenericAlias(cls, arguments)`,
        ...(CASE.occursIn(printer.place.module.source) ? forPatterns : []),
      ];
      return [
        `if not ${printer.typing("TYPE_CHECKING")}:`,
        ...indented([`class ${name}(${builtin("type")}):`, ...indented(body)]),
      ];
    },
  });
}
