import fs from "node:fs";
import { attempt, shown, UsageError } from "./errors.ts";
import { formatManifest, type Manifest, MANIFEST_NAME, readManifest } from "./manifest.ts";
import { below, isPython, listFolder, parentName } from "./paths.ts";
import { type Content, readContent, sameContent } from "./read.ts";
import type { Change } from "./result.ts";
import { Staging } from "./staging.ts";

/** One run's work on the output folder: `put` the files, `commit`, and always `close`. */
export class OutputTree {
  readonly manifest: Manifest;
  /** Absent when the run only verifies. */
  private readonly staging: Staging | undefined;
  private readonly listings = new Map<string, Map<string, fs.Dirent>>();
  private readonly owned: Set<string>;
  /** Staged files, or the topmost new folders that hold them. */
  private readonly moves = new Set<string>();
  private readonly changes: Change[] = [];

  constructor(
    private readonly folder: string,
    private readonly options: { force: boolean; verify: boolean },
  ) {
    this.staging = options.verify ? undefined : new Staging(folder);
    try {
      this.manifest = readManifest(folder, options.force);
    } catch (error) {
      this.close();
      throw error;
    }
    this.owned = new Set(this.manifest.files);
  }

  put(name: string, content: Content): void {
    this.staging?.showSignOfLife();
    const file = below(this.folder, name);
    // With the record lost, a map beside one of protomerge's files is taken as its own too.
    if (this.manifest.state === "damaged" && isPython(name) && this.entryAt(`${name}.map`))
      this.owned.add(`${name}.map`);
    const entry = this.entryAt(name);
    const present = entry?.isFile() ? readContent(file) : undefined;
    if (present && sameContent(present, content)) {
      // An equal file may still be the user's own, which a later run must not remove.
      if (this.mayReplace(name)) this.owned.add(name);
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
    const unwanted = [...this.owned].filter((name) => !isWanted(name));
    const obsolete = unwanted.filter((name) => this.entryAt(name)?.isDirectory() === false);
    for (const name of obsolete) this.changes.push({ file: below(this.folder, name), kind: "obsolete" });
    if (!this.staging) return this.changes;
    // Recorded before they appear, so that the run after a kill knows the files as its own.
    if (this.owned.size > this.manifest.files.size || this.manifest.state === "damaged") this.record(this.staging);
    for (const name of obsolete) this.remove(name);
    for (const name of this.moves) {
      this.clearWayFor(name, this.staging);
      this.staging.publish(name);
    }
    for (const name of unwanted) this.owned.delete(name);
    if (unwanted.length > 0) this.record(this.staging);
    return this.changes;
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

  /** Even a damaged manifest shows that the folder is protomerge's output. */
  private mayReplace(name: string): boolean {
    return this.options.force || this.manifest.state === "damaged" || this.manifest.files.has(name);
  }

  private refuseUnlessReplaceable(name: string): void {
    const entry = this.entryAt(name);
    if (!entry) return;
    const file = shown(below(this.folder, name));
    if (entry.isDirectory()) {
      if (!this.holdsOnlyOwnFiles(name))
        throw new UsageError(`cannot write ${file}: a folder with other files is in the way; move it`);
    } else if (!this.mayReplace(name)) {
      throw new UsageError(
        `refusing to overwrite ${file}, which protomerge did not write; check the order of IN and OUT, or pass --force`,
      );
    }
  }

  private holdsOnlyOwnFiles(folder: string): boolean {
    return [...this.listing(folder)].every(([name, entry]) =>
      entry.isDirectory() ? this.holdsOnlyOwnFiles(name) : this.manifest.files.has(name),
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
    staging.write(MANIFEST_NAME, { data: Buffer.from(formatManifest(this.owned)), mode: 0o666 });
    staging.publish(MANIFEST_NAME);
  }
}
