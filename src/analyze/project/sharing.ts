// Which intersections must be one class across modules. Equal protocols are interchangeable, except where pyright
// compares by identity: in `list[...]`, a mutable attribute, or `assert_type`. Nominal classes never are.
import { membersOf } from "../../types/members.ts";
import { hasNoTypeVariables, isForm, isIntersection, someType, type Type } from "../../types/model.ts";
import { concreteOperands, type Conjunction } from "../meaning/conjunction.ts";
import { isVariable } from "../meaning/flatten.ts";
import { normalize } from "../meaning/normalize.ts";
import { canBeMarked, impliedArgumentsOf } from "../signatures/class-variables.ts";
import { conjunctionsIn } from "../signatures/contents.ts";
import { needsSeparateInputType } from "../signatures/operands.ts";
import type { Role, TypeSite } from "../signatures/type-sites.ts";
import { factsOf, type ClassFacts } from "./class-facts.ts";
import type { ImportGraph } from "./import-graph.ts";

/** What one module writes. */
export interface Inventory {
  /** By the classes of the operands: whether it stands where identity matters. */
  kinds: [kind: string, isStrict: boolean][];
  /** Whether one has a class among the operands, and no variable anywhere. The rest is about those. */
  hasNominal: boolean;
  /** The classes that could be marked. */
  classes: ClassFacts[];
  /** The names of the members of each protocol. */
  protocolMembers: string[][];
}

const ASSIGNED_ROLES: readonly Role[] = ["parameter", "result", "variable", "cast", "instance-check", "bound", "base"];

/** Equal for intersections of the same classes, whatever their type arguments and variables. */
export const kindOf = (operands: readonly Type[]): string =>
  operands
    .filter((type) => !isVariable(type) && !isForm(type, "Any"))
    .map((type) => (type.kind === "instance" ? type.cls.id : type.kind))
    .sort()
    .join();

export function inventoryOf(sites: readonly TypeSite[]): Inventory {
  const kinds = new Map<string, boolean>();
  const nominal: Conjunction[] = [];
  for (const { type, role, module } of sites) {
    const all = conjunctionsIn(type, module);
    if (all.length === 0) continue;
    const isWhole = (conjunction: Conjunction) =>
      (isForm(type, "Union") ? type.args : [type]).some(
        (one) => isIntersection(one) && normalize(one, module).alternatives.includes(conjunction),
      );
    // An alias's own conjunctions are those of the module that defines it.
    const isWritten = someType(type, isIntersection);
    for (const conjunction of all) {
      const isNominal = needsSeparateInputType(conjunction);
      if (!isNominal && !isWritten && !someType(type, (part) => impliedArgumentsOf(part) !== undefined)) continue;
      // In a stub, the import that replaces the class would leave the imports of the operands unused.
      const isAssigned = ASSIGNED_ROLES.includes(role) || (module.isStub && role.endsWith("alias"));
      const kind = kindOf(concreteOperands(conjunction));
      kinds.set(kind, isNominal || !isAssigned || !isWhole(conjunction) || kinds.get(kind) === true);
      if (!isNominal || conjunction.isGradual || !concreteOperands(conjunction).every(hasNoTypeVariables)) continue;
      nominal.push(conjunction);
    }
  }
  const classes = new Set(nominal.flatMap((one) => one.classes.filter(canBeMarked).map(({ cls }) => cls)));
  const protocols = new Set(
    nominal.flatMap((one) => one.protocols.map((type) => [...membersOf(type).keys()].join(" "))),
  );
  return {
    kinds: [...kinds],
    hasNominal: nominal.length > 0,
    classes: [...classes].map(factsOf),
    protocolMembers: [...protocols].map((names) => names.split(" ")),
  };
}

export class Sharing {
  /** The files that take part. Of those that need a class, the first defines it. */
  readonly files: string[];
  /** The kinds that several modules write, one of them where identity matters. */
  readonly sharedKinds = new Set<string>();

  /** The `involved` files take part whatever they write. */
  constructor(inventories: ReadonlyMap<string, Inventory>, involved: readonly string[], imports: ImportGraph) {
    const written = [...inventories.values()].flatMap(({ kinds }) => kinds);
    const strict = new Set(written.filter(([, isStrict]) => isStrict).map(([kind]) => kind));
    const seen = new Set<string>();
    for (const [kind] of written) if (strict.has(kind)) (seen.has(kind) ? this.sharedKinds : seen).add(kind);
    const writers = [...inventories]
      .filter(([, { kinds, hasNominal }]) => hasNominal || kinds.some(([kind]) => this.sharedKinds.has(kind)))
      .map(([file]) => file);
    this.files = imports.sort([...new Set([...involved, ...writers])]);
  }
}
