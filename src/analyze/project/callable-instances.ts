// Objects that add members when they are called. Their class's name need not appear at the call, but their own does.
import { surroundingsAt, type Place } from "../../resolve/module.ts";
import { namesIn } from "../../resolve/targets.ts";
import type { Expr } from "../../syntax/ast.ts";
import { expand } from "../../types/alias.ts";
import type { ClassDef } from "../../types/class.ts";
import { someType, type Type } from "../../types/model.ts";
import { inferOperands } from "../inference/infer.ts";
import type { Term } from "../search/name-index.ts";
import { typeSitesIn } from "../signatures/type-sites.ts";

/** The variables, attributes, parameters and functions that a statement shows to hold or give one of the classes. */
export function callableInstancesIn(place: Place, classes: ReadonlySet<ClassDef>): Term[] {
  const { module, statement } = place;
  const { source } = module;
  const syntax = source.syntaxOf(statement);
  const isHeld = (type: Type) => {
    const expanded = expand(type);
    return expanded.kind === "instance" && classes.has(expanded.cls);
  };
  const annotations = typeSitesIn(place).filter(({ isAnnotation, type }) => isAnnotation && someType(type, isHeld));
  const onlyIn = module.scopeAround(statement).kind === "function" ? source : undefined;
  if (syntax.kind === "function")
    return annotations.map(({ parameter }) =>
      parameter ? { name: parameter.name, onlyIn: source } : { name: syntax.name.id, onlyIn },
    );
  const loops = surroundingsAt(place).expressions.flatMap((expr) => (expr.kind === "comprehension" ? expr.loops : []));
  const looping = [...(statement.kind === "for" && syntax.kind === "plain" ? [syntax] : []), ...loops]
    .flatMap(({ targets }) => targets.flatMap(namesIn))
    .filter((name) => inferOperands(name, place).some(isHeld))
    .map(({ id }) => ({ name: id, onlyIn: source }));
  if (syntax.kind !== "assignment") return looping;
  const termOf = (target: Expr): Term[] =>
    target.kind === "name" ? [{ name: target.id, onlyIn }] : target.kind === "attribute" ? [{ name: target.name }] : [];
  const holds = annotations.length > 0 || (syntax.value && inferOperands(syntax.value, place).some(isHeld));
  return [...looping, ...(holds ? syntax.targets.flatMap(termOf) : [])];
}
