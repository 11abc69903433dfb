// An alias whose intersection lowers differently from place to place is expanded where it is used.
import { holdsConjunction } from "../../analyze/signatures/contents.ts";
import { hasVariable, isNativeToTy, needsSeparateInputType } from "../../analyze/signatures/operands.ts";
import type { AliasDef } from "../../types/alias.ts";
import type { Type } from "../../types/model.ts";
import type { Position, Strategy } from "../print/strategy.ts";
import type { TypePrinter } from "../print/type-printer.ts";
import { aliasAsClass } from "./alias-classes.ts";

const beingExpanded = new Set<AliasDef>();

export const aliases: Strategy = {
  rewriteOtherType: (type, position, printer) => expansion(type, position, printer) ?? aliasAsClass(type, printer),
};

function expansion(type: Type, position: Position, printer: TypePrinter): (() => string) | undefined {
  if (
    type.kind !== "alias" ||
    beingExpanded.has(type.alias) ||
    !printer.lowering.project.trackedNames.has(type.alias.name)
  )
    return;
  const { alias } = type;
  const { module } = printer.place;
  const dependsOnContext =
    position.context === "singleClass" &&
    holdsConjunction(alias.target, module, (one) => needsSeparateInputType(one) || isNativeToTy(one, module));
  const isRename =
    type.args.length === 0 && printer.options.site?.role === "alias" && printer.options.site.type === type;
  if (isRename || !(dependsOnContext || holdsConjunction(alias.target, module, hasVariable))) return undefined;
  return () => {
    beingExpanded.add(alias);
    try {
      return printer.print(alias.apply(type.args), position);
    } finally {
      beingExpanded.delete(alias);
    }
  };
}
