import fs from "node:fs";
import path from "node:path";
import { isNotebook } from "../../input/notebook.ts";
import { holdsPython } from "../../input/python-files.ts";
import { isManifestName } from "../../output/manifest.ts";
import { listFolder, statOf } from "../../system/paths.ts";
import { readBytes } from "../../system/read.ts";
import { FOLDER_MARKS, isBuildCopy, isSkippedName } from "../../project/walk.ts";
import { mirroredPath, originalPath, stepsTo, withOriginalPaths } from "./places.ts";
import { linksAllowedIn, writeFolder, type Entry, type Folder } from "./write.ts";

/** Folders that get no link, which would lead in a circle or let the checker write among the user's files. */
const LEFT_OUT = new Set([".protomerge_cache", "__pycache__"]);

/** True for a file that a checker may check. */
export const isChecked = (file: string): boolean => holdsPython(file) || isNotebook(file);

/**
 * A sparse copy of the file system, in which `/a/b` is `BASE/a/b`. Relative paths and per-path settings therefore mean
 * there what they mean in the user's tree. What the checker checks is copied, and what it may consult is linked.
 */
export class Mirror {
  private readonly top: Folder = new Map();
  private readonly copied = new Set<string>();

  constructor(readonly base: string) {}

  pathOf(original: string): string {
    return mirroredPath(this.base, original, path);
  }

  /** The user's path for a path in the mirror, or undefined for one outside it. */
  originalOf(mirrored: string): string | undefined {
    return originalPath(this.base, mirrored, path);
  }

  withOriginalPaths(text: string): string {
    return withOriginalPaths(this.base, text, path);
  }

  makeFolder(folder: string): void {
    this.reach(folder);
  }

  /** Links all that a folder holds. Open outer folders first, so that those between them are complete. */
  open(folder: string): Folder {
    return linkContents(folder, this.reach(folder));
  }

  put(file: string, entry: Entry): void {
    this.reach(path.dirname(file)).set(path.basename(file), entry);
  }

  /** Copies a file, or the Python files below a folder: checkers differ in whether they follow links. */
  copy(place: string): void {
    if (statOf(place)?.isDirectory()) this.copyFolder(place, listFolder(place));
    else this.copyFile(place);
  }

  write(): void {
    fs.mkdirSync(this.base, { recursive: true });
    writeFolder(this.base, this.top, linksAllowedIn(this.base));
  }

  private copyFile(file: string): void {
    const data = readBytes(file);
    if (data) this.put(file, data);
  }

  private copyFolder(folder: string, entries: readonly fs.Dirent[]): void {
    if (this.copied.has(folder) || entries.some(({ name }) => FOLDER_MARKS.includes(name))) return;
    this.copied.add(folder);
    for (const entry of entries) {
      const place = path.join(folder, entry.name);
      if (entry.isFile() && isChecked(place)) this.copyFile(place);
      if (!entry.isDirectory() || isSkippedName(entry.name)) continue;
      const inner = listFolder(place);
      // Earlier output would declare every module a second time.
      if (inner.some(({ name }) => isManifestName(name)) || isBuildCopy(place)) this.put(place, new Map());
      else this.copyFolder(place, inner);
    }
  }

  /** Makes real folders of the way to a path. Where a link stood, its contents stay in sight. */
  private reach(target: string): Folder {
    let folder = this.top;
    for (const name of stepsTo(target, path)) {
      const entry = folder.get(name);
      const inner = entry instanceof Map ? entry : new Map<string, Entry>();
      if (entry && "target" in entry) linkContents(entry.target, inner);
      folder.set(name, inner);
      folder = inner;
    }
    return folder;
  }
}

function linkContents(original: string, folder: Folder): Folder {
  for (const { name } of listFolder(original)) {
    if (folder.has(name)) continue;
    // Checkers look for `.git` to learn where a repository starts, and never inside it.
    if (name === ".git") folder.set(name, new Map());
    else if (!LEFT_OUT.has(name)) folder.set(name, { target: path.join(original, name) });
  }
  return folder;
}
