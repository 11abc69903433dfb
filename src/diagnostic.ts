import type { Severity } from "./rules.ts";

/** A range in a source file. Lines and columns start at 1, columns count code points, and the end is exclusive. */
export interface Location {
  file: string;
  line: number;
  column: number;
  endLine: number;
  endColumn: number;
}

export interface RelatedLocation extends Location {
  message: string;
}

export interface Diagnostic extends Location {
  severity: Severity | "note";
  /** One of protomerge's rules, or the checker's own code. */
  rule: string;
  message: string;
  /** `protomerge`, or the checker's name. */
  origin: string;
  related: RelatedLocation[];
  /** The remedy. */
  help?: string;
  /** Edits to the file that apply the remedy. */
  fix?: { title: string; edits: (Omit<Location, "file"> & { text: string })[] };
}

export const isInternalError = ({ origin, rule }: Diagnostic): boolean =>
  origin === "protomerge" && rule === "internal-error";
