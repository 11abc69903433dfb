// The places in a statement that use an adding function.
import type { Place } from "../resolve/module.ts";
import { qualifiedName, resolve } from "../resolve/names.ts";
import { childrenOf, dottedName, ungrouped, valuesOf, type Argument, type Expr } from "../syntax/ast.ts";
import { isProperty, type Addition } from "./additions.ts";
import { calleeOf, type Callee } from "./callees.ts";
import type { Survey } from "./survey.ts";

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

interface Context {
  locals: readonly string[];
  isPrinted: boolean;
}

/** Inner ones come before those that hold them. */
export function invocationsIn(place: Place, survey: Survey): Invocation[] {
  const { module, statement } = place;
  const syntax = module.source.syntaxOf(statement);
  const found: Invocation[] = [];

  const calleeFor = (expr: Expr, { locals }: Context, fits: (addition: Addition) => boolean): Callee | undefined => {
    const isLocal = locals.includes(dottedName(expr)?.[0] ?? "");
    const callee = isLocal && expr.kind === "name" ? undefined : calleeOf(expr, place, survey, isLocal);
    const additions = callee?.additions.filter(fits) ?? [];
    return callee && additions.length > 0 ? { ...callee, additions } : undefined;
  };

  const match = (
    expr: Expr,
    context: Context,
  ): (Pick<Invocation, "callee" | "args" | "isIndirect" | "given"> & { inner: Expr[] }) | undefined => {
    const called = (call: Expr | undefined, fits: (addition: Addition) => boolean, isIndirect = false) => {
      const callee =
        call?.kind === "call" && calleeFor(call.callee, context, (addition) => !isProperty(addition) && fits(addition));
      return callee
        ? {
            callee,
            args: call.args,
            isIndirect,
            inner: [...childrenOf(call.callee), ...call.args.map(({ value }) => value)],
          }
        : undefined;
    };
    const awaited = called(awaitedBy(expr, place), ({ isAwaited }) => isAwaited);
    if (awaited) return awaited;
    if (expr.kind === "call") {
      const [first] = expr.args;
      const made = first && called(expr.callee, ({ isFactory }) => isFactory);
      if (made) return { ...made, given: first.value, inner: [...made.inner, first.value] };
      return called(expr, ({ isAwaited, isFactory }) => !isAwaited && !isFactory) ?? called(expr, () => true, true);
    }
    const property = calleeFor(expr, context, isProperty);
    const callee = property ?? calleeFor(expr, context, () => true);
    return callee && { callee, args: [], isIndirect: !property, inner: childrenOf(expr) };
  };

  const visit = (expr: Expr, context: Context, isWhole: boolean): void => {
    const { inner = childrenOf(expr), ...matched } = match(expr, context) ?? {};
    const locals = "locals" in expr ? [...context.locals, ...expr.locals] : context.locals;
    for (const child of inner) visit(child, { locals, isPrinted: context.isPrinted || expr.kind === "field" }, false);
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
