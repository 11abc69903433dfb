// The places in a statement where a type stands.
import { Cache } from "../../memo.ts";
import type { Module, Place } from "../../resolve/module.ts";
import { qualifiedName, resolve, specialName } from "../../resolve/names.ts";
import {
  childrenOf,
  isOperation,
  keywordArgument,
  positionalArguments,
  ungrouped,
  valuesOf,
  type AssignmentSyntax,
  type Call,
  type Expr,
  type Parameter,
} from "../../syntax/ast.ts";
import type { Statement } from "../../syntax/statement.ts";
import { evaluate } from "../../types/evaluate.ts";
import { isForm, isIntersection, mapType, partsOf, someType, type Type } from "../../types/model.ts";
import { isTypeInValuePosition } from "../meaning/value-level.ts";
import { classAround } from "./definitions.ts";
import { isClassIntersection } from "./operands.ts";

export type Role =
  | "parameter"
  | "result"
  | "variable"
  | "attribute"
  /** An old-style alias, which binds its variables by mentioning them. */
  | "alias"
  | "declared-alias"
  | "bound"
  | "cast"
  | "base"
  | "instance-check"
  /** The second argument of `NewType`. */
  | "supertype"
  /** Any other type expression, such as a default or the second argument of `assert_type`. */
  | "type"
  /** A type that is passed around as a value. */
  | "value";

/** One whole type expression. */
export interface TypeSite extends Place {
  role: Role;
  expr: Expr;
  type: Type;
  isAnnotation: boolean;
  parameter?: Parameter;
  /** The call of a `cast`. */
  call?: Call;
}

const siteLists = new Cache<Module, Statement, TypeSite[]>();

export function typeSitesIn({ module, statement }: Place): TypeSite[] {
  return siteLists.get(module, statement, () => new SiteFinder({ module, statement }).find());
}

const ANNOTATIONS = new Set<Role>(["parameter", "result", "variable", "attribute"]);

class SiteFinder {
  private readonly sites: TypeSite[] = [];

  constructor(private readonly place: Place) {}

  find(): TypeSite[] {
    const syntax = this.place.module.source.syntaxOf(this.place.statement);
    for (const parameter of "typeParameters" in syntax ? syntax.typeParameters : []) {
      this.addEach(parameter.bound, "bound");
      this.add(parameter.default, "type");
    }
    if (syntax.kind === "function") {
      for (const parameter of syntax.parameters)
        this.add(parameter.annotation, "parameter", { parameter, type: this.receiverType(parameter) });
      this.add(syntax.returns, "result");
    }
    if (syntax.kind === "alias") this.add(syntax.value, "declared-alias");
    else if (syntax.kind === "assignment") this.inAssignment(syntax);
    else if (syntax.kind === "class")
      for (const { value, keyword } of syntax.args) this.inValue(value, keyword ? "value" : "base");
    else for (const value of valuesOf(syntax)) this.inValue(value);
    return this.sites;
  }

  /** In `self: Self & Base` or `cls: type[Self & Base]`, where nothing else mentions it, `Self` is just the class. */
  private receiverType({ name, annotation }: Parameter): Type | undefined {
    const { module, statement } = this.place;
    const isReceiver = (name === "self" || name === "cls") && annotation;
    const isSoleMention = isReceiver && module.source.slice(statement).match(/\bSelf\b/g)?.length === 1;
    const [type, cls] = isSoleMention ? [evaluate(annotation, this.place), classAround(this.place)] : [];
    if (!type || !cls || !someType(type, isIntersection)) return undefined;
    return mapType(type, (part) => (isForm(part, "Self") ? { ...cls.ownType, written: part.written } : undefined));
  }

  private inAssignment({ targets, annotation, value }: AssignmentSyntax): void {
    const { module, statement } = this.place;
    const isName = targets.length === 1 && targets[0]!.kind === "name";
    const declared = this.add(
      annotation,
      isName && module.scopeAround(statement).kind !== "class" ? "variable" : "attribute",
    );
    for (const target of targets) for (const part of childrenOf(target)) if (part.kind !== "name") this.inValue(part);
    if (isForm(declared, "TypeAlias")) this.add(value, "alias");
    else if (value) this.inValue(value, isName && !annotation ? "alias" : "value");
  }

