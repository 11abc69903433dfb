import path from "node:path";
import { loadToml } from "../../system/lazy-imports.ts";
import { matcher } from "../../project/walk.ts";
import { UnusableOutput, type Finding, type CheckerReport } from "./checker.ts";
import type { ProcessResult } from "../../system/execute.ts";

/** The value at a path of keys in parsed JSON or TOML. */
export function at(value: unknown, ...keys: string[]): unknown {
  const step = (parent: unknown, key: string) =>
    typeof parent === "object" && parent !== null ? (parent as Record<string, unknown>)[key] : undefined;
  return keys.reduce(step, value);
}

export const asString = (value: unknown) => (typeof value === "string" ? value : undefined);
export const asNumber = (value: unknown) => (typeof value === "number" ? value : undefined);
export const asStrings = (value: unknown) => [value].flat().filter((item) => typeof item === "string");

/** Parses a text. Undefined when it is malformed, which the checker will put in its own words. */
export function parseOrSkip(parse: (text: string) => unknown, text: string): unknown {
  try {
    return parse(text.replace(/^\ufeff/, ""));
  } catch {
    return undefined;
  }
}

/** A tool's settings: its table in `pyproject.toml`, or the whole of a file of its own. */
export function tomlSettings(file: string, text: string, tool: string): unknown {
  const document = parseOrSkip(loadToml().parse, text);
  if (path.basename(file) !== "pyproject.toml") return document ?? {};
  if (document === undefined) return text.includes(`[tool.${tool}`) ? {} : undefined;
  return at(document, "tool", tool);
}

/**
 * The report of a checker that prints one JSON document, and exits with 1 when it finds fault. That status without
 * a finding means a failed run, unless `mayFailUnseen`.
 */
export function jsonReport(
  output: ProcessResult,
  keys: string[],
  read: (record: unknown) => Finding | undefined,
  mayFailUnseen = false,
): CheckerReport {
  const records = at(parseOrSkip(JSON.parse, output.stdout), ...keys);
  if (!Array.isArray(records)) throw new UnusableOutput(output);
  const findings = records.map(read);
  const failed = output.status === 1 && (findings.length > 0 || mayFailUnseen);
  if (!findings.every((finding) => finding !== undefined)) throw new UnusableOutput(output);
  if (output.status !== 0 && !failed)
    throw findings.length > 0 ? new UnusableOutput({ ...output, stdout: "" }, findings) : new UnusableOutput(output);
  return { findings, failed, remarks: output.stderr };
}

/** A position from a record's fields, given the numbers that the checker starts counting at. */
export function position(line: unknown, column: unknown, first: { line: number; column: number }) {
  if (typeof line !== "number" || line < first.line) return undefined;
  return { line: line - first.line + 1, column: (asNumber(column) ?? -1) - first.column };
}

/** The values that arguments give to any of these options, as `OPTION=VALUE` or `OPTION VALUE`. */
export function valuesGivenTo(options: readonly string[], args: readonly string[]): string[] {
  return args.flatMap((argument, index) => {
    if (!options.includes(argument.replace(/=.*/s, ""))) return [];
    return (argument.includes("=") ? argument.replace(/^.*?=/s, "") : args[index + 1]) || [];
  });
}

/** The arguments that give these options, and no others. */
export const onlyOptions = (options: readonly string[], args: readonly string[]): string[] =>
  options.flatMap((option) => valuesGivenTo([option], args).flatMap((value) => [option, value]));

/** The first group of each match. */
export const capturesOf = (pattern: RegExp, text: string): string[] =>
  [...text.matchAll(pattern)].map(([, captured = ""]) => captured);

/** A pattern for `Checker.options`, from patterns that white space separates. */
export const optionPattern = (list: string): RegExp => new RegExp(`^(?:${list.trim().split(/\s+/).join("|")})(?:=|$)`);

/** Matches globs that start at a configuration's folder. A folder stands for all that it holds. */
export function globMatcher(globs: readonly string[]): (name: string) => boolean {
  let matches: ((name: string) => boolean) | undefined;
  const anchored = globs
    .map((glob) => `/${glob.replaceAll("\\", "/").replace(/^\.?\//, "")}`)
    .filter((glob) => glob !== "/");
  return (name) => (matches ??= matcher(anchored))?.(name) ?? false;
}
