// TypedDicts merge their keys by inheritance, which keeps each key's qualifiers.
import type { Conjunction } from "../../analyze/meaning/conjunction.ts";
import { isTypedDict } from "../../analyze/meaning/flatten.ts";
import { membersOf } from "../../types/members.ts";
import { subscriptable, type Base } from "../generate/class-writer.ts";
import { printStructural, type ClassKind } from "../generate/structural.ts";
import type { Strategy } from "../print/strategy.ts";

export const typedDicts: Strategy = {
  print(conjunction, _position, printer) {
    return conjunction.classes.some(isTypedDict) ? printStructural(...asTypedDict(conjunction), printer) : undefined;
  },
};

export function asTypedDict(conjunction: Conjunction): [Conjunction, ClassKind] {
  const keys = conjunction.classes.flatMap((type) => [...membersOf(type).keys()]);
  const redeclared = new Map([...conjunction.redeclared].filter(([key]) => /^[A-Za-z_]\w*$/.test(key)));
  // mypy objects to a key that two bases declare, even equally.
  const needsSuppression = conjunction.needsSuppression || new Set(keys).size < keys.length;
  const classKind: ClassKind = {
    purpose: "dictionary",
    canRun: (bases) =>
      bases.every(({ reference, type }) => reference.existsAtRuntime && !type.cls.module.isStub) &&
      shareMetaclass(bases),
    standIn: (name, _bases, printer) => [
      `class ${name}(${printer.lowering.imports.builtin("dict", printer.place)}):`,
      `\t${subscriptable(printer)}`,
    ],
  };
  return [{ ...conjunction, redeclared, needsSuppression }, classKind];
}

/** `typing` and `typing_extensions` have a `TypedDict` each, and no class can inherit from both. */
function shareMetaclass(bases: readonly Base[]): boolean {
  const usesBackport = ({ type }: Base) =>
    type.cls.inherits(({ module }) =>
      module.scope.bindingsOf("TypedDict").some((one) => one.kind === "import" && one.from === "typing_extensions"),
    );
  return new Set(bases.map(usesBackport)).size === 1;
}
