// Writes member declarations into classes.
import type { ClassDef } from "../../types/class.ts";
import { parameterList } from "../../types/describe.ts";
import { form, variablesIn, type Type } from "../../types/model.ts";
import { isWritable, type MethodShape, type Shape } from "../../types/shape.ts";
import { typesOfSignature } from "../../types/signature.ts";
import { castTo } from "../print/helpers.ts";
import type { Lowering } from "../print/lowering.ts";
import { declareVariables, NO_VARIABLES, type DeclaredVariables } from "../print/type-parameters.ts";
import { atTop, type TypePrinter } from "../print/type-printer.ts";

export function writeMember(name: string, shape: Shape, printer: TypePrinter, declared: DeclaredVariables): string[] {
  if (shape.kind === "method") return writeMethod(name, shape, printer, declared);
  const own = printer.derive({ variables: declared.names });
  if (shape.kind === "attribute") {
    // pyright honours a qualifier only outside the quotes, and an old Python knows only these two.
    const outer = shape.qualifiers.filter((name) => name === "Final" || name === "ClassVar");
    const inner = shape.qualifiers.filter((name) => !outer.some((other) => other === name));
    const type = own.forward(inner.reduceRight<Type>((part, qualifier) => form(qualifier, [part]), shape.type));
    return [`${name}: ${outer.reduceRight((text, qualifier) => `${own.typing(qualifier)}[${text}]`, type)}`];
  }
  const type = own.forward(shape.type);
  const parameter = (type: string) => (shape.settableName ? `${shape.settableName}: ${type}` : `value: ${type}, /`);
  const setter = shape.qualifiers.includes("setter")
    ? [`@${name}.setter`, `def ${name}(self, ${parameter(own.forward(shape.settable ?? shape.type))}) -> None: ...`]
    : [];
  return [
    `@${printer.lowering.imports.builtin("property", printer.place)}`,
    `def ${name}(self) -> ${type}: ...`,
    ...setter,
  ];
}

function writeMethod(name: string, shape: MethodShape, printer: TypePrinter, declared: DeclaredVariables): string[] {
  const { imports } = printer.lowering;
  const has = (qualifier: string) => shape.qualifiers.includes(qualifier);
  const decorators = [
    ...(shape.signatures.length > 1 ? [printer.typing("overload")] : []),
    ...["classmethod", "staticmethod"].filter(has).map((decorator) => imports.builtin(decorator, printer.place)),
  ];
  return shape.signatures.flatMap((signature) => {
    const variables = variablesIn(typesOfSignature(signature)).filter((variable) => shape.variables.includes(variable));
    const own = printer.derive({ variables: declareVariables(printer, variables, undefined, declared).names });
    const receiver =
      (has("classmethod") ? "cls" : "self") + (signature.receiver ? `: ${own.forward(signature.receiver)}` : "");
    const parameters = [
      ...(has("staticmethod") ? [] : [receiver]),
      ...parameterList(signature, (type) => own.forward(type, atTop("parameter"))),
    ];
    const header = `${has("async") ? "async " : ""}def ${name}(${parameters.join(", ")})`;
    return [...decorators.map((decorator) => `@${decorator}`), `${header} -> ${own.forward(signature.result)}: ...`];
  });
}

/** Into a class of the user's. */
export function writeAddedMember(name: string, shape: Shape, cls: ClassDef, printer: TypePrinter): string[] {
  const isField = shape.kind === "attribute" && !shape.qualifiers.includes("ClassVar");
  if (!isField) return writeMember(name, shape, printer, NO_VARIABLES);
  // With an annotation, a dataclass or a model would take it for a field; without one, an enum for a member.
  if (cls.isEnum || !isWritable(shape))
    return writeMember(
      name,
      { kind: "property", qualifiers: isWritable(shape) ? ["setter"] : [], type: shape.type },
      printer,
      NO_VARIABLES,
    );
  return [`${name} = ${castTo(printer, printer.inString(shape.type), "...")}`];
}

/** Puts declarations at the end of a class of the user's, for checkers only. */
export function appendToClass(
  { layout, definitions }: Lowering,
  { binding }: ClassDef,
  comment: string,
  lines: string[],
  origin: number,
): void {
  if (lines.length === 0) return;
  const point = { block: binding.statement, index: binding.statement.body!.length };
  layout.add(point, { lines: [`# ${comment}`, ...definitions.forCheckers(point, lines)], origin });
}
