import path from "node:path";
import type { Location, PrepareRenameResult, RenameParams, WorkspaceEdit } from "vscode-languageserver-protocol";
import { Source } from "../../syntax/source.ts";
import { statementAt } from "../../syntax/statement.ts";
import { textOnDisk } from "../diagnostics/convert.ts";
import { scopesAround } from "../documents/hidden-names.ts";
import { fileOf, uriOf } from "../documents/uris.ts";
import { ownDeclarations, startOf, withLinked, type Positional } from "./navigation.ts";
import type { Request } from "./request.ts";
import { Unmappable } from "./translator.ts";
import { merged, placesIn } from "./workspace-edits.ts";

const wordIn = ({ translator, params }: Positional) =>
  translator.documents.get(fileOf(params.textDocument.uri))?.wordAt(params.position).word;

/** A hidden word that has no stand-in would be left behind. */
function refuseUnreachable({ translator, params }: Positional): void {
  const { documents } = translator;
  const current = documents.get(fileOf(params.textDocument.uri));
  const { word = "", isHidden } = current?.wordAt(params.position) ?? {};
  const holder = [...documents.values()].find((document) => {
    const { unreachableWords } = document.standIns;
    return word && (document === current ? unreachableWords.has(word) : unreachableWords.get(word));
  });
  if (holder)
    throw new Unmappable(
      `\`${word}\` also stands in code that lowering rewrites, in ${path.basename(holder.file)}; rename it by hand`,
    );
  if (isHidden) throw new Unmappable("there is no name here to rename");
}

function isInClassBody({ translator }: Positional, { uri, range }: Location): boolean {
  const file = fileOf(uri);
  const text = translator.documents.get(file)?.lowered ?? textOnDisk(file, "utf-16");
  const statement = statementAt(new Source(file, text.content).root, text.offsetAt(range.start));
  return scopesAround(statement)[0]?.kind === "class";
}

/** A generated member whose own declaration is unknown may be the renamed one, and its uses would be left behind. */
async function refuseUntraced(request: Positional, renamed: readonly Location[]): Promise<void> {
  const { documents } = request.translator;
  const word = wordIn(request);
  for (const { file, lowered, standIns } of documents.values())
    for (const { declaration } of standIns.members.filter(({ declaration }) => lowered.slice(declaration) === word)) {
      const own = await ownDeclarations(request, { uri: uriOf(file), range: lowered.rangeOf(declaration) });
      if (own.length > 0 || !renamed.some((place) => isInClassBody(request, place))) continue;
      const name = path.basename(file);
      throw new Unmappable(
        `an intersection adds a member \`${word}\` in ${name}, which may be this one; rename it by hand`,
      );
    }
}

/** A server that reads lowered files from disk may not have caught up with them. */
function refuseOutdated(request: Positional, places: readonly Location[]): void {
  const word = wordIn(request);
  const isOutdated = ({ uri, range }: Location) => {
    const lowered = request.translator.lowered(uri)?.lowered;
    const text = lowered?.slice(lowered.spanOf(range));
    return word && text && !text.includes(word);
  };
  if (places.some(isOutdated)) throw new Unmappable("the checker has not caught up with the text; try again");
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

export async function renameFiles(request: Request<unknown>): Promise<WorkspaceEdit | null> {
  return request.translator.toEditor(await request.forward<WorkspaceEdit>(), { renames: true });
}
