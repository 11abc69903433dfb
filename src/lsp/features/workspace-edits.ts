import type { Location, TextDocumentEdit, TextEdit, WorkspaceEdit } from "vscode-languageserver-protocol";
import { distinct } from "../json.ts";

/** The text edits for each file, in whichever of the protocol's two forms they come. */
export function editsIn({ changes = {}, documentChanges = [] }: WorkspaceEdit): [uri: string, edits: TextEdit[]][] {
  const ofDocuments = documentChanges.filter((change) => "edits" in change);
  return [
    ...Object.entries(changes),
    ...ofDocuments.map(({ textDocument, edits }): [string, TextEdit[]] => [textDocument.uri, edits as TextEdit[]]),
  ];
}

export const placesIn = (answer: WorkspaceEdit): Location[] =>
  editsIn(answer).flatMap(([uri, edits]) => edits.map(({ range }) => ({ uri, range })));

/** Joins edits into one list for each file, since a second list would apply to the text after the first. */
export function merged(answers: readonly WorkspaceEdit[]): WorkspaceEdit {
  const byUri = new Map<string, TextEdit[]>();
  for (const [uri, edits] of answers.flatMap(editsIn))
    if (edits.length > 0) byUri.set(uri, distinct([...(byUri.get(uri) ?? []), ...edits]));
  const all = answers.flatMap(({ documentChanges }) => documentChanges ?? []);
  if (all.length === 0) return { changes: Object.fromEntries(byUri) };
  const documents = new Map(
    all.flatMap((change) => ("edits" in change ? [[change.textDocument.uri, change.textDocument] as const] : [])),
  );
  const edits = [...byUri].map(([uri, edits]): TextDocumentEdit => ({
    textDocument: documents.get(uri) ?? { uri, version: null },
    edits,
  }));
  return {
    ...answers[0],
    changes: undefined,
    documentChanges: [...edits, ...distinct(all.filter((change) => !("edits" in change)))],
  };
}
