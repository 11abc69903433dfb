// The places in a statement that use an adding function.
import type { Place } from "../../resolve/module.ts";
import { qualifiedName, resolve } from "../../resolve/names.ts";
import { childrenOf, dottedName, ungrouped, valuesOf, type Argument, type Expr } from "../../syntax/ast.ts";
import type { ProjectIndex } from "../project/project-index.ts";
import { isProperty, type Addition } from "../signatures/additions.ts";
import { calleeOf, type Callee } from "./callees.ts";

export interface Invocation extends Place {
  /** The expression whose value has the added members. */
  expr: Expr;
  callee: Callee;
  /** The arguments of the adding function, or of its factory. */
  args: readonly Argument[];
  /** The function is named, or called, but its result does not appear here. */
  isIndirect: boolean;
  /** The expression is a whole statement, an assignment's target, or a decorator. */
  isWhole: boolean;
  /** It is inside `f"{...=}"`, whose text is printed. */
  isPrinted: boolean;
  /** For `factory(...)(value)`, the value. */
  given?: Expr;
}

/** `inner` are the expressions in it that remain to be looked at. */
type Match = Pick<Invocation, "callee" | "args" | "isIndirect" | "given"> & { inner: Expr[] };

interface Context {
  locals: readonly string[];
  isPrinted: boolean;
}

/** Inner ones come before those that hold them. */
export function invocationsIn(place: Place, project: ProjectIndex): Invocation[] {
  const { module, statement } = place;
  const syntax = module.source.syntaxOf(statement);
  const found: Invocation[] = [];

  const calleeFor = (
    expr: Expr,
    { locals }: Context,
    fits: (addition: Addition) => boolean,
    args?: Argument[],
  ): Callee | undefined => {
    const isOpaque = locals.includes(dottedName(expr)?.[0] ?? "");
    const callee = isOpaque && expr.kind === "name" ? undefined : calleeOf(expr, place, project, { args, isOpaque });
    const additions = callee?.additions.filter((addition) => addition.target !== "method" && fits(addition)) ?? [];
    return callee && additions.length > 0 ? { ...callee, additions } : undefined;
  };

  const called = (
    call: Expr | undefined,
    context: Context,
    fits: (addition: Addition) => boolean,
  ): Match | undefined => {
    if (call?.kind !== "call") return undefined;
    const callee = calleeFor(call.callee, context, (addition) => !isProperty(addition) && fits(addition), call.args);
    const inner = [...(callee?.receiver ? [callee.receiver] : []), ...call.args.map(({ value }) => value)];
    return callee && { callee, args: call.args, isIndirect: false, inner };
  };

  const match = (expr: Expr, context: Context, isCalled: boolean): Match | undefined => {
    const awaited = called(awaitedBy(expr, place), context, ({ isAwaited }) => isAwaited);
    if (awaited) return awaited;
    if (expr.kind === "call") {
      const given = expr.args[0]?.value;
      const made = given && called(expr.callee, context, ({ isFactory }) => isFactory);
      if (made) return { ...made, given, inner: [...made.inner, given] };
      const direct = called(expr, context, ({ isAwaited, isFactory }) => !isAwaited && !isFactory);
      const any = direct ?? called(expr, context, () => true);
      return any && { ...any, isIndirect: !direct };
    }
    const property = calleeFor(expr, context, isProperty);
    const callee = property ?? (isCalled ? undefined : calleeFor(expr, context, () => true));
    return callee && { callee, args: [], isIndirect: !property, inner: childrenOf(expr) };
  };

  const visit = (expr: Expr, context: Context, isWhole: boolean, isCalled = false): void => {
    const { inner = childrenOf(expr), ...matched } = match(expr, context, isCalled) ?? {};
    const locals = "locals" in expr ? [...context.locals, ...expr.locals] : context.locals;
    const within = { locals, isPrinted: context.isPrinted || expr.kind === "field" };
    for (const child of inner) visit(child, within, false, expr.kind === "call" && child === expr.callee);
    if ("callee" in matched) found.push({ ...place, ...matched, expr, isWhole, isPrinted: context.isPrinted });
  };

  const isBare = statement.kind === "decorator" || (statement.kind === "simple" && syntax.kind === "plain");
  const isWhole = (expr: Expr) =>
    ("targets" in syntax && syntax.targets.includes(expr)) ||
    (isBare &&
      (statement.kind === "decorator" ||
        expr.start === statement.start ||
        module.source.slice(statement).startsWith("del ")));
  if (statement.kind !== "case")
    for (const expr of valuesOf(syntax)) visit(expr, { locals: [], isPrinted: false }, isWhole(expr));
  return found;
}

/** The operand of `await`, or the argument of `asyncio.run`. */
function awaitedBy(expr: Expr, place: Place): Expr | undefined {
  if (expr.kind === "unary" && expr.operator === "await") return ungrouped(expr.operand);
  const isRun =
    expr.kind === "call" &&
    dottedName(expr.callee)?.at(-1) === "run" &&
    qualifiedName(resolve(expr.callee, place)) === "asyncio.runners.run";
  return isRun ? expr.args[0]?.value : undefined;
}
