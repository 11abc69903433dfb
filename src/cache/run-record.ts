import type { SavedMemory } from "../incremental/memory.ts";

/** What the cache holds of one run of the engine. All but the bytes is stored as JSON. */
export interface RunRecord {
  files: readonly string[];
  memory: SavedMemory;
  /** The files that other modules have looked into, whose old interface an edit is compared with. */
  texts: Record<string, Buffer>;
  /** The digest of each other file that has been read. */
  digests: Record<string, string>;
  /** Absent when no import led to the environment. */
  sitePackages?: readonly string[];
  /** The source maps that have been asked for, by file. */
  mappings: Record<string, Buffer>;
}
