// What a member's declaration says, apart from its name and its spelling.
import type { Place } from "../resolve/module.ts";
import type { Binding } from "../resolve/scope.ts";
import { isConstant, type Expr } from "../syntax/ast.ts";
import { expand } from "./alias.ts";
import { decoratorNames } from "./class.ts";
import { standardClass } from "./declarations.ts";
import { evaluate } from "./evaluate.ts";
import { ANY, instance, NONE, variablesIn, type Type } from "./model.ts";
import { mapSignature, readSignature, typesOfSignature, type Signature } from "./signature.ts";
import type { TypeVariable } from "./variable.ts";

interface Qualified {
  /** Sorted. Such as `async`, `classmethod`, `setter`, `ClassVar` or `NotRequired`. */
  qualifiers: readonly string[];
}

export interface MethodShape extends Qualified {
  kind: "method";
  signatures: readonly Signature[];
  /** The variables that the method binds itself. */
  variables: readonly TypeVariable[];
}

export interface DataShape extends Qualified {
  kind: "attribute" | "property";
  type: Type;
  /** What a property's setter takes. */
  settable?: Type;
  /** The name of the setter's parameter, where a declaration must repeat it. */
  settableName?: string;
  /** A field of a frozen dataclass or a named tuple: it is declared like any attribute, and cannot be assigned. */
  isFrozen?: boolean;
}

export type Shape = MethodShape | DataShape;

const QUALIFIERS = new Set(["ClassVar", "Final", "Required", "NotRequired", "ReadOnly"]);
const PROPERTIES = new Set(["property", "cached_property", "abstractproperty", "DynamicClassAttribute"]);
const KEEP_SIGNATURE = new Set(["overload", "abstractmethod", "final", "override", "deprecated", "type_check_only"]);

export const isWritable = (shape: Shape): boolean =>
  shape.kind === "property"
    ? shape.qualifiers.includes("setter")
    : shape.kind === "attribute" && !shape.qualifiers.includes("Final") && !shape.qualifiers.includes("ReadOnly");

export const typesOfShape = (shape: Shape): Type[] =>
  shape.kind === "method"
    ? shape.signatures.flatMap(typesOfSignature)
    : [shape.type, ...(shape.settable ? [shape.settable] : [])];

export function mapShape(shape: Shape, map: (type: Type) => Type): Shape {
  if (shape.kind !== "method")
    return { ...shape, type: map(shape.type), settable: shape.settable && map(shape.settable) };
  return { ...shape, signatures: shape.signatures.map((signature) => mapSignature(signature, map)) };
}

/** From all the `def` statements of one name in a scope. */
export function methodShape(
  definitions: readonly Binding[],
  classVariables: readonly TypeVariable[],
  isMethod = true,
): Shape {
  const read = definitions.flatMap((binding) => {
    const syntax = binding.module.source.syntaxOf(binding.statement);
    if (syntax.kind !== "function") return [];
    const decorators = decoratorNames(binding);
    const signature = readSignature(syntax, binding, isMethod && !decorators.includes("staticmethod"));
    return [{ decorators, signature, isAsync: syntax.isAsync }];
  });
  const getter = read.find(({ decorators }) => decorators.some((name) => PROPERTIES.has(name)));
  if (getter) {
    const accessor = (name: string) => read.find(({ decorators }) => decorators.includes(name));
    const isSettable = accessor("setter") ?? accessor("cached_property");
    const qualifiers = [...(accessor("deleter") ? ["deleter"] : []), ...(isSettable ? ["setter"] : [])];
    return {
      kind: "property",
      qualifiers,
      type: getter.signature.result,
      settable: accessor("setter")?.signature.parameters[0]?.type,
    };
  }
  const overloads = read.filter(({ decorators }) => decorators.includes("overload"));
  const visible = overloads.length > 0 ? overloads : read.slice(-1);
  const [first] = visible;
  if (!first) return { kind: "attribute", qualifiers: [], type: ANY };
  const qualifiers = [
    ...(first.isAsync ? ["async"] : []),
    ...first.decorators.filter((name) => !KEEP_SIGNATURE.has(name)),
  ];
  const signatures = visible.map(({ signature }) => signature);
  const variables = variablesIn(signatures.flatMap(typesOfSignature)).filter(
    (variable) => !classVariables.includes(variable),
  );
  return { kind: "method", qualifiers: qualifiers.sort(), signatures, variables };
}

export function attributeShape(annotation: Expr | undefined, value: Expr | undefined, place: Place): DataShape {
  const qualifiers: string[] = [];
  let type: Type | undefined = annotation && evaluate(annotation, place);
  for (let top = type && expand(type); top?.kind === "form" && QUALIFIERS.has(top.name); top = type && expand(type)) {
    qualifiers.push(top.name);
    type = top.args[0];
  }
  return { kind: "attribute", qualifiers: qualifiers.sort(), type: type ?? typeOfValue(value, place) };
}

/** The type of an attribute without an annotation, where its value is a plain literal. */
function typeOfValue(value: Expr | undefined, { module }: Place): Type {
  if (isConstant(value, "None")) return NONE;
  const name = value?.kind === "string" ? "str" : value?.kind === "constant" ? literalClass(value.text) : undefined;
  return name ? instance(standardClass(module, "builtins", name)) : INFERRED;
}

/** Only a checker knows this type, so nothing is concluded from it. */
export const INFERRED: Type = {
  kind: "unknown",
  text: "object",
  args: [],
  rule: "invalid-operand",
  reason: () => "it is inferred",
};

/** The name of the builtin class of a literal. */
export function literalClass(text: string): string | undefined {
  if (text === "True" || text === "False") return "bool";
  if (/^-?(?:[\d_]+|0[xob]\w+)$/i.test(text)) return "int";
  if (/^-?\.?\d/.test(text)) return /j$/i.test(text) ? "complex" : "float";
  return /^r?br?["']/i.test(text) ? "bytes" : /^[ru]?["']/i.test(text) ? "str" : undefined;
}
