// Objects that add members when they are called. Their class's name need not appear at the call, but their own does.
import { surroundingsAt, type Place } from "../../resolve/module.ts";
import { namesIn } from "../../resolve/targets.ts";
import type { Expr } from "../../syntax/ast.ts";
import { expand } from "../../types/alias.ts";
import { someType, type Type } from "../../types/model.ts";
import { inferOperands } from "../inference/infer.ts";
import type { Term } from "../search/name-index.ts";
import { typeSitesIn } from "../signatures/type-sites.ts";

/** The variables, attributes, parameters and functions that a statement shows to hold or give one of the classes. */
export function callableInstancesIn(place: Place, classIds: ReadonlySet<string>): Term[] {
  const { module, statement } = place;
  const { source, file } = module;
  const syntax = source.syntaxOf(statement);
  const isHeld = (type: Type) => {
    const expanded = expand(type);
    return expanded.kind === "instance" && classIds.has(expanded.cls.id);
  };
  const annotations = typeSitesIn(place).filter(({ isAnnotation, type }) => isAnnotation && someType(type, isHeld));
  const isLocal = module.scopeAround(statement).kind === "function";
  if (syntax.kind === "function")
    return annotations.map(({ parameter }) =>
      parameter ? { name: parameter.name, file, isLocal: true } : { name: syntax.name.id, file, isLocal },
    );
  const loops = surroundingsAt(place).expressions.flatMap((expr) => (expr.kind === "comprehension" ? expr.loops : []));
  const looping = [...(statement.kind === "for" && syntax.kind === "plain" ? [syntax] : []), ...loops]
    .flatMap(({ targets }) => targets.flatMap(namesIn))
    .filter((name) => inferOperands(name, place).some(isHeld))
    .map(({ id }) => ({ name: id, file, isLocal: true }));
  if (syntax.kind !== "assignment") return looping;
  const termOf = (target: Expr): Term[] =>
    target.kind === "name"
      ? [{ name: target.id, file, isLocal }]
      : target.kind === "attribute"
        ? [{ name: target.name, file }]
        : [];
  const holds = annotations.length > 0 || (syntax.value && inferOperands(syntax.value, place).some(isHeld));
  return [...looping, ...(holds ? syntax.targets.flatMap(termOf) : [])];
}
