// Finding one's way in a function's body.
import { classAround } from "../analyze/binders.ts";
import { wordsOf } from "../analyze/words.ts";
import type { Place } from "../resolve/module.ts";
import { qualifiedName, resolve, visibleBindings } from "../resolve/names.ts";
import { childrenOf, valuesOf, type Expr } from "../syntax/ast.ts";
import { blockEnd, statementsIn } from "../syntax/statement.ts";
import { instance } from "../types/model.ts";
import { asArgument } from "../types/substitute.ts";
import type { Spot } from "./layout.ts";
import type { Speller } from "./speller.ts";

export interface Valued extends Place {
  value: Expr;
}

export function returnsOf({ module, statement }: Place): Valued[] {
  return statementsIn(statement).flatMap((inner) => {
    const syntax = inner.kind === "return" ? module.source.syntaxOf(inner) : undefined;
    return syntax?.kind === "plain" && syntax.items[0] ? { module, statement: inner, value: syntax.items[0] } : [];
  });
}

export function bodyMentions({ module, statement }: Place, name: string): boolean {
  return wordsOf(name).statementsIn(module.source, { start: statement.end, end: blockEnd(statement) }).length > 0;
}

/** Where a function returns, stores or passes on a variable as it is. Builtins count as using it. */
export function handOvers({ module, statement }: Place, name: string): (Valued & { isArgument: boolean })[] {
  const inBody = wordsOf(name).statementsIn(module.source, { start: statement.end, end: blockEnd(statement) });
  return inBody.flatMap((inner) => {
    const place = { module, statement: inner };
    const syntax = module.source.syntaxOf(inner);
    const visit = (expr: Expr, handling: "used" | "kept" | "passed"): (Valued & { isArgument: boolean })[] => {
      if (expr.kind === "name")
        return expr.id === name && handling !== "used"
          ? [{ ...place, value: expr, isArgument: handling === "passed" }]
          : [];
      if (expr.kind === "field" || ("locals" in expr && expr.locals.includes(name))) return [];
      if (expr.kind === "binary")
        return [
          ...visit(expr.left, "used"),
          ...visit(expr.right, ["in", "not"].includes(expr.operator) ? "used" : "passed"),
        ];
      if (expr.kind !== "call")
        return childrenOf(expr).flatMap((child) =>
          visit(
            child,
            CONTAINERS.includes(expr.kind) || (handling !== "used" && ["other", "group"].includes(expr.kind))
              ? "kept"
              : "used",
          ),
        );
      const isBuiltin = qualifiedName(resolve(expr.callee, place))?.startsWith("builtins.");
      return [
        ...visit(expr.callee, "used"),
        ...expr.args.flatMap(({ value, unpacked }) => visit(value, isBuiltin || unpacked ? "used" : "passed")),
      ];
    };
    if (visibleBindings(name, place)[0]?.statement !== statement) return [];
    if (syntax.kind === "assignment")
      return syntax.value ? visit(syntax.value, syntax.targets[0]!.kind === "tuple" ? "used" : "passed") : [];
    return valuesOf(syntax).flatMap((value) => visit(value, inner.kind === "return" ? "kept" : "used"));
  });
}

const CONTAINERS = ["tuple", "list", "dict", "yield"];

export const firstStatementOf = ({ module, statement }: Place): Place => ({ module, statement: statement.body![0]! });

/** Adds statements that only checkers read. */
export function tellCheckers({ lowering, origin }: Speller, spot: Spot, lines: string[]): void {
  lowering.layout.add(spot, {
    lines: lowering.definitions.forCheckers(spot, lines),
    origin: origin.start,
    isTight: true,
  });
}

/** Declares `self` as its own class, with the type variables as they are spelled in the method. */
export function annotateReceiver(speller: Speller): void {
  const { lowering, place, origin } = speller;
  const [cls, syntax] = [classAround(place), place.module.source.syntaxOf(place.statement)];
  if (!cls || syntax.kind !== "function") return;
  const type = speller.derive().inString(instance(cls, cls.parameters.map(asArgument)));
  lowering.once(`receiver ${place.statement.start}`, () =>
    lowering.edits.insert(syntax.parameters[0]!.end, `: ${type}`, origin.start),
  );
}
