import type { Range, SemanticTokens } from "vscode-languageserver-protocol";
import type { EditorRequest } from "./editor-request.ts";

/** The protocol gives each token as five numbers, of which the first two count from the token before. */
export async function semanticTokens(request: EditorRequest<unknown>): Promise<SemanticTokens | null> {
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
