// Defines one generated class: its parameters, bases and members, where it stands, and what runs in its place.
import type { Place } from "../resolve/module.ts";
import type { Binding } from "../resolve/scope.ts";
import { ancestorsOf } from "../types/class.ts";
import { describeOperands } from "../types/describe.ts";
import { linearize } from "../types/linearize.ts";
import { membersOf } from "../types/members.ts";
import { isForm, type Instance, type Type } from "../types/model.ts";
import type { Shape } from "../types/shape.ts";
import { asArgument } from "../types/substitute.ts";
import { COVARIANT, INVARIANT, type TypeVariable } from "../types/variable.ts";
import { joinVariances, varianceIn, varianceInShape } from "../types/variance.ts";
import { generalKey, withParameters, type Hole } from "./generalize.ts";
import { indented, type Spot } from "./layout.ts";
import { writeMember } from "./members.ts";
import { outermostPlace, spotFor } from "./placement.ts";
import { referenceTo, type Reference } from "./references.ts";
import { subscripted, type Speller } from "./speller.ts";
import { declareParameters, declareVariables, noVariables } from "./type-parameters.ts";

export interface Base {
  type: Instance;
  reference: Reference;
}

export interface ClassPlan {
  /** Tells apart the classes that one intersection needs. */
  purpose: string;
  stem?: string;
  name?: string;
  /** What the class stands for, in the order written; `keyed` is the same in the order that decides sharing. */
  operands: readonly Type[];
  keyed?: readonly Type[];
  holes: readonly Hole[];
  /** Inherited where the method order allows it; the members of the others are written out. */
  inherits: readonly Type[];
  members?: ReadonlyMap<string, Shape>;
  /** `Protocol`, `Any`, or nothing. */
  lastBase?: string;
  decorators?: (speller: Speller) => string[];
  /** Checkers would object to the class, for reasons that have been checked here already. */
  isSuppressed?: boolean;
  isInvariant?: boolean;
  /** Whether the class statement itself can run. */
  canRun?: (bases: readonly Base[]) => boolean;
  /** What defines the name at run time otherwise. */
  standIn?: (name: string, bases: readonly Base[], speller: Speller) => string[];
}

const suppression = (mypy: string[], pyright: string[]): string =>
  `  # type: ignore[${[...mypy, "unused-ignore"].join(", ")}]  # pyright: ignore[${pyright.join(", ")}]`;

const OVERRIDES = ["reportIncompatibleMethodOverride", "reportIncompatibleVariableOverride"];
const CLASS_SUPPRESSION = suppression(["misc", "metaclass"], [...OVERRIDES, "reportGeneralTypeIssues"]);
const VARIANCE_SUPPRESSION = suppression(["misc", "type-var"], ["reportInvalidTypeVarUse"]);
const BOTH_SUPPRESSIONS = suppression(
  ["misc", "metaclass", "type-var"],
  [...OVERRIDES, "reportGeneralTypeIssues", "reportInvalidTypeVarUse"],
);
const MEMBER_SUPPRESSION = suppression(["assignment", "misc", "override"], OVERRIDES);
const OVERLOAD_SUPPRESSION = suppression(
  ["misc", "no-overload-impl", "overload-cannot-match", "overload-overlap", "override"],
  [...OVERRIDES, "reportNoOverloadImplementation", "reportOverlappingOverload"],
);

export function defineClass(plan: ClassPlan, user: Speller): { name: string; spot: Spot } {
  const { lowering } = user;
  const { place, bases, spot } = situate(plan, user);
  const description = describeOperands(plan.operands);
  const write = (name: string) => {
    lowering.names.display(name, (args) => withParameters(description, args));
    const speller = user.derive(
      {},
      { module: place.module, statement: spot.block.body![Math.min(spot.index, spot.block.body!.length - 1)]! },
    );
    const { lines, parameters } = classStatement(name, plan, bases, speller, user.derive({}, place));
    const needsNewerTyping =
      !lowering.hasModernGenerics && plan.holes.some(({ variable }) => variable.kind !== "TypeVar");
    const canRun = plan.canRun?.(bases) && !needsNewerTyping;
    const standIn = plan.standIn && (() => plan.standIn!(name, bases, speller));
    return [
      `# ${withParameters(description, parameters).replace(/^type:/, "(type):")}`,
      ...(canRun ? lines : lowering.definitions.forCheckers(spot, lines, standIn)),
    ];
  };
  const key = `${plan.purpose} ${plan.name} ${generalKey(plan.keyed ?? plan.operands, plan.holes)}`;
  return lowering.definitions.define({
    key,
    stem: plan.stem ?? "_Anon_",
    name: plan.name,
    spot,
    origin: user.origin.start,
    write,
  });
}

export const spotOfClass = (plan: ClassPlan, user: Speller): Spot => situate(plan, user).spot;

function situate(plan: ClassPlan, user: Speller): { place: Place; bases: Base[]; spot: Spot } {
  const { place, bases } = chooseBases(plan, user);
  const needed = [...bases.flatMap(({ reference }) => reference.binding ?? []), ...localClasses(plan, place)];
  return { place, bases, spot: spotFor(place, needed) };
}

