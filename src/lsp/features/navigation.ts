// Definitions, references and highlights.
import type {
  DocumentHighlight,
  Location,
  Position,
  ReferenceParams,
  TextDocumentPositionParams,
} from "vscode-languageserver-protocol";
import { distinct } from "../json.ts";
import { declarationAt, type Declaration } from "./declarations.ts";
import type { EditorRequest, PositionRequest } from "./editor-request.ts";
import { ownDeclarations, withLinked } from "./linked-members.ts";
import { identity, listed, startOf } from "./locations.ts";

export const definition = (request: PositionRequest): Promise<Location[]> =>
  locate(request, request.forward<Location | Location[]>());

/** What the source declares for the name at a position, if it is declared in a file that lowering changes. */
export async function declarationsOf(request: PositionRequest, position: Position): Promise<Declaration[]> {
  const { translator, params } = request;
  const place = translator.toServer({ textDocument: params.textDocument, position });
  const found = await locate(request, request.ask<Location | Location[]>("textDocument/definition", place));
  const isUse = !found.some(
    ({ uri, range }) => translator.lowered(uri) === translator.document && range.start.line === position.line,
  );
  return found.flatMap(({ uri, range }) => {
    const document = translator.lowered(uri);
    return document ? declarationAt(document, document.source.offsetAt(range.start), isUse) : [];
  });
}

/** The places in the source for the server's answer to a request for a definition. */
async function locate(request: PositionRequest, answer: Promise<Location | Location[] | null>): Promise<Location[]> {
  const targets = listed(await answer);
  const declared = await Promise.all(targets.map((target) => ownDeclarations(request, target)));
  const best = targets.flatMap((target, index) => (declared[index]!.length > 0 ? declared[index]! : target));
  return distinct(request.translator.toEditor(best, { keepsGenerated: true }));
}

export async function references(request: EditorRequest<ReferenceParams>): Promise<Location[]> {
  const search = async (from: TextDocumentPositionParams) =>
    listed(
      await request.ask<Location[]>("textDocument/references", { ...from, context: { includeDeclaration: true } }),
    );
  const { translator, params } = request;
  const { textDocument, position } = translator.toServer(params);
  const isLinking = [...translator.documents.values()].some(({ counterparts }) => counterparts.members.length > 0);
  const direct = isLinking ? await search({ textDocument, position }) : listed(await request.forward<Location[]>());
  let found = await withLinked(request, direct, (from) => search(startOf(from)));
  if (isLinking && !params.context.includeDeclaration) {
    const targets = listed(
      await request.ask<Location | Location[]>("textDocument/definition", { textDocument, position }),
    );
    const own = await Promise.all(targets.map((target) => ownDeclarations(request, target)));
    const declarations = new Set([...targets, ...own.flat()].map(identity));
    found = found.filter((location) => !declarations.has(identity(location)));
  }
  const exact = ({ uri, range }: Location) => translator.lowered(uri)?.exactRanges(range) ?? [range];
  return distinct(found.flatMap((location) => exact(location).map((range) => ({ uri: location.uri, range }))));
}

export async function highlights(request: PositionRequest): Promise<DocumentHighlight[]> {
  const { document } = request.translator;
  const found = (await request.forward<DocumentHighlight[]>()) ?? [];
  return found.flatMap((each) => document?.exactRanges(each.range).map((range) => ({ ...each, range })) ?? each);
}
