import fs from "node:fs";
import path from "node:path";
import { attempt, errorCode } from "./errors.ts";
import { FolderWriter } from "./folder-writer.ts";
import { below, listFolder, readTextIfPresent, statOf } from "./paths.ts";
import { pause } from "./pause.ts";
import type { Content } from "./read.ts";

const STAGING_NAME = /^\.protomerge-(\d+)\.tmp$/;
/** A process number can be reused, so a folder that shows no sign of life for this long is abandoned too. */
const ABANDONED_AFTER_MS = 60_000;

export const isStagingName = (name: string): boolean => STAGING_NAME.test(name);

function isRunning(pid: number): boolean {
  try {
    process.kill(pid, 0);
    // A killed process stays listed until its parent collects it, which in a container may be never.
    return !/\) Z /.test(readTextIfPresent(`/proc/${pid}/stat`) ?? "");
  } catch (error) {
    return errorCode(error) === "EPERM";
  }
}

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
  private readonly writer: FolderWriter;
  private lastSignOfLife = Date.now();

  constructor(private readonly output: string) {
    this.folder = path.join(output, `.protomerge-${process.pid}.tmp`);
    this.writer = new FolderWriter(this.folder);
    attempt("write to", output, () => {
      fs.mkdirSync(output, { recursive: true });
      if (fs.existsSync(this.folder)) removeTree(this.folder);
      for (fs.mkdirSync(this.folder); isAnotherRunAtWork(output); fs.mkdirSync(this.folder)) {
        fs.rmdirSync(this.folder);
        pause(10 + Math.random() * 50);
      }
    });
  }

  write(name: string, content: Content): void {
    attempt("write", below(this.output, name), () => this.writer.write(name, content));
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
}
