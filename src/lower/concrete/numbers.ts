// Checkers take an `int` for a `float`, but not for a subclass of it. So `float & P` is a union with `int & P`.
import { concreteOperands } from "../../analyze/meaning/conjunction.ts";
import { hasErrors, normalize } from "../../analyze/meaning/normalize.ts";
import { intersectionOf } from "../../types/model.ts";
import { promotedTo } from "../../types/subtype.ts";
import { printWhole } from "../generate/nominal.ts";
import type { Strategy } from "../print/strategy.ts";

export const numbers: Strategy = {
  print(conjunction, position, printer) {
    const wide = conjunction.classes.find((type) => promotedTo(type).length > 0);
    if (!wide || position.context === "singleClass") return undefined;
    const others = concreteOperands(conjunction).filter((type) => type !== wide);
    // For `complex` this is `float & P`, which brings `int & P` with it.
    const narrower = intersectionOf([promotedTo(wide).at(-1)!, ...others]);
    if (hasErrors(normalize(narrower, printer.place.module))) return undefined;
    return printer.union([printWhole(conjunction, printer), printer.print(narrower, position)]);
  },
};
