// ty and pyrefly never take a protocol for a subclass of a class, but each has real intersections. So the definition
// of an intersection with classes has one branch for mypy and pyright, and one for each of these two.
import type { Type } from "../../types/model.ts";
import { guardLike } from "../hints/runtime-helpers.ts";
import { builtinType, castTo } from "../print/helpers.ts";
import { declareVariables } from "../print/type-parameters.ts";
import type { TypePrinter } from "../print/type-printer.ts";
import { indented } from "../text/layout.ts";
import { checkerConditions, DEAD_FOR_PYRIGHT, servesCheckers } from "./checker-conditions.ts";
import { classStem } from "./class-names.ts";
import type { ClassPlan } from "./class-writer.ts";

export interface NativePlan extends ClassPlan {
  /** The operands in the order written: pyrefly tells intersections apart by which one was narrowed to which. */
  forPyrefly?: readonly Type[];
}

/** Binds `name` to the class that `writeClass` writes, or to the checker's own intersection of the operands. */
export function withNativeForms(
  name: string,
  { operands, holes, nativeIn, forPyrefly = operands }: NativePlan,
  writeClass: (name: string) => string[],
  user: TypePrinter,
): string[] {
  const { module, names } = user.lowering;
  if (!servesCheckers(user.lowering)) return writeClass(name);

  // pyrefly reads a quoted name as all of its bindings at once, so only one of them may have the final name.
  const chosen =
    module.scopeAround(user.place.statement).kind === "module"
      ? names.fresh(classStem("_All_", "_All_", operands, user))
      : name;
  const variables = declareVariables(
    user,
    holes.map(({ variable }) => variable),
  );
  const printer = user.derive({ variables: variables.names, isForCheckers: true });
  const { isMypy, isPyright, isPyrefly } = checkerConditions(user);
  const isMypyOrPyright = `${isMypy} or ${isPyright}`;
  const inStub = module.isStub ? "  # pyright: ignore[reportInvalidStubStatement]" : "";
  const branches =
    nativeIn === "ty and pyrefly"
      ? [
          `if ${isMypyOrPyright}:`,
          ...indented([`assert not ${isPyrefly}${inStub}`, ...writeClass(chosen)]),
          `elif ${isPyrefly}:`,
          ...indented(formForPyrefly(chosen, forPyrefly, printer)),
        ]
      : [`if ${isMypyOrPyright} or ${isPyrefly}:`, ...indented(writeClass(chosen))];
  return [
    ...branches,
    "else:",
    ...indented(formForTy(chosen, operands, [...variables.names.values()], printer)),
    ...(chosen === name ? [] : [`${name} = ${chosen}`]),
  ];
}

/** pyrefly cannot spell an intersection, but takes a class variable that was narrowed for a type. */
function formForPyrefly(name: string, operands: readonly Type[], printer: TypePrinter): string[] {
  const [first, ...others] = operands.map((type) =>
    castTo(printer, printer.inString(builtinType(printer, "type", type)), "..."),
  );
  return [
    `${name} = ${first}${DEAD_FOR_PYRIGHT}`,
    ...others.map((like) => `assert ${guardLike(printer, () => like)(name)}`),
  ];
}

/** The name must be a plain alias, since ty's server finds no member through a `TypeAliasType`. */
function formForTy(name: string, operands: readonly Type[], parameters: string[], printer: TypePrinter): string[] {
  const { lowering } = printer;
  const module = lowering.once("ty_extensions", () => lowering.names.fresh("_ty_extensions"));
  const importing = `import ty_extensions as ${module}${DEAD_FOR_PYRIGHT}`;
  const type = `${module}.Intersection[${operands.map((operand) => printer.forward(operand)).join(", ")}]`;
  if (parameters.length === 0) return [importing, `${name} = ${type}`];
  // A plain alias alone would take its parameters in the order of their first use.
  const ordered = lowering.names.fresh("_Ordered_");
  const list = parameters.join(", ");
  return [
    importing,
    `${ordered} = ${lowering.imports.extension("TypeAliasType")}("${ordered}", ${type}, type_params=(${list},))`,
    `${name} = ${module}.Intersection[${ordered}[${list}], ${lowering.imports.builtin("object", printer.place)}]`,
  ];
}
