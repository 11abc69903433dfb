// Defines one generated class: its parameters, bases and members, where it stands, and what runs in its place.
import { approximated } from "../../analyze/meaning/problem.ts";
import { classDefinedBy } from "../../analyze/signatures/definitions.ts";
import { isHiddenFromCheckers } from "../../resolve/conditions.ts";
import type { Place } from "../../resolve/module.ts";
import type { Binding } from "../../resolve/scope.ts";
import { childOf } from "../../syntax/statement.ts";
import type { AliasDef } from "../../types/alias.ts";
import { ancestorsOf, type ClassDef } from "../../types/class.ts";
import { describeOperands } from "../../types/describe.ts";
import { linearize } from "../../types/linearize.ts";
import { partsOf, type Instance, type Type } from "../../types/model.ts";
import type { Shape } from "../../types/shape.ts";
import { referenceTo, type Reference } from "../print/references.ts";
import type { TypePrinter } from "../print/type-printer.ts";
import type { Defined } from "../state/definitions.ts";
import { withParameters } from "../state/displays.ts";
import { importStatement } from "../state/imports.ts";
import { withDocstring, type Documentation } from "../text/documentation.ts";
import type { InsertionPoint } from "../text/layout.ts";
import { outermostPlace, pointFor, scopeOf } from "../text/placement.ts";
import { classStem, nameFromOperands } from "./class-names.ts";
import { classStatement } from "./class-statement.ts";
import { generalKey, type Hole } from "./generalize.ts";
import { withNativeForms } from "./native-forms.ts";
import { withStandIn } from "./stand-in.ts";

export interface Base {
  type: Instance;
  reference: Reference;
}

export interface ClassPlan {
  /** Tells apart the classes that one intersection needs. */
  purpose: string;
  /** One that ends in `_` is followed by a number or by the operands. */
  stem?: string;
  /** The alias whose place the class takes, with its name and parameters. */
  alias?: AliasDef;
  documentation?: Documentation;
  /** What the class stands for, in the order written; `keyed` is the same in the order that decides sharing. */
  operands: readonly Type[];
  keyed?: readonly Type[];
  holes: readonly Hole[];
  /** Inherited where the method order allows it; the members of the others are written out. */
  inherits: readonly Type[];
  members?: ReadonlyMap<string, Shape>;
  /** One of `members` that mypy is not to see. */
  hiddenFromMypy?: string;
  lastBase?: "Protocol";
  inheritsAny?: boolean;
  keywords?: readonly string[];

  /** Puts generated bases around the operands. */
  withMoreBases?: (operands: string[], printer: TypePrinter) => string[];
  /** The checkers that get an intersection of their own in its place. */
  nativeIn?: "ty" | "ty and pyrefly";
  decorators?: (bases: readonly Base[], printer: TypePrinter) => string[];
  /** Checkers would object to the class, for reasons that have been checked here already. */
  isSuppressed?: boolean;
  /** Checkers must see one class for it in all modules. */
  isShared?: boolean;
  /** Whether the class statement itself can run. */
  canRun?: (bases: readonly Base[]) => boolean;
  /** For an intersection with classes, the operands of the object that has its name at run time. */
  instancesOf?: readonly Type[];
  /** What defines the name at run time otherwise. */
  standIn?: (name: string, bases: readonly Base[], printer: TypePrinter) => string[];
}

/** Equal for plans that one class can serve. */
export const classKey = ({ purpose, keyed, operands, holes }: ClassPlan): string =>
  `${purpose} ${generalKey(keyed ?? operands, holes)}`;

/** Defines the class, and gives its name with the arguments of this site. */
export const printClass = (plan: ClassPlan, printer: TypePrinter): string =>
  printer.applied(
    defineClass(plan, printer),
    plan.holes.map(({ value }) => value),
  );

export function defineClass(plan: ClassPlan, user: TypePrinter): Defined {
  const { lowering } = user;
  const { place, bases, point } = situate(plan, user);
  const holder = classDefinedBy({ module: place.module, statement: scopeOf(place.module, point.block).owner });
  if (holder && (holder.isProtocol || holder.isEnum)) user.warn(extraMemberOf(holder));
  const key = classKey(plan);
  const write = (name: string) => {
    const description = describeOperands(plan.operands);
    const variables = plan.holes.map(unapplied);

    // Names inside the class are looked up from its own scope, which may lie outside that of the site.
    const printer = user.derive({}, { module: place.module, statement: childOf(point.block, place.statement)! });
    const { comments = [], docstring } = plan.documentation ?? {};

    const display = () => ({ text: description, defaults: variables });
    lowering.names.display(name, display);
    const named = (own: string) => {
      lowering.names.display(own, display);
      return withDocstring(classStatement(own, plan, bases, printer), docstring);
    };
    const statement = () => (plan.nativeIn ? withNativeForms(name, plan, named, printer) : named(name));
    const needsNewerTyping =
      plan.holes.some(({ variable }) => variable.kind !== "TypeVar") && !lowering.hasModernGenerics;
    const canRun = !needsNewerTyping && plan.canRun?.(bases);
    const atRuntime = canRun
      ? statement
      : plan.standIn && (() => withDocstring(plan.standIn!(name, bases, printer), docstring));
    const borrowed = plan.alias ? undefined : borrow(key, name, plan, printer);
    if (!borrowed) register(key, name, printer);
    const lines =
      canRun && !borrowed ? statement() : lowering.definitions.forCheckers(point, borrowed ?? statement(), atRuntime);
    return [...comments, `# ${withParameters(description, variables)}`, ...lines];
  };
  const name = plan.alias?.name;
  const stem = stemOf(plan, user);
  const defined = lowering.definitions.define({
    key: `${name} ${stem} ${key}`,
    stem,
    name,
    point,
    origin: user.origin.start,
    write,
  });
  return plan.instancesOf ? withStandIn(defined, plan.instancesOf, user) : defined;
}

