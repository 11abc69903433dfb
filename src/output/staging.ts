import fs from "node:fs";
import path from "node:path";
import { attempt } from "../system/errors.ts";
import { below, listFolder, parentName, statOf } from "../system/paths.ts";
import { pause } from "../system/pause.ts";
import { isRunning } from "../system/processes.ts";
import type { Content } from "../system/read.ts";

const STAGING_NAME = /^\.protomerge-(\d+)\.tmp$/;
/** A process number can be reused, so a folder that shows no sign of life for this long is abandoned too. */
const ABANDONED_AFTER_MS = 60_000;
const OWNER_READ_WRITE = 0o600;

export const isStagingName = (name: string): boolean => STAGING_NAME.test(name);

const removeTree = (folder: string) => fs.rmSync(folder, { recursive: true, force: true });

/** Clears away what killed runs left, and tells whether a live one is at work. */
function isAnotherRunAtWork(output: string): boolean {
  let found = false;
  for (const { name } of listFolder(output)) {
    const pid = Number(STAGING_NAME.exec(name)?.[1] ?? process.pid);
    if (pid === process.pid) continue;
    const folder = path.join(output, name);
    if (isRunning(pid) && Date.now() - (statOf(folder)?.mtimeMs ?? Date.now()) < ABANDONED_AFTER_MS) found = true;
    else removeTree(folder);
  }
  return found;
}

/**
 * A folder inside the output where a run writes its files, to move them into place once all are whole.
 * It is also the lock: a run goes ahead only when it sees no staging folder but its own.
 */
export class Staging {
  readonly folder: string;
  private readonly made = new Set([""]);
  private allowedMode: number | undefined;
  private lastSignOfLife = Date.now();

  constructor(private readonly output: string) {
    this.folder = path.join(output, `.protomerge-${process.pid}.tmp`);
    attempt("write to", output, () => {
      fs.mkdirSync(output, { recursive: true });
      if (fs.existsSync(this.folder)) removeTree(this.folder);
      for (fs.mkdirSync(this.folder); isAnotherRunAtWork(output); fs.mkdirSync(this.folder)) {
        fs.rmdirSync(this.folder);
        pause(10 + Math.random() * 50);
      }
    });
  }

  write(name: string, { data, mode }: Content): void {
    const file = below(this.folder, name);
    attempt("write", below(this.output, name), () => {
      this.makeFolder(parentName(name));
      if (typeof data !== "string") return fs.writeFileSync(file, data, { mode: mode | OWNER_READ_WRITE });
      fs.copyFileSync(data, file, fs.constants.COPYFILE_EXCL | fs.constants.COPYFILE_FICLONE);
      // A copy ignores the umask, which the mode of a new folder shows.
      const wanted = (mode | OWNER_READ_WRITE) & (this.allowedMode ??= fs.statSync(this.folder).mode & 0o777);
      if (wanted !== mode) fs.chmodSync(file, wanted);
    });
  }

  /** Moves a staged file, or a whole staged folder, to its place in the output. */
  publish(name: string): void {
    const target = below(this.output, name);
    attempt("write", target, () => fs.renameSync(below(this.folder, name), target));
  }

  showSignOfLife(): void {
    if (Date.now() - this.lastSignOfLife < ABANDONED_AFTER_MS / 10) return;
    this.lastSignOfLife = Date.now();
    attempt("write to", this.output, () => fs.utimesSync(this.folder, new Date(), new Date()));
  }

  close(): void {
    try {
      fs.rmdirSync(this.folder);
    } catch {
      attempt("remove", this.folder, () => removeTree(this.folder));
    }
  }

  private makeFolder(name: string): void {
    if (this.made.has(name)) return;
    this.makeFolder(parentName(name));
    fs.mkdirSync(below(this.folder, name));
    this.made.add(name);
  }
}
