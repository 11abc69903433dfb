// Checks that operands agree on all that they share, and works out which members must be declared anew.
import { isImplemented } from "../../resolve/interface.ts";
import { isMangled } from "../../syntax/identifiers.ts";
import { ancestorsOf, viewAs } from "../../types/class.ts";
import { describe, describeShape, quoted } from "../../types/describe.ts";
import { areEqual, reconcile, shapeKey } from "../../types/equality.ts";
import { definitionOf, membersOf, type Member } from "../../types/members.ts";
import type { Instance, Type } from "../../types/model.ts";
import { isWritable, type Shape } from "../../types/shape.ts";
import { isSubtype, satisfies } from "../../types/subtype.ts";
import { INVARIANT } from "../../types/variable.ts";
import { varianceOfArguments } from "../../types/variance.ts";
import { isProtocol, isTypedDict } from "./flatten.ts";
import { isDeclaredFinal, mergeShapes, narrowShape, reconcileShapes, type Validator } from "./merge.ts";
import { spanOfOperand, type Finding } from "./problem.ts";

export interface Overlap {
  findings: readonly Finding[];
  /** Members whose declaration in the result is not simply inherited. */
  redeclared: ReadonlyMap<string, Shape>;
  /** Operands whose type arguments must stay as they are, since they meet another operand's. */
  withFixedArguments: ReadonlySet<Type>;
  /** A checker would object to a class with these bases. */
  needsSuppression: boolean;
  /** A protocol implements a method that another has too, so a subclass inherits that of the first. */
  dependsOnOrder: boolean;
}

const emptyOverlap = () => ({
  findings: Array<Finding>(),
  redeclared: new Map<string, Shape>(),
  withFixedArguments: new Set<Type>(),
  needsSuppression: false,
  dependsOnOrder: false,
});
type Draft = ReturnType<typeof emptyOverlap>;

const NO_OVERLAP: Overlap = emptyOverlap();

interface Holding {
  operand: Type;
  member: Member;
}

export function checkOverlap(operands: readonly Type[], mayMerge: boolean, isValid: Validator): Overlap {
  const [shared, generic] = [sharedMembers(operands), operands.filter(isGeneric)];
  if (shared.size === 0 && generic.length < 2) return NO_OVERLAP;
  const overlap = emptyOverlap();
  const clashing = checkTypeArguments(generic, overlap, mayMerge);
  for (const [name, holdings] of shared) {
    for (const { operand, member } of holdings)
      if (!member.owner || member.owner.parameters.length > 0) overlap.withFixedArguments.add(operand);
    const rivals = holdings.filter((one) => !holdings.some((other) => overrides(other, one)));
    if (rivals.length > 1 && !rivals.some(({ operand }) => clashing.has(operand)))
      settle(name, rivals, overlap, mayMerge, isValid);
    overlap.dependsOnOrder ||=
      rivals.some(({ member }) => member.owner !== rivals[0]!.member.owner) &&
      operands.every(isProtocol) &&
      rivals.some(hasImplementation);
  }
  overlap.needsSuppression ||= overlap.findings.length > 0 || overlap.redeclared.size > 0;
  return overlap;
}

/** What is redeclared when the operands come in the other order, if that gives other overloads. */
export function reversedOverloads(
  operands: readonly Type[],
  { redeclared, findings }: Overlap,
  isValid: Validator,
): Overlap["redeclared"] | undefined {
  const overloaded = [...redeclared].filter(([, shape]) => shape.kind === "method" && shape.signatures.length > 1);
  if (overloaded.length === 0 || findings.length > 0 || !operands.every(isProtocol)) return undefined;
  const reversed = checkOverlap(operands.toReversed(), true, isValid).redeclared;
  const differs = overloaded.some(([name, shape]) => shapeKey(reversed.get(name) ?? shape) !== shapeKey(shape));
  return differs ? reversed : undefined;
}

