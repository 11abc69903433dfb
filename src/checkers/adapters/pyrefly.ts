import type { Checker, Finding } from "../checker.ts";
import { asString, asStrings, at, jsonReport, position, tomlSettings } from "./reading.ts";

const SEVERITIES: Record<string, Finding["severity"]> = { hint: "note", info: "note", warn: "warning" };
const FIRST = { line: 1, column: 1 };

function readFinding(record: unknown): Finding | undefined {
  const message = asString(at(record, "description"));
  if (message === undefined) return undefined;
  return {
    file: asString(at(record, "path")),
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
  configOptions: ["--config", "-c"],
  pythonOptions: ["--python-interpreter-path", "--conda-environment", "--skip-interpreter-query"],
  targetOptions: [],
  refusedOptions: ["--watch", "--suppress-errors", "--remove-unused-ignores", "--update-baseline", "--prune-baseline"],
  followsActiveEnvironment: true,

  readConfig(file, text) {
    const settings = tomlSettings(file, text, "pyrefly");
    if (settings === undefined) return undefined;
    const setting = (key: string) => at(settings, key) ?? at(settings, key.replaceAll("-", "_"));
    return { files: asStrings(setting("project-includes")), python: asString(setting("python-interpreter-path")) };
  },

  async check(invocation) {
    const { targets, userArguments, python } = invocation;
    const environment = python ? ["--python-interpreter-path", python] : [];
    const args = ["check", "--output-format", "json", ...environment, ...targets, ...userArguments];
    const report = jsonReport(await invocation.run(args), ["errors"], readFinding);
    return { ...report, remarks: report.remarks.replace(/^ INFO .*\n?/gm, "") };
  },
};
