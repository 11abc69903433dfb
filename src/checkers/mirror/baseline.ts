// A baseline lists the findings that a checker keeps quiet about. The checker reads and writes a copy in the mirror.
import fs from "node:fs";
import path from "node:path";
import { attempt } from "../../system/errors.ts";
import { readBytes } from "../../system/read.ts";
import type { Mirror } from "./mirror.ts";

export class Baseline {
  private readonly before: Buffer | undefined;

  /** Reads the user's file, so call it before the mirror is written. */
  constructor(
    readonly file: string,
    private readonly mirror: Mirror,
  ) {
    this.before = readBytes(file);
  }

  /** Puts a copy in the mirror, not a link, so that a checker that is stopped halfway leaves the user's file whole. */
  stage(): void {
    this.mirror.makeFolder(path.dirname(this.file));
    if (this.before) this.mirror.put(this.file, this.before);
  }

  /** Gives the user's file what the checker wrote. False if it wrote nothing new. */
  save(): boolean {
    const after = readBytes(this.mirror.pathOf(this.file));
    if (!after || this.before?.equals(after)) return false;
    attempt("write", this.file, () => {
      fs.mkdirSync(path.dirname(this.file), { recursive: true });
      fs.writeFileSync(this.file, after);
    });
    return true;
  }
}
