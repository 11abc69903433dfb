// Where a function returns, stores or passes on a variable as it is, as opposed to using its members.
import type { Place } from "../../../resolve/module.ts";
import { qualifiedName, resolve, visibleBindings } from "../../../resolve/names.ts";
import { childrenOf, valuesOf, type Expr } from "../../../syntax/ast.ts";
import { mentionsInBody, type Valued } from "../bodies.ts";

export interface Escape extends Valued {
  /** It goes to code that may use its members in turn. */
  isPassed: boolean;
}

type Handling = "used" | "kept" | "passed";

const CONTAINERS = ["tuple", "list", "set", "dict", "yield"];

export function escapesOf({ module, statement }: Place, name: string): Escape[] {
  return mentionsInBody({ module, statement }, name).flatMap((inner) => {
    const place = { module, statement: inner };
    const syntax = module.source.syntaxOf(inner);
    if (visibleBindings(name, place)[0]?.statement !== statement) return [];
    if (syntax.kind !== "assignment")
      return valuesOf(syntax).flatMap((value) => find(value, inner.kind === "return" ? "kept" : "used", name, place));
    return syntax.value ? find(syntax.value, syntax.targets[0]!.kind === "tuple" ? "used" : "passed", name, place) : [];
  });
}

function find(expr: Expr, handling: Handling, name: string, place: Place): Escape[] {
  const within = (child: Expr, how: Handling) => find(child, how, name, place);
  if (expr.kind === "name")
    return expr.id === name && handling !== "used" ? [{ ...place, value: expr, isPassed: handling === "passed" }] : [];
  if (expr.kind === "field" || ("locals" in expr && expr.locals.includes(name))) return [];
  if (expr.kind === "binary")
    return [
      ...within(expr.left, "used"),
      ...within(expr.right, ["in", "not"].includes(expr.operator) ? "used" : "passed"),
    ];
  if (expr.kind === "call") {
    // Builtins such as `len` and `iter` want the members.
    const isBuiltin = qualifiedName(resolve(expr.callee, place))?.startsWith("builtins.");
    return [
      ...within(expr.callee, "used"),
      ...expr.args.flatMap(({ value, unpacked }) => within(value, isBuiltin || unpacked ? "used" : "passed")),
    ];
  }
  const keeps = CONTAINERS.includes(expr.kind) || (handling !== "used" && ["conditional", "group"].includes(expr.kind));
  return childrenOf(expr).flatMap((child) => within(child, keeps ? "kept" : "used"));
}
