// `TypeGuard[T & P]` becomes `TypeIs[P]`, with which checkers intersect by themselves. A `TypeGuard` says nothing
// when it is false, so each call is joined with a test whose outcome no checker knows.
import type { Addition } from "../../analyze/additions.ts";
import { additionOf } from "../../analyze/additions.ts";
import { signatureUses } from "../../analyze/binders.ts";
import { invocationsIn } from "../../analyze/invocations.ts";
import { approximated } from "../../analyze/problem.ts";
import { expand } from "../../types/alias.ts";
import { intersectionOf, isForm } from "../../types/model.ts";
import { defineHelper, trueHelper } from "../helpers.ts";
import { atTop, Speller } from "../speller.ts";
import type { Strategy } from "../strategy.ts";

export const guards: Strategy = {
  claim(type, _position, speller) {
    const { use } = speller.options;
    const addition = use?.role === "result" && isForm(type, "TypeGuard", "TypeIs") ? additionOf(use) : undefined;
    if (addition?.target !== "guard") return undefined;
    return () => {
      if (speller.lowering.settings.library && isTypeGuard(addition)) speller.warn(NARROWS_WHEN_FALSE);
      const bound = addition.subject.kind === "variable" ? addition.subject.variable.limits.bound : undefined;
      const narrowed = intersectionOf([...(bound ? [bound] : []), ...addition.added]);
      return `${typeIs(speller)}[${speller.spell(narrowed, atTop("value"))}]`;
    };
  },

  rewrite(lowering, _uses, statements) {
    for (const statement of lowering.survey.triggers.occursIn(lowering.module.source) ? statements : []) {
      for (const invocation of invocationsIn({ module: lowering.module, statement }, lowering.survey)) {
        const { expr, callee, isIndirect, isPrinted, isWhole } = invocation;
        if (
          isIndirect ||
          isPrinted ||
          isWhole ||
          !callee.additions.some((one) => one.target === "guard" && isTypeGuard(one))
        )
          continue;
        lowering.edits.wrap(expr, `(${trueHelper(new Speller(lowering, invocation, expr))}(None) and `, ")");
      }
    }
  },
};

const isTypeGuard = (addition: Addition): boolean => isForm(expand(signatureUses(addition).at(-1)!.type), "TypeGuard");

const NARROWS_WHEN_FALSE = approximated(
  "outside this project the guard is a `TypeIs`: when it is false, checkers conclude that the value lacks the protocol, and a wrong program could get through",
  "declare it as `TypeIs[T & P]` if that conclusion holds",
);

/** Before Python 3.13 there is no `TypeIs` to run. */
function typeIs(user: Speller): string {
  const { imports, module } = user.lowering;
  if (module.isStub || imports.has("TypeIs", user.place)) return imports.typing("TypeIs", user.place);
  return defineHelper(user, {
    key: "TypeIs",
    stem: "_TypeIs",
    write: (name, speller, spot) =>
      user.lowering.definitions.forCheckers(
        spot,
        [`from typing_extensions import TypeIs as ${name}  # pyright: ignore[reportMissingModuleSource]`],
        () => [
          `class ${name}:`,
          "\tdef __class_getitem__(cls, narrowed):",
          `\t\treturn ${speller.lowering.imports.builtin("bool", speller.place)}`,
        ],
      ),
  });
}
