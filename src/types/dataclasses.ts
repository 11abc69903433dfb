// What `@dataclass` and `@total_ordering` give a class.
import { isConstant, keywordArgument } from "../syntax/ast.ts";
import { decoratorsOf } from "../syntax/statement.ts";
import type { ClassDef } from "./class.ts";
import { builtinInstance, standardClass } from "./declarations.ts";
import { ANY, form, instance } from "./model.ts";
import type { Shape } from "./shape.ts";
import { callableSignature } from "./signature.ts";

const COMPARISONS = ["__lt__", "__le__", "__gt__", "__ge__"];
export const GENERATED_NAMES = ["__dataclass_fields__", ...COMPARISONS];

const isDataclass = ({ decorators }: ClassDef): boolean => decorators.includes("dataclass");

/** The value of a keyword such as `frozen=True`; undefined where it is not given, or the class is no dataclass. */
export function dataclassOption({ decorators, module, binding }: ClassDef, name: string): boolean | undefined {
  const decorator = decoratorsOf(binding.statement)[decorators.indexOf("dataclass")];
  const call = decorator && module.source.expressionOf(decorator);
  const value = call?.kind === "call" ? keywordArgument(call.args, name) : undefined;
  return value && isConstant(value, "True");
}

export const isUnhashableDataclass = (cls: ClassDef): boolean =>
  isDataclass(cls) &&
  !dataclassOption(cls, "frozen") &&
  !dataclassOption(cls, "unsafe_hash") &&
  dataclassOption(cls, "eq") !== false;

export function generatedShape(cls: ClassDef, name: string): Shape | undefined {
  const { module } = cls;
  if (name === "__dataclass_fields__" && isDataclass(cls)) {
    const field = instance(standardClass(module, "dataclasses", "Field"), [ANY]);
    const type = builtinInstance(module, "dict", [builtinInstance(module, "str"), field]);
    return { kind: "attribute", qualifiers: ["ClassVar"], type };
  }
  if (!COMPARISONS.includes(name) || !(dataclassOption(cls, "order") || cls.decorators.includes("total_ordering")))
    return undefined;
  const comparison = form("Callable", [form("[]", [form("Self")]), builtinInstance(module, "bool")]);
  return { kind: "method", qualifiers: [], signatures: [callableSignature(comparison)], variables: [] };
}