function hasImplementation({ member }: Holding): boolean {
  const definition = member.span?.module.isStub ? undefined : definitionOf(member);
  return definition?.statement.kind === "def" && isImplemented(definition.module.source, definition.statement);
}

function overrides(a: Holding, b: Holding): boolean {
  const [own, base] = [a.member.owner, b.member.owner];
  if (!own || !base || own === base || !own.isSubclassOf(base)) return false;
  // It says nothing of a base with other type arguments.
  const [mine, theirs] = [a, b].map(({ operand }) => (operand.kind === "instance" ? viewAs(operand, base) : undefined));
  if (!mine || !theirs || base.parameters.length === 0) return true;
  const hidesArgument = !isProtocol(a.operand) && !areEqual(reconcile(mine, theirs) ?? mine, mine);
  return !hidesArgument && isSubtype(mine, theirs) !== false;
}

function sharedMembers(operands: readonly Type[]): Map<string, Holding[]> {
  const shared = new Map<string, Holding[]>();
  const tables = operands.map(membersOf);
  for (const table of tables.slice(0, -1)) {
    for (const name of table.keys()) {
      if (isMangled(name) || shared.has(name) || tables.filter((other) => other.has(name)).length < 2) continue;
      const holdings = operands.map((operand, index) => ({ operand, member: tables[index]!.get(name) }));
      shared.set(
        name,
        holdings.filter((holding): holding is Holding => holding.member !== undefined),
      );
    }
  }
  return shared;
}

const isGeneric = (operand: Type): operand is Instance =>
  operand.kind === "instance" && operand.cls.inherits((cls) => cls.parameters.length > 0);

/** Returns the operands that clash. */
function checkTypeArguments(generic: readonly Instance[], overlap: Draft, mayMerge: boolean): Set<Type> {
  const clashing = new Set<Type>();
  generic.forEach((a, index) => {
    for (const b of generic.slice(index + 1)) {
      for (const mine of ancestorsOf(a)) {
        const theirs = mine.cls.parameters.length > 0 && viewAs(b, mine.cls);
        if (!theirs) continue;
        overlap.withFixedArguments.add(a).add(b);
        if (reconcile(mine, theirs)) continue;
        overlap.needsSuppression = true;
        // The members that they get from it are then merged one by one.
        if (mayMerge && a.cls !== b.cls && !varianceOfArguments(mine).includes(INVARIANT)) continue;
        if (
          !(isProtocol(a) && isProtocol(b)) &&
          a.cls !== b.cls &&
          (isSubtype(mine, theirs) !== false || isSubtype(theirs, mine) !== false)
        )
          continue;
        if (!clashing.has(a) || !clashing.has(b)) overlap.findings.push(argumentConflict([a, mine], [b, theirs]));
        clashing.add(a).add(b);
      }
    }
  });
  return clashing;
}

function argumentConflict(...sides: [operand: Instance, reached: Instance][]): Finding {
  const [first, second] = sides.map(([, reached]) => reached) as [Instance, Instance];
  return {
    rule: "conflicting-type-arguments",
    message: `one side is ${quoted(first)} and the other ${quoted(second)}`,
    labels: sides.map(([operand, reached]) =>
      operand === reached
        ? { span: spanOfOperand(operand), message: `${quoted(reached)} is an operand` }
        : { span: operand.cls.span, message: `${quoted(operand)} inherits ${quoted(reached)}` },
    ),
    help: "give both the same type arguments, or keep only the operand that you mean",
  };
}

