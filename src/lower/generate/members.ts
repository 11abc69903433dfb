// Writes member declarations into generated classes.
import { parameterList } from "../../types/describe.ts";
import { form, variablesIn, type Type } from "../../types/model.ts";
import type { MethodShape, Shape } from "../../types/shape.ts";
import { typesOfSignature } from "../../types/signature.ts";
import { declareVariables, type DeclaredVariables } from "../print/type-parameters.ts";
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
  const setter = shape.qualifiers.includes("setter")
    ? [`@${name}.setter`, `def ${name}(self, value: ${own.forward(shape.settable ?? shape.type)}, /) -> None: ...`]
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
    return [
      ...decorators.map((decorator) => `@${decorator}`),
      `${header} -> ${own.forward(signature.result, atTop("declared"))}: ...`,
    ];
  });
}
