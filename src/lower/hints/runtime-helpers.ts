// Small functions that hints call. At run time none of them does anything, and none has an annotation, which an import
// hook would evaluate.
import { describe } from "../../types/describe.ts";
import { keyOf } from "../../types/equality.ts";
import { form, hasNoTypeVariables, variablesIn, variableType, type Type } from "../../types/model.ts";
import { TypeVariable } from "../../types/variable.ts";
import { builtinType, castTo, defineHelper } from "../print/helpers.ts";
import type { TypeContext } from "../print/strategy.ts";
import { declareVariables } from "../print/type-parameters.ts";
import { atTop, type TypePrinter } from "../print/type-printer.ts";
import { suppression, type Complaint } from "../text/suppressions.ts";

export interface Declaration {
  parameters: Record<string, Type>;
  result: Type;
  /** What it returns at run time; without this it exists only for checkers. */
  gives?: string;
  /** What checkers would object to in the declaration. */
  complaint?: Complaint | false;
}

/** A function that is generic in all the variables of its declaration. */
export function defineFunction(
  user: TypePrinter,
  key: string,
  stem: string,
  { parameters, result, gives, complaint }: Declaration,
): string {
  const types = [...Object.values(parameters), result];
  return defineHelper(user, {
    key,
    stem,
    mentions: types,
    write(name, printer, point) {
      const own = printer.derive({
        variables: declareVariables(printer, variablesIn(types)).names,
        isForCheckers: true,
      });
      const list = Object.entries(parameters).map(([parameter, type]) => `${parameter}: ${own.forward(type)}`);
      const atRuntime = () => [`def ${name}(${Object.keys(parameters).join(", ")}):`, `\treturn ${gives}`];
      return user.lowering.definitions.forCheckers(
        point,
        [`def ${name}(${list.join(", ")}) -> ${own.forward(result)}: ...${suppression(complaint)}`],
        gives ? atRuntime : undefined,
      );
    },
  });
}

export type Test = (value: string) => string;

const ANYTHING = variableType(new TypeVariable("T", "TypeVar"));

function defineTest(user: TypePrinter, key: string, stem: string, result: Type, like?: Type): string {
  const parameters = { value: builtinType(user, "object"), ...(like && { like }) };
  return defineFunction(user, key, stem, { parameters, result, gives: "True" });
}

/** A test that makes checkers intersect the type of a value with `type`. */
export function guardFor(user: TypePrinter, type: Type): Test {
  if (!hasNoTypeVariables(type)) return guardLike(user, () => castTo(user, user.inString(type), "None"));
  const words = describe(type)
    .replace(/ & /g, "_and_")
    .replace(/[^\p{L}\p{Nd}]+/gu, "_")
    .replace(/_$/, "");
  const name = defineTest(user, `is ${keyOf(type)}`, `_is_${words.slice(0, 60)}`, form("TypeIs", [type]));
  user.lowering.names.display(name, () => `is ${describe(type)}`);
  return (value) => `${name}(${value})`;
}

/** The same, with the type of the expression `like`, which may be `TYPE_CHECKING and ...`. */
export function guardLike(user: TypePrinter, like: (value: string) => string): Test {
  const name = defineTest(user, "is", "_is", form("TypeIs", [ANYTHING]), orFalse(ANYTHING));
  user.lowering.names.display(name, () => "is");
  return (value) => `${name}(${value}, ${like(value)})`;
}

const FALSE: Type = { kind: "literal", text: "False", args: [] };

export const orFalse = (type: Type): Type => form("Union", [type, FALSE]);

/** A test that gives a variable the very type of an expression. */
export const retypeHelper = (user: TypePrinter): string =>
  defineTest(user, "retype", "_retype", form("TypeGuard", [ANYTHING]), ANYTHING);

/** True, though no checker can tell. */
export const trueHelper = (user: TypePrinter): string => defineTest(user, "true", "_true", builtinType(user, "bool"));

/** True when the program runs, and `False` to checkers. So only they read the `test` in `(skipped or test)`. */
export const skippedHelper = (user: TypePrinter): string =>
  defineHelper(user, {
    key: "skipped",
    stem: "_SKIPPED",
    write: (name, printer, point) =>
      user.lowering.definitions.forCheckers(point, [`${name}: ${printer.forward(FALSE)} = False`], () => [
        `${name} = True`,
      ]),
  });

/** A test at which checkers demand that the value is a `type`. */
export function demandFor(user: TypePrinter, type: Type): Test {
  const checked = castTo(user, callableType(user, type, builtinType(user, "bool")), trueHelper(user));
  return (value) => `${checked}(${value})`;
}

/** Returns its argument, of which checkers then know nothing. */
export function sameHelper(user: TypePrinter): string {
  const object = builtinType(user, "object");
  return defineFunction(user, "same", "_same", { parameters: { value: object }, result: object, gives: "value" });
}

/** Returns its first argument, which checkers take to have the type of the second. */
export function typedLikeHelper(user: TypePrinter): string {
  const parameters = { value: builtinType(user, "object"), like: ANYTHING };
  return defineFunction(user, "typed like", "_typed_like", { parameters, result: ANYTHING, gives: "value" });
}

/** A function that checkers let only a `given` into, and take to return a `type`. */
export const converterFor = (user: TypePrinter, given: Type, type: Type, context?: TypeContext): string =>
  castTo(user, callableType(user, given, type, context), sameHelper(user));

const callableType = (user: TypePrinter, parameter: Type, result: Type, context: TypeContext = "invariant"): string =>
  user.quoting(
    (inner) => `${inner.typing("Callable")}[[${inner.print(parameter)}], ${inner.print(result, atTop(context))}]`,
  );
