// Lowers the programs in tests/cases, and gathers what protomerge, the checkers and Python say of them.
import fs from "node:fs";
import path from "node:path";
import { originalPositionFor, TraceMap } from "@jridgewell/trace-mapping";
import { protomerge, run } from "./project.js";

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
    flags: marked(/^# flags: (.*)/).flatMap(([, match]) => match[1].split(" ")),
    rejected: marked(/# E$/).map(([place]) => place),
    diagnostics: marked(/# ([EW]): ([a-z-]+)$/).map(([place, [, kind, rule]]) => `${place} ${kind} ${rule}`),
    faulty: marked(/# E: [a-z-]+$/).map(([place]) => place),
  };
}

export function lower(input, output, flags) {
  const { stdout, status } = protomerge(input, [input, output, "--format", "json", ...flags]);
  const describe = ({ file, line, severity, rule }) => `${file}:${line} ${severity[0].toUpperCase()} ${rule}`;
  return { status, diagnostics: JSON.parse(stdout).map(describe) };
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
      .map(({ file, range, message }) => ({ file: path.relative(tree, file), line: range.start.line + 1, message }));
  },
};

/** The place in the source, found through the source map. */
export function sourcePlace(tree, { file, line }) {
  const map = path.join(tree, `${file}.map`);
  if (!fs.existsSync(map)) return `${file}:${line}`;
  const column = fs.readFileSync(path.join(tree, file), "utf8").split("\n")[line - 1].search(/\S/);
  return `${file}:${originalPositionFor(new TraceMap(fs.readFileSync(map, "utf8")), { line, column }).line}`;
}
