import type { ColumnUnit } from "../adapters/checker.ts";

/** The index into a line at which a checker's column lies. A column past the end gives the end. */
export function indexOfColumn(line: string, column: number, unit: ColumnUnit): number {
  if (unit === "utf-16") return Math.min(column, line.length);
  let [index, counted] = [0, 0];
  for (const character of line) {
    if (counted >= column) break;
    counted += unit === "utf-8" ? Buffer.byteLength(character) : 1;
    index += character.length;
  }
  return index;
}

/** The column that diagnostics give for an index into a line: in code points, from 1. */
export function columnOfIndex(line: string, index: number): number {
  return [...line.slice(0, index)].length + 1;
}
