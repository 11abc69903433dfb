import { decode } from "./encoding.ts";
import { readBytes } from "../system/read.ts";

export const splitLines = (text: string): string[] => text.split(/\r\n?|\n/);

function bytesIfReadable(file: string): Buffer | undefined {
  try {
    return readBytes(file);
  } catch {
    // A diagnostic is still worth reporting when its file cannot be read.
    return undefined;
  }
}

/** A file's lines as Python decodes them, or none if it cannot be read. */
export function readLines(file: string): string[] {
  const bytes = bytesIfReadable(file);
  return bytes ? splitLines(decode(bytes).text) : [];
}

export function hasByteOrderMark(file: string): boolean {
  return bytesIfReadable(file)?.toString("hex", 0, 3) === "efbbbf";
}
