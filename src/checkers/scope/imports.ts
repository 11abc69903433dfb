// Follows imports from file to file by their text alone. That is eight times as fast as the scanner, and works in
// a file with a syntax error. An import in a string counts too, which only brings in a file too many.
import path from "node:path";
import type { DiskHost } from "../../input/disk-host.ts";
import { ancestors, below } from "../../system/paths.ts";
import type { Host } from "../../resolve/host.ts";

/** An import statement. The pattern finds the keyword and looks back, which is several times faster than trying every line. */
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

/** The files that importing a dotted name from a folder reads: each package's `__init__` on the way, and the module. */
export function modulesOf(parts: readonly string[], folder: string, host: Host): string[] {
  const [name, ...rest] = parts;
  if (!name) return [];
  const packages = [name, `${name}-stubs`]
    .filter((each) => host.entries(folder).get(each) === "folder")
    .map((each) => below(folder, each));
  return [
    ...filesNamed(name, folder, host),
    ...packages.flatMap((inner) => [...filesNamed("__init__", inner, host), ...modulesOf(rest, inner, host)]),
  ];
}

const filesNamed = (stem: string, folder: string, host: Host): string[] =>
  [`${stem}.py`, `${stem}.pyi`]
    .filter((name) => host.entries(folder).get(name) === "file")
    .map((name) => below(folder, name));

/** The files that a name with leading dots leads to from a folder. */
export function relativeModulesOf(name: string, folder: string, host: Host): string[] {
  const dots = /^\.*/.exec(name)![0].length;
  const base = dots === 1 ? folder : (ancestors(folder)[dots - 1] ?? folder);
  return [...filesNamed("__init__", base, host), ...modulesOf(name.slice(dots).split("."), base, host)];
}

/** The dotted names that a file may import. */
export function importsOf(file: string, host: DiskHost): Set<string> {
  const data = host.hold(file)?.content.data;
  return importedNames(typeof data === "object" ? data.toString() : "");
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

/** The folder itself, or the one above the outermost regular package that holds it. */
export function rootAbove(folder: string, host: Host): string {
  const outermost = outermostPackage(folder, host);
  return outermost ? path.dirname(outermost) : folder;
}
