// Types and declarations in words, for messages and comments.
import { isForm, isIntersection, type Type } from "./model.ts";
import type { Shape } from "./shape.ts";
import type { Signature } from "./signature.ts";

export function describe(type: Type): string {
  const parts = type.args.map(describe);
  const applied = (head: string) => (parts.length > 0 ? `${head}[${parts.join(", ")}]` : head);
  switch (type.kind) {
    case "instance":
      return applied(type.cls.path.join("."));
    case "variable":
      return type.variable.name;
    case "alias":
      return applied(type.alias.name);
    case "literal":
      return `Literal[${type.enum ? `${type.enum.name}.` : ""}${oneLine(type.text)}]`;
    case "form":
      break;
    default:
      return applied(oneLine(type.text));
  }
  if (isIntersection(type)) return describeOperands(type.args);
  if (type.name === "Union") return parts.join(" | ");
  if (type.name === "[]") return `[${parts.join(", ")}]`;
  if (type.name === "()") return parts.join(", ") || "()";
  if (type.name === "Unpack") return `*${parts.join()}`;
  return isForm(type, ".args", ".kwargs") ? parts.join() + type.name : applied(type.name);
}

/** Without its arguments. */
export const describeHead = (type: Type): string => describe(type.args.length === 0 ? type : { ...type, args: [] });

export const describeOperands = (operands: readonly Type[]): string =>
  operands.map((operand) => (isForm(operand, "Union") ? `(${describe(operand)})` : describe(operand))).join(" & ");

/** As code in a message. */
export const quoted = (type: Type): string => `\`${describe(type)}\``;

const oneLine = (text: string): string => text.replace(/\s*[\r\n]\s*/g, " ");

/** A parameter list, with `/` and `*` where they belong. */
export function parameterList({ parameters }: Signature, spell: (type: Type) => string): string[] {
  return parameters.flatMap(({ name, kind, type, optional }, index) => {
    const [previous, next] = [parameters[index - 1]?.kind, parameters[index + 1]?.kind];
    const stars = kind === "args" ? "*" : kind === "kwargs" ? "**" : "";
    return [
      ...(kind === "keyword" && previous !== "keyword" && previous !== "args" ? ["*"] : []),
      `${stars}${name}: ${spell(type)}${optional ? " = ..." : ""}`,
      ...(kind === "positional" && next !== "positional" ? ["/"] : []),
    ];
  });
}

export function describeShape(shape: Shape): string {
  if (shape.kind === "method") {
    const signatures = shape.signatures.map(
      (one) => `\`(${parameterList(one, describe).join(", ")}) -> ${describe(one.result)}\``,
    );
    const noun = [
      ...shape.qualifiers.map((name) => name.replace(/method$/, "")),
      signatures.length > 1 ? "overloaded method" : "method",
    ].join(" ");
    return `${/^[aeiou]/.test(noun) ? "an" : "a"} ${noun} ${signatures.join(" or ")}`;
  }
  if (shape.kind === "property") {
    const access = shape.qualifiers.includes("setter") ? "writable" : "read-only";
    const setter =
      shape.settable && describe(shape.settable) !== describe(shape.type)
        ? ` that takes ${quoted(shape.settable)}`
        : "";
    return `a ${shape.qualifiers.includes("deleter") ? `deletable, ${access}` : access} property ${quoted(shape.type)}${setter}`;
  }
  return `an attribute \`${shape.qualifiers.reduceRight((inner, name) => `${name}[${inner}]`, describe(shape.type))}\``;
}
