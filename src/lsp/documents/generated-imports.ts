// Lets a server add an import to a file in which lowering has added imports of its own.
import type { Range, TextEdit } from "vscode-languageserver-protocol";
import type { Edit } from "../../engine.ts";
import type { Document } from "./document.ts";

/**
 * Puts each generated import under `if True:`. A server looks only at top-level imports when it adds one, so it then
 * neither extends a generated import nor takes `typing` for imported.
 */
export const withNestedImports = (edit: Edit): Edit =>
  edit.start < edit.end
    ? edit
    : { ...edit, text: edit.text.replace(/^(?=import |from (?!__future__))/gm, "if True: ") };

/** The place between source lines for an edit that adds whole lines among generated ones. Undefined for other edits. */
export function gapFor({ source, lowered, counterparts }: Document, { range, newText }: TextEdit): Range | undefined {
  const { start, end } = lowered.spanOf(range);
  const edit = counterparts.offsets.editAt(start);
  const isBreak = (character: string | undefined) => character === undefined || /[\r\n]/.test(character);
  if (start !== end || !edit || /^[\r\n]*[ \t]/.test(newText)) return undefined;
  const addsAbove = isBreak(lowered.content[start - 1]) && isBreak(newText.at(-1));
  const addsBelow = isBreak(lowered.content[start]) && isBreak(newText[0]);
  const { content } = source;
  const line = source.lineOf(edit.start);
  const isAtLineStart = isBreak(content[edit.start - 1]);
  if (!isAtLineStart && !/^\s*(#.*)?$/.test(content.slice(edit.start, source.line(line).end))) return undefined;
  const next = isAtLineStart ? line : line + 1;
  const offset = addsAbove ? source.line(next).start : source.line(next - 1).end;
  const fits = addsAbove ? isBreak(content[offset - 1]) : addsBelow && next > 0;
  return fits && !/^[ \t]+\S/.test(source.slice(source.line(next)))
    ? source.rangeOf({ start: offset, end: offset })
    : undefined;
}
