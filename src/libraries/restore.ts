// Writes an installed library's source again, from its description, into a folder of protomerge's own.
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { makeCacheFolder } from "../cache/folder.ts";
import { decode, encodeLike } from "../input/encoding.ts";
import { attempt, errorCode } from "../system/errors.ts";
import { below, isFolder, isPython, listFolder, readTextIfPresent, statOf } from "../system/paths.ts";
import { readBytes } from "../system/read.ts";
import { type Description, DESCRIPTION_NAME, parseDescription, sourceOf } from "./description.ts";
import type { InstalledLibrary } from "./installed.ts";

export interface RestoredLibrary extends InstalledLibrary {
  /** An import root that holds this library alone. */
  root: string;
  /** The package in it, and the Python files in that. */
  folder: string;
  files: string[];
  description: Description;
}

/** pyright warns of a stub unless one of these, or a module, lies beside it. It never reads them. */
const EXTENSION_MODULE = /\.(so|pyd)$/;

/** Undefined if the description is of no use, so that the library counts as it is installed. */
export function restore(library: InstalledLibrary, cache: string | undefined): RestoredLibrary | undefined {
  const { site, name } = library;
  const installed = below(site, name);
  const description = parseDescription(readTextIfPresent(below(installed, DESCRIPTION_NAME)) ?? "");
  if (!description) return undefined;
  const names = typedFilesIn(installed);
  const stamps = [DESCRIPTION_NAME, ...names].map((one) => [one, stampOf(below(installed, one))]);
  const [home, prefix] = [homeIn(cache), `${shortHash(installed)}-`];
  const root = path.join(home, prefix + shortHash(JSON.stringify(stamps)));
  if (!isFolder(root)) {
    const contents = restoredContents(installed, names, description);
    if (!contents) return undefined;
    attempt("write to", home, () => publish(root, name, contents));
    for (const { name: other } of listFolder(home))
      if (other.startsWith(prefix) && other !== path.basename(root)) remove(path.join(home, other));
  }
  const folder = below(root, name);
  return { ...library, root, folder, files: names.filter(isPython).map((one) => below(folder, one)), description };
}

/** The files below a folder that a checker may look at. */
function typedFilesIn(folder: string): string[] {
  const names = listFolder(folder).flatMap((entry) => {
    const { name } = entry;
    if (entry.isDirectory()) return typedFilesIn(below(folder, name)).map((inner) => `${name}/${inner}`);
    return isPython(name) || name === "py.typed" || EXTENSION_MODULE.test(name) ? [name] : [];
  });
  return names.sort();
}

function stampOf(file: string): unknown {
  const stats = statOf(file);
  return [stats?.size, stats?.mtimeMs, stats?.ino];
}

const shortHash = (text: string): string =>
  process.getBuiltinModule("node:crypto").createHash("sha256").update(text).digest("hex").slice(0, 12);

/** Undefined if a described module is gone or edited, since the modules of one package name each other's classes. */
function restoredContents(installed: string, names: readonly string[], { modules }: Description) {
  const read = (name: string) => (EXTENSION_MODULE.test(name) ? undefined : readBytes(below(installed, name)));
  const contents = new Map(names.map((name) => [name, read(name) ?? Buffer.alloc(0)]));
  for (const [name, module] of Object.entries(modules)) {
    const bytes = contents.get(name);
    if (!bytes) return undefined;
    const lowered = decode(bytes);
    const source = sourceOf(lowered.text, module);
    const restored = source === undefined ? undefined : encodeLike(source, lowered, bytes);
    if (!restored) return undefined;
    contents.set(name, restored);
  }
  return contents;
}

/** The folder appears whole or not at all, so that runs need not wait for each other. */
function publish(root: string, packageName: string, contents: ReadonlyMap<string, Buffer>): void {
  const draft = fs.mkdtempSync(path.join(path.dirname(root), "draft-"));
  try {
    for (const [name, bytes] of contents) {
      const file = below(draft, `${packageName}/${name}`);
      fs.mkdirSync(path.dirname(file), { recursive: true });
      // An editor may open it, but an edit there would not reach the library.
      fs.writeFileSync(file, bytes, { mode: 0o444 });
    }
    fs.renameSync(draft, root);
  } catch (error) {
    remove(draft);
    if (!isFolder(root)) throw error;
  }
}

const remove = (folder: string): void => fs.rmSync(folder, { recursive: true, force: true });

let temporary: string | undefined;

/** In the cache if that can be written to, and else in a folder that lasts as long as the process. */
function homeIn(cache: string | undefined): string {
  try {
    if (cache !== undefined) return makeCacheFolder(cache, "libraries");
  } catch (error) {
    if (errorCode(error) === undefined) throw error;
  }
  if (temporary === undefined) {
    const make = () => fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), "protomerge-")));
    temporary = attempt("write to", os.tmpdir(), make);
    process.once("exit", () => remove(temporary!));
  }
  return temporary;
}
