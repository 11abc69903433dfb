import type { Checker, Finding } from "../checker.ts";
import { asString, asStrings, at, jsonReport, position, tomlSettings } from "./reading.ts";

const SEVERITIES: Record<string, Finding["severity"]> = { info: "note", minor: "warning" };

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
  configOptions: ["--config-file", "--project"],
  pythonOptions: ["--python", "--venv"],
  targetOptions: [],
  refusedOptions: ["--watch", "-W", "--fix", "--add-ignore", "--update-baseline"],
  followsActiveEnvironment: true,

  readConfig(file, text) {
    const settings = tomlSettings(file, text, "ty");
    if (settings === undefined) return undefined;
    return {
      files: asStrings(at(settings, "src", "include")),
      python: asString(at(settings, "environment", "python")),
    };
  },

  async check(invocation) {
    const { targets, userArguments, python } = invocation;
    const environment = python ? ["--python", python] : [];
    const args = ["check", "--output-format", "gitlab", ...environment, ...targets, ...userArguments];
    return jsonReport(await invocation.run(args), [], readFinding);
  },
};
