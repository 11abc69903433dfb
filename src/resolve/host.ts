import type { FileText } from "../syntax/source.ts";

export type EntryKind = "file" | "folder";

/** Asked name by name, so that the cache can tell which entries matter. */
export type Listing = Pick<ReadonlyMap<string, EntryKind>, "get">;

/** The only way in which lowering reaches files. Paths are absolute. */
export interface Host {
  /** A Python file's text, without a byte-order mark and with its own line ends. */
  readText(file: string): string | FileText | undefined;
  /** What a folder holds, with links followed; empty if there is no such folder. */
  entries(folder: string): Listing;
}
