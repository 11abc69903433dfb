import { UnusableOutput, type Checker, type Finding } from "./checker.ts";
import { asString, asStrings, at, globMatcher, jsonReport, optionPattern, position, tomlSettings } from "./reading.ts";

const SEVERITIES: Record<string, Finding["severity"]> = { info: "note", minor: "warning" };

const OPTIONS = optionPattern(`
  -[qvW] (-c|--config)=.*=.* --config-file --project --python --venv --python-version --python-platform --typeshed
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
    return position(at(place, "line"), at(place, "column"), { line: 1, column: 1 });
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

export const ty: Checker = {
  name: "ty",
  configNames: ["ty.toml", "pyproject.toml"],
  options: OPTIONS,
  configOptions: ["--config-file", "--project"],
  pythonOptions: ["--python", "--venv"],
  targetOptions: [],
  refusedOptions: ["--watch", "-W", "--fix", "--add-ignore"],
  importOptions: ["--extra-search-path"],
  baseline: { option: "--baseline", updateOption: "--update-baseline" },
  obeysGitignore: true,
  checksHiddenFolders: true,
  commentRules: COMMENT_RULES,
  counterparts: COUNTERPARTS,
  followsActiveEnvironment: true,
  failsOnWarnings: (settings) =>
    /^--error-on-warning$/m.test(settings) || !/^--exit-zero|^[^#\n]*error-on-warning\s*=\s*false/m.test(settings),
  isOwnConfig: (file, text) => file.endsWith(".toml") && !/^\s*\[+tool\./m.test(text),

  readConfig(file, text) {
    const settings = tomlSettings(file, text, "ty");
    if (settings === undefined) return undefined;
    return {
      files: asStrings(at(settings, "src", "include")),
      excludes: globMatcher(asStrings(at(settings, "src", "exclude")).filter((glob) => !glob.startsWith("!"))),
      importPaths: ["extra-paths", "root"].flatMap((key) => asStrings(at(settings, "environment", key))),
      baseline: asString(at(settings, "baseline")),
      python: asString(at(settings, "environment", "python")),
    };
  },

  async check(call) {
    const { targets, userArguments, python } = call;
    const environment = python ? ["--python", python] : [];
    const args = ["check", "--output-format", "gitlab", ...environment, ...targets, ...userArguments];
    try {
      const output = await call.run(args);
      const hasRecorded = output.status === 0 && userArguments.includes("--update-baseline");
      return jsonReport(hasRecorded ? { ...output, stdout: output.stdout || "[]" } : output, [], readFinding);
    } catch (error) {
      throw error instanceof UnusableOutput ? withReasons(error) : error;
    }
  },
};
