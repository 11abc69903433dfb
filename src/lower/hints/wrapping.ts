// The forms of a hint around an expression. Each evaluates it once, in the scope where it stands, and leaves no name.
import type { Finding } from "../../analyze/meaning/problem.ts";
import type { Gain } from "../../analyze/signatures/gains.ts";
import { surroundingsAt, type Place } from "../../resolve/module.ts";
import { isOperation, someExpr, type Expr } from "../../syntax/ast.ts";
import { describeHead } from "../../types/describe.ts";
import { keyOf, normalSignature, unionMembers } from "../../types/equality.ts";
import { ANY, mapType, mentions, variablesIn, variableType, withSelf, type Type } from "../../types/model.ts";
import { bindArguments, substitute } from "../../types/substitute.ts";
import { TypeVariable } from "../../types/variable.ts";
import { castTo } from "../print/helpers.ts";
import type { Lowering } from "../print/lowering.ts";
import type { TypeContext } from "../print/strategy.ts";
import { atTop, TypePrinter } from "../print/type-printer.ts";
import type { Layer } from "../state/hint-plan.ts";
import type { Step } from "./checks.ts";
import { defineFunction, sameHelper, type Test } from "./runtime-helpers.ts";

/** Python refuses a NUL in source, so no other text looks like this. */
const HOLE = "\0";

/** An expression that is to get a hint, with a printer that minds the f-strings around it. */
export class HintSite {
  readonly printer: TypePrinter;
  /**
   * An iterable cannot hold `:=`, and in the default of a function that is not nested mypy cannot resolve the variable
   * of a comprehension. pyright often forgets the type of a lambda's argument, so other hints are tried first there.
   */
  readonly needsLambda: boolean;

  constructor(
    readonly lowering: Lowering,
    readonly place: Place,
    readonly expr: Expr,
    private readonly layer: Layer = "value",
  ) {
    this.printer = new TypePrinter(lowering, place, expr, {
      quotes: surroundingsAt(place).quotesAround(expr),
      isForCheckers: true,
    });
    const { module, statement } = place;
    const isInDefault =
      statement.kind === "def" && !module.scopeAround(statement).chain.some(({ kind }) => kind === "function");
    this.needsLambda = isInDefault || someExpr(expr, (part) => isOperation(part, ":="));
  }

  wrap(before: string, after: string): void {
    this.lowering.hints.wrap(this.place, this.expr, before, after, this.layer);
  }

  /** Makes it the argument of a function. */
  call(callee: string): void {
    this.wrap(`${callee}(`, ")");
  }

  /** Puts it in the place of a step's argument, where checkers still know what is expected of it. */
  apply(step: Step): void {
    this.wrap(...(step(HOLE).split(HOLE) as [string, string]));
  }

  /** mypy would call the cast of a value to its own type redundant. */
  cast(type: Type, context: TypeContext = "invariant"): void {
    const { printer } = this;
    this.wrap(`${printer.typing("cast")}(${printer.inString(type, atTop(context))}, ${sameHelper(printer)}(`, "))");
  }

  /** Gives the value as checkers see it after the tests, or what `result` makes of it. */
  passThrough(tests: readonly Test[], result?: Step, unless?: Test): void {
    this.wrap(...passingThrough(this.printer, tests, { result, unless, asLambda: this.needsLambda }));
  }

  /** The same for the values inside it. `shape` is its type, with the variable `item` in their place. */
  passItemsThrough(gain: Pick<Gain, "shape" | "item">, tests: readonly Test[], result?: Step, unless?: Test): void {
    const { printer } = this;
    const [takeOut, putBack] = itemHelpers(printer, gain);
    const [before, after] = passingThrough(printer, tests, { stem: "_item", result, asLambda: this.needsLambda });
    this.passThrough([], (value) => `${putBack}(${value}, ${before}${takeOut}(${value})${after})`, unless);
  }

  warn(finding: Finding): void {
    this.lowering.warn(this.expr, finding);
  }
}

interface Passing {
  stem?: string;
  result?: Step;
  /** A value that passes this test is left as it is. */
  unless?: Test;
  asLambda?: boolean;
}

/** The name that stands for the value while it is tested. */
const nameFor = ({ lowering }: TypePrinter, stem: string): string =>
  lowering.once(stem, () => lowering.names.fresh(stem, { isUnique: false }));

/** The two halves of an expression that gives the value between them, as checkers see it after the tests. */
export function passingThrough(
  printer: TypePrinter,
  tests: readonly Test[],
  { stem = "_value", result, unless, asLambda }: Passing = {},
): [before: string, after: string] {
  const name = nameFor(printer, stem);
  const [given, condition] = [result?.(name) ?? name, tests.map((test) => test(name)).join(" and ")];
  if (!asLambda && !unless) return [`[${given} for ${name} in (`, `,)${condition && ` if ${condition}`}][0]`];
  const otherwise = condition && ` if ${condition} else ${castTo(printer, printer.typing("NoReturn"), "None")}`;
  const choice = `${unless ? `${name} if ${unless(name)} else ` : ""}${given}${otherwise}`;
  return asLambda ? [`(lambda ${name}: ${choice})(`, ")"] : [`[${choice} for ${name} in (`, ",)][0]"];
}

/** One function that checkers take to give an item of its argument, and one that puts another type in its place. */
function itemHelpers(
  printer: TypePrinter,
  { shape, item }: Pick<Gain, "shape" | "item">,
): [takeOut: string, putBack: string] {
  const general = withSelf(shape!, variableType(new TypeVariable("Self", "TypeVar")));
  const others = variablesIn([general]).filter((variable) => !mentions(item!, variable));
  const key =
    keyOf(normalSignature({ parameters: [], result: general }, variablesIn([general])).result) +
    variablesIn([general]).findIndex((one) => mentions(item!, one));
  const stem = describeHead(unionMembers(shape!)[0]!).replace(/\W/g, "");
  const withItem = (type: Type) => mapType(general, (part) => (part === item ? type : undefined));
  // An item that was refused meets no bound, and is not to be reported again here.
  const complaint = item?.kind === "variable" && item.variable.limits.bound && "arguments";
  const anyItem = variableType(new TypeVariable("Item", "TypeVar"));
  return [
    defineFunction(printer, `item of ${key}`, `_item_of_${stem}`, {
      parameters: { value: substitute(withItem(anyItem), bindArguments(others, [])) },
      result: anyItem,
      complaint,
      gives: "value",
    }),
    defineFunction(printer, `with item ${key}`, `_${stem}_of`, {
      parameters: { value: withItem(ANY), item: anyItem },
      result: withItem(anyItem),
      complaint,
      gives: "value",
    }),
  ];
}
