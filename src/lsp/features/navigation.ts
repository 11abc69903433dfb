// Definitions and references. A generated class may declare a member again, which hides the link between
// the member's uses and its own declaration; these handlers follow that link.
import type {
  DocumentHighlight,
  Location,
  Position,
  ReferenceParams,
  TextDocumentPositionParams,
} from "vscode-languageserver-protocol";
import { contains, type Span } from "../../syntax/statement.ts";
import { fileOf } from "../documents/uris.ts";
import { distinct } from "../json.ts";
import { declarationAt, type Declaration } from "./declarations.ts";
import type { Request } from "./request.ts";

export type Positional = Request<TextDocumentPositionParams>;

const listed = (found: Location | Location[] | null): Location[] => [found ?? []].flat();
export const startOf = ({ uri, range }: Location): TextDocumentPositionParams => ({
  textDocument: { uri },
  position: range.start,
});
const identity = ({ uri, range }: Location) => `${fileOf(uri)}:${range.start.line}:${range.start.character}`;

/** For a member of a generated class, its declarations in the operands. */
export async function ownDeclarations(request: Positional, { uri, range }: Location): Promise<Location[]> {
  const document = request.translator.lowered(uri);
  const member = document?.standIns.members.find(({ declaration }) =>
    contains(declaration, document.lowered.spanOf(range)),
  );
  if (!document || !member) return [];
  const definitionAt = (span: Span) =>
    request.ask<Location | Location[]>(
      "textDocument/definition",
      startOf({ uri, range: document.lowered.rangeOf(span) }),
    );
  // A generated overload shares its name with the user's method.
  for (const candidates of [...member.candidates, [member.declaration]]) {
    const found = (await Promise.all(candidates.map(definitionAt))).flatMap(listed);
    const own = found.filter((each) => !request.translator.lowered(each.uri)?.isGenerated(each.range.start));
    if (own.length > 0) return own;
  }
  return [];
}

/** For a use of a member in the extra lines, the generated declarations that may copy it. */
function copiesOf({ translator }: Positional, { uri, range }: Location): Location[] {
  const document = translator.lowered(uri);
  if (!document) return [];
  const span = document.lowered.spanOf(range);
  return document.standIns.members
    .filter(({ candidates }) => candidates.flat().some((use) => contains(use, span)))
    .map(({ declaration }) => ({ uri, range: document.lowered.rangeOf(declaration) }));
}

/** Searches again from each declaration that is linked to a place found, until there is no new one. */
export async function withLinked(
  request: Positional,
  first: Location[],
  search: (from: Location) => Promise<Location[]>,
): Promise<Location[]> {
  const found = new Map(first.map((location) => [identity(location), location]));
  const isFound = (location: Location) => found.has(identity(location));
  for (const location of found.values()) {
    const linked = await ownDeclarations(request, location);
    for (const copy of copiesOf(request, location))
      if ((await ownDeclarations(request, copy)).some(isFound)) linked.push(copy);
    for (const next of linked)
      if (!isFound(next)) for (const more of [next, ...(await search(next))]) found.set(identity(more), more);
  }
  return [...found.values()];
}

export const definition = (request: Positional): Promise<Location[]> =>
  locate(request, request.forward<Location | Location[]>());

/** What the source declares for the name at a position, if it is declared in a file that lowering changes. */
export async function declarationsOf(request: Positional, position: Position): Promise<Declaration[]> {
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
async function locate(request: Positional, answer: Promise<Location | Location[] | null>): Promise<Location[]> {
  const targets = listed(await answer);
  const declared = await Promise.all(targets.map((target) => ownDeclarations(request, target)));
  const best = targets.flatMap((target, index) => (declared[index]!.length > 0 ? declared[index]! : target));
  return distinct(request.translator.toEditor(best, { keepsGenerated: true }));
}

export async function references(request: Request<ReferenceParams>): Promise<Location[]> {
  const search = async (from: TextDocumentPositionParams) =>
    listed(
      await request.ask<Location[]>("textDocument/references", { ...from, context: { includeDeclaration: true } }),
    );
  const { translator, params } = request;
  const { textDocument, position } = translator.toServer(params);
  const isLinking = [...translator.documents.values()].some(({ standIns }) => standIns.members.length > 0);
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

export async function highlights(request: Positional): Promise<DocumentHighlight[]> {
  const { document } = request.translator;
  const found = (await request.forward<DocumentHighlight[]>()) ?? [];
  return found.flatMap((each) => document?.exactRanges(each.range).map((range) => ({ ...each, range })) ?? each);
}
