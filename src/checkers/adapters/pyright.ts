import path from "node:path";
import { loadJson5 } from "../../system/lazy-imports.ts";
import type { Checker, Configuration, Finding, CheckerCall, LineAndColumn } from "./checker.ts";
import {
  asNumber,
  asString,
  asStrings,
  at,
  globMatcher,
  jsonReport,
  optionPattern,
  parseOrSkip,
  position,
  tomlSettings,
} from "./reading.ts";

const SEVERITIES: Record<string, Finding["severity"]> = { information: "note", warning: "warning" };
const VENV_SETTING = /^(\s*venv\s*=\s*)(?:"[^"]*"|'[^']*')|("venv"\s*:\s*)"[^"]*"/gm;

const NOTHING_CHECKED = "the checker read no file, since its settings exclude them all";

export const PYRIGHT_OPTIONS = `
  -[ptvw] --project --typeshedpath --venvpath --watch --createstub --dependencies --ignoreexternal --level --stats
  --pythonpath --pythonplatform --pythonversion --skipunannotated --threads --verbose --verifytypes --warnings
`;

function readFinding(record: unknown, call: CheckerCall): Finding | undefined {
  const file = asString(at(record, "file"));
  const message = asString(at(record, "message"));
  if (message === undefined) return undefined;
  const edge = (name: string): LineAndColumn | undefined => {
    const place = at(record, "range", name);
    const found = position(at(place, "line"), at(place, "character"), { line: 0, column: 0 });
    // Alone among the checkers, pyright counts a byte-order mark as a column.
    const isAfterMark = found?.line === 1 && found.column > 0 && file && call.hasByteOrderMark(file);
    return isAfterMark ? { line: 1, column: found.column - 1 } : found;
  };
  // Only basedpyright reads notebooks.
  const cell = asNumber(at(record, "cell"));
  return {
    file,
    cell: cell === undefined ? undefined : { amongCode: cell + 1 },
    start: edge("start"),
    end: edge("end"),
    unit: "utf-16",
    severity: SEVERITIES[String(at(record, "severity"))] ?? "error",
    rule: asString(at(record, "rule")) ?? "",
    message: message.replace(/^\u00a0+/gm, (indent) => " ".repeat(indent.length)),
  };
}

export function readPyrightConfig(file: string, text: string, table: string): Configuration | undefined {
  const isToml = file.endsWith(".toml");
  const settings = isToml ? tomlSettings(file, text, table) : (parseOrSkip(loadJson5().parse, text) ?? {});
  if (settings === undefined) return undefined;
  const [venvPath, venv] = [asString(at(settings, "venvPath")), asString(at(settings, "venv"))];
  return {
    files: asStrings(at(settings, "include")),
    excludes: globMatcher([...asStrings(at(settings, "exclude")), ...asStrings(at(settings, "ignore"))]),
    importPaths: [
      ...asStrings(at(settings, "stubPath")),
      ...[at(settings, "executionEnvironments"), settings]
        .flat()
        .flatMap((each) => [at(each, "root"), at(each, "extraPaths")].flatMap(asStrings)),
    ],
    baseline: asString(at(settings, "baselineFile")),
    python: venv ? path.join(venvPath ?? ".", venv) : undefined,
    extends: asString(at(settings, "extends")),
  };
}

export const pyright: Checker = {
  name: "pyright",
  configNames: ["pyrightconfig.json", "pyproject.toml"],
  prefersEarlierName: true,
  options: optionPattern(PYRIGHT_OPTIONS),
  configOptions: ["--project", "-p"],
  pythonOptions: ["--pythonpath", "--venvpath", "-v"],
  targetOptions: ["--project", "-p"],
  defaultImportPaths: ["typings"],
  refusedOptions: ["--watch", "-w", "--createstub"],
  outputOptions: ["--outputjson", "--stats", "--verbose", "--dependencies", "--verifytypes"],
  commentRules: ["reportUnnecessaryTypeIgnoreComment"],
  followsActiveEnvironment: true,
  failsOnWarnings: (settings) => /^--warnings$/m.test(settings),
  isOwnConfig: (file, text) => !file.endsWith(".toml") || text.includes("tool.pyright"),

  readConfig: (file, text) => readPyrightConfig(file, text, "pyright"),

  // `venv` wins over any interpreter, and makes pyright follow .pth files to the unlowered source.
  adaptConfig: (name, text, { mustUseActiveEnvironment }) => ({
    [name]: mustUseActiveEnvironment ? text.replace(VENV_SETTING, '$1$2""') : text,
  }),

  async check(call) {
    const { targets, userArguments, python } = call;
    const environment = python ? ["--pythonpath", python] : [];
    const output = await call.run(["--outputjson", ...environment, ...targets, ...userArguments]);
    // basedpyright says what it did to its baseline before the report.
    const stdout = output.stdout.replace(/^updated .*\s*(?=^\{)/m, "");
    const report = jsonReport({ ...output, stdout }, ["generalDiagnostics"], (record) => readFinding(record, call));
    return { ...report, notices: /"filesAnalyzed": 0,/.test(stdout) ? [NOTHING_CHECKED] : [] };
  },
};
