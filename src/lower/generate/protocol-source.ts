// Before Python 3.12, `typing_extensions` has a `Protocol` of its own. A class that mixes the two makes `isinstance`
// raise for its bases, all through the program.
import { memoized } from "../../memo.ts";
import { visibleBindings } from "../../resolve/names.ts";
import type { Binding } from "../../resolve/scope.ts";
import { dottedName } from "../../syntax/ast.ts";
import type { ClassDef } from "../../types/class.ts";
import type { TypePrinter } from "../print/type-printer.ts";
import type { Base } from "./class-writer.ts";

const EXTENSIONS = "typing_extensions";

/** Takes `Protocol` or `runtime_checkable` from the module that the bases have it from. */
export function protocolName(name: string, bases: readonly Base[], printer: TypePrinter): string {
  const { lowering } = printer;
  const isExtended = ({ type, reference }: Base) =>
    reference.existsAtRuntime && (importsExtensions(reference.binding) || inheritsExtended(type.cls));
  return !lowering.module.isStub && bases.some(isExtended)
    ? lowering.imports.member(EXTENSIONS, name, false)
    : printer.typing(name);
}

/** Only an import without a condition shows that the package is installed. */
const importsExtensions = (binding: Binding | undefined): boolean =>
  binding?.kind === "import" &&
  (binding.from ?? binding.imported.name) === EXTENSIONS &&
  binding.statement.parent?.kind === "module";

const inheritsExtended = memoized((cls: ClassDef): boolean => cls.inherits(hasExtendedBase));

const hasExtendedBase = (cls: ClassDef): boolean =>
  !cls.module.isStub &&
  cls.arguments.some(({ value }) => {
    const root = dottedName(value.kind === "subscript" ? value.object : value)?.[0];
    return root !== undefined && importsExtensions(visibleBindings(root, cls.binding)[0]);
  });
