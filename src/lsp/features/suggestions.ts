// What is shown or offered while typing: completions, signatures and inlay hints.
import {
  CompletionItemKind,
  type CompletionItem,
  type CompletionList,
  type CompletionParams,
  type InlayHint,
  type Position,
  type SignatureHelp,
  type SignatureHelpParams,
  type SignatureInformation,
} from "vscode-languageserver-protocol";
import type { Document } from "../documents/document.ts";
import { fileOf } from "../documents/uris.ts";
import type { GeneratedNames } from "./names.ts";
import type { Request } from "./request.ts";
import { orNothing } from "./translator.ts";

export async function completion(request: Request<CompletionParams>): Promise<CompletionList | null> {
  const { translator, params } = request;
  const { names } = translator;
  const found = await request.forward<CompletionItem[] | CompletionList>();
  if (!found) return null;
  const list = Array.isArray(found) ? { isIncomplete: false, items: found } : found;
  const source = translator.documents.get(fileOf(params.textDocument.uri))?.source;
  const typed = source?.slice({
    start: source.line(params.position.line).start,
    end: source.offsetAt(params.position),
  });
  const isAfterDot = /\.\p{ID_Continue}*$/u.test(typed ?? "");
  const isGenerated = ({ label, kind }: CompletionItem) => {
    const [name] = /^\p{ID_Continue}*/u.exec(label)!;
    // A name such as `_value` may also be a member of some class.
    return names.occurIn(name) && (!isAfterDot || names.isUnique(name) || kind === CompletionItemKind.Module);
  };
  const items = list.items.filter((item) => !isGenerated(item)).map((item) => respelled(item, names));
  return translator.toEditor({ ...list, items });
}

export async function resolveCompletion(request: Request<CompletionItem>): Promise<CompletionItem> {
  const resolved = await request.forward<CompletionItem>();
  return resolved ? request.translator.toEditor(respelled(resolved, request.translator.names)) : request.params;
}

/** The completion of an overriding method repeats the signature that the server has seen. */
function respelled(item: CompletionItem, names: GeneratedNames): CompletionItem {
  const { insertText, textEdit } = item;
  return {
    ...item,
    insertText: insertText && names.clean(insertText),
    textEdit: textEdit && { ...textEdit, newText: names.clean(textEdit.newText) },
  };
}

/** A cursor inside a call that protomerge wrote moves to before that call. */
function outsideGeneratedCalls(position: Position, { lowered, standIns: { layout } }: Document): Position {
  let cursor = lowered.offsetAt(position);
  const { start } = lowered.line(position.line);
  for (let [offset, depth] = [cursor - 1, 0]; offset >= start; offset--) {
    const character = lowered.content[offset]!;
    depth += ")]}".includes(character) ? 1 : "([{".includes(character) ? -1 : 0;
    if (depth >= 0) continue;
    const edit = layout.editAt(offset);
    if (!edit) break;
    [cursor, depth] = [layout.loweredSpanOf(edit).start, 0];
    offset = cursor;
  }
  return lowered.positionAt(cursor);
}

export async function signatureHelp(request: Request<SignatureHelpParams>): Promise<SignatureHelp | null> {
  const { translator } = request;
  const params = translator.toServer(request.params);
  const position = translator.document ? outsideGeneratedCalls(params.position, translator.document) : params.position;
  const help = await request.ask<SignatureHelp>("textDocument/signatureHelp", { ...params, position });
  if (!help) return null;
  const signatures = help.signatures.map((signature) => withMovedParameters(signature, translator.names));
  return translator.toEditor({ ...help, signatures });
}

/** A parameter may be given as offsets into the label, which cleaning changes. */
function withMovedParameters(signature: SignatureInformation, names: GeneratedNames): SignatureInformation {
  const moved = (offset: number) => names.clean(signature.label.slice(0, offset)).length;
  const parameters = signature.parameters?.map(({ label, ...rest }) => ({
    ...rest,
    label: typeof label === "string" ? label : ([moved(label[0]), moved(label[1])] as [number, number]),
  }));
  return { ...signature, parameters };
}

export async function inlayHints(request: Request<unknown>): Promise<InlayHint[]> {
  const { translator } = request;
  const hints = (await request.forward<InlayHint[]>()) ?? [];
  return hints.flatMap(({ textEdits, label, ...rest }) => {
    const text = typeof label === "string" ? label : label.map(({ value }) => value).join("");
    // A generated type's arguments are parts of their own, so its label is cleaned as a whole.
    const isPlain = translator.names.clean(text) === text;
    const hint = orNothing(() => translator.toEditor({ ...rest, label: isPlain ? label : text }));
    const edits = isPlain && textEdits ? orNothing(() => translator.toEditor({ textEdits })) : undefined;
    return hint ? { ...hint, ...edits } : [];
  });
}
