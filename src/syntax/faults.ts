// Finds syntax errors without parsing whole files, which would take ten times as long as all else.
import type { Source } from "./source.ts";
import type { Span, Statement } from "./statement.ts";

export interface Fault extends Span {
  message: string;
}

/** What the scanner refused, or the first of `statements` that Lezer refuses. A thorough search adds the suspects. */
export function findSyntaxFault(
  source: Source,
  statements: readonly Statement[],
  { isThorough }: { isThorough: boolean },
): Fault | undefined {
  const { error } = source.outline;
  if (error) return faultAt(source, error.offset, error.message);
  for (const statement of isThorough ? statements : statements) {
    const syntax = source.syntaxOf(statement);
    if (syntax.kind === "invalid") return faultAt(source, syntax.offset, "Python's grammar does not allow this here");
  }
  return undefined;
}

const faultAt = ({ text }: Source, offset: number, message: string): Fault => ({
  start: offset,
  end: /[^\r\n]/.test(text[offset] ?? "") ? offset + 1 : offset,
  message,
});
