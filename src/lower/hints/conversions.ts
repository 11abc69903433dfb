// Moves a value from the type that lets it in to the type that it is used as: at the top of a function for its
// parameters, and around the value for results and variables.
import type { Conjunction } from "../../analyze/meaning/conjunction.ts";
import { isProtocol } from "../../analyze/meaning/flatten.ts";
import { hasErrors, normalize } from "../../analyze/meaning/normalize.ts";
import { tighteningOf } from "../../analyze/signatures/bounds.ts";
import { holdsConjunction, needsSeparateInputType } from "../../analyze/signatures/occurrences.ts";
import type { TypeSite } from "../../analyze/signatures/type-sites.ts";
import { isConstant } from "../../syntax/ast.ts";
import { descendantsOf, statementsIn } from "../../syntax/statement.ts";
import { expand } from "../../types/alias.ts";
import { unionMembers } from "../../types/equality.ts";
import { ELLIPSIS, isForm, isIntersection, variablesIn, type Type } from "../../types/model.ts";
import { hasParameterProtocol } from "../generate/parameter-protocol.ts";
import { builtinType, castTo } from "../print/helpers.ts";
import type { Lowering } from "../print/lowering.ts";
import { atTop, TypePrinter } from "../print/type-printer.ts";
import {
  bodyMentions,
  firstStatementOf,
  hasIgnoreComment,
  insertTypeCheckingBlock,
  returnsOf,
  type Valued,
} from "./bodies.ts";
import type { HintPass } from "./pass.ts";
import { converterFor, sameHelper } from "./runtime-helpers.ts";

export const conversions: HintPass = (lowering, sites) => {
  for (const site of lowering.module.isStub ? [] : sites) {
    if (site.role === "parameter") narrowParameter(lowering, site);
    else if (site.isAnnotation && needsConversion(site)) convertValues(lowering, site);
  }
};

function narrowParameter(lowering: Lowering, site: TypeSite): void {
  const { name, kind } = site.parameter!;
  const isErasedToClass = variablesIn([site.type]).some((variable) => {
    const tightening = tighteningOf(variable, site);
    return (
      tightening?.isErased &&
      tightening.extras.length > 0 &&
      !(tightening.extras.every(isProtocol) && !variable.limits.bound)
    );
  });
  if (
    kind === "kwargs" ||
    !(isErasedToClass || holdsConjunction(site.type, site.module, needsSeparateInputType)) ||
    !bodyMentions(site, name)
  )
    return;
  const printer = new TypePrinter(lowering, firstStatementOf(site), site.expr);
  const type = kind === "args" ? builtinType(printer, "tuple", site.type, ELLIPSIS) : site.type;
  const narrowed = printer.inString(type, atTop(name === "self" ? "singleClass" : "cast"));
  if (name !== "self" && narrowed === printer.inString(type, atTop("parameter"))) return;
  insertTypeCheckingBlock(printer, lowering.layout.startOf(site.statement), [
    `${name} = ${castTo(printer, narrowed, name)}`,
  ]);
}

function unqualified(type: Type): Type {
  const top = expand(type);
  return isForm(top, "Final", "ClassVar") && top.args[0] ? unqualified(top.args[0]) : type;
}

/** With several generic classes, the union that is declared is all that can be let in. */
function needsConversion({ type, module, role }: TypeSite): boolean {
  const converts = (one: Conjunction) =>
    needsSeparateInputType(one) && (one.isGradual ? role !== "attribute" : hasParameterProtocol(one.classes));
  return unionMembers(unqualified(type))
    .map(expand)
    .some(
      (member) =>
        isIntersection(member) &&
        normalize(member, module).alternatives.some(converts) &&
        !hasErrors(normalize(member, module)),
    );
}

function convertValues(lowering: Lowering, site: TypeSite): void {
  for (const { value, ...place } of site.role === "result" ? returnsOf(site) : assignmentsTo(site)) {
    const isEmpty = isConstant(value, "None") || isConstant(value, "...");
    // In a class body the value may be a field's description, such as `field(...)`.
    if (isEmpty || place.module.scopeAround(place.statement).kind === "class") continue;
    if (value.kind === "tuple" || value.kind === "yield") lowering.edits.wrap(value, "(", ")");
    const printer = new TypePrinter(lowering, place, value);
    lowering.edits.wrap(
      value,
      `${hasIgnoreComment(place) ? sameHelper(printer) : converterFor(printer, unqualified(site.type))}(`,
      ")",
    );
  }
}

/** The assignments to a variable in its scope, or to an attribute in its class. */
function assignmentsTo({ module, statement, role }: TypeSite): Valued[] {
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
