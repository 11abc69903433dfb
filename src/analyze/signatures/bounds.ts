// When `T & P` can be written as a `T` with a tighter bound.
import { Cache } from "../../cache.ts";
import type { Module, Place } from "../../resolve/module.ts";
import { blockEnd, type Statement } from "../../syntax/statement.ts";
import { expand } from "../../types/alias.ts";
import { areEqual } from "../../types/equality.ts";
import { hasNoTypeVariables, isForm, partsOf, variablesIn, type Type } from "../../types/model.ts";
import { CONTRAVARIANT, COVARIANT, INVARIANT, type TypeVariable } from "../../types/variable.ts";
import { isProtocol } from "../meaning/flatten.ts";
import { searchFor } from "../search/name-search.ts";
import { binderOf, definitionsAround, hasPlainReceiver, signatureSites } from "./binders.ts";
import { occurrencesIn, type Occurrence } from "./occurrences.ts";
import { typeSitesIn, type TypeSite } from "./type-sites.ts";

export interface Tightening {
  binder: Statement;
  /** What every value of the variable is now known to be, beside its declared bound. */
  extras: Type[];
  /** The variable relates nothing to anything once the intersection is gone, so its bound takes its place. */
  isErased: boolean;
  /** The variable is a class's, tightened for one method: `self` must be declared to have the tighter one. */
  needsReceiver?: boolean;
}

type Mention = Occurrence & { site: TypeSite };

const tightenings = new Cache<Module, string, Tightening | undefined>();

export function tighteningOf(variable: TypeVariable, place: Place): Tightening | undefined {
  const { module } = place;
  const binder = variable.kind === "TypeVar" ? binderOf(variable, place) : undefined;
  if (binder?.kind !== "def" && binder?.kind !== "class") return undefined;
  const definitions = definitionsAround(place.statement);
  const method = binder.kind === "class" ? definitions[definitions.indexOf(binder) + 1] : undefined;
  const cached = (statement: Statement, compute: typeof tighten) =>
    tightenings.get(module, `${statement.start} ${variable.id}`, () => compute(variable, { module, statement }));
  return cached(binder, tighten) ?? (method?.kind === "def" ? cached(method, tightenForMethod) : undefined);
}

/** The operands that a tightened bound does not already promise. */
export function beyondBound(operands: readonly Type[], subject: Type, place: Place): Type[] {
  const promised = subject.kind === "variable" ? (tighteningOf(subject.variable, place)?.extras ?? []) : [];
  return operands.filter((operand) => !promised.some((extra) => areEqual(extra, operand)));
}

/** Every type expression in a definition that names the variable. */
export function sitesOfVariable(variable: TypeVariable, { module, statement }: Place): TypeSite[] {
  const renamed =
    module.scope.candidates.includes(variable.name) || variable.binding?.module === module
      ? []
      : localNamesOf(variable, { module, statement });
  const statements = searchFor(variable.name, ...renamed).statementsIn(module.source, {
    start: statement.start,
    end: blockEnd(statement),
  });
  return statements
    .flatMap((inner) => typeSitesIn({ module, statement: inner }))
    .filter(({ type }) => variablesIn([type]).includes(variable));
}

/** A variable may be imported under another name. */
function localNamesOf(variable: TypeVariable, definition: Place): string[] {
  const parts = typeSitesIn(definition).flatMap(({ type }) => partsOf(type));
  return parts.flatMap((part) =>
    part.kind === "variable" && part.variable === variable && part.written?.expr.kind === "name"
      ? part.written.expr.id
      : [],
  );
}

function tighten(variable: TypeVariable, binder: Place): Tightening | undefined {
  const { constraints, default: fallback } = variable.limits;
  if (constraints || fallback) return undefined;
  const isClass = binder.statement.kind === "class";
  const mentions = mentionsIn(isClass ? sitesOfVariable(variable, binder) : signatureSites(binder), variable);
  if (isGuardSubject(mentions)) return { binder: binder.statement, extras: [], isErased: true };
  const [first, ...others] = mentions.filter((mention) => isSupplied(mention, binder.statement));
  // A bound cannot be generic.
  const closed = first?.extras.filter(hasNoTypeVariables) ?? [];
  const extras = closed.filter((extra) =>
    others.every((other) => other.extras.some((candidate) => areEqual(candidate, extra))),
  );
  if (extras.length === 0 || (isClass && !mentions.some(needsBound))) return undefined;
  const isErased = !isClass && mentions.length === 1 && isWholeAnnotation(first!);
  // A bound of a class and a protocol admits only known classes, so a parameter is better served by a protocol.
  const isNominal =
    variable.limits.bound !== undefined && !isProtocol(expand(variable.limits.bound)) && extras.every(isProtocol);
  const isAcceptable = ({ site, variance, isOperand }: Mention) =>
    !isOperand || (site.role === "parameter" && variance === COVARIANT);
  return isNominal && !isErased && mentions.filter((one) => isSupplied(one, binder.statement)).every(isAcceptable)
    ? undefined
    : { binder: binder.statement, extras, isErased };
}

/** A `list[T & P]` exists only where `T` is a `P`, so a method that takes one may demand that of its class. */
function tightenForMethod(variable: TypeVariable, method: Place): Tightening | undefined {
  const syntax = method.module.source.syntaxOf(method.statement);
  if (!hasPlainReceiver(method) || (syntax.kind === "function" && syntax.typeParameters.length > 0)) return undefined;
  const given = mentionsIn(signatureSites(method), variable).filter(
    ({ site, variance }) => site.role === "parameter" && variance === INVARIANT,
  );
  const extras = given.find((mention) => mention.extras.length > 0)?.extras.filter(hasNoTypeVariables) ?? [];
  return extras.length > 0 ? { binder: method.statement, extras, isErased: false, needsReceiver: true } : undefined;
}

function mentionsIn(sites: readonly TypeSite[], variable: TypeVariable): Mention[] {
  const all = sites.flatMap((site) =>
    occurrencesIn(site.type, site.module).map((occurrence): Mention => ({ ...occurrence, site })),
  );
  return all.filter((mention) => mention.variable.kind === "variable" && mention.variable.variable === variable);
}

const isWholeAnnotation = ({ holder }: Occurrence): boolean => holder === undefined || isForm(holder.type, "Union");

/** Values of the variable come in here, from outside the function or class. */
function isSupplied({ site, variance, extras }: Mention, binder: Statement): boolean {
  if (site.role === "attribute") return site.statement.parent === binder;
  if (site.role === "parameter") return Boolean(variance & COVARIANT);
  return site.role === "result" && (variance === CONTRAVARIANT || (variance === INVARIANT && extras.length > 0));
}

/** A class keeps its bound where it can, since `Pool[Base]` is valid even if `Base` lacks the protocol. */
function needsBound({ site, extras, variance }: Mention): boolean {
  const isOfConstructor = site.role === "parameter" && site.module.source.definedName(site.statement) === "__init__";
  return (
    extras.length > 0 &&
    (isOfConstructor || site.role === "attribute" || (site.role === "result" && variance !== COVARIANT))
  );
}

/** `def check(value: T) -> TypeGuard[T & P]`, and no other mention. */
function isGuardSubject(mentions: Mention[]): boolean {
  const [tested, narrowed] = mentions;
  return (
    mentions.length === 2 &&
    tested!.site.role === "parameter" &&
    isWholeAnnotation(tested!) &&
    tested!.extras.length === 0 &&
    narrowed!.isOperand &&
    isForm(narrowed!.holder?.type, "TypeGuard", "TypeIs")
  );
}
