import os from "node:os";
import path from "node:path";
import { stripVTControlCharacters } from "node:util";
import { isNotebook } from "../../input/notebook.ts";
import type { ProcessResult } from "../../system/execute.ts";
import { UnusableOutput, type Checker, type CheckerCall, type Configuration, type Finding } from "./checker.ts";
import {
  asString,
  asStrings,
  at,
  capturesOf,
  globMatcher,
  jsonReport,
  onlyOptions,
  optionPattern,
  position,
  tomlSettings,
  valuesGivenTo,
} from "./reading.ts";

const SEVERITIES: Record<string, Finding["severity"]> = { info: "note", minor: "warning" };
const FIRST = { line: 1, column: 1 };
const PLACE_IN_NOTEBOOK = /^(.+?):cell (\d+):(\d+):(\d+): \w+\[([\w-]+)\]/gm;

/** The options that bear on where it imports from. */
const PATH_OPTIONS = ["--config", "-c", "--config-file", "--project", "--extra-search-path"];

const OPTIONS = optionPattern(`
  -[qvW]+  (-c|--config)=.*=.* --config-file --project --python --venv --python-version --python-platform --typeshed
  --extra-search-path --verbose --quiet --error --warn --ignore --error-on-warning --exit-zero(-on-warning)? --color
  --exclude --exclude-scripts --(no-)?force-exclude --(no-)?respect-ignore-files --no-progress --baseline
  --watch --fix --add-ignore --update-baseline
`);

const COMMENT_RULES = [
  "unused-ignore-comment",
  "unused-type-ignore-comment",
  "invalid-ignore-comment",
  "unknown-rule-in-ignore-comment",
];

const COUNTERPARTS = {
  metaclass: ["conflicting-metaclass", "inconsistent-mro", "instance-layout-conflict"],
  // `Final` without a value, and `ClassVar` with a type variable.
  assignment: ["final-without-value", "invalid-type-form"],
  misc: ["override-of-final-method", "override-of-final-variable", "subclass-of-final-class", "invalid-base"],
  reportIncompatibleMethodOverride: ["incompatible-method-override", "incompatible-property-override"],
  reportIncompatibleVariableOverride: ["incompatible-attribute-override", "incompatible-mutable-override"],
  reportInvalidTypeVarUse: ["invalid-generic-class", "invalid-protocol"],
  reportNoOverloadImplementation: ["missing-overload-implementation"],
};

/** ty gives its reason for exiting with 2 among its findings. */
function withReasons({ output, findings }: UnusableOutput): UnusableOutput {
  const reasons = findings
    .filter(({ rule }) => rule === "io" || rule === "panic")
    .map(({ file, message }) => (file ? `${file}: ${message}\n` : `${message}\n`));
  return new UnusableOutput({ ...output, stderr: reasons.join("") + output.stderr }, findings);
}

function readFinding(record: unknown): Finding | undefined {
  const rule = asString(at(record, "check_name")) ?? "";
  const description = asString(at(record, "description"));
  if (description === undefined) return undefined;
  const edge = (name: string) => {
    const place = at(record, "location", "positions", name);
    return position(at(place, "line"), at(place, "column"), FIRST);
  };
  return {
    file: asString(at(record, "location", "path")),
    start: edge("begin"),
    end: edge("end"),
    unit: "code-point",
    severity: SEVERITIES[String(at(record, "severity"))] ?? "error",
    rule,
    message: description.startsWith(`${rule}: `) ? description.slice(rule.length + 2) : description,
  };
}

function readConfig(file: string, text: string): Configuration | undefined {
  const settings = tomlSettings(file, text, "ty");
  if (settings === undefined) return undefined;
  return {
    files: asStrings(at(settings, "src", "include")),
    excludes: globMatcher(asStrings(at(settings, "src", "exclude")).filter((glob) => !glob.startsWith("!"))),
    importPaths: ["extra-paths", "root"].flatMap((key) => asStrings(at(settings, "environment", key))),
    baseline: asString(at(settings, "baseline")),
    python: asString(at(settings, "environment", "python")),
  };
}

function run(call: CheckerCall, format: string): Promise<ProcessResult> {
  const { targets, userArguments, python } = call;
  const environment = python ? ["--python", python] : [];
  return call.run(["check", "--output-format", format, ...environment, ...targets, ...userArguments]);
}

/** ty's JSON puts every finding in a notebook at 1:1. Its concise format has the places, in the same order. */
async function withCells(findings: Finding[], call: CheckerCall): Promise<Finding[]> {
  if (!findings.some(({ file = "" }) => isNotebook(file))) return findings;
  const lines = [...stripVTControlCharacters((await run(call, "concise")).stdout).matchAll(PLACE_IN_NOTEBOOK)];
  return findings.map((finding) => {
    const isTwin = ([, file = "", , , , rule]: RegExpExecArray) =>
      rule === finding.rule && path.normalize(file) === path.normalize(finding.file ?? "");
    const index = lines.findIndex(isTwin);
    if (index < 0) return finding;
    const [, , cell, line, column] = lines.splice(index, 1)[0]!.map(Number);
    return { ...finding, cell: { amongAll: cell! }, start: position(line, column, FIRST), end: undefined };
  });
}

export const ty: Checker = {
  name: "ty",
  configNames: ["ty.toml", "pyproject.toml"],
  options: OPTIONS,
  configOptions: ["--config-file", "--project"],
  configVariable: "TY_CONFIG_FILE",
  namedConfigStartsAtCwd: true,
  pythonOptions: ["--python", "--venv"],
  targetOptions: [],
  refusedOptions: ["--watch", "-W", "--fix", "--add-ignore"],
  outputOptions: ["--quiet", "-q", "--output-format"],
  importOptions: ["--extra-search-path"],
  baseline: { option: "--baseline", updateOption: "--update-baseline" },
  obeysGitignore: true,
  checksHiddenFolders: true,
  checksNotebooks: true,
  commentRules: COMMENT_RULES,
  counterparts: COUNTERPARTS,
  followsActiveEnvironment: true,
  failsOnWarnings: (settings) =>
    /^--error-on-warning$/m.test(settings) || !/^--exit-zero|^[^#\n]*error-on-warning\s*=\s*false/m.test(settings),
  isOwnConfig: (file, text) => file.endsWith(".toml") && !/^\s*\[+tool\./m.test(text),

  readConfig,

  readArguments(args) {
    const overrides = readConfig("ty.toml", valuesGivenTo(["--config", "-c"], args).join("\n"));
    const matches = globMatcher(valuesGivenTo(["--exclude"], args));
    return { ...overrides, excludes: (name) => matches(name) || Boolean(overrides?.excludes?.(name)) };
  },

  pathsQuery: {
    args: (_, userArguments) => [
      "check",
      "-vv",
      "--color=never",
      os.devNull,
      ...onlyOptions(PATH_OPTIONS, userArguments),
    ],
    read: ({ stderr }) => ({
      importPaths: capturesOf(/ Adding (?:extra search-path|first-party search path) `(.*)`\r?$/gm, stderr),
      configFiles: capturesOf(/ user-level configuration loaded from `(.*)`/g, stderr),
    }),
  },

  async check(call) {
    try {
      const output = await run(call, "gitlab");
      const hasRecorded = output.status === 0 && call.userArguments.includes("--update-baseline");
      const report = jsonReport(hasRecorded ? { ...output, stdout: output.stdout || "[]" } : output, [], readFinding);
      return { ...report, findings: await withCells(report.findings, call) };
    } catch (error) {
      throw error instanceof UnusableOutput ? withReasons(error) : error;
    }
  },
};
