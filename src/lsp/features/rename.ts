import path from "node:path";
import type {
  Location,
  PrepareRenameResult,
  RenameParams,
  TextDocumentEdit,
  TextEdit,
  WorkspaceEdit,
} from "vscode-languageserver-protocol";
import { fileOf } from "../documents/uris.ts";
import { distinct } from "../json.ts";
import { startOf, withLinked, type Positional } from "./navigation.ts";
import type { Request } from "./request.ts";
import { Unmappable } from "./translator.ts";

/** A hidden word that has no stand-in would be left behind. */
function refuseUnreachable({ translator, params }: Positional): void {
  const { documents } = translator;
  const { word = "", isHidden } = documents.get(fileOf(params.textDocument.uri))?.wordAt(params.position) ?? {};
  const holder = [...documents.values()].find(({ standIns }) => word && standIns.unreachableWords.has(word));
  if (holder)
    throw new Unmappable(
      `\`${word}\` also stands in code that lowering rewrites, in ${path.basename(holder.file)}; rename it by hand`,
    );
  if (isHidden) throw new Unmappable("there is no name here to rename");
}

export async function prepareRename(request: Positional): Promise<PrepareRenameResult | null> {
  refuseUnreachable(request);
  return request.translator.toEditor(await request.forward<PrepareRenameResult>());
}

export async function rename(request: Request<RenameParams>): Promise<WorkspaceEdit | null> {
  const { translator, params } = request;
  refuseUnreachable(request);
  const first = await request.forward<WorkspaceEdit>();
  if (!first) return null;
  const answers = [first];
  await withLinked(request, placesIn(first), async (from) => {
    const more = await request.ask<WorkspaceEdit>("textDocument/rename", { ...startOf(from), newName: params.newName });
    if (!more) throw new Unmappable("an intersection shares this member with a class that cannot be renamed");
    answers.push(more);
    return placesIn(more);
  });
  return merged(answers.map((answer) => translator.toEditor(answer, { renames: true })));
}

export async function renameFiles(request: Request<unknown>): Promise<WorkspaceEdit | null> {
  return request.translator.toEditor(await request.forward<WorkspaceEdit>(), { renames: true });
}

function editsIn({ changes = {}, documentChanges = [] }: WorkspaceEdit): [uri: string, edits: TextEdit[]][] {
  const ofDocuments = documentChanges.filter((change) => "edits" in change);
  return [
    ...Object.entries(changes),
    ...ofDocuments.map(({ textDocument, edits }): [string, TextEdit[]] => [textDocument.uri, edits as TextEdit[]]),
  ];
}

const placesIn = (answer: WorkspaceEdit): Location[] =>
  editsIn(answer).flatMap(([uri, edits]) => edits.map(({ range }) => ({ uri, range })));

/** With one list for each file, since the positions of a second list would count in the text after the first. */
function merged(answers: readonly WorkspaceEdit[]): WorkspaceEdit {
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
