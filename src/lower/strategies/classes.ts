// Intersections with a class: one type lets values in, another uses them, and a union does both.
import { classAround } from "../../analyze/binders.ts";
import type { Type } from "../../types/model.ts";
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
    const toCheck = canAccept(all) ? all : all.filter((type) => !(isTop && isOwnReceiver(type, speller)));
    if (stance === "accept" && canAccept(toCheck)) return spellAccepting(toCheck, conjunction, speller);
    return spellUnion(conjunction, stance !== "seen" && (stance !== "held" || !canAccept(all)), speller);
  },
};

/** In `self: Mixin[T] & Base`, a method of `Mixin` knows that it has a `Mixin`. */
function isOwnReceiver(type: Type, { options: { use } }: Speller): boolean {
  return (
    use?.parameter?.name === "self" && type.kind === "instance" && classAround(use)?.isSubclassOf(type.cls) === true
  );
}
