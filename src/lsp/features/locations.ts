import type { Location, TextDocumentPositionParams } from "vscode-languageserver-protocol";
import { fileOf } from "../documents/uris.ts";

/** A server may answer with one location, several or none. */
export const listed = (found: Location | Location[] | null): Location[] => [found ?? []].flat();

export const startOf = ({ uri, range }: Location): TextDocumentPositionParams => ({
  textDocument: { uri },
  position: range.start,
});

/** Equal for locations that start at one place. */
export const identity = ({ uri, range }: Location): string =>
  `${fileOf(uri)}:${range.start.line}:${range.start.character}`;
