// The comments and the docstring of an alias, which move to the class that takes its place.
import type { Source } from "../../syntax/source.ts";
import { blockEnd, sibling, type Span, type Statement } from "../../syntax/statement.ts";
import type { Edits } from "./edits.ts";
import type { Layout } from "./layout.ts";
import { IGNORE_COMMENTS } from "./suppressions.ts";

export interface Documentation {
  /** The lines to put above the class. */
  comments: string[];
  /** A string literal, which may span lines. */
  docstring: string | undefined;
  /** The comment at the end of the line, if it silences a checker. */
  ignoreComment: string | undefined;
}

/** Sphinx reads such a comment as the documentation of an assignment, but not of a class. */
const DOC_COMMENT = /^#: ?/;
const LINE_BREAK = /\r\n?|\n/;

/** Removes a statement with the comments above it and the docstring below it, and gives those. */
export function removeWithDocumentation(
  statement: Statement,
  source: Source,
  { edits, layout }: { edits: Edits; layout: Layout },
): Documentation {
  const indent = layout.indentOf(statement);
  const above = commentsAbove(statement, source, indent);
  const comments = source.slice(above).match(/#[^\r\n]*/g) ?? [];
  if (above.start < above.end) edits.replace(above, "");
  const trailing = source.slice({ start: statement.end, end: source.lineEnd(statement.end) }).trim();
  const next = sibling(statement, 1);
  const below = next && source.isDocstring(next) ? next : undefined;
  const isDoc = (comment: string) => !below && DOC_COMMENT.test(comment);
  const ignoreComment = trailing.startsWith("#") && trailing.match(IGNORE_COMMENTS) ? trailing : undefined;
  layout.remove(statement, { keepComment: !isDoc(trailing) && !ignoreComment });
  if (below) layout.remove(below, { keepComment: true });

  const described = [...comments, trailing].filter(isDoc).map((comment) => comment.replace(DOC_COMMENT, ""));
  const literal = below ? source.slice(below) : described.length > 0 ? asDocstring(described, indent) : undefined;
  const lines = literal?.split(LINE_BREAK).map((line, index) => (index > 0 && line ? layout.indentUnit + line : line));
  return {
    comments: comments.filter((comment) => !isDoc(comment)),
    docstring: lines?.join(layout.newline),
    ignoreComment,
  };
}

/** The lines of comments right above a statement, with its indentation, and the blank lines above those. */
function commentsAbove(statement: Statement, source: Source, indent: string): Span {
  const end = source.lineStart(statement.start);
  const previous = sibling(statement, -1);
  const limit = previous ? blockEnd(previous) : statement.parent!.end;
  const upFrom = (start: number, isTaken: (line: string) => boolean): number => {
    const line = source.lineStart(start - (source.startsWith("\r\n", start - 2) ? 2 : 1));
    return line > limit && isTaken(source.slice({ start: line, end: start })) ? upFrom(line, isTaken) : start;
  };
  const first = upFrom(end, (line) => line.startsWith(`${indent}#`));
  return { start: upFrom(first, (line) => line.trim() === ""), end };
}

function asDocstring(lines: readonly string[], indent: string): string {
  const [first, ...rest] = lines.map((line) => line.trimEnd().replace(/\\|"(?="|$)/g, "\\$&"));
  if (rest.length === 0) return `"""${first}"""`;
  return [`"""${first}`, ...rest.map((line) => line && indent + line), `${indent}"""`].join("\n");
}

/** Puts a docstring first in the body of a generated class. */
export function withDocstring(lines: readonly string[], docstring: string | undefined): string[] {
  if (docstring === undefined) return [...lines];
  return lines.flatMap((line) =>
    line.startsWith("class ") ? [line.replace(/: \.\.\.(?=$| {2}#)/, ":"), `\t${docstring}`] : line,
  );
}
