// A generated class may declare an operand's member again. The server then sees two unrelated members, and these
// functions lead from either to the other.
import type { Location } from "vscode-languageserver-protocol";
import { contains, type Span } from "../../syntax/statement.ts";
import type { PositionRequest } from "./editor-request.ts";
import { identity, listed, startOf } from "./locations.ts";

/** For a member of a generated class, its declarations in the operands. */
export async function ownDeclarations(request: PositionRequest, { uri, range }: Location): Promise<Location[]> {
  const document = request.translator.lowered(uri);
  const member = document?.counterparts.members.find(({ declaration }) =>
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
function copiesOf({ translator }: PositionRequest, { uri, range }: Location): Location[] {
  const document = translator.lowered(uri);
  if (!document) return [];
  const span = document.lowered.spanOf(range);
  return document.counterparts.members
    .filter(({ candidates }) => candidates.flat().some((use) => contains(use, span)))
    .map(({ declaration }) => ({ uri, range: document.lowered.rangeOf(declaration) }));
}

/** Searches again from each declaration that is linked to a place found, until there is no new one. */
export async function withLinked(
  request: PositionRequest,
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
