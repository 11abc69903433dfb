// What the cache holds of one run of the engine. All but the bytes is stored as JSON.
import type { Diagnostic } from "../diagnostic.ts";
import type { Edit } from "../engine.ts";
import type { EntryKind } from "../resolve/host.ts";

/** A file that the run read, and what it asked of the text. */
export interface Input {
  bytes: Buffer;
  /** The starts and ends of the stretches that were looked at, in turn. */
  bounds: number[];
  /** Where the headers start whose statements were listed. */
  blocks: number[];
  /** For the start of a function, the names that were looked up in its scope. */
  names: [start: number, names: string[]][];
  /** What the whole text was searched for, as indexes into the record's `searches`. */
  searches: number[];
}

/** A plain text, or a regular expression. With keys, only matches that have one in their first group count. */
export type Search = string | [source: string, flags: string, keys?: string[]];

export interface Result {
  diagnostics: Diagnostic[];
  /** Absent when the file stays as it is. */
  edits?: readonly Edit[];
}

export interface RunRecord {
  files: readonly string[];
  inputs: Record<string, Input>;
  /** The files that were only searched, and in vain, as most are. Any text that lacks the same is as good. */
  passedOver: Record<string, number[]>;
  searches: Search[];
  /** By folder, each name that was looked for, with what it was. */
  lookups: Record<string, [name: string, kind: EntryKind | null][]>;
  /** Absent when no import led to the environment. */
  sitePackages?: readonly string[];
  /** For each file that lowering may change; null if it was not lowered. */
  results: Record<string, Result | null>;
  /** The source maps that have been asked for, by file. */
  mappings: Record<string, Buffer>;
  /** By generated name, the user's spelling for each list of arguments that has been asked for. */
  spellings: Record<string, [args: readonly string[], spelling: string][]>;
}
