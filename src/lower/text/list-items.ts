import type { Source } from "../../syntax/source.ts";
import type { Span } from "../../syntax/statement.ts";
import type { Edits } from "./edits.ts";

const REST_OF_LINE = /[ \t]*,?[ \t]*(?:#[^\r\n]*)?(?:\r\n?|\n)/y;
const COMMA = /\s*,[ \t]*/y;

/** Removes some, but not all, items of a comma-separated list. */
export function removeItems(source: Source, edits: Edits, items: readonly Span[], removed: readonly Span[]): void {
  for (const item of removed) {
    const lineStart = source.lineStart(item.start);
    const rest = source.match(REST_OF_LINE, item.end)?.[0];
    const comma = source.match(COMMA, item.end)?.[0];
    const isAlone =
      rest !== undefined &&
      source.slice({ start: lineStart, end: item.start }).trim() === "" &&
      (comma || source.text.includes(")", item.end));
    const continuesLine = /\\\r?\n?$/.test(source.slice({ start: Math.max(0, lineStart - 3), end: lineStart }));
    if (isAlone && !continuesLine) edits.replace({ start: lineStart, end: item.end + rest.length }, "");
    else if (comma !== undefined) edits.replace({ start: item.start, end: item.end + comma.length }, "");
    else edits.replace({ start: items.findLast((other) => !removed.includes(other))!.end, end: item.end }, "");
  }
}
