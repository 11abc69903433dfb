// Which intersections must be one class across modules. Equal protocols are interchangeable, except where pyright
// compares by identity: in `list[...]`, a mutable attribute, or `assert_type`. Nominal classes never are.
import type { Module } from "../../resolve/module.ts";
import { keyOf } from "../../types/equality.ts";
import { hasNoTypeVariables, intersectionOf, isForm, type Type } from "../../types/model.ts";
import { concreteOperands, type Conjunction } from "../meaning/conjunction.ts";
import { hasErrors, normalize } from "../meaning/normalize.ts";
import { intersectionsIn } from "../meaning/value-level.ts";
import { needsSeparateInputType } from "../signatures/occurrences.ts";
import type { Role, TypeSite } from "../signatures/type-sites.ts";

/** What one module writes. */
export interface Inventory {
  /** By the classes of the operands: whether it stands where identity matters. */
  kinds: Map<string, boolean>;
  /** Those with a class among the operands, and no variable anywhere. */
  nominal: Conjunction[];
}

const ASSIGNED_ROLES: readonly Role[] = ["parameter", "result", "variable", "cast", "instance-check", "bound", "base"];
const SUPPORTING_CODE =
  /(?:^|\.)(?:tests?|testing|examples?|docs?|scripts|benchmarks?|conftest|test_\w*|\w*_test)(?:\.|$)/;

const kindOf = (conjunction: Conjunction): string =>
  concreteOperands(conjunction)
    .map((type) => (type.kind === "instance" ? type.cls.id : type.kind))
    .sort()
    .join();

export function inventoryOf(sites: readonly TypeSite[]): Inventory {
  const inventory: Inventory = { kinds: new Map(), nominal: [] };
  const isWhole = (part: Type, type: Type) => part === type || (isForm(type, "Union") && type.args.includes(part));
  for (const { type, role, module } of sites) {
    for (const intersection of intersectionsIn(type)) {
      const normal = normalize(intersection, module);
      for (const conjunction of hasErrors(normal) ? [] : normal.alternatives) {
        const [kind, isNominal] = [kindOf(conjunction), needsSeparateInputType(conjunction)];
        // In a stub, the import that replaces the class would leave the imports of the operands unused.
        const isAssigned = ASSIGNED_ROLES.includes(role) || (module.isStub && role.endsWith("alias"));
        const needsIdentity = isNominal || !isAssigned || !isWhole(intersection, type);
        inventory.kinds.set(kind, needsIdentity || inventory.kinds.get(kind) === true);
        if (isNominal && !conjunction.isGradual && concreteOperands(conjunction).every(hasNoTypeVariables))
          inventory.nominal.push(conjunction);
      }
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

  /** `isInvolved` tells the modules that take part whatever they write. */
  constructor(all: ReadonlyMap<Module, Inventory>, isInvolved: (module: Module) => boolean) {
    const strict = new Set(
      [...all.values()].flatMap(({ kinds }) => [...kinds.keys()].filter((kind) => kinds.get(kind))),
    );
    const seen = new Set<string>();
    for (const { kinds } of strict.size > 0 ? all.values() : [])
      for (const kind of kinds.keys()) if (strict.has(kind)) (seen.has(kind) ? this.sharedKinds : seen).add(kind);
    const takesPart = ([module, { kinds, nominal }]: [Module, Inventory]) =>
      nominal.length > 0 ||
      isInvolved(module) ||
      (this.sharedKinds.size > 0 && [...kinds.keys()].some((kind) => this.sharedKinds.has(kind)));
    // Shipped code must not come to import from tests or scripts.
    const rank = ({ name }: Module) => Number(SUPPORTING_CODE.test(name)) * 2 + Number(!name.includes("."));
    this.modules = [...all].filter(takesPart).map(([module]) => module);
    this.modules.sort((a, b) => rank(a) - rank(b) || (a.file < b.file ? -1 : 1));
    const nominal = this.modules.flatMap((module) => all.get(module)!.nominal);
    this.nominal = [...new Map(nominal.map((one) => [keyOf(intersectionOf(concreteOperands(one))), one])).values()];
  }

  isShared(conjunction: Conjunction): boolean {
    return this.sharedKinds.size > 0 && this.sharedKinds.has(kindOf(conjunction));
  }
}
