// Checkers take an `int` for a `float`, and a `str` for a `Sequence`, although their methods differ. A protocol that
// inherits from the wider class would refuse them, so they join it in a union: `float & P | int & P`.
import { concreteOperands, type Conjunction } from "../../analyze/meaning/conjunction.ts";
import { implies } from "../../analyze/meaning/implication.ts";
import { hasErrors, normalize } from "../../analyze/meaning/normalize.ts";
import type { Module } from "../../resolve/module.ts";
import { builtinInstance } from "../../types/declarations.ts";
import { intersectionOf, isClass, type Type } from "../../types/model.ts";
import { promotedTo } from "../../types/subtype.ts";
import { printWhole } from "../generate/nominal.ts";
import type { Strategy } from "../print/strategy.ts";

export const builtins: Strategy = {
  print(conjunction, position, printer) {
    if (position.context === "singleClass") return undefined;
    const { module } = printer.place;
    const others = [...narrowerNumber(conjunction, module), ...stringsThatFit(conjunction, module)];
    if (others.length === 0) return undefined;
    return printer.union([printWhole(conjunction, printer), ...others.map((type) => printer.print(type, position))]);
  },
};

/** For `complex & P` this is `float & P`, which brings `int & P` with it. */
function narrowerNumber(conjunction: Conjunction, user: Module): Type[] {
  if (!conjunction.classes.some((type) => promotedTo(type).length > 0)) return [];
  const narrower = intersectionOf(concreteOperands(conjunction).map((type) => promotedTo(type).at(-1) ?? type));
  return hasErrors(normalize(narrower, user)) ? [] : [narrower];
}

function stringsThatFit(conjunction: Conjunction, user: Module): Type[] {
  if (!conjunction.classes.some((type) => isClass(type, "typing.Sequence"))) return [];
  const strings = ["str", "bytes"].map((name) => builtinInstance(user, name));
  return strings.filter((string) => concreteOperands(conjunction).every((type) => implies(string, type)));
}
