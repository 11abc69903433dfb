// When two types or declarations are the same, however they are spelled.
import { LimitError, LIMITS } from "../limits.ts";
import { expand, isRecursive, type AliasDef } from "./alias.ts";
import { argumentsOf } from "./class.ts";
import { ANY, ELLIPSIS, isClass, isForm, isIntersection, variablesIn, type Type, type Verbatim } from "./model.ts";
import type { Shape } from "./shape.ts";
import { substituteSignature, typesOfSignature, type Signature } from "./signature.ts";
import { isTuple } from "./tuples.ts";
import type { TypeVariable } from "./variable.ts";

/** Equal for types that are equal. */
export function keyOf(type: Type): string {
  if (takesNoArguments(type)) return headOf(type);
  let budget = LIMITS.typeParts;
  const key = (part: Type, open: readonly AliasDef[]): string => {
    if (budget-- < 0) throw new LimitError("typeParts");
    if (part.kind === "alias") {
      if (open.includes(part.alias)) return `^${open.length - open.indexOf(part.alias)}`;
      return key(part.alias.apply(part.args), [...open, part.alias]);
    }
    if (isForm(part, "Annotated")) return key(part.args[0] ?? ANY, open);
    const items = partsToCompare(part).map((item) => key(item, open));
    if (!isForm(part, "Union") && !isIntersection(part))
      return items.length > 0 ? `${headOf(part)}[${items.join()}]` : headOf(part);
    const distinct = [...new Set(items)].sort();
    return distinct.length === 1 ? distinct[0]! : `${isIntersection(part) ? "&" : "|"}[${distinct.join()}]`;
  };
  return key(type, []);
}

const takesNoArguments = (type: Type): boolean =>
  type.kind === "instance" && type.cls.parameters.length === 0 && !isClass(type, "builtins.type");

function headOf(type: Type): string {
  switch (type.kind) {
    case "instance":
      return `${type.cls.qualifiedName}${type.cls.module.origin === "stdlib" ? "" : `#${type.cls.id}`}`;
    case "variable":
      return `${type.variable.name}#${type.variable.id}`;
    case "alias":
      return `${type.alias.name}#${type.alias.id}`;
    case "form":
      return type.name;
    case "literal":
      return type.enum ? `${type.enum.qualifiedName}#${type.enum.id}.${type.text}` : literalKey(type.text);
    default:
      return type.text;
  }
}

