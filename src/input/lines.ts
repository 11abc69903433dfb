import { decode, splitLines } from "./encoding.ts";
import { isNotebook, Notebook } from "./notebook.ts";
import { readBytes } from "../system/read.ts";

export { splitLines };

function bytesIfReadable(file: string): Buffer | undefined {
  try {
    return readBytes(file);
  } catch {
    // A diagnostic is still worth reporting when its file cannot be read.
    return undefined;
  }
}

export const readNotebook = (file: string): Notebook => new Notebook(bytesIfReadable(file));

/** A file's lines as Python decodes them, or none if it cannot be read. A notebook gives one cell's, or its module's. */
export function readLines(file: string, cell?: number): string[] {
  if (cell !== undefined) return readNotebook(file).cells.find(({ number }) => number === cell)?.lines ?? [];
  if (isNotebook(file)) return splitLines(readNotebook(file).python);
  const bytes = bytesIfReadable(file);
  return bytes ? splitLines(decode(bytes).text) : [];
}

export function hasByteOrderMark(file: string): boolean {
  return bytesIfReadable(file)?.toString("hex", 0, 3) === "efbbbf";
}
