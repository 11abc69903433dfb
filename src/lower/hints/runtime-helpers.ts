// Small functions that hints call. At run time none of them does anything.
import { isOperation, someExpr, type Expr } from "../../syntax/ast.ts";
import { describe } from "../../types/describe.ts";
import { keyOf } from "../../types/equality.ts";
import { form, hasNoTypeVariables, variableType, type Type } from "../../types/model.ts";
import { TypeVariable } from "../../types/variable.ts";
import { builtinType, castTo, defineHelper } from "../print/helpers.ts";
import { declareVariables } from "../print/type-parameters.ts";
import { atTop, INVARIANT_POSITION, type TypePrinter } from "../print/type-printer.ts";

/** A printer for a helper that is generic in one variable, and that variable. */
function generic(printer: TypePrinter): [TypePrinter, Type] {
  const variable = new TypeVariable("T", "TypeVar");
  return [printer.derive({ variables: declareVariables(printer, [variable]).names }), variableType(variable)];
}

function alwaysTrue(name: string, printer: TypePrinter, parameters: Type[], result: Type): string[] {
  const list = parameters.map((type, index) => `${index === 0 ? "value" : "like"}: ${printer.forward(type)}`);
  return [`def ${name}(${list.join(", ")}) -> ${printer.forward(result, INVARIANT_POSITION)}:`, "\treturn True"];
}

/** A test that makes checkers intersect the type of a value with `type`. */
export function guardFor(user: TypePrinter, type: Type): (value: string) => string {
  if (!hasNoTypeVariables(type))
    return guardLike(user, castTo(user, user.inString(type, atTop("singleClass")), "None"));
  const name = defineHelper(user, {
    key: `is ${keyOf(type)}`,
    stem: `_is_${describe(type)
      .replace(/ & /g, "_and_")
      .replace(/[^\p{L}\p{Nd}]+/gu, "_")
      .replace(/_$/, "")
      .slice(0, 60)}`,
    mentions: [type],
    write: (name, printer) => alwaysTrue(name, printer, [builtinType(printer, "object")], form("TypeIs", [type])),
  });
  user.lowering.names.display(name, () => `is ${describe(type)}`);
  return (value) => `${name}(${value})`;
}

/** The same, with the type of the expression `like`, which may be `TYPE_CHECKING and ...`. */
export function guardLike(user: TypePrinter, like: string): (value: string) => string {
  const write = (name: string, outer: TypePrinter) => {
    const [printer, variable] = generic(outer);
    return alwaysTrue(name, printer, [builtinType(printer, "object"), orFalse(variable)], form("TypeIs", [variable]));
  };
  const name = defineHelper(user, { key: "is", stem: "_is", write });
  user.lowering.names.display(name, () => "is");
  return (value) => `${name}(${value}, ${like})`;
}

export const orFalse = (type: Type): Type => form("Union", [type, { kind: "literal", text: "False", args: [] }]);

/** A test that gives a variable the very type of an expression. */
export function retypeHelper(user: TypePrinter): string {
  const write = (name: string, outer: TypePrinter) => {
    const [printer, variable] = generic(outer);
    return alwaysTrue(name, printer, [builtinType(printer, "object"), variable], form("TypeGuard", [variable]));
  };
  return defineHelper(user, { key: "retype", stem: "_retype", write });
}

/** True, though no checker can tell. */
export function trueHelper(user: TypePrinter): string {
  const write = (name: string, printer: TypePrinter) =>
    alwaysTrue(name, printer, [builtinType(printer, "object")], builtinType(printer, "bool"));
  return defineHelper(user, { key: "true", stem: "_true", write });
}

/** A test at which checkers demand that the value is a `type`. */
export function demandFor(user: TypePrinter, type: Type): (value: string) => string {
  const checked = castTo(user, callableType(user, type), trueHelper(user));
  return (value) => `${checked}(${value})`;
}

/** Returns its argument, of which checkers then know nothing. */
export function sameHelper(user: TypePrinter): string {
  const write = (name: string, printer: TypePrinter) => {
    const object = printer.forward(builtinType(printer, "object"));
    return [`def ${name}(value: ${object}) -> ${object}:`, "\treturn value"];
  };
  return defineHelper(user, { key: "same", stem: "_same", write });
}

/** A function that checkers let only a fitting value into, and take the result of as every operand of `type`. */
export const converterFor = (user: TypePrinter, type: Type): string =>
  castTo(user, callableType(user, type, type), sameHelper(user));

function callableType(user: TypePrinter, parameter: Type, result?: Type): string {
  const inner = user.derive({ quotes: ['"'] });
  const returned = inner.print(result ?? builtinType(user, "bool"), atTop("cast"));
  return `"${inner.typing("Callable")}[[${inner.print(parameter, atTop("parameter"))}], ${returned}]"`;
}

export type Test = (value: string) => string;

/** The name that stands for the value in `passThrough`. */
export const valueName = ({ lowering }: TypePrinter): string =>
  lowering.once("value", () => lowering.names.fresh("_value", { isUnique: false }));

/** The two halves of an expression that gives the value between them, as checkers see it after the tests. */
export function passingThrough(printer: TypePrinter, tests: readonly Test[]): [before: string, after: string] {
  const name = valueName(printer);
  return [`[${name} for ${name} in (`, `,) if ${tests.map((test) => test(name)).join(" and ")}][0]`];
}

/** A comprehension leaves no name behind, and evaluates its iterable once, in the scope around it. */
export function passThrough(printer: TypePrinter, expr: Expr, tests: readonly Test[]): void {
  const { edits, names } = printer.lowering;
  if (expr.kind === "tuple" || expr.kind === "yield") edits.wrap(expr, "(", ")");
  const needsName = printer.place.statement.kind === "def" || someExpr(expr, (part) => isOperation(part, ":="));
  if (!needsName) return edits.wrap(expr, ...passingThrough(printer, tests));
  // An iterable cannot hold `:=`, and in a parameter's default mypy cannot resolve the variable of a comprehension.
  const name = names.fresh("_value_", { isUnique: false });
  const condition = tests
    .map((test) => test(name).replaceAll(new RegExp(`\\b${valueName(printer)}\\b`, "g"), name))
    .join(" and ");
  const never = castTo(printer, printer.inString(form("Never")), "None");
  edits.wrap(expr, `(${name} if ${trueHelper(printer)}(${name} := `, `) and ${condition} else ${never})`);
}