function literalKey(text: string): string {
  const [, sign = "", digits] = /^([-+]?)\s*(\d[\d_]*|0[xob]\w+)$/i.exec(text) ?? [];
  if (digits !== undefined) return `${sign.replace("+", "")}${BigInt(digits.replaceAll("_", ""))}`;
  return text.replace(/^u/i, "").replace(/'/g, '"');
}

/** The parts with defaults filled in and nested unions flattened. */
function partsToCompare(type: Type): readonly Type[] {
  if (isForm(type, "Union")) return unionMembers(type);
  if (isIntersection(type)) return flatOperands(type, 0);
  if (isForm(type, "Callable") && type.args.length === 0) return [ELLIPSIS, ANY];
  if (isClass(type, "builtins.tuple")) return type.args.length > 0 ? type.args : [ANY, ELLIPSIS];
  if (isClass(type, "builtins.type")) return type.args.length > 0 ? type.args : [ANY];
  return type.kind === "instance" ? [...argumentsOf(type).values()] : type.args;
}

function flatOperands(type: Type, depth: number): Type[] {
  const expanded = expand(type);
  if (depth > LIMITS.nesting) throw new LimitError("nesting");
  const operands = isIntersection(expanded) ? expanded.args.flatMap((part) => flatOperands(part, depth + 1)) : [type];
  if (operands.length > LIMITS.typeParts) throw new LimitError("typeParts");
  return operands;
}

/** The alternatives of a type, through aliases and nested unions. */
export function unionMembers(type: Type, seen = new Set<AliasDef>()): Type[] {
  if (type.kind === "alias" && type.args.length === 0 && seen.has(type.alias)) return [];
  if (type.kind === "alias" && seen.size > LIMITS.nesting) throw new LimitError("nesting");
  const expanded = expand(type);
  if (!isForm(expanded, "Union")) return [type];
  if (type.kind === "alias") seen.add(type.alias);
  return expanded.args.flatMap((member) => unionMembers(member, seen));
}

export const areEqual = (a: Type, b: Type): boolean => a === b || keyOf(a) === keyOf(b);

export const distinctTypes = (types: readonly Type[]): Type[] =>
  types.filter((type, index) => types.findIndex((other) => areEqual(other, type)) === index);

/** The more precise of two types that differ only where one has `Any`; undefined if they differ otherwise. */
export function reconcile(a: Type, b: Type): Type | undefined {
  // Two recursive aliases would expand for ever, so only their arguments are compared.
  const [left, right] = isRecursive(a) && isRecursive(b) ? [a, b] : [expand(a), expand(b)];
  if (areEqual(a, b) || isForm(right, "Any")) return a;
  if (isForm(left, "Any")) return b;
  if (
    isTuple(left) &&
    isTuple(right) &&
    isForm(partsToCompare(left)[1], "...") !== isForm(partsToCompare(right)[1], "...")
  )
    return isAnyTuple(left) ? b : isAnyTuple(right) ? a : undefined;
  if (isForm(left, "...") !== isForm(right, "...")) return isForm(left, "...") ? b : a;
  const [leftParts, rightParts] = [partsToCompare(left), partsToCompare(right)];
  if (headOf(left) !== headOf(right) || leftParts.length !== rightParts.length) return undefined;
  const parts = leftParts.map((part, index) => reconcile(part, rightParts[index]!));
  if (!parts.every((part) => part !== undefined)) return undefined;
  const isAll = (own: readonly Type[]) => parts.every((part, index) => areEqual(part, own[index]!));
  if (isAll(leftParts)) return a;
  return isAll(rightParts) ? b : { ...left, args: parts.flatMap((part) => (isForm(part, "()") ? part.args : part)) };
}

const isAnyTuple = ({ args }: Type): boolean => args.length === 0 || (isForm(args[0], "Any") && isForm(args[1], "..."));

/** Renames a method's own variables by position, since their names do not count. */
export function normalSignature(signature: Signature, own: readonly TypeVariable[]): Signature {
  const used = variablesIn(typesOfSignature(signature)).filter((variable) => own.includes(variable));
  const renamed = used.map((variable, index): [TypeVariable, Type] => [variable, positionalVariable(variable, index)]);
  return substituteSignature(signature, new Map(renamed));
}

function positionalVariable(variable: TypeVariable, index: number): Type {
  const { bound, constraints = [] } = variable.limits;
  const limits = [...(bound && !isClass(bound, "builtins.object") ? [bound] : []), ...constraints].map(keyOf).sort();
  const placeholder: Verbatim = { kind: "metadata", text: `$${index}(${limits.join()})`, args: [] };
  return variable.kind === "ParamSpec" ? { kind: "form", name: "[]", args: [placeholder] } : placeholder;
}

export function parametersKey({ parameters, receiver }: Signature): string {
  const keys = parameters.map(({ name, kind, type, optional }) => {
    const isNamed = kind === "either" || kind === "keyword";
    return `${kind} ${isNamed ? name : ""}:${keyOf(type)}${optional ? "=" : ""}`;
  });
  const isKeyword = (key: string) => key.startsWith("keyword");
  const self = receiver && !isForm(receiver, "Self") ? keyOf(receiver) : "";
  return [self, ...keys.filter((key) => !isKeyword(key)), ...keys.filter(isKeyword).sort()].join();
}

export function shapeKey(shape: Shape): string {
  const head = `${shape.kind} ${shape.qualifiers.join()}`;
  if (shape.kind !== "method")
    return `${head}${shape.isFrozen ? " frozen" : ""} ${keyOf(shape.type)} ${keyOf(shape.settable ?? shape.type)}`;
  const signatures = shape.signatures.map((signature) => normalSignature(signature, shape.variables));
  return `${head} ${signatures.map((signature) => `(${parametersKey(signature)})${keyOf(signature.result)}`).join(";")}`;
}
