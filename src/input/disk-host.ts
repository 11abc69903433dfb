import type fs from "node:fs";
import type { EntryKind, Host } from "../resolve/host.ts";
import { below, listFolder, statOf } from "../system/paths.ts";
import { readContent } from "../system/read.ts";
import { readNotebook } from "./lines.ts";
import { isNotebook } from "./notebook.ts";
import { SourceFile } from "./source-file.ts";
import { savedOutline } from "./typeshed.ts";

export function kindOf(entry: fs.Dirent | fs.Stats | undefined): EntryKind | undefined {
  return entry?.isFile() ? "file" : entry?.isDirectory() ? "folder" : undefined;
}

/** The engine's view of the disk. Each folder is listed once, and each file is read once in a run. */
export class DiskHost implements Host {
  /** What the engine has read ahead, kept for the file's own turn. */
  private readonly held = new Map<string, SourceFile>();
  private readonly listings = new Map<string, ReadonlyMap<string, EntryKind>>();

  readText(file: string): string | SourceFile | undefined {
    return this.hold(file);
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
    const source = this.hold(file);
    const result = source && work(source);
    this.held.delete(file);
    return result;
  }

  /** Called between runs, when files may have changed. */
  releaseFiles(): void {
    this.held.clear();
  }

  /** Reads a file, unless it is held already. A notebook is read as the module that its cells make. */
  hold(file: string): SourceFile | undefined {
    const content = this.held.has(file) ? undefined : readContent(file);
    if (content && isNotebook(file)) content.data = Buffer.from(readNotebook(file).python);
    if (content) this.held.set(file, new SourceFile(content, savedOutline(file, content.data.length)));
    return this.held.get(file);
  }
}
