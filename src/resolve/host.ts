import type { FileText } from "../syntax/source.ts";

export type EntryKind = "file" | "folder";

/** The only way in which lowering reaches files. Paths are absolute. */
export interface Host {
  /** A Python file's text, without a byte-order mark and with its own line ends. */
  readText(file: string): string | FileText | undefined;
  /** What a folder holds, with links followed; empty if there is no such folder. */
  entries(folder: string): ReadonlyMap<string, EntryKind>;
}
