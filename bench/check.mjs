// Usage: node bench/check.mjs
// What `protomerge check` adds to each checker's own time on the samples, with warm caches.
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { sideBySide } from "./measure.mjs";

const RUNS = 11;
const ALONE = { mypy: [], pyright: [], ty: ["check"], pyrefly: ["check"] };
const root = path.resolve(import.meta.dirname, "..");
const tools = path.join(root, ".checkers/bin");
const protomerge = path.join(root, "dist/protomerge.cjs");
process.env.PATH = [tools, path.join(root, "node_modules/.bin"), process.env.PATH].join(path.delimiter);

const work = fs.mkdtempSync(path.join(os.tmpdir(), "protomerge-bench-"));
const [source, lowered] = [path.join(work, "source"), path.join(work, "lowered")];
fs.cpSync(path.join(root, "samples"), path.join(source, "samples"), { recursive: true });
execFileSync(process.execPath, [protomerge, "source/samples", "lowered/samples"], { cwd: work });

console.log("| Checker | Alone, on the output | `check` | Added |\n| --- | --- | --- | --- |");
for (const [checker, words] of Object.entries(ALONE)) {
  const jobs = [
    { command: [checker, ...words, "samples"], cwd: lowered, statuses: [0, 1] },
    {
      command: [process.execPath, protomerge, "check", "samples", "--checker", checker],
      cwd: source,
      statuses: [0, 1],
    },
  ];
  // The fastest run is a warm one, and the one that other work on the machine disturbed least.
  const rounds = Array.from({ length: RUNS }, () => sideBySide(path.join(tools, "python"), 1, jobs));
  const [alone, wrapped] = jobs.map((_, index) => Math.round(Math.min(...rounds.map((round) => round[index].ms))));
  console.log(`| ${checker} | ${alone} ms | ${wrapped} ms | ${wrapped - alone} ms |`);
}
fs.rmSync(work, { recursive: true });
