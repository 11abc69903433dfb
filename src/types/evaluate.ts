// Reads an expression as a type.
import type { Place } from "../resolve/module.ts";
import { resolve, type Meaning } from "../resolve/names.ts";
import { operandsOf, type Expr } from "../syntax/ast.ts";
import { parseForwardReference } from "../syntax/parse.ts";
import { AliasDef, expand } from "./alias.ts";
import { ClassDef } from "./class.ts";
import { declarationOf, standardClass } from "./declarations.ts";
import type { Type, Unknown, Written } from "./model.ts";
import { ANY, form, instance, isForm, NONE, unionOf, variableType } from "./model.ts";

const DEPRECATED_ALIASES: Record<string, [module: string, name: string]> = {
  List: ["builtins", "list"],
  Dict: ["builtins", "dict"],
  Set: ["builtins", "set"],
  FrozenSet: ["builtins", "frozenset"],
  Tuple: ["builtins", "tuple"],
  Type: ["builtins", "type"],
  DefaultDict: ["collections", "defaultdict"],
  OrderedDict: ["collections", "OrderedDict"],
  Counter: ["collections", "Counter"],
  Deque: ["collections", "deque"],
  ChainMap: ["collections", "ChainMap"],
};
const MARKER_FORMS = { protocols: "ProtocolIntersection", any: "Intersection", negation: "Not" };

export function evaluate(expr: Expr, { module, statement }: Place, quotes: readonly string[] = []): Type {
  const written: Written = { module, statement, expr, quotes };
  if (expr.kind === "group") return evaluate(expr.items[0]!, written, quotes);
  const inner = expr.kind === "string" && parseForwardReference(expr);
  if (inner) return evaluate(inner, written, [...quotes, expr.quote]);
  const type = read(written);
  type.written = written;
  return type;
}

/** Always makes a new object. */
function read(written: Written): Type {
  const { expr, quotes } = written;
  const parts = (items: readonly Expr[]) => items.map((item) => evaluate(item, written, quotes));
  switch (expr.kind) {
    case "name":
      return named(resolve(expr, written), written);
    case "attribute": {
      const holder = expr.name === "args" || expr.name === "kwargs" ? parts([expr.object])[0] : undefined;
      return holder?.kind === "variable" ? form(`.${expr.name}`, [holder]) : named(resolve(expr, written), written);
    }
    case "subscript":
      return applied(parts([expr.object])[0]!, subscriptItems(expr.items), written);
    case "binary":
      if (expr.operator !== "|" && expr.operator !== "&") break;
      return form(expr.operator === "|" ? "Union" : "Intersection", parts(operandsOf(expr)));
    case "unary":
      if (expr.operator !== "*" && expr.operator !== "~") break;
      return form(expr.operator === "*" ? "Unpack" : "Not", parts([expr.operand]));
    case "list":
      return form("[]", parts(expr.items));
    case "tuple":
      if (expr.items.length > 0) break;
      return form("()");
    case "constant":
      if (expr.text === "None" || expr.text === "...") return form(expr.text);
  }
  return notAType(written);
}

/** `X[(a, b)]` is `X[a, b]`. */
function subscriptItems(items: Expr[]): Expr[] {
  const [only] = items;
  return items.length === 1 && only!.kind === "tuple" && only.items.length > 0 ? only.items : items;
}

function named(meaning: Meaning, written: Written): Type {
  switch (meaning.kind) {
    case "marker":
      return form(MARKER_FORMS[meaning.operands]);
    case "special": {
      const replacement = DEPRECATED_ALIASES[meaning.name];
      if (replacement) return instance(standardClass(written.module, ...replacement));
      return form(meaning.name === "NoReturn" ? "Never" : meaning.name);
    }
    case "missing":
      return { ...notAType(written), rule: "unresolved-operand", reason: meaning.reason };
    case "definition": {
      const declaration = declarationOf(meaning.binding);
      if (declaration instanceof ClassDef) return instance(declaration);
      if (declaration instanceof AliasDef) return { kind: "alias", alias: declaration, args: [] };
      if (declaration) return variableType(declaration);
    }
  }
  return notAType(written);
}

function applied(head: Type, items: Expr[], written: Written): Type {
  const typeOf = (item: Expr) => evaluate(item, written, written.quotes);
  const verbatim = (kind: "literal" | "metadata", expr: Expr): Type => {
    const text = written.module.source.slice(expr);
    return { kind, text, args: [], written: { ...written, expr } };
  };
  if (isForm(head, "Literal")) {
    const valueOf = (item: Expr) => {
      const nested = item.kind === "string" ? undefined : typeOf(item);
      const holder = item.kind === "attribute" ? expand(typeOf(item.object)) : undefined;
      if (item.kind === "attribute" && holder?.kind === "instance" && holder.cls.isEnum)
        return { ...verbatim("literal", item), text: item.name, enum: holder.cls };
      return nested && nested.kind !== "unknown" ? nested : verbatim("literal", item);
    };
    return unionOf(items.map(valueOf));
  }
  if (isForm(head, "Annotated"))
    return form("Annotated", [typeOf(items[0]!), ...items.slice(1).map((item) => verbatim("metadata", item))]);
  if (head.kind === "variable" || (head.kind === "unknown" && head.rule === "invalid-operand"))
    return notAType(written);
  const args = items.map(typeOf);
  if (isForm(head, "Optional")) return form("Union", [args[0] ?? ANY, NONE]);
  return { ...head, args };
}

function notAType({ module, expr }: Written): Unknown {
  const text = module.source.slice(expr);
  return { kind: "unknown", text, args: [], rule: "invalid-operand", reason: () => "it is a value, not a type" };
}
