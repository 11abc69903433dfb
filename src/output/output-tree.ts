import fs from "node:fs";
import { attempt, shown, UsageError } from "../system/errors.ts";
import { BACKUP_NAME, formatManifest, type Manifest, MANIFEST_NAME, readManifest } from "./manifest.ts";
import { below, isPython, listFolder, parentName } from "../system/paths.ts";
import { type Content, readContent, sameContent } from "../system/read.ts";
import type { Change } from "./result.ts";
import { isSourceMapFor } from "./source-map.ts";
import { Staging } from "./staging.ts";

/** One run's work on the output folder: `put` the files, `commit`, and always `close`. */
export class OutputTree {
  private readonly manifest: Manifest;
  /** Absent when the run only verifies. */
  private readonly staging: Staging | undefined;
  private readonly listings = new Map<string, Map<string, fs.Dirent>>();
  /** The files that earlier runs are known to have written. */
  private readonly proven: Set<string>;
  private readonly owned: Set<string>;
  /** Files that are already right, but may be the user's own, which a later run must not remove. */
  private readonly equal: string[] = [];
  /** Staged files, or the topmost new folders that hold them. */
  private readonly moves = new Set<string>();
  private readonly changes: Change[] = [];

  constructor(
    private readonly folder: string,
    private readonly options: { force: boolean; verify: boolean },
    /** The way from a file in the output to its source, as its map gives it. */
    private readonly wayToSource: (name: string) => string,
  ) {
    this.staging = options.verify ? undefined : new Staging(folder);
    try {
      this.manifest = readManifest(folder, options.force);
    } catch (error) {
      this.close();
      throw error;
    }
    this.proven = new Set(this.manifest.files);
    this.owned = new Set(this.manifest.files);
  }

  has(name: string): boolean {
    return this.entryAt(name) !== undefined;
  }

  put(name: string, content: Content): void {
    this.staging?.showSignOfLife();
    const file = below(this.folder, name);
    if (!this.manifest.isComplete) this.proveByMap(name);
    const entry = this.entryAt(name);
    const present = entry?.isFile() ? readContent(file) : undefined;
    if (present && sameContent(present, content)) {
      if (this.mayReplace(name)) this.owned.add(name);
      else this.equal.push(name);
      return;
    }
    this.changes.push({ file, kind: entry ? "outdated" : "missing" });
    if (!this.staging) return;
    let move = name;
    while (!this.isFolder(parentName(move))) move = parentName(move);
    if (!this.moves.has(move)) this.refuseUnlessReplaceable(move);
    this.moves.add(move);
    this.staging.write(name, content);
    this.owned.add(name);
  }

  /** Moves the new files into place, and removes the files of earlier runs that are not wanted any more. */
  commit(isWanted: (name: string) => boolean): Change[] {
    const { files, isComplete, isBackedUp } = this.manifest;
    if (!isComplete && this.isEarlierOutput()) for (const name of this.equal) this.owned.add(name);
    const unwanted = [...this.owned].filter((name) => !isWanted(name));
    const obsolete = unwanted.filter((name) => this.entryAt(name)?.isDirectory() === false);
    for (const name of obsolete) this.changes.push({ file: below(this.folder, name), kind: "obsolete" });
    if (!this.staging) return [...this.changes, ...this.staleManifest()];
    // Recorded before they appear, so that the run after a kill knows the files as its own.
    if (this.owned.size > files.size || (!isBackedUp && this.isEarlierOutput())) this.record(this.staging);
    for (const name of obsolete) this.remove(name);
    for (const name of this.moves) {
      this.clearWayFor(name, this.staging);
      this.staging.publish(name);
    }
    for (const name of unwanted) this.owned.delete(name);
    if (unwanted.length > 0) this.record(this.staging);
    return this.changes;
  }

  /** What the user should know about the manifest, after `commit`. */
  notices(): string[] {
    const { state, isComplete } = this.manifest;
    if (state === "sound") return [];
    const fault = `the manifest in ${shown(this.folder)} ${this.staging ? "was" : "is"} ${state}`;
    if (!this.isEarlierOutput())
      return this.equal.length > 0
        ? [`${fault}; if the files there are protomerge's, pass --force to list them`]
        : this.noticeOfOtherCode();
    if (!this.staging) return [];
    return [`${fault}, and is rebuilt${isComplete ? "" : "; the output of deleted sources may remain"}`];
  }

  close(): void {
    this.staging?.close();
  }

