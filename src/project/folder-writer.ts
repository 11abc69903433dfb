import fs from "node:fs";
import { below, parentName } from "./paths.ts";
import type { Content } from "./read.ts";

const OWNER_READ_WRITE = 0o600;

/** Writes files below a folder that exists. Throws what the file system throws. */
export class FolderWriter {
  private readonly made = new Set([""]);

  constructor(private readonly folder: string) {}

  write(name: string, { data, mode }: Content): void {
    const file = below(this.folder, name);
    this.makeFolder(parentName(name));
    if (typeof data === "string") fs.copyFileSync(data, file, fs.constants.COPYFILE_FICLONE);
    else fs.writeFileSync(file, data, { mode: mode | OWNER_READ_WRITE });
  }

  private makeFolder(name: string): void {
    if (this.made.has(name)) return;
    this.makeFolder(parentName(name));
    // Another thread may have made it.
    fs.mkdirSync(below(this.folder, name), { recursive: true });
    this.made.add(name);
  }
}
