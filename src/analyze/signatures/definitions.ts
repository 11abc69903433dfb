// The classes and functions that statements define, or stand in.
import type { Place } from "../../resolve/module.ts";
import type { Statement } from "../../syntax/statement.ts";
import { ClassDef } from "../../types/class.ts";
import { declarationOf } from "../../types/declarations.ts";

export function classDefinedBy({ module, statement }: Place): ClassDef | undefined {
  const name = statement.kind === "class" ? module.source.definedName(statement) : undefined;
  const bindings = name === undefined ? [] : module.scopeAround(statement).bindingsOf(name);
  const binding = bindings.find((candidate) => candidate.statement === statement);
  const declaration = binding && declarationOf(binding);
  return declaration instanceof ClassDef ? declaration : undefined;
}

/** The class in whose body a statement stands. */
export const classAround = ({ module, statement }: Place): ClassDef | undefined =>
  classDefinedBy({ module, statement: module.scopeAround(statement).owner });

/** The functions and classes around a statement, itself included, outermost first. */
export function definitionsAround(statement: Statement): Statement[] {
  const outer = statement.parent ? definitionsAround(statement.parent) : [];
  return statement.kind === "def" || statement.kind === "class" ? [...outer, statement] : outer;
}
