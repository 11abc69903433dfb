// Intersections with a class: one type lets values in, another uses them, and a union does both.
import { classAround } from "../../analyze/binders.ts";
import type { Type } from "../../types/model.ts";
import { isClosed } from "../../types/model.ts";
import { canAccept, spellAccepting } from "../accepting.ts";
import { spellUnion } from "../nominal-union.ts";
import { spellBoth } from "../nominal.ts";
import type { Speller } from "../speller.ts";
import type { Strategy } from "../strategy.ts";

export const classes: Strategy = {
  spell(conjunction, { stance, isTop }, speller) {
    const all = conjunction.classes;
    if (all.length === 0) return undefined;
    if (stance === "value") return spellBoth(conjunction, speller);
    const others = all.filter((type) => !isOwnReceiver(type, speller));
    const toCheck = isTop && canAccept(others) ? others : all;
    if (stance === "accept" && canAccept(toCheck)) {
      const accepting = spellAccepting(toCheck, conjunction, speller);
      const isReceiver = ["self", "cls"].includes(speller.options.use?.parameter?.name ?? "");
      // pyrefly cannot follow the test for several classes, and makes do with the known ones.
      if (toCheck.length === 1 || isReceiver || !toCheck.every(isClosed)) return accepting;
      return `${speller.typing("Union")}[${accepting}, ${spellUnion(conjunction, false, speller)}]`;
    }
    return spellUnion(conjunction, stance !== "seen" && (stance !== "held" || !canAccept(all)), speller);
  },
};

/** In `self: Mixin & Base`, a method of `Mixin` knows that it has a `Mixin`. */
function isOwnReceiver(type: Type, { options: { use } }: Speller): boolean {
  return (
    use?.parameter?.name === "self" && type.kind === "instance" && classAround(use)?.isSubclassOf(type.cls) === true
  );
}
