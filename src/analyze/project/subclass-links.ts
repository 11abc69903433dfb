// A stored `A & B` is a union of the classes known to fit. A class that the union must not name, as in a test or in a
// module that depends on this one, is linked to it instead: for checkers, it inherits from a member of the union.
import { resolve } from "../../resolve/names.ts";
import { decoratorsOf } from "../../syntax/statement.ts";
import { ancestorsOf, type ClassDef } from "../../types/class.ts";
import { keyOf } from "../../types/equality.ts";
import { linearize } from "../../types/linearize.ts";
import { hasNoTypeVariables, partsOf, variablesIn, type Instance, type Type } from "../../types/model.ts";
import type { TypeVariable } from "../../types/variable.ts";
import { concreteOperands, type Conjunction } from "../meaning/conjunction.ts";
import { holdsConjunction, keyOfConjunction, needsSeparateInputType } from "../signatures/occurrences.ts";
import { signatureOfDecorator } from "../values/decorations.ts";
import type { ImportGraph } from "./import-graph.ts";
import type { Sharing } from "./sharing.ts";

export interface Link {
  conjunction: Conjunction;
  /** The operands in the order of the class's own ancestors, which the member that it inherits from must have. */
  order: Instance[];
}

export interface LinkedClass {
  links: Link[];
  /** The base that a generated one replaces. */
  base: Instance;
  /** False if the links inherit from that base already. */
  keepsBase: boolean;
}

export class SubclassLinks {
  readonly classes = new Map<ClassDef, LinkedClass>();
  private readonly orders = new Map<string, Map<string, Instance[]>>();

  /** Links the class, unless it has no base that can stand for the member without changing its method order. */
  add(cls: ClassDef, conjunction: Conjunction): void {
    const operands = concreteOperands(conjunction).filter((type) => type.kind === "instance");
    const position = (type: Instance) =>
      cls.isSubclassOf(type.cls)
        ? cls.ancestors.findIndex((ancestor) => ancestor.cls === type.cls)
        : cls.ancestors.length;
    const link = { conjunction, order: operands.toSorted((a, b) => position(a) - position(b)) };
    const links = [...(this.classes.get(cls)?.links ?? []), link];
    const bases = cls.functional || cls.binding.scope.kind === "class" ? [] : cls.bases.filter(hasNoTypeVariables);
    const choices = bases.map((base) => ({
      links,
      base,
      keepsBase: !links.some(({ order }) => order.some((type) => type.cls.isSubclassOf(base.cls))),
    }));
    const choice = choices.find((linked) => keepsMethodOrder(cls, linked));
    if (!choice) return;
    this.classes.set(cls, choice);
    const key = keyOfConjunction(conjunction);
    this.orders.set(
      key,
      (this.orders.get(key) ?? new Map<string, Instance[]>()).set(link.order.map(keyOf).join(), link.order),
    );
  }

  has(cls: ClassDef, conjunction: Conjunction): boolean {
    return (
      this.classes
        .get(cls)
        ?.links.some((link) => keyOfConjunction(link.conjunction) === keyOfConjunction(conjunction)) ?? false
    );
  }

  /** Those in which linked classes inherit the operands. */
  ordersOf(conjunction: Conjunction): Instance[][] {
    return this.orders.size > 0 ? [...(this.orders.get(keyOfConjunction(conjunction))?.values() ?? [])] : [];
  }
}

/** Whether the union for a stored intersection could not name a class that fits it. */
export function needsLink(cls: ClassDef, conjunction: Conjunction, sharing: Sharing, imports: ImportGraph): boolean {
  const home = sharing.homeOf(conjunction, cls.module);
  if (home) return !imports.mayImport(home, cls.module) || isReplacedByDecorator(cls);
  // Its module comes first, and so defines the generated class.
  const canName = (part: Type) => part.kind !== "instance" || imports.mayImport(cls.module, part.cls.module);
  return (
    isReplacedByDecorator(cls) &&
    concreteOperands(conjunction)
      .flatMap((type) => partsOf(type))
      .every(canName)
  );
}

type Line = { cls: object }[];

function keepsMethodOrder(cls: ClassDef, { links, base, keepsBase }: LinkedClass): boolean {
  const below = (lines: (Line | undefined)[]): Line | undefined => {
    const order = lines.every((line) => line !== undefined) ? linearize(lines) : undefined;
    return order && [{ cls: {} }, ...order];
  };
  const generated = below([
    ...(keepsBase ? [ancestorsOf(base)] : []),
    ...links.map(({ order }) => below(order.map(ancestorsOf))),
  ]);
  const order = below(cls.bases.map((other) => (other === base ? generated : ancestorsOf(other)))) ?? [];
  const own: object[] = cls.ancestors.slice(1).map((ancestor) => ancestor.cls);
  const kept = order.filter((entry) => own.includes(entry.cls));
  return kept.length === own.length && kept.every((entry, index) => entry.cls === own[index]);
}

/** pyright takes a class for whatever its decorator is declared to return, which may be no use in a union. */
export function isReplacedByDecorator({ binding: { module, statement } }: ClassDef): boolean {
  return decoratorsOf(statement).some((decorator) => {
    const place = { module, statement: decorator };
    const expr = module.source.expressionOf(decorator);
    const meaning = expr && resolve(expr.kind === "call" ? expr.callee : expr, place);
    const binding = meaning?.kind === "definition" ? meaning.binding : undefined;
    if (meaning?.kind === "missing" || binding?.module.origin === "stdlib") return false;
    const types = signatureOfDecorator(place);
    // With a bound that is the union itself, pyright would need the class in order to work out the class.
    const hasClassBound = ({ limits: { bound } }: TypeVariable) =>
      bound !== undefined && holdsConjunction(bound, module, needsSeparateInputType);
    const result = types.at(-1);
    return (
      binding?.kind !== "function" || (result && hasNoTypeVariables(result)) || variablesIn(types).some(hasClassBound)
    );
  });
}
