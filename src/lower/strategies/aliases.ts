// An alias whose intersection lowers differently from place to place is expanded where it is used.
// In a library, a public alias of protocols becomes a class of its own name, which is what checkers then print.
import { operandsOf } from "../../analyze/conjunction.ts";
import { isTypedDict } from "../../analyze/flatten.ts";
import { hasErrors, normalize } from "../../analyze/normalize.ts";
import { hasVariable, holdsConjunction, isTwoFaced } from "../../analyze/occurrences.ts";
import { AliasDef } from "../../types/alias.ts";
import { declarationOf } from "../../types/declarations.ts";
import { isIntersection, type Type } from "../../types/model.ts";
import { defineClass, spotOfClass } from "../class-writer.ts";
import type { Speller } from "../speller.ts";
import type { Position, Strategy } from "../strategy.ts";
import { pinned } from "../structural.ts";
import { protocolFlavour } from "./protocols.ts";
import { asTypedDict } from "./typed-dicts.ts";

const beingExpanded = new Set<AliasDef>();

export const aliases: Strategy = {
  claim: (type, position, speller) => expansion(type, position, speller) ?? namedClass(type, speller),
};

function expansion(type: Type, position: Position, speller: Speller): (() => string) | undefined {
  if (
    type.kind !== "alias" ||
    beingExpanded.has(type.alias) ||
    !speller.lowering.survey.triggers.all.has(type.alias.name)
  )
    return;
  const { alias } = type;
  const { module } = speller.place;
  const isSided = position.stance !== "store" && holdsConjunction(alias.target, module, isTwoFaced);
  const isRename = type.args.length === 0 && speller.options.use?.role === "alias" && speller.options.use.type === type;
  if (isRename || !(isSided || holdsConjunction(alias.target, module, hasVariable))) return undefined;
  return () => {
    beingExpanded.add(alias);
    try {
      return speller.spell(alias.apply(type.args), position);
    } finally {
      beingExpanded.delete(alias);
    }
  };
}

function namedClass(type: Type, speller: Speller): (() => string) | undefined {
  const {
    lowering,
    options: { use },
  } = speller;
  if (!lowering.settings.library || use?.type !== type || !use.role.endsWith("alias") || !isIntersection(type))
    return undefined;
  const { module, statement } = use;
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
    conjunction.variables.length === 0 && !isTwoFaced(conjunction) && operandsOf(conjunction).length > 1;
  if (!isStructural || alias.parameters.some(({ limits }) => limits.default)) return undefined;

  return () => {
    const [adjusted, flavour] = conjunction.classes.some(isTypedDict)
      ? asTypedDict(conjunction)
      : [conjunction, protocolFlavour(conjunction)];
    const plan = { ...flavour, ...pinned(adjusted, alias.parameters, speller) };
    const { block, index } = spotOfClass(plan, speller);
    if (block === statement.parent && index === statement.index) {
      lowering.layout.remove(statement, { keepComment: true });
      return defineClass({ ...plan, name: alias.name }, speller).name;
    }
    // The class must wait for a later operand, or stand in another block; the alias then stays, and names it.
    const defined = defineClass({ ...plan, purpose: alias.name, stem: `_${alias.name}` }, speller);
    return speller.applied(
      defined,
      plan.holes.map(({ value }) => value),
    );
  };
}
