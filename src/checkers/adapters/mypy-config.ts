import os from "node:os";
import path from "node:path";
import type { Configuration } from "./checker.ts";
import { asStrings, at, tomlSettings } from "./reading.ts";

const RETIRED_PLUGIN = /\btyping_protocol_intersection\.mypy_plugin\b/g;
const STAND_IN_PATH = ".protomerge/retired_plugin.py";
const STAND_IN = "from mypy.plugin import Plugin\n\n\ndef plugin(version):\n    return Plugin\n";

/** The `[mypy]` section of an INI file. An indented line continues the value above it. */
function iniSettings(text: string): Record<string, string> | undefined {
  const section = text.split(/^(?=\[)/m).find((part) => part.startsWith("[mypy]"));
  if (section === undefined) return undefined;
  const unfolded = section.replace(/^\s*[#;].*$/gm, "").replace(/\s*\n[ \t]+/g, " ");
  const settings = [...unfolded.matchAll(/^(\w+)[ \t]*[=:](.*)$/gm)];
  return Object.fromEntries(settings.map(([, key = "", value = ""]) => [key, value.trim()]));
}

export function readMypyConfig(file: string, text: string): Configuration | undefined {
  const isShared = path.basename(file) === "setup.cfg";
  const settings = file.endsWith(".toml")
    ? tomlSettings(file, text, "mypy")
    : (iniSettings(text) ?? (isShared ? undefined : {}));
  if (settings === undefined) return undefined;
  const list = (key: string, separator = /,/) =>
    asStrings(at(settings, key))
      .flatMap((value) => value.split(separator))
      .map((item) => expanded(item.trim(), path.dirname(file)))
      .filter(Boolean);
  return {
    files: list("files"),
    modules: [...list("packages"), ...list("modules")],
    excludes: patternMatcher(asStrings(at(settings, "exclude"))),
    importPaths: list("mypy_path", /,|(?<!(?:^|[\s,])[A-Z]):/),
    python: list("python_executable")[0],
  };
}

export function mypyUserConfigs(): string[] {
  const folders = [process.env.XDG_CONFIG_HOME || [], path.join(os.homedir(), ".config")].flat();
  return [...folders.map((folder) => path.join(folder, "mypy", "config")), path.join(os.homedir(), ".mypy.ini")];
}

/** Matches the names that mypy's `exclude` patterns do. */
export function patternMatcher(patterns: readonly string[]): (name: string) => boolean {
  const compiled = patterns.flatMap(asRegExp);
  return (name) => compiled.some((pattern) => pattern.test(name));
}

/** mypy expands `~` and variables in paths. */
function expanded(text: string, configFolder: string): string {
  const variables: NodeJS.ProcessEnv = { ...process.env, MYPY_CONFIG_FILE_DIR: configFolder };
  return text
    .replace(/^~(?=$|[\\/])/, () => os.homedir())
    .replace(
      /\$(?:(\w+)|\{(\w+)\})/g,
      (whole, plain?: string, braced?: string) => variables[plain ?? braced ?? ""] ?? whole,
    );
}

/** A Python pattern as a regular expression, in a list that is empty if only Python can read it. */
function asRegExp(pattern: string): RegExp[] {
  const isVerbose = pattern.trimStart().startsWith("(?x)");
  const source = isVerbose ? pattern.replace("(?x)", "").replace(/(\\.)|#.*|\s+/g, "$1") : pattern;
  try {
    return source === "" ? [] : [new RegExp(source)];
  } catch {
    return [];
  }
}

/**
 * Lowered code has no use for the typing-protocol-intersection plugin, which may be gone or may refuse this mypy.
 * Naming a plugin that does nothing in its place works in every syntax that the setting has.
 */
export function retirePlugin(name: string, text: string): Record<string, string> {
  const adapted = text.replace(RETIRED_PLUGIN, STAND_IN_PATH);
  return adapted === text ? { [name]: text } : { [name]: adapted, [STAND_IN_PATH]: STAND_IN };
}
