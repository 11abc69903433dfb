export type EntryKind = "file" | "folder";

/** The only way in which lowering reaches files. Paths are absolute. */
export interface Host {
  /** A Python file's decoded text, without a byte-order mark and with its own line ends. */
  readText(file: string): string | undefined;
  /** What a folder holds, with links followed; empty if there is no such folder. */
  entries(folder: string): ReadonlyMap<string, EntryKind>;
}
