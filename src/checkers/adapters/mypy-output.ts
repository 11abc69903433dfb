import { UnusableOutput, type Finding, type CheckerReport } from "./checker.ts";
import type { ProcessResult } from "../../system/execute.ts";
import { isPython } from "../../system/paths.ts";
import { asString, at, parseOrSkip, position } from "./reading.ts";

/** Older versions print syntax errors as text, whatever format was asked for. */
const TEXT_FINDING = /^(.+?):(?:(\d+):)?(?:(\d+):)?(?:\d+:\d+:)? (error|note): (.*?)(?: {2}\[([\w-]+)\])?$/;
const CHATTER = /^(?:\s*$|Found \d+ errors? in |Success: no issues |Generated .* report)/;
const CRASH = /INTERNAL ERROR|^Traceback \(most recent call last\)/m;
const JSON_LINE = /^\{"file": .*/gm;
const FIRST = { line: 1, column: 0 };

function readJsonLine(line: string): Finding | undefined {
  const record = parseOrSkip(JSON.parse, line);
  const message = asString(at(record, "message"));
  if (message === undefined) return undefined;
  return {
    file: asString(at(record, "file")),
    start: position(at(record, "line"), at(record, "column"), FIRST),
    end: position(at(record, "end_line"), at(record, "end_column"), FIRST),
    unit: "utf-8",
    severity: at(record, "severity") === "note" ? "note" : "error",
    rule: asString(at(record, "code")) ?? "",
    message: [message, ...(asString(at(record, "hint"))?.split("\n") ?? [])].join("\n  "),
  };
}

function readTextLine(text: string): Finding | undefined {
  const [, file, line = 0, column = 0, severity, message, rule = ""] = TEXT_FINDING.exec(text) ?? [];
  if (message === undefined) return undefined;
  const start = position(Number(line), Number(column), { line: 1, column: 1 });
  return { file, start, unit: "code-point", severity: severity === "note" ? "note" : "error", rule, message };
}

export function readMypyReport(output: ProcessResult): CheckerReport {
  // With --non-interactive, the findings go to standard error.
  const lines = [...output.stdout.split(/\r?\n/), ...(output.stderr.match(JSON_LINE) ?? [])].filter(
    (line) => !CHATTER.test(line),
  );
  const findings = lines.map((line) => (line.startsWith("{") ? readJsonLine(line) : readTextLine(line)));
  if (!findings.every((finding) => finding !== undefined) || CRASH.test(output.stderr) || !didItsJob(output, findings))
    throw new UnusableOutput({ ...output, stdout: asText(output.stdout), stderr: asText(output.stderr) });
  // mypy exits with 1 on notes alone, so its status adds nothing to the findings.
  const failed = findings.some(({ severity }) => severity === "error");
  return { findings, failed, remarks: output.stderr.replace(JSON_LINE, "") };
}

/** False for a finding in a configuration file. A script may have any name. */
const isInSource = ({ file, start, rule }: Finding) =>
  start !== undefined && (isPython(file ?? "") || rule === "syntax");

function didItsJob({ status }: ProcessResult, findings: readonly Finding[]): boolean {
  if (status === 0) return true;
  if (status === 1) return findings.length > 0;
  // 2 is for a syntax error, which is the user's, as well as for a project that mypy cannot make sense of.
  const errors = findings.filter((finding) => finding.severity === "error");
  return status === 2 && errors.length > 0 && errors.every(isInSource);
}

/** mypy gives its reasons for giving up in JSON too. */
function asText(output: string): string {
  return output.replace(/^\{.*$/gm, (line) => {
    const finding = readJsonLine(line);
    return finding ? `${[finding.file, finding.start?.line].filter(Boolean).join(":")}: ${finding.message}` : line;
  });
}
