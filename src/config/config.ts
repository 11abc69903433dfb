import path from "node:path";
import { shown, UsageError } from "../system/errors.ts";
import { loadToml } from "../system/lazy-imports.ts";
import type { Flags } from "./options.ts";
import { ancestors, readTextIfPresent } from "../system/paths.ts";
import { readSettingsFile } from "../input/settings-file.ts";
import { nearest } from "../system/suggest.ts";
import * as values from "./option-values.ts";

export const CONFIG_NAME = "pyproject.toml";

export interface Config {
  file: string;
  /** With absolute paths. */
  flags: Flags;
}

/** A name such as `python3` is a command to find on PATH, unless a file or folder has that name. */
export const isCommandName = (python: string): boolean => /^(python|pypy)[\d.]*t?(\.exe)?$/.test(python);

function keysFor(folder: string): Record<string, [keyof Flags | undefined, values.Reader<unknown>]> {
  const place: values.Reader<string> = (value, where) => path.resolve(folder, values.text(value, where));
  const keepingText: values.Reader<unknown> = (value, where) => values.pythonVersion(value, where).join(".");
  return {
    input: ["input", place],
    output: ["output", place],
    include: ["include", values.listOf(values.text)],
    exclude: ["exclude", values.listOf(values.text)],
    "search-paths": ["searchPaths", values.listOf(place)],
    markers: ["markers", values.listOf(values.marker)],
    python: ["python", (value, where) => (isCommandName(values.text(value, where)) ? value : place(value, where))],
    "python-version": ["pythonVersion", keepingText],
    overlap: ["overlap", values.oneOf(values.OVERLAPS)],
    target: ["target", values.oneOf(values.TARGETS)],
    library: ["library", values.boolean],
    names: ["names", values.oneOf(values.NAME_STYLES)],
    "source-maps": ["sourceMaps", values.boolean],
    checkers: ["checkers", values.listOf(values.oneOf(values.CHECKER_NAMES))],
    severity: ["severities", values.severities],
    // The Python package's build backend reads these for itself.
    "build-backend": [undefined, values.text],
    "build-requires": [undefined, values.listOf(values.text)],
  };
}

function parseToml(file: string, text: string): { tool?: { protomerge?: unknown } } {
  const toml = loadToml();
  try {
    return toml.parse(text);
  } catch (error) {
    if (!(error instanceof toml.TomlError)) throw error;
    throw new UsageError(`${shown(file)}:${error.line}:${error.column}: ${error.message.split("\n")[0]}`);
  }
}

function readConfig(file: string): Config | undefined {
  const text = readSettingsFile(file, (content) => content.includes("protomerge"));
  const section = text?.includes("protomerge") ? parseToml(file, text).tool?.protomerge : undefined;
  if (section === undefined) return undefined;
  const where = `${shown(file)}: tool.protomerge`;
  const keys = keysFor(path.dirname(file));
  const flags: Record<string, unknown> = {};
  for (const [key, value] of Object.entries(values.table(section, where))) {
    if (!Object.hasOwn(keys, key)) {
      const meant = nearest(key, Object.keys(keys));
      const hint = meant ? `did you mean "${meant}"?` : `the keys are ${Object.keys(keys).join(", ")}`;
      throw new UsageError(`${where}: unknown key "${key}"; ${hint}`);
    }
    const [flag, read] = keys[key]!;
    const setting = read(value, `${where}.${key}`);
    if (flag) flags[flag] = setting;
  }
  return { file, flags };
}

/** The named file, or else the first pyproject.toml with a `[tool.protomerge]` table at or above one of `starts`. */
export function findConfig(named: string | undefined, starts: readonly string[]): Config | undefined {
  if (named !== undefined) {
    const config = readConfig(named);
    if (config) return config;
    const fault = readTextIfPresent(named) === undefined ? "does not exist" : "has no [tool.protomerge] table";
    throw new UsageError(`${shown(named)} ${fault}`);
  }
  for (const folder of new Set(starts.flatMap(ancestors))) {
    const config = readConfig(path.join(folder, CONFIG_NAME));
    if (config) return config;
  }
  return undefined;
}
