import type fs from "node:fs";
import type { EntryKind, Host } from "../resolve/host.ts";
import { decode, type Decoded } from "./encoding.ts";
import { below, listFolder, statOf } from "./paths.ts";
import { type Content, readContent } from "./read.ts";

export function kindOf(entry: fs.Dirent | fs.Stats | undefined): EntryKind | undefined {
  return entry?.isFile() ? "file" : entry?.isDirectory() ? "folder" : undefined;
}

/** How much of what the engine reads ahead is kept for the file's own turn. The rest is read again. */
const MAX_HELD_BYTES = 48 * 1024 * 1024;

export interface SourceFile {
  content: Content;
  /** Absent when the file is too large to hold. */
  decoded: Decoded | undefined;
}

function readSource(file: string): SourceFile | undefined {
  const content = readContent(file);
  return content && { content, decoded: typeof content.data === "string" ? undefined : decode(content.data) };
}

/** The engine's view of the disk. Each folder is listed once, and as a rule each file is read once. */
export class DiskHost implements Host {
  private readonly held = new Map<string, SourceFile>();
  private heldBytes = 0;
  private readonly listings = new Map<string, ReadonlyMap<string, EntryKind>>();

  readText(file: string): string | undefined {
    const source = this.held.get(file) ?? readSource(file);
    if (source && this.heldBytes < MAX_HELD_BYTES) this.hold(file, source);
    return source?.decoded?.text;
  }

  entries(folder: string): ReadonlyMap<string, EntryKind> {
    let listing = this.listings.get(folder);
    if (!listing) {
      const kinds = new Map<string, EntryKind>();
      for (const entry of listFolder(folder)) {
        const kind = kindOf(entry.isSymbolicLink() ? statOf(below(folder, entry.name)) : entry);
        if (kind) kinds.set(entry.name, kind);
      }
      this.listings.set(folder, (listing = kinds));
    }
    return listing;
  }

  /** Lends out a Python file, which the engine sees with the same text meanwhile. Undefined if it is gone. */
  withSource<T>(file: string, work: (source: SourceFile) => T): T | undefined {
    const source = this.held.get(file) ?? readSource(file);
    if (!source) return undefined;
    this.hold(file, source);
    const result = work(source);
    this.held.delete(file);
    this.heldBytes -= source.content.data.length;
    return result;
  }

  /** Called between runs, when files may have changed. */
  releaseFiles(): void {
    this.held.clear();
    this.heldBytes = 0;
  }

  private hold(file: string, source: SourceFile): void {
    if (!this.held.has(file)) this.heldBytes += source.content.data.length;
    this.held.set(file, source);
  }
}
