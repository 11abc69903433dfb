// Checks of option values, shared by flags, pyproject.toml and the API. `where` names the value in messages.
import { type Rule, RULES, type Severities } from "../rules.ts";
import type { PythonVersion } from "../settings.ts";
import { UsageError } from "../system/errors.ts";
import { nearest } from "../system/suggest.ts";

export const CHECKER_NAMES = ["mypy", "pyright", "ty", "pyrefly", "basedpyright"] as const;
export type CheckerName = (typeof CHECKER_NAMES)[number];
export const TARGETS = ["check", "run"] as const;
export const NAME_STYLES = ["numbered", "readable"] as const;
export const OVERLAPS = ["error", "merge"] as const;

export type Reader<T> = (value: unknown, where: string) => T;

function refuse(where: string, expected: string, value: unknown): never {
  throw new UsageError(`${where} must be ${expected}, not ${JSON.stringify(value)}`);
}

export const text: Reader<string> = (value, where) =>
  typeof value === "string" && value !== "" ? value : refuse(where, "a non-empty string", value);

export const boolean: Reader<boolean> = (value, where) =>
  typeof value === "boolean" ? value : refuse(where, "true or false", value);

export const table: Reader<Record<string, unknown>> = (value, where) =>
  typeof value === "object" && value !== null && !Array.isArray(value)
    ? (value as Record<string, unknown>)
    : refuse(where, "a table", value);

export function oneOf<T extends string>(choices: readonly T[]): Reader<T> {
  return (value, where) =>
    choices.find((choice) => choice === value) ?? refuse(where, `one of ${choices.join(", ")}`, value);
}

export function listOf<T>(item: Reader<T>): Reader<T[]> {
  return (value, where) =>
    Array.isArray(value) ? value.map((each) => item(each, where)) : refuse(where, "a list", value);
}

export const marker: Reader<string> = (value, where) =>
  typeof value === "string" && value.split(".").every((part) => /^[\p{XID_Start}_]\p{XID_Continue}*$/u.test(part))
    ? value
    : refuse(where, "a Python name such as And or mylib.types.And", value);

export function pythonVersion(value: unknown, where: string): PythonVersion {
  const minor = typeof value === "string" ? /^3\.(\d+)$/.exec(value)?.[1] : undefined;
  if (typeof value === "number") refuse(where, 'a quoted version such as "3.12"', value);
  return Number(minor) >= 9 ? [3, Number(minor)] : refuse(where, "a version from 3.9 on, such as 3.12", value);
}

export function rule(name: string, where: string): Rule {
  if (Object.hasOwn(RULES, name)) return name as Rule;
  const meant = nearest(name, Object.keys(RULES));
  const hint = meant ? `did you mean "${meant}"?` : "`protomerge explain` lists the rules";
  throw new UsageError(`${where}: unknown rule "${name}"; ${hint}`);
}

export const severities: Reader<Severities> = (value, where) => {
  const level = oneOf(["error", "warning", "off"]);
  const chosen = Object.entries(table(value, where));
  return Object.fromEntries(chosen.map(([name, each]) => [rule(name, where), level(each, `${where}.${name}`)]));
};
