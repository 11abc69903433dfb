import fs from "node:fs";
import path from "node:path";
import { ifPresent, shown, UsageError } from "../system/errors.ts";

export const MANIFEST_NAME = ".protomerge-manifest.json";
/** Nothing else could tell the copy of a since edited source from a file of the user's, once the manifest is gone. */
export const BACKUP_NAME = ".protomerge-manifest.bak";
const VERSION = 1;

export const isManifestName = (name: string): boolean => name === MANIFEST_NAME || name === BACKUP_NAME;

/** The record of what protomerge wrote into an output folder. */
export interface Manifest {
  state: "missing" | "damaged" | "sound";
  /** Unless the manifest is sound, all that can be read from it and from its backup. */
  files: ReadonlySet<string>;
  /** False when neither is sound, so that protomerge may have written more files than these. */
  isComplete: boolean;
  isBackedUp: boolean;
}

function parse(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

/** The whole names in a list that was cut short, or that holds both sides of a merge conflict. */
function salvage(text: string): string[] {
  const list = /"files"\s*:(.*)/s.exec(text.replace(/^[<=>|]{7}.*/gm, ""))?.[1] ?? "";
  const values = [...list.matchAll(/("(?:[^"\\\n]|\\.)*")(\s*:)?/g)].filter(([, , colon]) => !colon);
  return values.map(([, literal = ""]) => parse(literal)).filter((name) => typeof name === "string");
}

function readText(file: string): string | undefined {
  return ifPresent("read", file, () => (fs.lstatSync(file).isFile() ? fs.readFileSync(file, "utf8") : ""));
}

function interpret(text: string | undefined): { state: Manifest["state"]; names: string[]; isNewer?: true } {
  if (text === undefined) return { state: "missing", names: [] };
  const { version, files } = (parse(text) ?? {}) as { version?: unknown; files?: unknown };
  if (typeof version === "number" && version > VERSION) return { state: "damaged", names: [], isNewer: true };
  const isSound = version === VERSION && Array.isArray(files) && files.every((name) => typeof name === "string");
  return isSound ? { state: "sound", names: files } : { state: "damaged", names: salvage(text) };
}

/** The names are not to be trusted: use one only after finding it in a listing of the output folder. */
export function readManifest(folder: string, force: boolean): Manifest {
  const file = path.join(folder, MANIFEST_NAME);
  const [text, backupText] = [readText(file), readText(path.join(folder, BACKUP_NAME))];
  const { state, names, isNewer } = interpret(text);
  if (isNewer && !force)
    throw new UsageError(`${shown(file)} was written by a newer protomerge; upgrade, or pass --force`);
  if (state === "sound") return { state, files: new Set(names), isComplete: true, isBackedUp: text === backupText };
  const backup = interpret(backupText);
  const files = new Set([...names, ...backup.names]);
  return { state, files, isComplete: backup.state === "sound", isBackedUp: false };
}

export function formatManifest(files: Iterable<string>): string {
  return `${JSON.stringify({ version: VERSION, files: [...files].sort() }, null, 2)}\n`;
}
