import path from "node:path";
import type { Location, PrepareRenameResult, RenameParams, WorkspaceEdit } from "vscode-languageserver-protocol";
import { Source } from "../../syntax/source.ts";
import { statementAt } from "../../syntax/statement.ts";
import { textOnDisk } from "../documents/text.ts";
import { scopesAround } from "../documents/local-bindings.ts";
import { fileOf, uriOf } from "../documents/uris.ts";
import type { EditorRequest, PositionRequest } from "./editor-request.ts";
import { ownDeclarations, withLinked } from "./linked-members.ts";
import { startOf } from "./locations.ts";
import { Unmappable } from "./unmappable.ts";
import { merged, placesIn } from "./workspace-edits.ts";

const wordIn = ({ translator, params }: PositionRequest) =>
  translator.documents.get(fileOf(params.textDocument.uri))?.wordAt(params.position).word;

/** Refuses to rename a word that lowering hides without a counterpart, since that use would keep the old name. */
function refuseUnreachable({ translator, params }: PositionRequest): void {
  const { documents } = translator;
  const current = documents.get(fileOf(params.textDocument.uri));
  const { word = "", isHidden } = current?.wordAt(params.position) ?? {};
  const holder = [...documents.values()].find((document) => {
    const { unreachableWords } = document.counterparts;
    return word && (document === current ? unreachableWords.has(word) : unreachableWords.get(word));
  });
  if (holder)
    throw new Unmappable(
      `\`${word}\` also stands in code that lowering rewrites, in ${path.basename(holder.file)}; rename it by hand`,
    );
  if (isHidden) throw new Unmappable("there is no name here to rename");
}

function isInClassBody({ translator }: PositionRequest, { uri, range }: Location): boolean {
  const file = fileOf(uri);
  const text = translator.documents.get(file)?.lowered ?? textOnDisk(file, "utf-16");
  const statement = statementAt(new Source(file, text.content).root, text.offsetAt(range.start));
  return scopesAround(statement)[0]?.kind === "class";
}

/** Refuses to rename a member if a generated class has one of that name, and its origin is unknown. */
async function refuseUntraced(request: PositionRequest, renamed: readonly Location[]): Promise<void> {
  const { documents } = request.translator;
  const word = wordIn(request);
  for (const { file, lowered, counterparts } of documents.values())
    for (const { declaration } of counterparts.members.filter(
      ({ declaration }) => lowered.slice(declaration) === word,
    )) {
      const own = await ownDeclarations(request, { uri: uriOf(file), range: lowered.rangeOf(declaration) });
      if (own.length > 0 || !renamed.some((place) => isInClassBody(request, place))) continue;
      const name = path.basename(file);
      throw new Unmappable(
        `an intersection adds a member \`${word}\` in ${name}, which may be this one; rename it by hand`,
      );
    }
}

/** Refuses edits at places that do not hold the word, as from a server that has not yet read a changed file. */
function refuseOutdated(request: PositionRequest, places: readonly Location[]): void {
  const word = wordIn(request);
  const isOutdated = ({ uri, range }: Location) => {
    const lowered = request.translator.lowered(uri)?.lowered;
    const text = lowered?.slice(lowered.spanOf(range));
    return word && text && !text.includes(word);
  };
  if (places.some(isOutdated)) throw new Unmappable("the checker has not caught up with the text; try again");
}

export async function prepareRename(request: PositionRequest): Promise<PrepareRenameResult | null> {
  refuseUnreachable(request);
  return request.translator.toEditor(await request.forward<PrepareRenameResult>());
}

export async function rename(request: EditorRequest<RenameParams>): Promise<WorkspaceEdit | null> {
  const { translator, params } = request;
  refuseUnreachable(request);
  const first = await request.forward<WorkspaceEdit>();
  if (!first) return null;
  await refuseUntraced(request, placesIn(first));
  const answers = [first];
  await withLinked(request, placesIn(first), async (from) => {
    const more = await request.ask<WorkspaceEdit>("textDocument/rename", { ...startOf(from), newName: params.newName });
    if (!more) throw new Unmappable("an intersection shares this member with a class that cannot be renamed");
    answers.push(more);
    return placesIn(more);
  });
  refuseOutdated(request, answers.flatMap(placesIn));
  return merged(answers.map((answer) => translator.toEditor(answer, { renames: true })));
}

export async function renameFiles(request: EditorRequest<unknown>): Promise<WorkspaceEdit | null> {
  return request.translator.toEditor(await request.forward<WorkspaceEdit>(), { renames: true });
}
