// `TypeGuard[T & P]` becomes `TypeIs[P]`, with which checkers intersect by themselves. mypy does not intersect
// class objects, so for `type[T & P]` it becomes `TypeGuard[type[P]]`, and a hint at each call keeps the `T`.
import { approximated } from "../../analyze/meaning/problem.ts";
import { additionOf, type Addition } from "../../analyze/signatures/additions.ts";
import { signatureSites } from "../../analyze/signatures/binders.ts";
import { expand } from "../../types/alias.ts";
import { form, intersectionOf, isForm } from "../../types/model.ts";
import { builtinType, defineHelper } from "../print/helpers.ts";
import type { Strategy } from "../print/strategy.ts";
import type { TypePrinter } from "../print/type-printer.ts";

export const guards: Strategy = {
  rewriteOtherType(type, position, printer) {
    const { site } = printer.options;
    const addition = site?.role === "result" && isForm(type, "TypeGuard", "TypeIs") ? additionOf(site) : undefined;
    if (addition?.target !== "guard") return undefined;
    return () => {
      if (printer.lowering.settings.library && (addition.shape || isTypeGuard(addition)))
        printer.warn(addition.shape ? FORGETS_CLASS : NARROWS_WHEN_FALSE);
      const bound = addition.subject.kind === "variable" ? addition.subject.variable.limits.bound : undefined;
      const narrowed = intersectionOf([...(bound ? [bound] : []), ...addition.added]);
      if (addition.shape)
        return printer.printUnchanged(form("TypeGuard", [builtinType(printer, "type", narrowed)]), position);
      return `${typeIs(printer)}[${printer.print(narrowed)}]`;
    };
  },
};

export const isTypeGuard = (addition: Addition): boolean =>
  isForm(expand(signatureSites(addition).at(-1)!.type), "TypeGuard");

const NARROWS_WHEN_FALSE = approximated(
  "outside this project the guard is a `TypeIs`: when it is false, checkers conclude that the value lacks the protocol, and a wrong program could get through",
  "declare it as `TypeIs[T & P]` if that conclusion holds",
);

const FORGETS_CLASS = approximated(
  "outside this project, a class that passes the guard has only what the guard adds; no wrong program gets through",
  "test it with `issubclass`, which keeps the class's own members",
);

/** Before Python 3.13 there is no `TypeIs` to run. */
function typeIs(user: TypePrinter): string {
  const { imports, module } = user.lowering;
  if (module.isStub || imports.has("TypeIs", user.place)) return imports.typing("TypeIs", user.place);
  return defineHelper(user, {
    key: "TypeIs",
    stem: "_TypeIs",
    write: (name, printer, point) =>
      user.lowering.definitions.forCheckers(
        point,
        [`from typing_extensions import TypeIs as ${name}  # pyright: ignore[reportMissingModuleSource]`],
        () => [
          `class ${name}:`,
          "\tdef __class_getitem__(cls, narrowed):",
          `\t\treturn ${printer.lowering.imports.builtin("bool", printer.place)}`,
        ],
      ),
  });
}
