// Converts between places in a notebook's cells and places in the module that the cells make.
import type { Diagnostic, Location } from "../../diagnostic.ts";
import { readLines, readNotebook } from "../../input/lines.ts";
import { cellOffsets, isNotebook } from "../../input/notebook.ts";
import type { Finding, LineAndColumn } from "../adapters/checker.ts";

/** A finding in the notebook `file`, moved to its place among the `lines` of the module that the checker saw. */
export function inModule(finding: Finding, file: string, lines: readonly string[]): Finding {
  const { cell, start, end } = finding;
  if (!cell) return { ...finding, start: undefined, end: undefined };
  const index =
    "amongCode" in cell
      ? cell.amongCode - 1
      : readNotebook(file).cells.findIndex(({ number }) => number === cell.amongAll);
  const offset = cellOffsets(lines)[index] ?? 0;
  const moved = (place?: LineAndColumn) => place && { ...place, line: place.line + offset };
  return { ...finding, start: moved(start), end: moved(end) };
}

function inCell<Place extends Location>(place: Place): Place {
  if (!isNotebook(place.file)) return place;
  const offsets = cellOffsets(readLines(place.file));
  const index = offsets.findLastIndex((offset) => offset < place.line);
  const [cell, offset = 0] = [readNotebook(place.file).cells[index]?.number, offsets[index]];
  return { ...place, cell, line: place.line - offset, endLine: place.endLine - offset };
}

/** A diagnostic whose places in notebooks name their cells. */
export const inCells = (diagnostic: Diagnostic): Diagnostic => ({
  ...inCell(diagnostic),
  related: diagnostic.related.map(inCell),
});
