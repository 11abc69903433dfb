// `P & Any` lets in what `P` does, and is used as a subclass of `P` and `Any`: known members keep their types.
import { concreteOperands } from "../../analyze/conjunction.ts";
import { isTypedDict } from "../../analyze/flatten.ts";
import { isFinal, isUninheritable } from "../../analyze/inhabited.ts";
import { approximated } from "../../analyze/problem.ts";
import { quoted } from "../../types/describe.ts";
import { intersectionOf } from "../../types/model.ts";
import { spellBoth } from "../nominal.ts";
import type { Strategy } from "../strategy.ts";

export const gradual: Strategy = {
  spell(conjunction, position, speller) {
    if (!conjunction.isGradual) return undefined;
    const operands = concreteOperands(conjunction);
    const known = intersectionOf(operands);
    const isInheritable = !operands.some((type) => isFinal(type) || isUninheritable(type) || isTypedDict(type));
    if (isInheritable && position.stance !== "accept" && position.stance !== "store")
      return spellBoth(conjunction, speller);
    const isAlias = speller.options.use?.role.endsWith("alias") && position.isTop && !speller.lowering.settings.library;
    if (!isInheritable || (position.stance === "store" && !isAlias))
      speller.warn(
        approximated(
          `here \`& Any\` cannot be kept, so only the members of ${quoted(known)} can be used`,
          "`cast` the value where it needs other members",
        ),
      );
    return speller.spell(known, position);
  },
};
