// Lowers the programs in tests/cases, and gathers what protomerge, the checkers and Python say of them.
import fs from "node:fs";
import path from "node:path";
import { parseArgs } from "node:util";
import { originalPositionFor, TraceMap } from "@jridgewell/trace-mapping";
import { lowerProject } from "../../src/index.ts";
import { REPOSITORY, run } from "./project.js";

const FLAGS = { overlap: { type: "string" }, library: { type: "boolean" } };

const optionsOf = (args) => ({ ...parseArgs({ args, options: FLAGS }).values });
const isPython = (name) => /\.pyi?$/.test(name);

/** A case is a module or a package. See tests/cases/README.md for the comments that state its verdicts. */
export function findCases(folder) {
  return fs.readdirSync(folder, { withFileTypes: true }).flatMap((entry) => {
    const source = path.join(folder, entry.name);
    if (entry.isFile()) return isPython(entry.name) ? [readCase(source, [entry.name])] : [];
    const names = fs.readdirSync(source, { recursive: true }).filter(isPython);
    const isPackage = names.some((name) => name.startsWith("__init__."));
    return isPackage
      ? [
          readCase(
            source,
            names.map((name) => path.join(entry.name, name)),
          ),
        ]
      : findCases(source);
  });
}

/** The cases that have several files, each with the texts of those by name. */
export const packageCases = () =>
  findCases(path.join(REPOSITORY, "tests/cases"))
    .filter(({ files }) => files.length > 1)
    .map(({ name, source, files }) => [
      name,
      Object.fromEntries(files.map((file) => [file, fs.readFileSync(path.join(source, "..", file), "utf8")])),
    ]);

/** The cases in tests/cases. The environment variable CASES, a regular expression, chooses among their paths. */
export function chosenCases() {
  const [folder, pattern] = [path.join(REPOSITORY, "tests/cases"), new RegExp(process.env.CASES ?? "")];
  const cases = findCases(folder).filter(({ source }) => pattern.test(path.relative(folder, source)));
  if (cases.length === 0) throw new Error(`no case matches CASES=${process.env.CASES}`);
  return cases;
}

function readCase(source, files) {
  const lines = files.flatMap((file) => {
    const text = fs.readFileSync(path.join(source, "..", file), "utf8");
    return text.split("\n").map((line, index) => ({ line, place: `${file}:${index + 1}` }));
  });
  const marked = (pattern) =>
    lines.flatMap(({ line, place }) => (pattern.test(line) ? [[place, pattern.exec(line)]] : []));
  return {
    name: path.basename(source).replace(/\.pyi?$/, ""),
    source,
    files,
    options: optionsOf(marked(/^# flags: (.*)/).flatMap(([, match]) => match[1].split(" "))),
    rejected: marked(/# E$/).map(([place]) => place),
    diagnostics: marked(/# ([EW]): ([a-z-]+)$/).map(([place, [, kind, rule]]) => `${place} ${kind} ${rule}`),
    asserts: marked(/^\s*assert |\bassert_type\(/).length > 0,
    faulty: marked(/# E: [a-z-]+$/).map(([place]) => place),
  };
}

/** Gives the diagnostics as a case's comments state them. */
export function lower(input, output, options) {
  const { diagnostics } = lowerProject({ ...options, input, output, cache: false });
  const describe = ({ file, line, severity, rule }) =>
    `${path.relative(input, file)}:${line} ${severity[0].toUpperCase()} ${rule}`;
  return diagnostics.map(describe);
}

/** Each gives its errors and warnings in a lowered tree. */
export const CHECKERS = {
  mypy(tree, version) {
    const args = ["--strict", "--python-version", version, "--output", "json", "."];
    const { stdout, stderr, status } = run(tree, "mypy", args);
    if (status > 1) throw new Error(stdout + stderr);
    const reports = stdout
      .split("\n")
      .filter(Boolean)
      .map((line) => JSON.parse(line));
    return reports.filter(({ severity }) => severity === "error");
  },
  pyright(tree, pythonVersion) {
    const config = { pythonVersion, enableTypeIgnoreComments: false };
    fs.writeFileSync(path.join(tree, "pyrightconfig.json"), JSON.stringify(config));
    const { stdout } = run(tree, "pyright", ["--outputjson"]);
    return JSON.parse(stdout)
      .generalDiagnostics.filter(({ severity }) => severity !== "information")
      .map(({ file, range, rule, message }) => ({
        file: path.relative(tree, file),
        line: range.start.line + 1,
        code: rule,
        message,
      }));
  },
};

/** Codes that say that the output is broken or untyped, whatever the line's own types are. */
const NOT_VERDICTS = new Set([
  ...["syntax", "name-defined", "used-before-def", "no-redef", "valid-type", "unused-ignore", "redundant-cast"],
  ...["no-any-return", "no-untyped-call", "no-untyped-def", "untyped-decorator", "var-annotated", "has-type"],
  ...["reportUndefinedVariable", "reportUnboundVariable", "reportRedeclaration", "reportInvalidTypeForm"],
  ...["reportUnusedExpression", "reportInvalidTypeVarUse"],
]);

/** True if an error with this code can be what `# E` means. pyright's syntax errors have no code. */
export const isVerdict = (code) => Boolean(code) && !NOT_VERDICTS.has(code);

/** The place in the source, found through the source map. */
export function sourcePlace(tree, { file, line }) {
  const map = path.join(tree, `${file}.map`);
  if (!fs.existsSync(map)) return `${file}:${line}`;
  const column = fs.readFileSync(path.join(tree, file), "utf8").split("\n")[line - 1].search(/\S/);
  return `${file}:${originalPositionFor(new TraceMap(fs.readFileSync(map, "utf8")), { line, column }).line}`;
}
