import fs from "node:fs";
import { ifPresent } from "./errors.ts";
import { statOf } from "./paths.ts";

/** Larger files are never held in memory: they are compared and copied piece by piece. */
export const MAX_SOURCE_BYTES = 64 * 1024 * 1024;

const RUN_BIT = 0o100;

export interface Content {
  /** The bytes, or the path of a file that is not held. */
  data: Buffer | string;
  /** Permission bits; with a path, also the set-id bits that a copy would take along. */
  mode: number;
}

function withFile<T>(file: string, work: (descriptor: number) => T): T {
  const descriptor = fs.openSync(file, "r");
  try {
    return work(descriptor);
  } finally {
    fs.closeSync(descriptor);
  }
}

function readUpTo(descriptor: number, size: number): Buffer {
  const bytes = Buffer.allocUnsafe(size);
  let length = 0;
  while (length < size) {
    const count = fs.readSync(descriptor, bytes, length, size - length, null);
    if (count === 0) return bytes.subarray(0, length);
    length += count;
  }
  return bytes;
}

/** Undefined when there is no such file. */
export function readContent(file: string): Content | undefined {
  return ifPresent("read", file, () =>
    withFile(file, (descriptor) => {
      const stats = fs.fstatSync(descriptor);
      if (!stats.isFile()) return undefined;
      if (stats.size > MAX_SOURCE_BYTES) return { data: file, mode: stats.mode & 0o7777 };
      return { data: readUpTo(descriptor, stats.size), mode: stats.mode & 0o777 };
    }),
  );
}

/** For a file that is only to be copied. Undefined when there is no such file. */
export function unreadContent(file: string): Content | undefined {
  const stats = statOf(file);
  return stats?.isFile() ? { data: file, mode: stats.mode & 0o7777 } : undefined;
}

/** Undefined when there is no such file, or it is too large to hold. */
export function readBytes(file: string): Buffer | undefined {
  const data = readContent(file)?.data;
  return typeof data === "object" ? data : undefined;
}

/** The first bytes of a file. Empty when it cannot be read, which is reported if the whole file is ever needed. */
export function readStart(file: string, size: number): Buffer {
  try {
    return fs.statSync(file).isFile() ? withFile(file, (descriptor) => readUpTo(descriptor, size)) : Buffer.alloc(0);
  } catch {
    return Buffer.alloc(0);
  }
}

export function* piecesOf(file: string): Generator<Buffer, undefined> {
  const descriptor = fs.openSync(file, "r");
  try {
    for (let piece; (piece = readUpTo(descriptor, 1024 * 1024)).length > 0;) yield piece;
  } finally {
    fs.closeSync(descriptor);
  }
}

function sameLargeFiles(one: string, other: string): boolean {
  const others = piecesOf(other);
  try {
    for (const piece of piecesOf(one)) if (!others.next().value?.equals(piece)) return false;
    return others.next().done === true;
  } finally {
    others.return(undefined);
  }
}

export function sameContent(one: Content, other: Content): boolean {
  if ((one.mode ^ other.mode) & RUN_BIT) return false;
  const [a, b] = [one.data, other.data];
  if (typeof a === "string" && typeof b === "string") return sameLargeFiles(a, b);
  const bytesOf = (data: Buffer | string) => (typeof data === "string" ? fs.readFileSync(data) : data);
  return bytesOf(a).equals(bytesOf(b));
}
