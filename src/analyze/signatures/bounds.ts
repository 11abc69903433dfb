// When `T & P` can be written as a `T` with a tighter bound.
import { Cache } from "../../memo.ts";
import type { Module, Place } from "../../resolve/module.ts";
import type { Statement } from "../../syntax/statement.ts";
import { expand } from "../../types/alias.ts";
import { areEqual } from "../../types/equality.ts";
import { hasNoTypeVariables, isClassObject, isForm, type Type } from "../../types/model.ts";
import { INVARIANT, type TypeVariable } from "../../types/variable.ts";
import { binderOf, hasPlainReceiver, signatureSites } from "./binders.ts";
import { classVariablesOf } from "./class-variables.ts";
import { mentionsIn } from "./contents.ts";
import { classDefinedBy, definitionsAround } from "./definitions.ts";
import { commonExtras, isSupplied, type Mention } from "./mentions.ts";
import type { Occurrence } from "./occurrences.ts";
import { asOperands } from "./operands.ts";

export interface Tightening {
  binder: Statement;
  /** What every value of the variable is now known to be, beside its declared bound. */
  extras: Type[];
  /** The variable relates nothing to anything once the intersection is gone, so its bound takes its place. */
  isErased: boolean;
  /** The variable is a class's, tightened for one method: `self` must be declared to have the tighter one. */
  needsReceiver?: boolean;
}

const tightenings = new Cache<Module, string, Tightening | undefined>();

export function tighteningOf(variable: TypeVariable, place: Place): Tightening | undefined {
  const { module } = place;
  const binder = variable.kind === "TypeVar" ? binderOf(variable, place) : undefined;
  if (binder?.kind !== "def" && binder?.kind !== "class") return undefined;
  const definitions = definitionsAround(place.statement);
  const method = binder.kind === "class" ? definitions[definitions.indexOf(binder) + 1] : undefined;
  const cached = (statement: Statement, compute: typeof tighten) =>
    tightenings.get(module, `${statement.start} ${variable.id}`, () => compute(variable, { module, statement }));
  return (
    cached(binder, tighten) ??
    (method?.kind === "def" && module.loader.settings.library ? cached(method, tightenForMethod) : undefined)
  );
}

/** The operands that a tightened bound does not already promise. */
export function beyondBound(operands: readonly Type[], subject: Type, place: Place): Type[] {
  const promised = subject.kind === "variable" ? (tighteningOf(subject.variable, place)?.extras ?? []) : [];
  return operands.filter((operand) => !promised.some((extra) => areEqual(extra, operand)));
}

function tighten(variable: TypeVariable, binder: Place): Tightening | undefined {
  const cls = classDefinedBy(binder);
  if (cls) {
    const extras = classVariablesOf(cls).tightened.get(variable);
    return extras && { binder: binder.statement, extras, isErased: false };
  }
  const { constraints, default: fallback } = variable.limits;
  if (constraints || fallback) return undefined;
  const mentions = mentionsIn(signatureSites(binder), variable);
  if (isGuardSubject(mentions)) return { binder: binder.statement, extras: [], isErased: true };
  if (relatesNothing(mentions)) return { binder: binder.statement, extras: mentions[0]!.extras, isErased: true };
  const supplied = mentions.filter((mention) => isSupplied(mention, binder.statement));
  const extras = commonExtras(supplied);
  return extras.length > 0 ? { binder: binder.statement, extras, isErased: false } : undefined;
}

/** The variable stands only once, as the type of a parameter. */
function relatesNothing(mentions: readonly Mention[]): boolean {
  const [first] = mentions;
  if (first?.site.role !== "parameter" || first.extras.length === 0 || !first.extras.every(hasNoTypeVariables))
    return false;
  return mentions.length === 1 && isWholeAnnotation(first);
}

/**
 * A `list[T & P]` exists only where `T` is a `P`, so a method that takes one may demand that of its class. A library
 * needs this, since its users pass no companion argument.
 */
function tightenForMethod(variable: TypeVariable, method: Place): Tightening | undefined {
  const syntax = method.module.source.syntaxOf(method.statement);
  if (!hasPlainReceiver(method) || (syntax.kind === "function" && syntax.typeParameters.length > 0)) return undefined;
  const given = mentionsIn(signatureSites(method), variable).filter(
    ({ site, variance }) => site.role === "parameter" && variance === INVARIANT,
  );
  const extras = given.find((mention) => mention.extras.length > 0)?.extras.filter(hasNoTypeVariables) ?? [];
  return extras.length > 0 ? { binder: method.statement, extras, isErased: false, needsReceiver: true } : undefined;
}

const isWholeAnnotation = ({ holder }: Occurrence): boolean => holder === undefined || isForm(holder.type, "Union");

/** `def check(value: T) -> TypeGuard[T & P]`, or the same with `type[T]` and `type[T & P]`, and no other mention. */
function isGuardSubject(mentions: Mention[]): boolean {
  const [tested, narrowed] = mentions;
  if (mentions.length !== 2 || tested!.site.role !== "parameter" || tested!.extras.length > 0 || !narrowed!.isOperand)
    return false;
  const isOfClass = mentions.every(({ holder }) => holder && isClassObject(holder.type));
  if (!isOfClass) return isWholeAnnotation(tested!) && isForm(narrowed!.holder?.type, "TypeGuard", "TypeIs");
  const guard = expand(narrowed!.site.type);
  const [given, result] = [tested!.site.type, guard.args[0] ?? guard].map((type) =>
    asOperands(type, tested!.site.module),
  );
  return isForm(guard, "TypeGuard", "TypeIs") && [...given!, ...result!].every(isClassObject);
}
