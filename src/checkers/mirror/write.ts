import { createHash } from "node:crypto";
import fs from "node:fs";
import path from "node:path";
import { statOf } from "../../system/paths.ts";
import { isWindows, type Flavour } from "../../system/programs.ts";

export interface Link {
  target: string;
}
export type Folder = Map<string, Entry>;
export type Entry = Folder | Link | Buffer;

/** Makes a folder hold exactly these entries. It touches only what differs, and never writes through a link. */
export function writeFolder(folder: string, entries: Folder, flavour: Flavour): void {
  const present = new Set<string>();
  for (const found of fs.readdirSync(folder, { withFileTypes: true })) {
    const place = path.join(folder, found.name);
    if (isCurrent(place, found, entries.get(found.name), flavour)) present.add(found.name);
    else fs.rmSync(place, { recursive: true, force: true });
  }
  for (const [name, entry] of entries) {
    const place = path.join(folder, name);
    if (!present.has(name)) create(place, entry, flavour);
    if (entry instanceof Map) writeFolder(place, entry, flavour);
  }
}

function isCurrent(place: string, found: fs.Dirent, wanted: Entry | undefined, flavour: Flavour): boolean {
  if (wanted === undefined) return false;
  if (wanted instanceof Map) return found.isDirectory();
  if ("target" in wanted)
    return found.isSymbolicLink()
      ? path.resolve(fs.readlinkSync(place)) === wanted.target
      : isWindows(flavour) && isCopyOf(wanted.target, place);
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

function create(place: string, entry: Entry, flavour: Flavour): void {
  if (entry instanceof Map) fs.mkdirSync(place, { recursive: true });
  else if ("target" in entry) link(place, entry.target, flavour);
  else {
    const seconds = timeStamp(entry);
    fs.writeFileSync(place, entry);
    fs.utimesSync(place, seconds, seconds);
  }
}

/** Windows lets anyone make a junction, which leads to a folder, but only privileged users a link to a file. */
function link(place: string, target: string, flavour: Flavour): void {
  const stats = isWindows(flavour) ? statOf(target) : undefined;
  if (!stats?.isFile()) return fs.symlinkSync(target, place, "junction");
  fs.copyFileSync(target, place);
  fs.utimesSync(place, stats.atimeMs / 1000, stats.mtimeMs / 1000);
}

/**
 * mypy trusts its cache while a file's size and time, in whole seconds, stay the same, and so misses a quick edit.
 * A time made from the content changes exactly when the content does.
 */
function timeStamp(content: Buffer): number {
  const year1980 = 315_532_800;
  return year1980 + (createHash("sha256").update(content).digest().readUInt32BE() >>> 2);
}
