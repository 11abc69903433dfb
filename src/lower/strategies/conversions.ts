// Moves a value from the type that lets it in to the type that it is used as: at the top of a function for its
// parameters, and around the value for results and variables.
import { tighteningOf } from "../../analyze/bounds.ts";
import type { Conjunction } from "../../analyze/conjunction.ts";
import { isProtocol } from "../../analyze/flatten.ts";
import { hasErrors, normalize } from "../../analyze/normalize.ts";
import { holdsConjunction, isTwoFaced } from "../../analyze/occurrences.ts";
import type { Use } from "../../analyze/uses.ts";
import { isConstant } from "../../syntax/ast.ts";
import { descendantsOf, statementsIn } from "../../syntax/statement.ts";
import { expand } from "../../types/alias.ts";
import { unionMembers } from "../../types/equality.ts";
import { ELLIPSIS, isForm, isIntersection, variablesIn, type Type } from "../../types/model.ts";
import { canAccept } from "../accepting.ts";
import { bodyMentions, firstStatementOf, isExcused, returnsOf, tellCheckers, type Valued } from "../bodies.ts";
import { builtinType, castTo, converterFor, sameHelper } from "../helpers.ts";
import type { Lowering } from "../lowering.ts";
import { atTop, Speller } from "../speller.ts";
import type { Strategy } from "../strategy.ts";

export const conversions: Strategy = {
  rewrite(lowering, uses) {
    for (const use of lowering.module.isStub ? [] : uses) {
      if (use.role === "parameter") narrowParameter(lowering, use);
      else if (use.isAnnotation && needsConversion(use)) convertValues(lowering, use);
    }
  },
};

function narrowParameter(lowering: Lowering, use: Use): void {
  const { name, kind } = use.parameter!;
  const isErasedToClass = variablesIn([use.type]).some((variable) => {
    const tightening = tighteningOf(variable, use);
    return (
      tightening?.isErased &&
      tightening.extras.length > 0 &&
      !(tightening.extras.every(isProtocol) && !variable.limits.bound)
    );
  });
  if (
    kind === "kwargs" ||
    !(isErasedToClass || holdsConjunction(use.type, use.module, isTwoFaced)) ||
    !bodyMentions(use, name)
  )
    return;
  const speller = new Speller(lowering, firstStatementOf(use), use.expr);
  const type = kind === "args" ? builtinType(speller, "tuple", use.type, ELLIPSIS) : use.type;
  const narrowed = speller.inString(type, atTop(name === "self" ? "value" : "seen"));
  if (name !== "self" && narrowed === speller.inString(type, atTop("accept"))) return;
  tellCheckers(speller, lowering.layout.startOf(use.statement), [`${name} = ${castTo(speller, narrowed, name)}`]);
}

function unqualified(type: Type): Type {
  const top = expand(type);
  return isForm(top, "Final", "ClassVar") && top.args[0] ? unqualified(top.args[0]) : type;
}

/** With several generic classes, the union that is declared is all that can be let in. */
function needsConversion({ type, module, role }: Use): boolean {
  const converts = (one: Conjunction) =>
    isTwoFaced(one) && (one.isGradual ? role !== "attribute" : canAccept(one.classes));
  return unionMembers(unqualified(type))
    .map(expand)
    .some(
      (member) =>
        isIntersection(member) &&
        normalize(member, module).alternatives.some(converts) &&
        !hasErrors(normalize(member, module)),
    );
}

function convertValues(lowering: Lowering, use: Use): void {
  for (const { value, ...place } of use.role === "result" ? returnsOf(use) : assignmentsTo(use)) {
    const isEmpty = isConstant(value, "None") || isConstant(value, "...");
    // In a class body the value may be a field's description, such as `field(...)`.
    if (isEmpty || place.module.scopeAround(place.statement).kind === "class") continue;
    if (value.kind === "tuple" || value.kind === "yield") lowering.edits.wrap(value, "(", ")");
    const speller = new Speller(lowering, place, value);
    lowering.edits.wrap(
      value,
      `${isExcused(place) ? sameHelper(speller) : converterFor(speller, unqualified(use.type))}(`,
      ")",
    );
  }
}

/** The assignments to a variable in its scope, or to an attribute in its class. */
function assignmentsTo({ module, statement, role }: Use): Valued[] {
  const { source } = module;
  const declaration = source.syntaxOf(statement);
  const target = declaration.kind === "assignment" ? source.slice(declaration.targets[0]!) : "";
  const scope = module.scopeAround(statement);
  const holder = role === "variable" ? scope : scope.chain.find(({ kind }) => kind === "class");
  const name = scope.kind === "class" ? `self.${target}` : target;
  const statements = !holder
    ? [statement]
    : role === "variable"
      ? statementsIn(holder.owner)
      : descendantsOf(holder.owner);
  return statements.flatMap((inner) => {
    const syntax = inner.equals >= 0 && source.text.startsWith(name, inner.start) ? source.syntaxOf(inner) : undefined;
    const isOwn =
      syntax?.kind === "assignment" &&
      syntax.targets.length === 1 &&
      source.slice(syntax.targets[0]!) === name &&
      (!syntax.annotation || inner === statement);
    return isOwn && syntax.value ? { module, statement: inner, value: syntax.value } : [];
  });
}
