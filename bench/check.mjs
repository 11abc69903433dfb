// What `protomerge check` adds to each checker's own time on the samples, with warm caches.
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { sideBySide } from "./measure.mjs";

const ALONE = { mypy: [], pyright: [], ty: ["check"], pyrefly: ["check"] };

/** Yields, for each checker, its medians alone on the lowered samples and those of `check` on their source. */
export function* checkOverhead({ root, work, protomerge, python, runs }) {
  const [source, lowered] = [path.join(work, "source"), path.join(work, "lowered")];
  fs.cpSync(path.join(root, "samples"), path.join(source, "samples"), { recursive: true });
  execFileSync(protomerge[0], [...protomerge.slice(1), "source/samples", "lowered/samples"], { cwd: work });
  const tools = [".checkers/bin", "node_modules/.bin"].map((folder) => path.join(root, folder));
  const env = { ...process.env, VIRTUAL_ENV: undefined, PATH: [...tools, process.env.PATH].join(path.delimiter) };

  for (const [checker, words] of Object.entries(ALONE)) {
    const jobs = [
      { command: [checker, ...words, "samples"], cwd: lowered, env, statuses: [0, 1] },
      { command: [...protomerge, "check", "samples", "--checker", checker], cwd: source, env, statuses: [0, 1] },
    ];
    // The first round only warms the caches.
    sideBySide(python, 1, jobs);
    const [alone, wrapped] = sideBySide(python, runs, jobs);
    yield { checker, alone, wrapped };
  }
}
