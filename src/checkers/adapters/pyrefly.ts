import type { Checker, Finding } from "./checker.ts";
import {
  asNumber,
  asString,
  asStrings,
  at,
  capturesOf,
  globMatcher,
  jsonReport,
  onlyOptions,
  optionPattern,
  parseOrSkip,
  position,
  tomlSettings,
  valuesGivenTo,
} from "./reading.ts";

const SEVERITIES: Record<string, Finding["severity"]> = { hint: "note", info: "note", warn: "warning" };
const FIRST = { line: 1, column: 1 };

const UNCONFIGURED = /^No `pyrefly.toml` found.*preset `basic`.*\n?(?:(?:Run|Docs:) .*\n?)*/m;
const UNCONFIGURED_NOTICE =
  "pyrefly has no configuration, so its `basic` preset misses most type errors; add [tool.pyrefly] to pyproject.toml";

const OPTIONS = optionPattern(`
  -[ajv] (-c|--config)=[^=]* --preset -p=(off|basic|legacy|default|strict|all) --threads --verbose --color --check-all
  --python-(version|platform|interpreter-path) --conda-environment --skip-interpreter-query --search-path --only
  --site-packages?-path --typeshed-path --(extend-)?project-excludes --exclude-scripts --force-exclude --min-severity
  --error --warn --ignore --info --ignore-missing-imports --(permissive|enabled)-ignores --use-ignore-files --summary
  --(replace|infer)-[\\w-]+ --strict-\\w+-subtyping --check-unannotated-defs --untyped-def-behavior --baseline
  --watch --suppress-errors --remove-unused-ignores --(update|prune|error-stale)-baseline --baseline-error-level
`);

/** With these it may fail without a finding. */
const VERIFYING_OPTIONS = ["--error-stale-baseline", "--expectations"];
/** A line of `dump-config` that lists folders to import from, as JSON strings. */
const IMPORT_PATHS = /^ +(?:Search path|Import root|Site packages? path from user)[^:]*: (.*)/gm;

const COUNTERPARTS = {
  metaclass: ["invalid-inheritance", "inconsistent-inheritance"],
  // `Final` without a value, and `ClassVar` with a type variable.
  assignment: ["invalid-annotation"],
  reportIncompatibleMethodOverride: ["bad-override", "bad-override-param-name", "bad-param-name-override"],
  reportIncompatibleVariableOverride: ["bad-override", "bad-override-mutable-attribute"],
  reportInvalidTypeVarUse: ["invalid-variance", "variance-mismatch"],
  reportNoOverloadImplementation: ["invalid-overload"],
  reportMissingModuleSource: ["missing-source", "missing-source-for-stubs"],
  reportPrivateUsage: ["protected-access"],
};

function readFinding(record: unknown): Finding | undefined {
  const message = asString(at(record, "description"));
  if (message === undefined) return undefined;
  const cell = asNumber(at(record, "cell"));
  return {
    file: asString(at(record, "path")),
    cell: cell === undefined ? undefined : { amongAll: cell },
    start: position(at(record, "line"), at(record, "column"), FIRST),
    end: position(at(record, "stop_line"), at(record, "stop_column"), FIRST),
    unit: "code-point",
    severity: SEVERITIES[String(at(record, "severity"))] ?? "error",
    rule: asString(at(record, "name")) ?? "",
    message,
  };
}

export const pyrefly: Checker = {
  name: "pyrefly",
  configNames: ["pyrefly.toml", ".pyrefly.toml", "pyproject.toml"],
  options: OPTIONS,
  configOptions: ["--config", "-c"],
  configVariable: "PYREFLY_CONFIG",
  pythonOptions: ["--python-interpreter-path", "--conda-environment", "--skip-interpreter-query"],
  targetOptions: [],
  refusedOptions: ["--watch", "--suppress-errors", "--remove-unused-ignores"],
  outputOptions: ["--output-format", "--output", "-o", "--relative-to"],
  importOptions: ["--search-path", "--site-package-path", "--site-packages-path"],
  skipsPythonPath: true,
  defaultImportPaths: ["typings"],
  baseline: { option: "--baseline", updateOption: "--update-baseline" },
  obeysGitignore: true,
  checksNotebooks: true,
  commentRules: ["unused-ignore", "unused-type-ignore"],
  counterparts: COUNTERPARTS,
  followsActiveEnvironment: true,
  failsOnWarnings: (settings) => /^[^#\n]*min[-_]severity[\s="']+(?:warn|info|hint|ignore)/m.test(settings),
  isOwnConfig: (file) => file.endsWith(".toml"),

  readConfig(file, text) {
    const settings = tomlSettings(file, text, "pyrefly");
    if (settings === undefined) return undefined;
    const setting = (key: string) => at(settings, key) ?? at(settings, key.replaceAll("-", "_"));
    const list = (...keys: string[]) => keys.flatMap((key) => asStrings(setting(key)));
    return {
      files: list("project-includes"),
      excludes: globMatcher(list("project-excludes")),
      importPaths: list("search-path", "site-package-path", "site-packages-path"),
      baseline: asString(setting("baseline")),
      python: asString(setting("python-interpreter-path")),
    };
  },

  readArguments: (args) => ({
    excludes: globMatcher(valuesGivenTo(["--project-excludes", "--extend-project-excludes"], args)),
  }),

  pathsQuery: {
    args: (targets, userArguments) => [
      ...["dump-config", "--color=never", "--skip-interpreter-query", ...targets],
      ...onlyOptions(["--config", "-c"], userArguments),
    ],
    read: ({ stdout }) => ({
      importPaths: capturesOf(IMPORT_PATHS, stdout).flatMap((list) => asStrings(parseOrSkip(JSON.parse, list))),
      configFiles: capturesOf(/^\S.* (?:at|by) `(.*)`\r?$/gm, stdout),
    }),
  },

  async check(call) {
    const { targets, userArguments, python } = call;
    const environment = python ? ["--python-interpreter-path", python] : [];
    const args = ["check", "--output-format", "json", ...environment, ...targets, ...userArguments];
    const output = await call.run(args);
    const mayFailUnseen = userArguments.some((argument) => VERIFYING_OPTIONS.includes(argument));
    const report = jsonReport(output, ["errors"], readFinding, mayFailUnseen);
    const remarks = report.remarks.replace(/^ INFO .*\n?/gm, "");
    const notices = UNCONFIGURED.test(remarks) ? [UNCONFIGURED_NOTICE] : [];
    return { ...report, remarks: remarks.replace(UNCONFIGURED, ""), notices };
  },
};
