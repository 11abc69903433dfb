// Valid pairs of operands whose common subclass a checker misreads, and which therefore get a warning.
import { ancestorsOf, viewAs } from "../../types/class.ts";
import { quoted } from "../../types/describe.ts";
import { membersOf } from "../../types/members.ts";
import { isClass, type Instance, type Type } from "../../types/model.ts";
import { isSubtype } from "../../types/subtype.ts";
import { isTuple, itemsOf } from "../../types/tuples.ts";
import { isProtocol } from "./flatten.ts";
import { approximated, type Finding } from "./problem.ts";

export function blindSpotsIn(operands: readonly Type[]): Finding[] {
  const classes = operands.filter((type) => type.kind === "instance").filter((type) => !isProtocol(type));
  // pyright takes any function for a callable protocol whose other members every object has.
  const callable = operands.find((type) => isProtocol(type) && membersOf(type).has("__call__"));
  const hashable = operands.length === 2 ? operands.find((type) => isClass(type, "typing.Hashable")) : undefined;
  if (callable && hashable) return [anyFunction(callable)];
  return classes.flatMap((own) => operands.flatMap((other) => (other === own ? [] : (blindSpot(own, other) ?? []))));
}

function blindSpot(own: Instance, other: Type): Finding | undefined {
  const tuple = ancestorsOf(own).find(isTuple);
  const items = tuple && itemsOf(tuple);
  // mypy compares such a tuple by its items alone.
  if (items?.rest && items.first.length + items.last.length > 0) return uncertain(own, other);
  // mypy takes no tuple of a fixed length for a function.
  if (items && !items.rest && membersOf(other).has("__call__")) return refused(own, other);
  const base = other.kind === "instance" ? viewAs(own, other.cls) : undefined;
  if (!base) return undefined;
  // The test for two classes leaves their arguments out.
  if (!isProtocol(other) && base.cls.module.origin === "stdlib") return uncertain(own, other);
  // Checkers take the arguments of a base from the first class that inherits it.
  return isSubtype(base, other) === false ? refused(own, other) : undefined;
}

const anyFunction = (callable: Type): Finding =>
  approximated(
    `beside \`Hashable\`, pyright does not compare a function with ${quoted(callable)}, so a wrong one could get through`,
    "leave `Hashable` out, since every function is hashable",
  );

const uncertain = (own: Type, other: Type): Finding =>
  approximated(
    `checkers cannot combine ${quoted(own)} with ${quoted(other)}, so they may refuse a value that is both, and one that is not could get through`,
    "write one type that says both, or declare a class that inherits from the two",
  );

const refused = (own: Type, other: Type): Finding =>
  approximated(
    `checkers may refuse this ${quoted(own)} where a ${quoted(other)} is needed; no wrong program gets through`,
    `\`cast\` the value to ${quoted(other)} there`,
  );
