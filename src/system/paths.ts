import fs from "node:fs";
import path from "node:path";
import { ifPresent } from "./errors.ts";

/** True for a name with one of Python's suffixes, in any case, since Windows runs and imports `Tool.PY`. */
export const isPython = (file: string): boolean => /\.py[iw]?$/i.test(file);

/** True when `inner` is `outer` or lies below it. Both are absolute and normalised. */
export function contains(outer: string, inner: string): boolean {
  return inner === outer || inner.startsWith(outer.endsWith(path.sep) ? outer : outer + path.sep);
}

export const overlaps = (one: string, other: string): boolean => contains(one, other) || contains(other, one);

/** The deepest folder that holds them all; the first, if they lie on different drives. */
export function commonFolder([first = "", ...rest]: readonly string[]): string {
  return ancestors(first).find((outer) => rest.every((folder) => contains(outer, folder))) ?? first;
}

/** Joins a folder and a name, a relative path with forward slashes. Much cheaper than `path.join`. */
export function below(folder: string, name: string): string {
  if (name === "") return folder;
  return path.sep === "/" && folder !== "/" ? `${folder}/${name}` : path.join(folder, name);
}

/** The way from a folder to a file, with forward slashes. */
export function nameFrom(folder: string, file: string): string {
  return path.relative(folder, file).split(path.sep).join("/");
}

export const parentName = (name: string): string => name.slice(0, Math.max(0, name.lastIndexOf("/")));

/** The folder itself, then each folder above it. */
export function ancestors(folder: string): string[] {
  const parent = path.dirname(folder);
  return parent === folder ? [folder] : [folder, ...ancestors(parent)];
}

/** What is at a path, with links followed. */
export function statOf(file: string): fs.Stats | undefined {
  return ifPresent("read", file, () => fs.statSync(file, { throwIfNoEntry: false }));
}

export const isFolder = (place: string): boolean => statOf(place)?.isDirectory() ?? false;

/** Resolves the links in a path whose last parts need not exist yet. */
export function realPath(file: string): string {
  const real = ifPresent("read", file, () => fs.realpathSync.native(file));
  const parent = path.dirname(file);
  return real ?? (parent === file ? file : path.join(realPath(parent), path.basename(file)));
}

/** A path in the case that its names have on disk, where the file system ignores case. Links are not resolved. */
export function withCaseOnDisk(file: string): string {
  const [parent, name] = [path.dirname(file), path.basename(file)];
  if (parent === file) return file.replace(/^[a-z]:/, (drive) => drive.toUpperCase());
  return path.join(withCaseOnDisk(parent), nameOnDisk(parent, name));
}

function nameOnDisk(folder: string, name: string): string {
  const inOtherCase = name === name.toLowerCase() ? name.toUpperCase() : name.toLowerCase();
  if (inOtherCase === name || ![name, inOtherCase].every((each) => fs.existsSync(path.join(folder, each)))) return name;
  try {
    const names = fs.readdirSync(folder);
    return names.includes(name) ? name : (names.find((each) => each.toLowerCase() === name.toLowerCase()) ?? name);
  } catch {
    // A folder may let us through without letting us list it.
    return name;
  }
}

export function listFolder(folder: string): fs.Dirent[] {
  return ifPresent("read", folder, () => fs.readdirSync(folder, { withFileTypes: true })) ?? [];
}

export function readTextIfPresent(file: string): string | undefined {
  return ifPresent("read", file, () => fs.readFileSync(file, "utf8"))?.replace(/^\uFEFF/, "");
}
