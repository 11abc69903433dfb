// The two faces of an intersection that no one class can be: what it lets in, and what it can be used as.
// Neither exists at run time, so no class of the user's ever gains a subclass.
import { concreteOperands, type Conjunction } from "../analyze/conjunction.ts";
import { isProtocol } from "../analyze/flatten.ts";
import { membersOf } from "../types/members.ts";
import { ANY, ELLIPSIS, form, intersectionOf, type Type } from "../types/model.ts";
import type { Shape } from "../types/shape.ts";
import { callableSignature } from "../types/signature.ts";
import { defineClass, subscriptable, type ClassPlan } from "./class-writer.ts";
import { canonicalOrder, Generalizer } from "./generalize.ts";
import { builtinType, defineHelper } from "./helpers.ts";
import { referenceTo } from "./references.ts";
import type { Speller } from "./speller.ts";
import { pinned, withDefaults } from "./structural.ts";

/** A subclass of every operand, for checkers. */
export function spellBoth(conjunction: Conjunction, speller: Speller): string {
  const plan = pinned(conjunction, [], speller);
  const operands = concreteOperands(conjunction);
  const hasMetaclass = operands.some((type) => type.kind === "instance" && type.cls.metaclass);
  const defined = defineClass(
    {
      ...plan,
      purpose: `both ${conjunction.isGradual}`,
      operands: [...plan.operands, ...(conjunction.isGradual ? [ANY] : [])],
      lastBase: conjunction.isGradual ? "Any" : undefined,
      // In a stub, mypy also wants a class with abstract members to say so.
      isSuppressed: plan.isSuppressed || hasMetaclass || conjunction.isGradual || speller.lowering.module.isStub,
      isShared: true,
      standIn: standInFor(operands),
    },
    speller,
  );
  return speller.applied(
    defined,
    plan.holes.map(({ value }) => value),
  );
}

/** mypy cannot see type arguments through the test for several classes. */
export const canAccept = (nominal: readonly Type[]): boolean =>
  nominal.length === 1 ||
  (nominal.length > 1 && nominal.every((type) => type.kind === "instance" && type.cls.parameters.length === 0));

/** A protocol whose `__class__` admits only instances of all the `nominal` types. One alone may be a variable. */
export function spellAccepting(nominal: readonly Type[], conjunction: Conjunction, speller: Speller): string {
  const generalizer = new Generalizer();
  const classes = nominal.map(
    (type) => generalizer.pinOperand(builtinType(speller, "type", withDefaults(type))).args[0]!,
  );
  const held = classes.length === 1 ? builtinType(speller, "type", classes[0]!) : makerOf(classes, speller);
  const general = new Map(
    canonicalOrder(conjunction.protocols).map((type) => [type, generalizer.pinOperand(withDefaults(type))]),
  );
  const inherits = conjunction.protocols.map((type) => general.get(type)!);
  const shape: Shape = { kind: "property", qualifiers: [], type: held };
  const plan: ClassPlan = {
    purpose: "accepting",
    stem: "_Accepts_",
    operands: [...classes, ...inherits],
    keyed: [held, ...general.values()],
    inherits,
    holes: generalizer.holes,
    members: new Map([["__class__", shape]]),
    lastBase: "Protocol",
    isSuppressed: conjunction.bothersCheckers && inherits.length > 1,
    standIn: standInFor(concreteOperands(conjunction)),
  };
  return speller.applied(
    defineClass(plan, speller),
    plan.holes.map(({ value }) => value),
  );
}

/** A class object is a function that makes its instances, so only a subclass of them all fits each overload. */
function makerOf(classes: readonly Type[], speller: Speller): Type {
  const signatures = canonicalOrder(classes).map((type) => callableSignature(form("Callable", [ELLIPSIS, type])));
  const members = new Map<string, Shape>([["__call__", { kind: "method", qualifiers: [], signatures, variables: [] }]]);
  const operands = [builtinType(speller, "type", intersectionOf(classes))];
  const plan = { purpose: "maker", stem: "_Makes_", operands, holes: [], inherits: [], members, lastBase: "Protocol" };
  return { kind: "metadata", text: defineClass(plan, speller).name, args: [] };
}

/** A class without bases that `isinstance` and `singledispatch` take for the intersection. */
export function standInFor(operands: readonly Type[]): (name: string, bases: unknown, speller: Speller) => string[] {
  return (name, _bases, speller) => {
    const { lowering, place } = speller;
    const references = operands.flatMap((type) =>
      type.kind === "instance" && !isProtocol(type) ? (referenceTo(type, place, lowering, true) ?? []) : [],
    );
    const classes = references.filter(({ existsAtRuntime }) => existsAtRuntime).map(({ text }) => text);
    const members = new Set(
      operands.filter(isProtocol).flatMap((type) => [...membersOf(type).keys()].map((member) => `"${member}"`)),
    );
    return [
      `class ${name}(metaclass=${metaclass(speller)}):`,
      `\t_classes = lambda: [${classes.join(", ")}]`,
      `\t_members = [${[...members].join(", ")}]`,
      `\t${subscriptable(speller)}`,
    ];
  };
}

function metaclass(user: Speller): string {
  return defineHelper(user, {
    key: "metaclass",
    stem: "_Intersection",
    write(name, speller) {
      const builtin = (builtinName: string) => speller.lowering.imports.builtin(builtinName, speller.place);
      const check = (method: string, test: string) => [
        `\t\tdef ${method}(cls, other):`,
        `\t\t\tinherits = ${builtin("all")}(${builtin(test)}(other, base) for base in cls._classes())`,
        `\t\t\treturn inherits and ${builtin("all")}(${builtin("hasattr")}(other, name) for name in cls._members)`,
      ];
      return [
        `if not ${speller.typing("TYPE_CHECKING")}:`,
        `\tclass ${name}(${builtin("type")}):`,
        ...check("__instancecheck__", "isinstance"),
        "",
        ...check("__subclasscheck__", "issubclass"),
      ];
    },
  });
}
