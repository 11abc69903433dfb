import type {
  Position,
  SignatureHelp,
  SignatureHelpParams,
  SignatureInformation,
} from "vscode-languageserver-protocol";
import { applyEdits } from "../../engine.ts";
import { tokensIfAny, isKeyword, type Token } from "../../syntax/tokens.ts";
import type { Document } from "../documents/document.ts";
import { OffsetMap } from "../documents/offset-map.ts";
import type { Text } from "../documents/text.ts";
import { fileOf } from "../documents/uris.ts";
import type { Declaration } from "./declarations.ts";
import { declaredTypeEdits } from "./declared-types.ts";
import type { GeneratedNames } from "./generated-names.ts";
import { declarationsOf } from "./navigation.ts";
import type { EditorRequest } from "./editor-request.ts";

export async function signatureHelp(request: EditorRequest<SignatureHelpParams>): Promise<SignatureHelp | null> {
  const { translator } = request;
  const params = translator.toServer(request.params);
  const position = translator.document ? outsideGeneratedCalls(params.position, translator.document) : params.position;
  const help = await request.ask<SignatureHelp>("textDocument/signatureHelp", { ...params, position });
  if (!help) return null;
  const source = translator.documents.get(fileOf(params.textDocument.uri))?.source;
  const callee = source && calleeAround(request.params.position, source);
  const declarations = callee ? await declarationsOf(request, callee) : [];
  const signatures = help.signatures.map((signature) => asDeclared(signature, translator.names, declarations));
  return translator.toEditor({ ...help, signatures });
}

/** Where the name of the innermost open call starts: the `f` of `a.f(1, [2` and of `f[int](`. */
function calleeAround(cursor: Position, source: Text): Position | undefined {
  const typed = source.content.slice(0, source.offsetAt(cursor));
  // The cursor may be inside a string.
  const tokens = tokensIfAny(typed) ?? tokensIfAny(`${typed}"`) ?? tokensIfAny(`${typed}'`) ?? [];
  const open: { bracket: string; name: Token | undefined }[] = [];
  let name: Token | undefined;
  for (const token of tokens) {
    if (/^[([{]$/.test(token.text)) open.push({ bracket: token.text, name });
    const closed = /^[)\]}]$/.test(token.text) ? open.pop() : undefined;
    if (closed?.bracket === "[") name = closed.name;
    else name = token.kind === "word" && !isKeyword(token) ? token : undefined;
  }
  const callee = open.findLast(({ bracket, name }) => bracket === "(" && name)?.name;
  return callee && source.positionAt(callee.start);
}

/** The signature with the user's names and declared types. The label of each parameter follows its text. */
function asDeclared(
  signature: SignatureInformation,
  names: GeneratedNames,
  declarations: readonly Declaration[],
): SignatureInformation {
  const cleaned = names.clean(signature.label);
  const edits = declaredTypeEdits(cleaned, declarations);
  const [label, offsets] = [applyEdits(cleaned, edits), new OffsetMap(edits)];
  const moved = (bounds: readonly number[]): [number, number] => {
    const [start, end] = bounds.map((offset) => names.clean(signature.label.slice(0, offset)).length);
    return [offsets.offsetAfter(start!), offsets.offsetBefore(end!)];
  };
  const parameters = signature.parameters?.map((parameter) => {
    if (typeof parameter.label !== "string") return { ...parameter, label: moved(parameter.label) };
    const start = signature.label.indexOf(parameter.label, signature.label.indexOf("("));
    return start < 0
      ? parameter
      : { ...parameter, label: label.slice(...moved([start, start + parameter.label.length])) };
  });
  return { ...signature, label, parameters };
}

/** Moves a cursor out of the calls that protomerge wrote, so that the user's call is described. */
function outsideGeneratedCalls(position: Position, { lowered, counterparts: { offsets } }: Document): Position {
  let cursor = lowered.offsetAt(position);
  const { start } = lowered.line(position.line);
  for (let [offset, depth] = [cursor - 1, 0]; offset >= start; offset--) {
    const character = lowered.content[offset]!;
    depth += ")]}".includes(character) ? 1 : "([{".includes(character) ? -1 : 0;
    if (depth >= 0) continue;
    const edit = offsets.editAt(offset);
    if (!edit) break;
    [cursor, depth] = [offsets.loweredSpanOf(edit).start, 0];
    offset = cursor;
  }
  return lowered.positionAt(cursor);
}
