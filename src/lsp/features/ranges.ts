// Folding ranges and selection ranges.
import type { FoldingRange, SelectionRange } from "vscode-languageserver-protocol";
import { contains } from "../../syntax/statement.ts";
import type { EditorRequest } from "./editor-request.ts";

export async function foldingRanges(request: EditorRequest<unknown>): Promise<FoldingRange[] | null> {
  const { document } = request.translator;
  const folds = await request.forward<FoldingRange[]>();
  if (!folds || !document) return folds;
  const { offsets } = document.counterparts;
  return folds.flatMap(({ startLine, endLine, kind }) => {
    const first = document.lowered.line(startLine);
    if (document.generatedLine(startLine) !== undefined) return [];
    const { start, end } = offsets.copiedWithin({ start: first.start, end: document.lowered.line(endLine).end });
    const text = document.source.slice({ start, end }).trimEnd();
    const lines = { startLine: document.source.lineOf(start), endLine: document.source.lineOf(start + text.length) };
    return lines.endLine > lines.startLine ? { ...lines, kind } : [];
  });
}

export async function selectionRanges(request: EditorRequest<unknown>): Promise<SelectionRange[] | null> {
  const { translator } = request;
  const { document } = translator;
  const selections = await request.forward<SelectionRange[]>();
  if (!selections || !document) return selections;
  const spanOf = ({ range }: SelectionRange) => document.source.spanOf(range);
  const nested = (selection: SelectionRange): SelectionRange => {
    let { parent } = selection;
    while (parent && !contains(spanOf(parent), spanOf(selection))) parent = parent.parent;
    return { range: selection.range, parent: parent && nested(parent) };
  };
  return translator.toEditor(selections, { keepsGenerated: true }).map(nested);
}
