// TypedDicts merge their keys by inheritance, which keeps each key's qualifiers.
import { type Conjunction } from "../../analyze/conjunction.ts";
import { isTypedDict } from "../../analyze/flatten.ts";
import { membersOf } from "../../types/members.ts";
import { subscriptable, type Base } from "../class-writer.ts";
import type { Strategy } from "../strategy.ts";
import { spellStructural, type Flavour } from "../structural.ts";

export const typedDicts: Strategy = {
  spell(conjunction, _position, speller) {
    return conjunction.classes.some(isTypedDict) ? spellStructural(...asTypedDict(conjunction), speller) : undefined;
  },
};

export function asTypedDict(conjunction: Conjunction): [Conjunction, Flavour] {
  const keys = conjunction.classes.flatMap((type) => [...membersOf(type).keys()]);
  const redeclared = new Map([...conjunction.redeclared].filter(([key]) => /^[A-Za-z_]\w*$/.test(key)));
  // mypy objects to a key that two bases declare, even equally.
  const bothersCheckers = conjunction.bothersCheckers || new Set(keys).size < keys.length;
  const flavour: Flavour = {
    purpose: "dictionary",
    canRun: (bases) =>
      bases.every(({ reference, type }) => reference.existsAtRuntime && !type.cls.module.isStub) &&
      shareMetaclass(bases),
    standIn: (name, _bases, speller) => [
      `class ${name}(${speller.lowering.imports.builtin("dict", speller.place)}):`,
      `\t${subscriptable(speller)}`,
    ],
  };
  return [{ ...conjunction, redeclared, bothersCheckers }, flavour];
}

/** `typing` and `typing_extensions` have a `TypedDict` each, and no class can inherit from both. */
function shareMetaclass(bases: readonly Base[]): boolean {
  const usesBackport = ({ type }: Base) =>
    type.cls.inherits(({ module }) =>
      module.scope.bindingsOf("TypedDict").some((one) => one.kind === "import" && one.from === "typing_extensions"),
    );
  return new Set(bases.map(usesBackport)).size === 1;
}
