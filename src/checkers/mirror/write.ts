import { createHash } from "node:crypto";
import fs from "node:fs";
import path from "node:path";
import { contains, isFolder, listFolder, realPath, statOf } from "../../system/paths.ts";

export interface Link {
  target: string;
}
export type Folder = Map<string, Entry>;
export type Entry = Folder | Link | Buffer;

/** What may be linked to. Windows lets anyone make a junction to a folder, but few users a link to a file. */
export type AllowedLinks = "all" | "folders" | "none";

/** In a folder that is copied for want of links, the files that a checker or an environment may need. */
const NEEDED_FILE = /^\.?[^.]*$|\.(?:py[iwd]?|ipynb|typed|pth|toml|ini|cfg|json|txt|exe|dll|so|\d+)$/i;
const UNNEEDED_FOLDER = /^(?:\.git|node_modules|__pycache__|\.\w+_cache|\.[tn]ox)$/;

/** Finds out by making a link in the folder. */
export function linksAllowedIn(folder: string): AllowedLinks {
  const trial = fs.mkdtempSync(path.join(folder, "trial-"));
  const [target, link] = [path.join(trial, "target"), path.join(trial, "link")];
  fs.mkdirSync(target);
  try {
    fs.symlinkSync(target, link, "junction");
    return !isFolder(link) ? "none" : process.platform === "win32" ? "folders" : "all";
  } catch {
    return "none";
  } finally {
    fs.rmSync(trial, { recursive: true, force: true });
  }
}

/** Makes a folder hold exactly these entries. It touches only what differs, and never writes through a link. */
export function writeFolder(folder: string, wanted: Folder, links: AllowedLinks): void {
  const entries = links === "none" ? withoutFolderLinks(wanted, folder) : wanted;
  const present = new Set<string>();
  for (const found of fs.readdirSync(folder, { withFileTypes: true })) {
    const place = path.join(folder, found.name);
    if (isCurrent(place, found, entries.get(found.name), links)) present.add(found.name);
    else fs.rmSync(place, { recursive: true, force: true });
  }
  for (const [name, entry] of entries) {
    const place = path.join(folder, name);
    if (!present.has(name)) create(place, entry, links);
    if (entry instanceof Map) writeFolder(place, entry, links);
  }
}

/** Puts the contents of each linked folder in place of the link, one level deep. */
function withoutFolderLinks(entries: Folder, destination: string): Folder {
  const result: Folder = new Map();
  for (const [name, entry] of entries) {
    if (!("target" in entry) || statOf(entry.target)?.isFile()) result.set(name, entry);
    else if (isFolder(entry.target) && !UNNEEDED_FOLDER.test(name) && !leadsInCircle(entry.target, destination))
      result.set(name, neededContentsOf(entry.target));
  }
  return result;
}

/** Whether a folder is a link to one above it, or is where its own copy is being written. */
const leadsInCircle = (folder: string, destination: string): boolean =>
  contains(realPath(folder), realPath(path.dirname(folder))) || contains(folder, destination);

function neededContentsOf(folder: string): Folder {
  const needed = listFolder(folder).filter((entry) => !entry.isFile() || NEEDED_FILE.test(entry.name));
  return new Map(needed.map(({ name }) => [name, { target: path.join(folder, name) }]));
}

function isCurrent(place: string, found: fs.Dirent, wanted: Entry | undefined, links: AllowedLinks): boolean {
  if (wanted === undefined) return false;
  if (wanted instanceof Map) return found.isDirectory();
  if ("target" in wanted)
    return found.isSymbolicLink()
      ? path.resolve(fs.readlinkSync(place)) === wanted.target
      : links !== "all" && isCopyOf(wanted.target, place);
  if (!found.isFile()) return false;
  const { size, mtimeMs } = fs.statSync(place);
  return size === wanted.length && mtimeMs === timeStamp(wanted) * 1000;
}

function isCopyOf(original: string, place: string): boolean {
  const [source, copy] = [statOf(original), statOf(place)];
  return Boolean(
    source?.isFile() && copy?.isFile() && source.size === copy.size && Math.abs(source.mtimeMs - copy.mtimeMs) < 0.01,
  );
}

function create(place: string, entry: Entry, links: AllowedLinks): void {
  if (entry instanceof Map) fs.mkdirSync(place, { recursive: true });
  else if ("target" in entry) linkOrCopy(place, entry.target, links);
  else {
    const seconds = timeStamp(entry);
    fs.writeFileSync(place, entry);
    fs.utimesSync(place, seconds, seconds);
  }
}

function linkOrCopy(place: string, target: string, links: AllowedLinks): void {
  const stats = links === "all" ? undefined : statOf(target);
  if (!stats?.isFile()) return fs.symlinkSync(target, place, "junction");
  fs.copyFileSync(target, place);
  fs.utimesSync(place, stats.atimeMs / 1000, stats.mtimeMs / 1000);
}

/**
 * The time stamp for a copy, made from its content.
 * mypy trusts its cache while a file's size and time, in whole seconds, stay the same, and so misses a quick edit.
 */
function timeStamp(content: Buffer): number {
  const year1980 = 315_532_800;
  return year1980 + (createHash("sha256").update(content).digest().readUInt32BE() >>> 2);
}
