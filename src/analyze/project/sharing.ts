// Which intersections must be one class across modules. Equal protocols are interchangeable, except where pyright
// compares by identity: in `list[...]`, a mutable attribute, or `assert_type`. Nominal classes never are.
import type { Module } from "../../resolve/module.ts";
import { hasNoTypeVariables, isForm, isIntersection, someType } from "../../types/model.ts";
import { concreteOperands, type Conjunction } from "../meaning/conjunction.ts";
import { normalize } from "../meaning/normalize.ts";
import { impliedArgumentsOf } from "../signatures/class-variables.ts";
import { conjunctionsIn, keyOfConjunction, needsSeparateInputType } from "../signatures/occurrences.ts";
import type { Role, TypeSite } from "../signatures/type-sites.ts";
import type { ImportGraph } from "./import-graph.ts";

/** What one module writes. */
export interface Inventory {
  /** By the classes of the operands: whether it stands where identity matters. */
  kinds: Map<string, boolean>;
  /** Those with a class among the operands, and no variable anywhere. */
  nominal: Conjunction[];
}

const ASSIGNED_ROLES: readonly Role[] = ["parameter", "result", "variable", "cast", "instance-check", "bound", "base"];

const kindOf = (conjunction: Conjunction): string =>
  concreteOperands(conjunction)
    .map((type) => (type.kind === "instance" ? type.cls.id : type.kind))
    .sort()
    .join();

export function inventoryOf(sites: readonly TypeSite[]): Inventory {
  const inventory: Inventory = { kinds: new Map(), nominal: [] };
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
      const kind = kindOf(conjunction);
      inventory.kinds.set(
        kind,
        isNominal || !isAssigned || !isWhole(conjunction) || inventory.kinds.get(kind) === true,
      );
      if (!isNominal || conjunction.isGradual || !concreteOperands(conjunction).every(hasNoTypeVariables)) continue;
      inventory.nominal.push(conjunction);
    }
  }
  return inventory;
}

export class Sharing {
  /** The modules that take part. Of those that need a class, the first defines it. */
  readonly modules: Module[];
  /** The project's intersections of classes, each once. */
  readonly nominal: Conjunction[];

  private readonly sharedKinds = new Set<string>();

  /** The `involved` modules take part whatever they write. */
  constructor(all: ReadonlyMap<Module, Inventory>, involved: readonly Module[], imports: ImportGraph) {
    const strict = new Set(
      [...all.values()].flatMap(({ kinds }) => [...kinds.keys()].filter((kind) => kinds.get(kind))),
    );
    const seen = new Set<string>();
    for (const { kinds } of strict.size > 0 ? all.values() : [])
      for (const kind of kinds.keys()) if (strict.has(kind)) (seen.has(kind) ? this.sharedKinds : seen).add(kind);
    const takesPart = ({ kinds, nominal }: Inventory) =>
      nominal.length > 0 || (this.sharedKinds.size > 0 && [...kinds.keys()].some((kind) => this.sharedKinds.has(kind)));
    this.modules = imports.sort([
      ...new Set([...involved, ...[...all.keys()].filter((module) => takesPart(all.get(module)!))]),
    ]);
    const written = this.modules.flatMap((module) => all.get(module)?.nominal ?? []);
    this.nominal = [...new Map(written.map((one) => [keyOfConjunction(one), one])).values()];
  }

  isShared(conjunction: Conjunction): boolean {
    return this.sharedKinds.size > 0 && this.sharedKinds.has(kindOf(conjunction));
  }
}