  private add(expr: Expr | undefined, role: Role, details?: Partial<TypeSite>): Type | undefined {
    if (!expr) return undefined;
    const type = details?.type ?? evaluate(expr, this.place);
    const { module, statement } = this.place;
    const { parameter, call } = details ?? {};
    this.sites.push({ module, statement, role, expr, type, isAnnotation: ANNOTATIONS.has(role), parameter, call });
    // Metadata and calls inside a type are values again.
    for (const { kind, written } of partsOf(type)) {
      if (written?.quotes.length !== 0 || (kind !== "metadata" && kind !== "unknown")) continue;
      if (written.expr.kind === "call") this.inCall(written.expr, []);
    }
    return type;
  }

  private addEach(expr: Expr | undefined, role: Role): void {
    for (const item of expr?.kind === "tuple" ? expr.items : [expr]) this.add(item, role);
  }

  private inValue(expr: Expr, role: Role = "value", locals: readonly string[] = []): void {
    if (expr.kind === "call") return this.inCall(expr, locals);
    const isReference = expr.kind === "name" || expr.kind === "attribute";
    if (isReference || expr.kind === "subscript" || isOperation(expr, "&") || isOperation(expr, "|")) {
      const type =
        isReference && role === "value" && resolve(expr, this.place).kind !== "marker"
          ? undefined
          : evaluate(expr, this.place);
      if (
        type &&
        !mentionsLocal(type, locals) &&
        (isTypeInValuePosition(type) || (role === "base" && isIntersection(type)))
      )
        return void this.add(expr, role, { type });
    }
    const keepsRole = expr.kind === "group" || (expr.kind === "tuple" && role === "instance-check");
    const inner = "locals" in expr ? [...locals, ...expr.locals] : locals;
    for (const child of childrenOf(expr)) this.inValue(child, keepsRole ? role : "value", inner);
  }

  private inCall(call: Call, locals: readonly string[]): void {
    const callee = resolve(call.callee, this.place);
    const typed = typeArguments(specialName(callee) ?? qualifiedName(callee), call);
    const isPattern =
      this.place.statement.kind === "case" && isClassIntersection(evaluate(call.callee, this.place), this.place.module);
    this.inValue(call.callee, isPattern ? "instance-check" : "value", locals);
    const visit = (expr: Expr): void => {
      const role = typed.get(expr);
      if (role === "instance-check") this.inValue(expr, role, locals);
      else if (role) this.add(expr, role, role === "cast" ? { call } : {});
      else if (typed.size > 0 && ["dict", "list", "tuple"].includes(expr.kind)) childrenOf(expr).forEach(visit);
      else this.inValue(expr, "value", locals);
    };
    for (const { value } of call.args) visit(value);
  }
}

function mentionsLocal(type: Type, locals: readonly string[]): boolean {
  const isLocal = ({ written }: Type) => written?.expr.kind === "name" && locals.includes(written.expr.id);
  return locals.length > 0 && partsOf(type).some(isLocal);
}

/** The arguments of a call, or the parts of them, that are types. */
function typeArguments(callee: string | undefined, { args }: Call): Map<Expr, Role> {
  const [first, second, ...more] = positionalArguments(args);
  const keyword = (name: string) => keywordArgument(args, name);
  const as = (role: Role, ...exprs: (Expr | undefined)[]) =>
    exprs.flatMap((expr): [Expr, Role][] => (expr ? [[expr, role]] : []));
  const fields = second ? childrenOf(ungrouped(second)) : [];
  switch (callee) {
    case "cast":
      return new Map(as("cast", keyword("typ") ?? first));
    case "assert_type":
      return new Map(as("type", second));
    case "NewType":
      return new Map(as("supertype", second));
    case "TypeVar":
    case "ParamSpec":
    case "TypeVarTuple":
      return new Map([...as("bound", keyword("bound"), second, ...more), ...as("type", keyword("default"))]);
    case "TypeAliasType":
      return new Map(as("alias", second ?? keyword("value")));
    case "TypedDict":
      return new Map(as("type", ...fields.filter((_, index) => index % 2 === 1)));
    case "NamedTuple":
      return new Map(as("type", ...fields.map((pair) => childrenOf(pair)[1])));
    case "builtins.isinstance":
    case "builtins.issubclass":
      return new Map(as("instance-check", second));
    default:
      return new Map();
  }
}
