// Part of the public API, so it refers to no type of Node.js or of the engine.
import type { Diagnostic } from "../diagnostic.ts";

/** A way in which the output differed from what the input gives. Unless the run only verifies, it was put right. */
export interface Change {
  file: string;
  kind: "missing" | "outdated" | "obsolete";
}

export interface BuiltFile {
  source: string;
  output: string;
  /** Present when lowering changed the file. */
  lowered?: { code: string; mappings: string };
  diagnostics: Diagnostic[];
}

/** The state of the whole project after a run. Paths are absolute. */
export interface BuildResult {
  files: BuiltFile[];
  diagnostics: Diagnostic[];
  /** What this run did to the output; with `verify`, what a run would do. */
  changes: Change[];
  /** Remarks on the run that concern no line of Python, such as a skipped link. */
  notices: string[];
  counts: { files: number; lowered: number; written: number; removed: number; errors: number; warnings: number };
}