/** A class that mentions a function's local class stands in that function. */
function localClasses({ operands }: ClassPlan, { module }: Place): Binding[] {
  const visit = (type: Type): Binding[] => [
    ...(type.kind === "instance" && type.cls.module === module && type.cls.binding.scope.kind === "function"
      ? [type.cls.binding]
      : []),
    ...type.args.flatMap(visit),
  ];
  return operands.flatMap(visit);
}

function chooseBases({ inherits, canRun }: ClassPlan, { place, lowering }: Speller): { place: Place; bases: Base[] } {
  const types = orderable(inherits.filter((type) => type.kind === "instance"));
  const seenFrom = (from: Place): Base[] =>
    types.flatMap((type) => {
      const reference = referenceTo(type, from, lowering, canRun !== undefined);
      return reference ? { type, reference } : [];
    });
  const bases = seenFrom(place);
  const bindings = bases.flatMap(({ reference }) => reference.binding ?? []);
  const isOutside = (binding: Binding) =>
    binding.scope.kind !== "class" && binding.statement.start > place.statement.start;
  if (!bindings.some(({ scope }) => scope.kind === "class") || !bindings.some(isOutside)) return { place, bases };
  // A class body cannot wait for a later name, so the nested operand is named from outside instead.
  const outer = outermostPlace(place, types);
  return { place: outer, bases: seenFrom(outer) };
}

/** As many of the types as have a method order together, children before their parents. */
function orderable(types: Instance[]): Instance[] {
  let chosen: Instance[] = [];
  for (const type of types) {
    if (chosen.some(({ cls }) => cls === type.cls)) continue;
    const orders = [chosen.length, ...chosen.keys()].map((index) => chosen.toSpliced(index, 0, type));
    const isRelated = chosen.some(({ cls }) => type.cls.inherits((ancestor) => cls.isSubclassOf(ancestor)));
    chosen = (isRelated ? orders.find((order) => linearize(order.map(ancestorsOf))) : orders[0]) ?? chosen;
  }
  return chosen;
}

function classStatement(name: string, plan: ClassPlan, bases: Base[], speller: Speller, atUse: Speller) {
  const { lowering } = speller;
  const members = new Map(plan.members);
  for (const type of plan.inherits.filter((operand) => !bases.some((base) => base.type === operand))) {
    const isInherited = (member: string) =>
      bases.some(
        (base) =>
          membersOf(base.type).get(member)?.owner === membersOf(type).get(member)?.owner &&
          membersOf(base.type).has(member),
      );
    for (const member of membersOf(type).values())
      if (!members.has(member.name) && !isInherited(member.name)) members.set(member.name, member.shape());
  }
  const varianceOf = (variable: TypeVariable) => {
    const uses = [
      ...bases.map(({ type }) => varianceIn(variable, type)),
      ...[...members.values()].map((shape) => varianceInShape(variable, shape)),
    ];
    return plan.isInvariant ? INVARIANT : joinVariances(uses) || COVARIANT;
  };
  const variables = plan.holes.map(({ variable }) => variable);
  const modern = lowering.hasModernGenerics ? declareParameters(speller, variables) : undefined;
  const declared = modern ?? (variables.length > 0 ? declareVariables(atUse, variables, varianceOf) : noVariables());
  const own = speller.derive({ variables: declared.names });
  const parameters = variables.map((variable) => own.spell(asArgument(variable)));
  const listed = modern ? [] : parameters;

  const argument = (type: Type): string => {
    if (isForm(type, "[]")) return `[${type.args.map(argument).join(", ")}]`;
    return isForm(type, "Unpack", "Concatenate", "()") ? own.spell(type) : own.forward(type);
  };
  const baseList = [
    ...bases.map(({ type, reference }) => subscripted(reference.text, type.args.map(argument))),
    ...(plan.lastBase === "Any" ? [own.typing("Any")] : []),
    ...(plan.lastBase === "Protocol"
      ? [subscripted(own.typing("Protocol"), listed)]
      : listed.length > 0
        ? [subscripted(own.typing("Generic"), listed)]
        : []),
  ];
  const body = [...members].flatMap(([member, shape]) => {
    const comment =
      shape.kind === "method" && shape.signatures.length > 1
        ? OVERLOAD_SUPPRESSION
        : plan.isSuppressed
          ? MEMBER_SUPPRESSION
          : "";
    return writeMember(member, shape, atUse, declared).map((line) => line + comment);
  });
  // Checkers' copies of typeshed disagree on the variance of `Container`.
  const isDisputed =
    listed.length > 0 &&
    (members.has("__class__") ||
      bases.some(({ type }) => type.cls.inherits((cls) => cls.qualifiedName === "typing.Container")));
  const comment = plan.isSuppressed
    ? isDisputed
      ? BOTH_SUPPRESSIONS
      : CLASS_SUPPRESSION
    : isDisputed
      ? VARIANCE_SUPPRESSION
      : "";
  const header = `class ${name}${modern?.list ?? ""}${baseList.length > 0 ? `(${baseList.join(", ")})` : ""}:`;
  const lines = [
    ...(plan.decorators?.(own) ?? []),
    `${header}${body.length > 0 ? "" : " ..."}${comment}`,
    ...indented(body),
  ];
  return { lines, parameters };
}

/** The body of a run-time stand-in that takes type arguments. */
export function subscriptable({ lowering: { imports }, place }: Speller): string {
  return `__class_getitem__ = ${imports.builtin("classmethod", place)}(${imports.whole("types", place)}.GenericAlias)`;
}