function stemOf({ stem, operands, isShared }: ClassPlan, user: TypePrinter): string {
  if (stem !== undefined && !stem.endsWith("_")) return stem;
  const { earlierClasses, project } = user.lowering;
  const mayBeImported = isShared && earlierClasses && (stem !== undefined || project.isShared(operands));
  // A number would change with every new class above it, and with it each module that imports this one.
  if (mayBeImported) return (stem ?? "_") + nameFromOperands(operands);
  return classStem(stem ?? "_Anon_", stem ?? "_", operands, user);
}

const extraMemberOf = ({ name }: ClassDef) =>
  approximated(
    `the class for this intersection must stand in the body of \`${name}\`, where it may count as a member and so change what fits`,
    `define the operands outside \`${name}\``,
  );

/** For checkers, an equal class that exists already is this one. */
function borrow(
  key: string,
  name: string,
  { isShared }: ClassPlan,
  { lowering, origin }: TypePrinter,
): string[] | undefined {
  const foreign = isShared
    ? lowering.earlierClasses?.(key).find(({ module }) => lowering.imports.pathTo(module))
    : undefined;
  const path = foreign && lowering.imports.pathTo(foreign.module);
  if (path) return [importStatement(path, foreign.name, name)];
  const own = lowering.registered.get(key);
  return own && own.name !== name && own.offset < origin.start ? [`${name} = ${own.name}`] : undefined;
}

export function register(key: string, name: string, { lowering, place, origin }: TypePrinter): void {
  const { module, registered } = lowering;
  const isVisible = module.scopeAround(place.statement) === module.scope && !isHiddenFromCheckers(place);
  if (isVisible && !registered.has(key)) registered.set(key, { name, offset: origin.start });
}

/** Checkers sometimes name a generic class without its arguments. */
const unapplied = ({ value }: Hole): string =>
  value.kind === "variable" ? withParameters(value.variable.name, []) : "...";

export const pointOfClass = (plan: ClassPlan, user: TypePrinter): InsertionPoint => situate(plan, user).point;

function situate(plan: ClassPlan, user: TypePrinter): { place: Place; bases: Base[]; point: InsertionPoint } {
  const { place, bases } = chooseBases(plan, user);
  const needed = [...bindingsOf(bases), ...localClasses(plan, place)];
  return { place, bases, point: pointFor(place, needed) };
}

const bindingsOf = (bases: readonly Base[]): Binding[] =>
  bases.map(({ reference }) => reference.binding).filter((binding) => binding !== undefined);

/** A class that mentions a function's local class stands in that function. */
function localClasses({ operands }: ClassPlan, { module }: Place): Binding[] {
  const parts: Type[] = [];
  for (const operand of operands) partsOf(operand, parts);
  const bindings = parts.filter((type) => type.kind === "instance").map(({ cls }) => cls.binding);
  return bindings.filter((binding) => binding.module === module && binding.scope.kind === "function");
}

function chooseBases(
  { inherits, canRun }: ClassPlan,
  { place, lowering, options }: TypePrinter,
): { place: Place; bases: Base[] } {
  const types = orderable(inherits.filter((type) => type.kind === "instance"));
  const seenFrom = (from: Place): Base[] =>
    types
      .map((type) => ({ type, reference: referenceTo(type, from, lowering, canRun !== undefined) }))
      .filter((base): base is Base => base.reference !== undefined);
  const bases = seenFrom(place);
  const bindings = bindingsOf(bases);
  const isOutside = (binding: Binding) =>
    binding.scope.kind !== "class" && binding.statement.start > place.statement.start;
  if (
    !bindings.some(({ scope }) => scope.kind === "class") ||
    !(bindings.some(isOutside) || (!canRun && options.site?.isAnnotation !== false))
  )
    return { place, bases };
  // A class body cannot wait for a later name, nor show its own to a class in it, so the operand is named from outside.
  const outer = outermostPlace(place, types);
  return { place: outer, bases: seenFrom(outer) };
}

/** As many of the types as have a method order together, children before their parents. */
function orderable(types: Instance[]): Instance[] {
  let chosen: Instance[] = [];
  for (const type of types) {
    if (chosen.some(({ cls }) => cls === type.cls)) continue;
    const orders = () => [chosen.length, ...chosen.keys()].map((index) => chosen.toSpliced(index, 0, type));
    const isRelated = chosen.some(({ cls }) => type.cls.inherits((ancestor) => cls.isSubclassOf(ancestor)));
    chosen = isRelated ? (orders().find((order) => linearize(order.map(ancestorsOf))) ?? chosen) : [...chosen, type];
  }
  return chosen;
}

/** The body of a run-time stand-in that takes type arguments. */
export function subscriptable({ lowering: { imports }, place }: TypePrinter): string {
  return `__class_getitem__ = ${imports.builtin("classmethod", place)}(${imports.whole("types", place)}.GenericAlias)`;
}
