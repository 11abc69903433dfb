import path from "node:path";
import type { EntryKind } from "../resolve/host.ts";
import { DiskHost } from "./disk-host.ts";

/** The disk, with one more folder that exists only in memory and holds one module. */
export class TextHost extends DiskHost {
  readonly root = path.resolve("/<memory>");
  readonly file: string;

  constructor(
    private readonly name: string,
    text: string,
  ) {
    super();
    this.file = path.join(this.root, name);
    this.provide(this.file, text);
  }

  override entries(folder: string): ReadonlyMap<string, EntryKind> {
    return folder === this.root ? new Map([[this.name, "file"]]) : super.entries(folder);
  }
}