  /** Found through listings of real folders only, so no name leads through a link or `..` out of the output. */
  private entryAt(name: string): fs.Dirent | undefined {
    return this.listing(parentName(name)).get(name);
  }

  private listing(folder: string): Map<string, fs.Dirent> {
    let listing = this.listings.get(folder);
    if (!listing) {
      const entries = this.isFolder(folder) ? listFolder(below(this.folder, folder)) : [];
      listing = new Map(entries.map((entry) => [folder ? `${folder}/${entry.name}` : entry.name, entry]));
      this.listings.set(folder, listing);
    }
    return listing;
  }

  private isFolder(name: string): boolean {
    return name === "" || (this.entryAt(name)?.isDirectory() ?? false);
  }

  /** A map that leads to the very source of a file shows that protomerge wrote both. */
  private proveByMap(name: string): void {
    const map = `${name}.map`;
    const data = this.entryAt(map)?.isFile() ? readContent(below(this.folder, map))?.data : undefined;
    if (typeof data !== "object" || !isSourceMapFor(this.wayToSource(name), data.toString())) return;
    for (const names of [this.proven, this.owned]) names.add(name).add(map);
  }

  /** Equal files alone do not show it: with IN and OUT swapped, they are the user's sources. */
  private isEarlierOutput(): boolean {
    return this.manifest.state !== "missing" || this.proven.size > 0;
  }

  /** After `protomerge src tests`, with `check` left out, the tests would import a copy that goes stale. */
  private noticeOfOtherCode(): string[] {
    const other = [...this.listing("").keys()].find((name) => isPython(name) && !this.owned.has(name));
    if (!other || !this.staging || this.owned.size === 0) return [];
    const remedy = `if you meant \`protomerge check\`, delete the files that ${MANIFEST_NAME} lists, and then .protomerge-manifest.*`;
    return [`wrote into ${shown(this.folder)}, which holds other code, such as ${other}; ${remedy}`];
  }

  private staleManifest(): Change[] {
    const { state } = this.manifest;
    const isNeedless = state === "missing" && this.changes.length + this.owned.size + this.equal.length === 0;
    if (state === "sound" || isNeedless) return [];
    return [{ file: below(this.folder, MANIFEST_NAME), kind: state === "missing" ? "missing" : "outdated" }];
  }

  private mayReplace(name: string): boolean {
    return this.options.force || this.proven.has(name);
  }

  private refuseUnlessReplaceable(name: string): void {
    const entry = this.entryAt(name);
    if (!entry) return;
    const file = shown(below(this.folder, name));
    if (entry.isDirectory()) {
      if (!this.holdsOnlyOwnFiles(name))
        throw new UsageError(`cannot write ${file}: a folder with other files is in the way; move it`);
    } else if (!this.mayReplace(name)) {
      const why = this.manifest.isComplete
        ? "which protomerge did not write"
        : `which may be yours: the manifest in ${shown(this.folder)} is ${this.manifest.state}`;
      throw new UsageError(`refusing to overwrite ${file}, ${why}; check the order of IN and OUT, or pass --force`);
    }
  }

  private holdsOnlyOwnFiles(folder: string): boolean {
    return [...this.listing(folder)].every(([name, entry]) =>
      entry.isDirectory() ? this.holdsOnlyOwnFiles(name) : this.proven.has(name),
    );
  }

  /** A rename replaces a file or a link with a file, but not with a folder, and never a folder with a file. */
  private clearWayFor(name: string, staging: Staging): void {
    const entry = this.entryAt(name);
    if (!entry || (!entry.isDirectory() && fs.statSync(below(staging.folder, name)).isFile())) return;
    const file = below(this.folder, name);
    attempt("replace", file, () => fs.rmSync(file, { recursive: true, force: true }));
  }

  private remove(name: string): void {
    const file = below(this.folder, name);
    attempt("remove", file, () => fs.unlinkSync(file));
    const isAwaited = (folder: string) => [...this.moves].some((move) => move.startsWith(`${folder}/`));
    for (let folder = parentName(name); folder !== ""; folder = parentName(folder)) {
      const place = below(this.folder, folder);
      if (listFolder(place).length > 0 || isAwaited(folder)) return;
      attempt("remove", place, () => fs.rmdirSync(place));
    }
  }

  private record(staging: Staging): void {
    const data = Buffer.from(formatManifest(this.owned));
    for (const name of [MANIFEST_NAME, BACKUP_NAME]) {
      staging.write(name, { data, mode: 0o666 });
      staging.publish(name);
    }
  }
}
