import path from "node:path";
import type { EntryKind } from "../resolve/host.ts";
import { DiskHost } from "./disk-host.ts";

/** The disk, with one more folder that exists only in memory and holds one module. */
export class TextHost extends DiskHost {
  readonly root = path.resolve("/<memory>");
  readonly file: string;

  constructor(
    private readonly name: string,
    private readonly text: string,
  ) {
    super();
    this.file = path.join(this.root, name);
  }

  override readText(file: string): ReturnType<DiskHost["readText"]> {
    return file === this.file ? this.text : super.readText(file);
  }

  override entries(folder: string): ReadonlyMap<string, EntryKind> {
    return folder === this.root ? new Map([[this.name, "file"]]) : super.entries(folder);
  }
}
