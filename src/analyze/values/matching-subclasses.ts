import { Cache } from "../../memo.ts";
import type { Module } from "../../resolve/module.ts";
import { decoratorsOf } from "../../syntax/statement.ts";
import { viewAs, type ClassDef } from "../../types/class.ts";
import { keyOf } from "../../types/equality.ts";
import { memberNamed, membersOf } from "../../types/members.ts";
import type { Instance, Type } from "../../types/model.ts";
import { typesOfShape } from "../../types/shape.ts";
import { bindArguments, substitute } from "../../types/substitute.ts";
import { findMember, isSubtype } from "../../types/subtype.ts";
import type { TypeVariable } from "../../types/variable.ts";
import { isProtocol } from "../meaning/flatten.ts";
import type { ProjectIndex } from "../project/project-index.ts";
import { covers } from "./already-typed-returns.ts";
import { decoratedAmong } from "./decorations.ts";

const matching = new Cache<ProjectIndex, string, ClassDef[]>();

/** The topmost subclasses that are every operand, as far as their declarations show. */
export function matchingSubclasses(operands: readonly Type[], project: ProjectIndex, asker: Module): Instance[] {
  const [first] = operands;
  if (first?.kind !== "instance") return [];
  const candidates = project.subclassesOf(first.cls, asker);
  const classes = matching.get(project, operands.map(keyOf).join().replaceAll(/»#\d+/g, ""), () =>
    topmostMatching(first, candidates, operands, project),
  );
  return classes.map((cls) => solved(cls, operands));
}

function topmostMatching(
  first: Instance,
  subclasses: readonly ClassDef[],
  operands: readonly Type[],
  project: ProjectIndex,
): ClassDef[] {
  const fits = (type: Instance) =>
    operands.every((operand) => {
      const verdict = covers(gainedBy(type.cls, project), [operand]) || isSubtype(type, operand);
      const isNominal = operand.kind === "instance" && !operand.cls.isProtocol;
      if (isNominal) return type.cls.isSubclassOf(operand.cls) && verdict !== false;
      return verdict === true || (verdict === undefined && type.cls !== first.cls && hasAllMembers(type, operand));
    });
  const all = new Set([first.cls, ...subclasses].filter((cls) => fits(solved(cls, operands))));
  const topmost = [...all].filter((cls) => !cls.inherits((ancestor) => ancestor !== cls && all.has(ancestor)));
  return topmost.sort((a, b) => (a.qualifiedName < b.qualifiedName ? -1 : 1));
}

/** What class decorators add to a class and its ancestors. */
function gainedBy(cls: ClassDef, project: ProjectIndex): Type[] {
  const own = cls.ancestors.filter(({ cls }) => cls.module.origin === "project").map(({ cls }) => cls.binding);
  const targets = own.flatMap(({ module, statement }) =>
    decoratedAmong(decoratorsOf(statement), "class", module, project),
  );
  const callees = targets.flatMap(({ decorators }) => decorators.flatMap(({ decoration }) => decoration?.callee ?? []));
  return callees.flatMap(({ isCertain, additions }) => (isCertain ? additions[0]!.added.filter(isProtocol) : []));
}

const hasAllMembers = (type: Instance, protocol: Type): boolean =>
  [...membersOf(protocol).keys()].every((name) => findMember(type, name));

/** A generic subclass with the arguments that the operands give it. */
function solved(cls: ClassDef, operands: readonly Type[]): Instance {
  const own = cls.ownType;
  const solution = new Map<TypeVariable, Type>(bindArguments(cls.parameters, []));
  const match = (pattern: Type, actual: Type | undefined): void => {
    if (pattern.kind === "variable" && actual && solution.has(pattern.variable)) solution.set(pattern.variable, actual);
    else pattern.args.forEach((part, index) => match(part, actual?.args[index]));
  };
  for (const operand of operands.toReversed()) {
    const view = operand.kind === "instance" && viewAs(own, operand.cls);
    if (view) match(view, operand);
    for (const { name, shape } of view || cls.parameters.length === 0 ? [] : membersOf(operand).values()) {
      const [mine, wanted] = [memberNamed(own, name)?.shape(), typesOfShape(shape())];
      (mine ? typesOfShape(mine) : []).forEach((type, index) => match(type, wanted[index]));
    }
  }
  return substitute(own, solution) as Instance;
}
