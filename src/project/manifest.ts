import fs from "node:fs";
import path from "node:path";
import { ifPresent, shown, UsageError } from "./errors.ts";

export const MANIFEST_NAME = ".protomerge-manifest.json";
const VERSION = 1;

/** The record of what protomerge wrote into an output folder. */
export interface Manifest {
  state: "missing" | "damaged" | "sound";
  files: ReadonlySet<string>;
}

function parse(text: string): { version?: unknown; files?: unknown } {
  try {
    return (JSON.parse(text) as object | null) ?? {};
  } catch {
    return {};
  }
}

/** The names are not to be trusted: use one only after finding it in a listing of the output folder. */
export function readManifest(folder: string, force: boolean): Manifest {
  const file = path.join(folder, MANIFEST_NAME);
  const stats = ifPresent("read", file, () => fs.lstatSync(file));
  if (!stats) return { state: "missing", files: new Set() };
  const text = stats.isFile() ? ifPresent("read", file, () => fs.readFileSync(file, "utf8")) : undefined;
  const { version, files } = parse(text ?? "");
  if (typeof version === "number" && version > VERSION && !force)
    throw new UsageError(`${shown(file)} was written by a newer protomerge; upgrade, or pass --force`);
  const isSound = version === VERSION && Array.isArray(files) && files.every((name) => typeof name === "string");
  return isSound ? { state: "sound", files: new Set(files) } : { state: "damaged", files: new Set() };
}

export function formatManifest(files: Iterable<string>): string {
  return `${JSON.stringify({ version: VERSION, files: [...files].sort() }, null, 2)}\n`;
}
