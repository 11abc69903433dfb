// Organise Imports. Lowering adds and removes imports, so the server sorts a copy of the source, not the lowered text.
import {
  CodeActionKind,
  type CodeAction,
  type CodeActionParams,
  type ExecuteCommandParams,
  type WorkspaceEdit,
} from "vscode-languageserver-protocol";
import { fileOf, uriOf } from "../documents/uris.ts";
import { editsIn } from "./workspace-edits.ts";
import type { EditorRequest } from "./editor-request.ts";

const TITLE = "Organize imports";
const COPY_NAME = /-as-written\d+\.pyi?$/;
let copyCount = 0;

/** True for the server's own request to edit a copy, which the editor must not get. */
export const editsCopy = (edit: WorkspaceEdit): boolean => editsIn(edit).some(([uri]) => COPY_NAME.test(uri));

/** Undefined when the imports are in order, or the server cannot sort them. */
async function sortedImports(request: EditorRequest<unknown>, uri: string): Promise<WorkspaceEdit | undefined> {
  const { server, translator } = request;
  const command = server?.launch.kind.organizeImports;
  const text = translator.documents.get(fileOf(uri))?.source.content;
  if (!command || text === undefined) return undefined;
  // Beside the file, the server tells the project's modules from others in the same way.
  const copy = uriOf(fileOf(uri).replace(/(?=\.pyi?$)/, `-as-written${++copyCount}`));
  server.notify("textDocument/didOpen", { textDocument: { uri: copy, languageId: "python", version: 1, text } });
  try {
    const answer = await request.ask<WorkspaceEdit>("workspace/executeCommand", { command, arguments: [copy] });
    const edits = editsIn(answer ?? {}).flatMap(([, edits]) => edits);
    return edits.length > 0 ? { changes: { [uri]: edits } } : undefined;
  } finally {
    server.notify("textDocument/didClose", { textDocument: { uri: copy } });
  }
}

/** Editors ask for this action by its kind. */
export async function organizeImportsAction(request: EditorRequest<CodeActionParams>): Promise<CodeAction[]> {
  const { textDocument, context } = request.params;
  const kind = CodeActionKind.SourceOrganizeImports;
  const isWanted = context.only?.some((wanted) => `${kind}.`.startsWith(`${wanted}.`));
  const edit = isWanted ? await sortedImports(request, textDocument.uri) : undefined;
  return edit ? [{ title: TITLE, kind, edit }] : [];
}

export async function executeCommand(request: EditorRequest<ExecuteCommandParams>): Promise<unknown> {
  const { params, server, translator, editor } = request;
  const uri: unknown = params.arguments?.[0];
  const sortsImports = params.command === server?.launch.kind.organizeImports && typeof uri === "string";
  if (!sortsImports || !translator.lowered(uri)) return translator.toEditor(await request.forward());
  const edit = await sortedImports(request, uri);
  if (edit && !translator.isStale) await editor.request("workspace/applyEdit", { label: TITLE, edit });
  return edit;
}
