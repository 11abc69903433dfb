// Where a definition mentions one of its type variables.
import type { Place } from "../../resolve/module.ts";
import { blockEnd, type Statement } from "../../syntax/statement.ts";
import { areEqual } from "../../types/equality.ts";
import { hasNoTypeVariables, partsOf, variablesIn, type Type } from "../../types/model.ts";
import { CONTRAVARIANT, COVARIANT, INVARIANT, type TypeVariable } from "../../types/variable.ts";
import { searchFor } from "../search/name-search.ts";
import { findOccurrences, type ImpliedArguments, type Occurrence } from "./occurrences.ts";
import { typeSitesIn, type TypeSite } from "./type-sites.ts";

export type Mention = Occurrence & { site: TypeSite };

/** Every type expression in a definition that names the variable. */
export function sitesOfVariable(variable: TypeVariable, { module, statement }: Place): TypeSite[] {
  const renamed =
    module.scope.bindingsOf(variable.name).length > 0 || variable.binding?.module === module
      ? []
      : localNamesOf(variable, { module, statement });
  const search = searchFor(variable.name, ...renamed);
  const statements = search.statementsIn(module.source, { start: statement.start, end: blockEnd(statement) });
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

export function findMentions(sites: readonly TypeSite[], variable: TypeVariable, implied: ImpliedArguments): Mention[] {
  const all = sites.flatMap((site) =>
    findOccurrences(site.type, site.module, implied).map((occurrence): Mention => ({ site, ...occurrence })),
  );
  return all.filter((mention) => mention.variable.kind === "variable" && mention.variable.variable === variable);
}

/** Values of the variable come in here, from outside the function or class. */
export function isSupplied({ site, variance, extras }: Mention, binder: Statement): boolean {
  if (site.role === "attribute") return site.statement.parent === binder;
  if (site.role === "parameter") return Boolean(variance & COVARIANT);
  if (site.role === "base") return Boolean(variance & CONTRAVARIANT);
  const isCallers = variance === INVARIANT && extras.length > 0 && binder.kind === "def";
  return site.role === "result" && (variance === CONTRAVARIANT || isCallers);
}

/** The operands without type variables that stand beside the variable at each of the mentions. A bound cannot be generic. */
export function commonExtras([first, ...others]: readonly Mention[]): Type[] {
  const closed = first?.extras.filter(hasNoTypeVariables) ?? [];
  return closed.filter((extra) =>
    others.every((other) => other.extras.some((candidate) => areEqual(candidate, extra))),
  );
}
