import type { Severity } from "./rules.ts";

/** A range in a source file. Lines and columns start at 1, columns count code points, and the end is exclusive. */
export interface Location {
  file: string;
  /** In a notebook, the cell in which the lines count. All cells are numbered, from 1. */
  cell?: number;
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

/** A diagnostic after lines came or went in `file`. `moveLine` gives the new number of a line. */
export function movedDiagnostic(diagnostic: Diagnostic, file: string, moveLine: (line: number) => number): Diagnostic {
  const move = <T extends Omit<Location, "file">>(place: T): T => ({
    ...place,
    line: moveLine(place.line),
    endLine: moveLine(place.endLine),
  });
  const related = diagnostic.related.map((place) => (place.file === file ? move(place) : place));
  if (diagnostic.file !== file) return { ...diagnostic, related };
  const { fix } = diagnostic;
  return { ...move(diagnostic), related, ...(fix && { fix: { ...fix, edits: fix.edits.map(move) } }) };
}

export const isInternalError = ({ origin, rule }: Diagnostic): boolean =>
  origin === "protomerge" && rule === "internal-error";
