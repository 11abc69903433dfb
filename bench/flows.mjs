// Counts the composed programs of tests/flows.test.js that each checker judges rightly, and ty with its own `&`.
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { filesOf, sampleFlows, verdictOn } from "../tests/support/flows.js";

const root = path.resolve(import.meta.dirname, "..");
const PATH = [".checkers/bin", "node_modules/.bin"].map((folder) => path.join(root, folder)).concat(process.env.PATH);
const programs = sampleFlows(2, 600);
const folder = fs.mkdtempSync(path.join(os.tmpdir(), "protomerge-flows-"));

function report(program, args) {
  const env = { ...process.env, PATH: PATH.join(path.delimiter) };
  const { status, stdout, stderr } = spawnSync(program, args, {
    cwd: folder,
    env,
    encoding: "utf8",
    maxBuffer: Infinity,
  });
  if (status > 1) throw new Error(stdout + stderr);
  return JSON.parse(stdout);
}

function lowered(checker) {
  const args = ["check", ".", "--checker", checker, "--python-version", "3.13", "--format", "json"];
  const diagnostics = report(process.execPath, [path.join(root, "dist/protomerge.cjs"), ...args]);
  return diagnostics.filter(({ origin, severity }) => severity === "error" || origin === "protomerge");
}

const tyAlone = () =>
  report("ty", ["check", "--python-version", "3.14", "--output-format", "gitlab"])
    .filter(({ severity }) => severity === "major")
    .map(({ location }) => ({ file: location.path, line: location.positions.begin.line }));

function printCounts(label, errors) {
  const counts = { right: 0, refused: 0, missed: 0 };
  for (const [index, program] of programs.entries()) {
    const lines = errors.filter(({ file }) => file === `p${index}.py`).map(({ line }) => line);
    counts[verdictOn(program, lines)]++;
  }
  console.log(`composed, ${label}: ${counts.right} right, ${counts.refused} refused, ${counts.missed} missed`);
}

try {
  const files = { ...filesOf(programs), "pyproject.toml": "[tool.pyrefly]\n" };
  for (const [name, text] of Object.entries(files)) fs.writeFileSync(path.join(folder, name), text);
  printCounts("ty alone", tyAlone());
  for (const checker of ["mypy", "pyright", "ty", "pyrefly"]) printCounts(`lowered, with ${checker}`, lowered(checker));
} finally {
  fs.rmSync(folder, { recursive: true });
}
