// The places in a statement that use an adding function.
import { surroundingsAt, type Place } from "../../resolve/module.ts";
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
  /** The expression is a coroutine, which is awaited elsewhere. */
  isPending?: boolean;
  /** For `factory(...)(value)`, the value. */
  given?: Expr;
}

/** `inner` are the expressions in it that remain to be looked at. */
type Match = Pick<Invocation, "callee" | "args" | "isIndirect" | "isPending" | "given"> & { inner: Expr[] };

/** Those whose result is used. Inner ones come before those that hold them. */
export function invocationsIn(place: Place, project: ProjectIndex): Invocation[] {
  const { module, statement } = place;
  const surroundings = surroundingsAt(place);
  const found: Invocation[] = [];

  const calleeFor = (expr: Expr, fits: (addition: Addition) => boolean, args?: Argument[]): Callee | undefined => {
    const callee = calleeOf(expr, place, project, { args });
    const additions = callee?.additions.filter((addition) => addition.target !== "method" && fits(addition)) ?? [];
    return callee && additions.length > 0 ? { ...callee, additions } : undefined;
  };

  const called = (call: Expr | undefined, fits: (addition: Addition) => boolean): Match | undefined => {
    if (call?.kind !== "call") return undefined;
    const callee = calleeFor(call.callee, (addition) => !isProperty(addition) && fits(addition), call.args);
    const inner = [...(callee?.receiver ? [callee.receiver] : []), ...call.args.map(({ value }) => value)];
    return callee && { callee, args: call.args, isIndirect: false, inner };
  };

  const match = (expr: Expr, isCalled: boolean): Match | undefined => {
    const awaited = called(awaitedBy(expr, place), ({ isAwaited }) => isAwaited);
    if (awaited) return awaited;
    if (expr.kind === "call") {
      const given = expr.args[0]?.value;
      const made = given && called(expr.callee, ({ isFactory }) => isFactory);
      if (made) return { ...made, given, inner: [...made.inner, given] };
      const direct = called(expr, ({ isFactory }) => !isFactory);
      const any = direct ?? called(expr, () => true);
      return any && { ...any, isIndirect: !direct, isPending: any.callee.additions[0]!.isAwaited };
    }
    if (expr.kind !== "name" && expr.kind !== "attribute") return undefined;
    const property = calleeFor(expr, isProperty);
    const callee = property ?? (isCalled ? undefined : calleeFor(expr, () => true));
    return (
      callee && {
        callee,
        args: [],
        isIndirect: !property,
        isPending: property?.additions[0]!.isAwaited,
        inner: childrenOf(expr),
      }
    );
  };

  const visit = (expr: Expr, isCalled: boolean): void => {
    const { inner = childrenOf(expr), ...matched } = match(expr, isCalled) ?? {};
    for (const child of inner) visit(child, expr.kind === "call" && child === expr.callee);
    if (!("callee" in matched)) return;
    const usage = surroundings.usageOf(expr);
    const isDecorator = statement.kind === "decorator" && !surroundings.parentOf(expr);
    // Checkers narrow an attribute by a test only where it stands as it is written.
    const isNeeded =
      usage === "used" || (usage === "tested" && matched.callee.additions.some(({ target }) => target === "guard"));
    if (isNeeded && !isDecorator) found.push({ module, statement, ...matched, expr });
  };

  for (const expr of valuesOf(module.source.syntaxOf(statement))) visit(expr, false);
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
