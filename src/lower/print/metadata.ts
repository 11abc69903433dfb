// The `Annotated` metadata of operands. What an alias brings is taken from the alias, and not evaluated again.
import { approximated } from "../../analyze/meaning/problem.ts";
import { visibleBindings } from "../../resolve/names.ts";
import { existsAtRuntime } from "../../resolve/runtime.ts";
import { dottedName } from "../../syntax/ast.ts";
import { evaluate } from "../../types/evaluate.ts";
import { isForm, isIntersection, someType, type Type } from "../../types/model.ts";
import { pointFor } from "../text/placement.ts";
import type { TypePrinter } from "./type-printer.ts";

const LOST = approximated(
  "the `Annotated` metadata that an alias brings cannot be reached from here, so it is dropped",
  "put `Annotated[...]` around the intersection in this module",
);

/** `all` is the metadata of the whole intersection, in order. */
export function printMetadata(piece: Type, all: readonly Type[], printer: TypePrinter): string | undefined {
  const kind = piece.written?.expr.kind;
  if (!piece.via || kind === "string" || kind === "constant") return printer.print(piece);
  const taken = takeFromAlias(piece, all.filter(({ via }) => via === piece.via).indexOf(piece), printer);
  if (taken || piece.written?.module === printer.place.module) return taken ?? printer.print(piece);
  printer.warn(LOST);
  return undefined;
}

function takeFromAlias({ via }: Type, index: number, printer: TypePrinter): string | undefined {
  const { lowering, place } = printer;
  const reference = via!.expr.kind === "subscript" ? via!.expr.object : via!.expr;
  const path = via!.module === place.module ? dottedName(reference) : undefined;
  const type = path && evaluate(reference, via!);
  if (type?.kind !== "alias" || !existsAtRuntime(reference, place) || !isAnnotatedAtRuntime(type.alias.target))
    return undefined;
  const alias = path!.join(".") + (type.alias.binding.kind === "alias" ? ".__value__" : "");
  const point = pointFor(place, visibleBindings(path![0]!, place).slice(0, 1));
  const write = (name: string) =>
    lowering.definitions.forCheckers(point, [`${name} = ...`], () => [`${name} = ${alias}.__metadata__[${index}]`]);
  return printer.applied(
    lowering.definitions.define({
      key: `metadata ${alias} ${index}`,
      stem: "_metadata_",
      point,
      origin: printer.origin.start,
      write,
    }),
  );
}

/** Python merges nested `Annotated`, but does not look into a `type` alias or a string. */
function isAnnotatedAtRuntime(target: Type): boolean {
  if (target.written?.quotes.length !== 0) return false;
  if (target.kind === "alias")
    return target.alias.binding.kind !== "alias" && isAnnotatedAtRuntime(target.alias.target);
  const isOpaque = (part: Type) =>
    part.kind === "alias" &&
    part.alias.binding.kind === "alias" &&
    someType(part.alias.target, (inner) => isForm(inner, "Annotated"));
  return isIntersection(target) || (isForm(target, "Annotated") && !isOpaque(target.args[0]!));
}
