// Lowers real projects from PyPI, and prints what the checkers report on the result but not on a twin whose
// intersections are `Any`. Usage: npm run ecosystem [-- NAME[==VERSION]...]
import { execFileSync, spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { originalPositionFor, TraceMap } from "@jridgewell/trace-mapping";
import { findPython } from "./find-python.mjs";

const PROJECTS = ["betty==0.4.0a14", "betty==0.5.0a27", "configgle==1.4.5", "typol==0.0.10"];

/** What a project needs and does not declare. */
const UNDECLARED = { typol: ["packaging", "polars<2"] };

/** typol intersects `AliasShape[A, AT]` with `AliasShape[B, BT]` on purpose, and builds such classes at run time. */
const SEVERITIES = { typol: 'conflicting-type-arguments = "warning"' };

const root = path.resolve(import.meta.dirname, "..");
const tool = (name) => path.join(root, ".checkers/bin", name);
const script = (name) => path.join(root, "scripts", name);
const run = (cwd, program, args) => spawnSync(program, args, { cwd, encoding: "utf8", maxBuffer: Infinity });
const jsonLines = (text) =>
  text
    .split("\n")
    .filter((line) => line.startsWith("{"))
    .map((line) => JSON.parse(line));

/** Each gives its errors in the package `name` of the working folder. */
const CHECKERS = {
  mypy(cwd, name, python) {
    const args = ["--python-executable", python, "--check-untyped-defs", "--output", "json", "--package", name];
    const { status, stdout, stderr } = run(cwd, tool("mypy"), args);
    if (status > 1) throw new Error(stdout + stderr);
    return jsonLines(stdout)
      .filter(({ severity }) => severity === "error")
      .map(({ file, line, column, code, message }) => ({ file, line, column, rule: code, message }));
  },
  pyright(cwd, name, python) {
    fs.writeFileSync(path.join(cwd, "pyrightconfig.json"), "{}");
    const { stdout } = run(cwd, path.join(root, "node_modules/.bin/pyright"), [
      "--pythonpath",
      python,
      "--outputjson",
      name,
    ]);
    return JSON.parse(stdout)
      .generalDiagnostics.filter(({ severity }) => severity === "error")
      .map(({ file, range: { start }, rule, message }) => ({
        file: path.relative(cwd, file),
        line: start.line + 1,
        column: start.character,
        rule,
        message,
      }));
  },
};

/** Installs the project with its dependencies, and moves its own package out of the environment. */
function install(requirement, name, folder) {
  const [environment, source] = [path.join(folder, "venv"), path.join(folder, "source")];
  const python = path.join(environment, "bin/python");
  if (!fs.existsSync(source)) {
    execFileSync(findPython("3.13"), ["-m", "venv", "--clear", environment]);
    const packages = [requirement, ...(UNDECLARED[name] ?? [])];
    execFileSync(python, ["-m", "pip", "install", "--quiet", "--disable-pip-version-check", ...packages], {
      stdio: "inherit",
    });
    fs.mkdirSync(source);
    fs.renameSync(path.join(environment, "lib/python3.13/site-packages", name), path.join(source, name));
  }
  fs.writeFileSync(path.join(folder, "pyproject.toml"), `[tool.protomerge.severity]\n${SEVERITIES[name] ?? ""}\n`);
  return { python, source };
}

function lower(source, output, python, target) {
  const args = [
    path.join(root, "dist/protomerge.cjs"),
    source,
    output,
    "--python",
    python,
    "--target",
    target,
    "--no-cache",
    "--format",
    "json",
  ];
  const { status, stdout, stderr } = run(source, process.execPath, args);
  if (status > 1) throw new Error(stdout + stderr);
  return JSON.parse(stdout);
}

function inSource(folder, finding) {
  const map = path.join(folder, `${finding.file}.map`);
  if (!fs.existsSync(map)) return finding;
  const position = { line: finding.line, column: Math.max(0, finding.column) };
  return { ...finding, line: originalPositionFor(new TraceMap(fs.readFileSync(map, "utf8")), position).line };
}

const askPython = (python, name, args) =>
  JSON.parse(execFileSync(python, ["-B", "-Wignore", script(name), ...args], { encoding: "utf8" }));

function examine(requirement) {
  const name = requirement.split("==")[0];
  const folder = path.join(root, ".ecosystem", requirement.replace("==", "-"));
  const { python, source } = install(requirement, name, folder);
  const [twin, lowered, runnable] = ["twin", "check", "run"].map((part) => path.join(folder, part));
  const diagnostics = lower(source, lowered, python, "check");
  lower(source, runnable, python, "run");
  const intersections = askPython(python, "write-twin.py", [source, twin]);
  const isAbout =
    ({ file, line, endLine }) =>
    (one) =>
      one.file === file && one.line >= line && one.line <= endLine;
  const exact = intersections.filter((intersection) => !diagnostics.some(isAbout(intersection)));
  console.log(`\n${requirement}: ${intersections.length} intersections, ${exact.length} without a warning`);
  for (const { file, line, severity, message } of diagnostics) console.log(`  ${file}:${line} ${severity}: ${message}`);

  const [before, ...after] = [source, lowered, runnable].map((tree) =>
    askPython(python, "import-all.py", [tree, name]),
  );
  const broken = after.flatMap((modules) =>
    Object.keys(before).filter(
      (module) => modules[module] !== null && (before[module] === null || /SyntaxError/.test(modules[module])),
    ),
  );
  const imported = Object.values(before).filter((fault) => fault === null).length;
  console.log(
    `  ${imported} modules import from the source; ${broken.length} no longer do on either target ${broken.join(" ")}`,
  );

  for (const [checker, check] of Object.entries(CHECKERS)) {
    const known = new Set(check(twin, name, python).map(({ file, line }) => `${file}:${line}`));
    const findings = check(lowered, name, python).map((finding) => inSource(lowered, finding));
    const added = findings.filter(({ file, line }) => !known.has(`${file}:${line}`));
    console.log(`  ${checker}: ${added.length} errors that the twin lacks`);
    for (const { file, line, rule, message } of added)
      console.log(`    ${file}:${line} [${rule}] ${message.split("\n")[0]}`);
  }
  if (broken.length > 0 || diagnostics.some(({ severity }) => severity === "error")) process.exitCode = 1;
  return { all: intersections.length, exact: exact.length };
}

function releasesNamed(name) {
  const releases = PROJECTS.filter((release) => release === name || release.startsWith(`${name}==`));
  if (releases.length > 0) return releases;
  console.error(`${name} is not among the releases: ${PROJECTS.join(", ")}`);
  process.exit(2);
}

const wanted = process.argv.slice(2);
const counts = (wanted.length > 0 ? wanted.flatMap(releasesNamed) : PROJECTS).map(examine);
const total = (key) => counts.reduce((sum, count) => sum + count[key], 0);
console.log(`\n${total("exact")} of ${total("all")} intersections have no warning`);
