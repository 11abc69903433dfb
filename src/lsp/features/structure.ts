// Answers that cover a whole file: semantic tokens, folding and selection ranges.
import type { FoldingRange, Range, SelectionRange, SemanticTokens } from "vscode-languageserver-protocol";
import { contains } from "../../syntax/statement.ts";
import type { Request } from "./request.ts";

export async function semanticTokens(request: Request<unknown>): Promise<SemanticTokens | null> {
  const { document } = request.translator;
  const answer = await request.forward<SemanticTokens>();
  if (!answer || !document) return answer;
  const tokens: { range: Range; kind: number[] }[] = [];
  for (let [index, line, character] = [0, 0, 0]; index < answer.data.length; index += 5) {
    const [lines, columns, length, ...kind] = answer.data.slice(index, index + 5) as [number, number, number];
    [line, character] = [line + lines, lines > 0 ? columns : character + columns];
    const lowered = { start: { line, character }, end: { line, character: character + length } };
    for (const range of document.exactRanges(lowered)) tokens.push({ range, kind });
  }
  tokens.sort(({ range: { start: a } }, { range: { start: b } }) => a.line - b.line || a.character - b.character);
  const data = tokens.flatMap(({ range: { start, end }, kind }, index) => {
    const previous = tokens[index - 1]?.range.start ?? { line: 0, character: 0 };
    const lines = start.line - previous.line;
    return [lines, start.character - (lines > 0 ? 0 : previous.character), end.character - start.character, ...kind];
  });
  return { data };
}

export async function foldingRanges(request: Request<unknown>): Promise<FoldingRange[] | null> {
  const { document } = request.translator;
  const folds = await request.forward<FoldingRange[]>();
  if (!folds || !document) return folds;
  const { layout } = document.standIns;
  return folds.flatMap(({ startLine, endLine, kind }) => {
    const first = document.lowered.line(startLine);
    if (document.generatedLine(startLine) !== undefined) return [];
    const { start, end } = layout.copiedWithin({ start: first.start, end: document.lowered.line(endLine).end });
    const text = document.source.slice({ start, end }).trimEnd();
    const lines = { startLine: document.source.lineOf(start), endLine: document.source.lineOf(start + text.length) };
    return lines.endLine > lines.startLine ? { ...lines, kind } : [];
  });
}

export async function selectionRanges(request: Request<unknown>): Promise<SelectionRange[] | null> {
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
