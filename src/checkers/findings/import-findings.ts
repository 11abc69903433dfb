// pyright's findings about imports that hold for lowered code, and not for its source.
import path from "node:path";
import type { Finding } from "../adapters/checker.ts";
import { importedNames } from "../scope/imports.ts";
import type { SourcePositions } from "./source-positions.ts";

/** Gives a file's source positions, or undefined if lowering left the file as it is. */
type Lookup = (file: string) => SourcePositions | undefined;

const countOf = (word: string, text: string) =>
  text.split(/[^\p{XID_Continue}]+/u).filter((each) => each === word).length;

/** True if lowering removed a use of the name in the message, as when `int & Hashable` becomes `int`. */
function wasUsed(message: string, origins: SourcePositions): boolean {
  const name = /"([^".]+)/.exec(message)?.[1];
  return name !== undefined && countOf(name, origins.sourceText) > countOf(name, origins.keptText);
}

/** True if the importer's text may import the file. It errs towards true, so that a cycle of the user's is not dropped. */
function mayImport(text: string, importer: string, imported: string): boolean {
  const { dir, name: stem } = path.parse(imported);
  const isPackage = stem === "__init__";
  const isOwnPackage = (name: string) => isPackage && /^\.+[^.]*$/.test(name) && importer.startsWith(dir);
  const wanted = isPackage ? path.basename(dir) : stem;
  return [...importedNames(text)].some((name) => name.split(".").includes(wanted) || isOwnPackage(name));
}

/** True if one step of the reported cycle is an import that lowering added, for a generated class. */
function hasGeneratedLink(message: string, originsOf: Lookup): boolean {
  const chain = message
    .split("\n")
    .slice(1)
    .map((line) => line.trim());
  return chain.some((file, index) => {
    const origins = originsOf(file);
    return origins !== undefined && !mayImport(origins.sourceText, file, chain[(index + 1) % chain.length]!);
  });
}

export function isImportArtefact({ file, rule, message }: Finding, originsOf: Lookup): boolean {
  if (rule === "reportImportCycles") return hasGeneratedLink(message, originsOf);
  const origins = rule === "reportUnusedImport" && file ? originsOf(file) : undefined;
  return origins !== undefined && wasUsed(message, origins);
}
