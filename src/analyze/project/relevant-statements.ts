import { isInGeneratedBranch } from "../../resolve/conditions.ts";
import type { Module } from "../../resolve/module.ts";
import type { Statement } from "../../syntax/statement.ts";
import { statementsWithAmpersand } from "../search/candidates.ts";
import { statementsMentioning } from "../search/name-index.ts";

/** The offsets of the markers in a file, and of the names that are looked for. */
export interface Mentions {
  markers: readonly number[];
  names: readonly number[];
}

/** The statements with an `&` or a mention, and any `more`, in source order. None in a file that cannot be scanned. */
export function statementsToRead(
  module: Module,
  { markers, names }: Mentions,
  more: readonly Statement[] = [],
): readonly Statement[] {
  if (module.source.scanError) return [];
  const named = [
    ...statementsMentioning(module, markers).filter((statement) => !isInGeneratedBranch({ module, statement })),
    ...statementsMentioning(module, names),
    ...more,
  ];
  if (named.length === 0) return statementsWithAmpersand(module);
  return [...new Set([...statementsWithAmpersand(module), ...named])].sort((a, b) => a.start - b.start);
}
