// An alias whose intersection lowers differently from place to place is expanded where it is used.
// In a library, a public alias of protocols becomes a class of its own name, which is what checkers then print.
import { hasSeveralOperands } from "../../analyze/meaning/conjunction.ts";
import { isTypedDict } from "../../analyze/meaning/flatten.ts";
import { hasErrors, normalize } from "../../analyze/meaning/normalize.ts";
import { hasVariable, holdsConjunction, needsSeparateInputType } from "../../analyze/signatures/occurrences.ts";
import { AliasDef } from "../../types/alias.ts";
import { declarationOf } from "../../types/declarations.ts";
import { isIntersection, type Type } from "../../types/model.ts";
import { defineClass, pointOfClass } from "../generate/class-writer.ts";
import { pinned } from "../generate/structural.ts";
import type { Position, Strategy } from "../print/strategy.ts";
import type { TypePrinter } from "../print/type-printer.ts";
import { protocolClassKind } from "./protocols.ts";
import { asTypedDict } from "./typed-dicts.ts";

const beingExpanded = new Set<AliasDef>();

export const aliases: Strategy = {
  rewriteOtherType: (type, position, printer) => expansion(type, position, printer) ?? namedClass(type, printer),
};

function expansion(type: Type, position: Position, printer: TypePrinter): (() => string) | undefined {
  if (
    type.kind !== "alias" ||
    beingExpanded.has(type.alias) ||
    !printer.lowering.project.trackedNames.all.has(type.alias.name)
  )
    return;
  const { alias } = type;
  const { module } = printer.place;
  const dependsOnContext =
    position.context !== "invariant" && holdsConjunction(alias.target, module, needsSeparateInputType);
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

function namedClass(type: Type, printer: TypePrinter): (() => string) | undefined {
  const {
    lowering,
    options: { site },
  } = printer;
  if (!lowering.settings.library || site?.type !== type || !site.role.endsWith("alias") || !isIntersection(type))
    return undefined;
  const { module, statement } = site;
  const syntax = module.source.syntaxOf(statement);
  const target = syntax.kind === "alias" ? syntax.name : syntax.kind === "assignment" ? syntax.targets[0] : undefined;
  const binding =
    target?.kind === "name" ? module.scope.bindingsOf(target.id).find((one) => one.statement === statement) : undefined;
  const alias = binding && declarationOf(binding);
  const normal = normalize(type, module);
  const [conjunction, ...others] = normal.alternatives;
  if (
    !(alias instanceof AliasDef) ||
    !conjunction ||
    others.length > 0 ||
    hasErrors(normal) ||
    normal.metadata.length > 0
  )
    return undefined;
  const isStructural =
    conjunction.variables.length === 0 && !needsSeparateInputType(conjunction) && hasSeveralOperands(conjunction);
  if (!isStructural || alias.parameters.some(({ limits }) => limits.default)) return undefined;

  return () => {
    const [adjusted, classKind] = conjunction.classes.some(isTypedDict)
      ? asTypedDict(conjunction)
      : [conjunction, protocolClassKind(conjunction)];
    const plan = { ...classKind, ...pinned(adjusted, alias.parameters, printer) };
    const { block, index } = pointOfClass(plan, printer);
    if (block === statement.parent && index === statement.index) {
      lowering.layout.remove(statement, { keepComment: true });
      return defineClass({ ...plan, name: alias.name }, printer).name;
    }
    // The class must wait for a later operand, or stand in another block; the alias then stays, and names it.
    const defined = defineClass({ ...plan, purpose: alias.name, stem: `_${alias.name}` }, printer);
    return printer.applied(
      defined,
      plan.holes.map(({ value }) => value),
    );
  };
}
