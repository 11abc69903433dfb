import type fs from "node:fs";
import type { EntryKind, Host } from "../resolve/host.ts";
import { decode } from "./encoding.ts";
import { below, listFolder, statOf } from "./paths.ts";
import { readContent } from "./read.ts";

export function kindOf(entry: fs.Dirent | fs.Stats | undefined): EntryKind | undefined {
  return entry?.isFile() ? "file" : entry?.isDirectory() ? "folder" : undefined;
}

/** The engine's view of the disk. Each folder is listed once. */
export class DiskHost implements Host {
  private readonly texts = new Map<string, string | undefined>();
  private readonly listings = new Map<string, ReadonlyMap<string, EntryKind>>();

  readText(file: string): string | undefined {
    if (!this.texts.has(file)) {
      const data = readContent(file)?.data;
      this.texts.set(file, typeof data === "object" ? decode(data).text : undefined);
    }
    return this.texts.get(file);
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

  /** Hands over text that the caller already has. */
  provide(file: string, text: string): void {
    this.texts.set(file, text);
  }

  forget(file: string): void {
    this.texts.delete(file);
  }
}
