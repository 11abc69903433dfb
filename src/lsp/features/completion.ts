import {
  CompletionItemKind,
  type CompletionItem,
  type CompletionList,
  type CompletionParams,
} from "vscode-languageserver-protocol";
import { fileOf } from "../documents/uris.ts";
import type { GeneratedNames } from "./generated-names.ts";
import type { EditorRequest } from "./editor-request.ts";

export async function completion(request: EditorRequest<CompletionParams>): Promise<CompletionList | null> {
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

export async function resolveCompletion(request: EditorRequest<CompletionItem>): Promise<CompletionItem> {
  const resolved = await request.forward<CompletionItem>();
  return resolved ? request.translator.toEditor(respelled(resolved, request.translator.names)) : request.params;
}

/** Takes generated names out of the text to insert, which for an overriding method is a lowered signature. */
function respelled(item: CompletionItem, names: GeneratedNames): CompletionItem {
  const { insertText, textEdit } = item;
  return {
    ...item,
    insertText: insertText && names.clean(insertText),
    textEdit: textEdit && { ...textEdit, newText: names.clean(textEdit.newText) },
  };
}
