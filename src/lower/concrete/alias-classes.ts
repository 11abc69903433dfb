// In a library, an alias of protocols or of TypedDicts becomes a class of its own name, which checkers then print.
import { hasSeveralOperands, type Conjunction } from "../../analyze/meaning/conjunction.ts";
import { isTypedDict } from "../../analyze/meaning/flatten.ts";
import { hasErrors, normalize } from "../../analyze/meaning/normalize.ts";
import { needsSeparateInputType } from "../../analyze/signatures/operands.ts";
import type { TypeSite } from "../../analyze/signatures/type-sites.ts";
import { AliasDef } from "../../types/alias.ts";
import { declarationOf } from "../../types/declarations.ts";
import { isIntersection, type Type } from "../../types/model.ts";
import { classKey, defineClass, pointOfClass, register, type ClassPlan } from "../generate/class-writer.ts";
import { pinned } from "../generate/structural.ts";
import type { TypePrinter } from "../print/type-printer.ts";
import { privateName } from "../state/names.ts";
import { removeWithDocumentation } from "../text/documentation.ts";
import { protocolClassKind } from "./protocols.ts";
import { asTypedDict } from "./typed-dicts.ts";

export function aliasAsClass(type: Type, printer: TypePrinter): (() => string) | undefined {
  const { site } = printer.options;
  if (!printer.lowering.settings.library || site?.type !== type || !site.role.endsWith("alias")) return undefined;
  const alias = isIntersection(type) ? aliasDefinedAt(site) : undefined;
  const conjunction = alias && structuralMeaningOf(site);
  return conjunction && (() => printAlias(alias, conjunction, printer));
}

function aliasDefinedAt({ module, statement }: TypeSite): AliasDef | undefined {
  const syntax = module.source.syntaxOf(statement);
  const target = syntax.kind === "alias" ? syntax.name : syntax.kind === "assignment" ? syntax.targets[0] : undefined;
  const binding =
    target?.kind === "name" ? module.scope.bindingsOf(target.id).find((one) => one.statement === statement) : undefined;
  const alias = binding && declarationOf(binding);
  return alias instanceof AliasDef ? alias : undefined;
}

/** Undefined unless one class that inherits the operands says all that the type does. */
function structuralMeaningOf({ type, module }: TypeSite): Conjunction | undefined {
  const normal = normalize(type, module);
  const [conjunction, ...others] = normal.alternatives;
  if (!conjunction || others.length > 0 || hasErrors(normal) || normal.metadata.length > 0) return undefined;
  const isStructural =
    conjunction.variables.length === 0 && !needsSeparateInputType(conjunction) && hasSeveralOperands(conjunction);
  return isStructural ? conjunction : undefined;
}

function printAlias(alias: AliasDef, conjunction: Conjunction, printer: TypePrinter): string {
  const { lowering } = printer;
  const { statement } = alias.binding;
  const [adjusted, classKind] = conjunction.classes.some(isTypedDict)
    ? asTypedDict(conjunction)
    : [conjunction, protocolClassKind(conjunction)];
  const plan: ClassPlan = { ...classKind, ...pinned(adjusted, alias.parameters, printer) };
  const args = plan.holes.map(({ value }) => value);
  const point = pointOfClass(plan, printer);

  // pyright tells equal protocols apart in a `list[...]`, so a second alias names the class of the first.
  const shared = { ...plan, purpose: `alias ${plan.purpose}`, isShared: true };
  const key = classKey(shared);
  const first = lowering.registered.get(key);
  if (first) return printer.applied({ name: first.name, point }, args);
  const hasForeignTwin = lowering
    .earlierClasses?.(key)
    .some(({ module }) => module.name !== lowering.module.name && lowering.imports.pathTo(module));
  // A class that waits for a later operand, or stands in another block, cannot take the alias's place either.
  if (hasForeignTwin || point.block !== statement.parent || point.index !== statement.index)
    return printer.applied(defineClass({ ...shared, stem: privateName(alias.name) }, printer), args);

  register(key, alias.name, printer);
  const documentation = removeWithDocumentation(statement, lowering.module.source, lowering);
  return defineClass({ ...plan, alias, documentation }, printer).name;
}
