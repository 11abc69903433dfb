// Follows imports from file to file by their text alone. Finding too much only costs time, so strings are not skipped.
import path from "node:path";
import { below } from "../../system/paths.ts";
import type { Host } from "../../resolve/host.ts";

/** It starts with the keyword and looks back from there, which is several times faster than trying every line. */
const IMPORT =
  /import\b(?<=(?:^|[:;])[ \t]*(?:from[ \t]*([\w.\x80-\uffff]+)[ \t\\\r\n]*)?\bimport)[ \t]*(?:\(((?:#.*|[^#)])*)|((?:\\\r?\n|[^;\r\n])*))/gm;

const namesIn = (list: string): string[] =>
  list
    .replace(/#.*/g, "")
    .split(",")
    .flatMap((item) => /[\w.\x80-\uffff]+/.exec(item)?.[0] ?? []);

/** The dotted names that a text may import. `from a import b` gives `a.b`, and leading dots are kept. */
export function importedNames(text: string): Set<string> {
  const names = new Set<string>();
  for (const [, from, bracketed, listed] of text.matchAll(IMPORT)) {
    const members = namesIn(bracketed ?? listed ?? "");
    const prefix = from === undefined || from.endsWith(".") ? (from ?? "") : `${from}.`;
    for (const name of members.length > 0 ? members : [""]) names.add(prefix + name);
  }
  return names;
}

/**
 * The files of the module, or the folder of the outermost regular package, that a dotted name leads to from a folder.
 * A folder without `__init__.py` may be anything, such as `build`, so only the part that is named counts.
 */
export function placesOf(parts: readonly string[], folder: string, host: Host): string[] {
  const [name, ...rest] = parts;
  if (!name) return [];
  const entries = host.entries(folder);
  const modules = [`${name}.py`, `${name}.pyi`].filter((file) => entries.get(file) === "file");
  const inner = below(folder, name);
  const packages = entries.get(name) !== "folder" ? [] : isPackage(inner, host) ? [inner] : placesOf(rest, inner, host);
  return [...modules.map((file) => below(folder, file)), ...packages];
}

export const isNamespace = (name: string, root: string, host: Host): boolean =>
  host.entries(root).get(name) === "folder" && !isPackage(below(root, name), host);

export function isPackage(folder: string, host: Host): boolean {
  const entries = host.entries(folder);
  return (entries.get("__init__.py") ?? entries.get("__init__.pyi")) !== undefined;
}

/** The outermost regular package that holds a folder or is it. */
export function outermostPackage(folder: string, host: Host): string | undefined {
  const parent = path.dirname(folder);
  return parent !== folder && isPackage(folder, host) ? (outermostPackage(parent, host) ?? folder) : undefined;
}
