import path from "node:path";
import type { DiskHost } from "../../input/disk-host.ts";
import type { EntryKind, Host } from "../../resolve/host.ts";

/** The disk as it will be once the editor's text is saved. */
export class UnsavedHost implements Host {
  constructor(
    private readonly disk: DiskHost,
    private readonly unsavedText: (file: string) => string | undefined,
    /** The open files that are not on disk yet. */
    private readonly newFiles: readonly string[],
  ) {}

  readText(file: string): ReturnType<Host["readText"]> {
    return this.unsavedText(file) ?? this.disk.readText(file);
  }

  entries(folder: string): ReadonlyMap<string, EntryKind> {
    const added = this.newFiles.filter((file) => path.dirname(file) === folder);
    const entries = this.disk.entries(folder);
    return added.length === 0
      ? entries
      : new Map([...entries, ...added.map((file) => [path.basename(file), "file"] as const)]);
  }
}