function settle(name: string, rivals: Holding[], overlap: Draft, mayMerge: boolean, isValid: Validator): void {
  const [first, ...others] = rivals as [Holding, ...Holding[]];
  if (others.every(({ member }) => member === first.member)) return;
  let shape = first.member.shape();
  for (const [index, rival] of others.entries()) {
    const next = rival.member.shape();
    const isStructural = isProtocol(first.operand) && isProtocol(rival.operand);
    const isSameDeclaration = rival.member.owner !== undefined && rival.member.owner === first.member.owner;
    const isEqual = shapeKey(shape) === shapeKey(next);
    // pyright also compares the names of setters' parameters.
    overlap.needsSuppression ||= !isSameDeclaration && (!isStructural || next.qualifiers.includes("setter"));
    if (isEqual) continue;
    const agreed = isSameDeclaration ? reconcileShapes(shape, next) : undefined;
    const isInDoubt = mayMerge && !satisfies(shape, next) && !satisfies(next, shape);
    const overloaded = isInDoubt && shape.kind === "method" ? mergeShapes(shape, next, isValid) : undefined;
    const combined =
      agreed ?? overloaded ?? (isStructural ? undefined : combineNominal(shape, next, first.operand, rival.operand));
    const merged = combined ?? (isTypedDict(first.operand) ? undefined : mergeShapes(shape, next, isValid));
    if (!merged || (!combined && !mayMerge)) {
      const opponent =
        rivals.slice(0, index + 1).findLast(({ member }) => shapeKey(member.shape()) !== shapeKey(next)) ?? first;
      return void overlap.findings.push(memberConflict(name, opponent, rival));
    }
    overlap.needsSuppression = true;
    shape = merged;
  }
  // Checkers disagree on which base gives a key to a TypedDict, or arguments to a class that is inherited twice.
  const sources = rivals.filter(({ member }) => member.owner === first.member.owner || isTypedDict(first.operand));
  const isPlainlyInherited = sources.every(
    ({ member }) => member.owner !== undefined && shapeKey(member.shape()) === shapeKey(shape),
  );
  if (!isPlainlyInherited) overlap.redeclared.set(name, shape);
}

/** Classes come before protocols among the operands, so `own` is a class's. */
function combineNominal(own: Shape, other: Shape, owner: Type, rival: Type): Shape | undefined {
  if (isTypedDict(owner)) {
    const isOptional = (shape: Shape) => shape.qualifiers.includes("NotRequired");
    const agree =
      own.kind !== "method" &&
      other.kind !== "method" &&
      areEqual(own.type, other.type) &&
      isOptional(own) === isOptional(other);
    return agree ? (isWritable(own) ? own : other) : undefined;
  }
  if (isProtocol(rival)) return narrowShape(own, other);
  if (own.kind === "attribute" && other.kind === "attribute" && isDeclaredFinal(own) !== isDeclaredFinal(other)) {
    const narrower = isSubtype(own.type, other.type) !== false ? own : isSubtype(other.type, own.type) && other;
    return narrower ? { ...narrower, qualifiers: ["Final"] } : undefined;
  }
  const [serves, isServed] = [satisfies(own, other), satisfies(other, own)];
  if (!serves && isServed) return other;
  if (serves !== false || isServed !== false) return own;
  return narrowShape(own, other) ?? narrowShape(other, own);
}

function memberConflict(name: string, a: Holding, b: Holding): Finding {
  const label = ({ operand, member }: Holding) => {
    const isInherited = operand.kind === "instance" && member.owner && member.owner !== operand.cls;
    const subject = isInherited ? `${quoted(operand)} inherits` : `${quoted(operand)} declares`;
    return { span: member.span, message: `${subject} ${describeShape(member.shape())}` };
  };
  const help = isTypedDict(a.operand)
    ? "give the key the same type in both, and make it required in both or in neither"
    : name === "__hash__"
      ? "a class that sets `__hash__` to `None`, or defines `__eq__` without it, is not hashable; define `__hash__`"
      : "make the two declarations equal, or write a protocol that declares the one you mean";
  return {
    rule: "conflicting-member",
    message: `\`${describe(a.operand)}\` and \`${describe(b.operand)}\` declare \`${name}\` differently`,
    labels: [label(a), label(b)],
    help,
  };
}
