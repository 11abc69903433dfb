import { spawn } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import path from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { median } from "./measure.mjs";

/** The median time from saving one file until its output holds the edit, debounce included. */
export async function editLatency(command, input, output, name, runs) {
  const child = spawn(command[0], [...command.slice(1), input, output, "--watch"], {
    stdio: ["ignore", "ignore", "pipe"],
  });
  const exited = once(child, "exit");
  let printed = "";
  child.stderr.on("data", (data) => (printed += data));
  async function until(isDone) {
    for (const deadline = Date.now() + 120_000; !isDone(); await sleep(1))
      if (child.exitCode !== null || Date.now() > deadline) throw new Error(`watch mode stalled:\n${printed}`);
  }
  const original = fs.readFileSync(path.join(input, name), "utf8");
  try {
    await until(() => printed.includes("Watching"));
    const times = [];
    for (let run = 0; run < runs; run++) {
      await sleep(300);
      const start = performance.now();
      fs.writeFileSync(path.join(input, name), `${original}# edit ${run}\n`);
      await until(() => fs.readFileSync(path.join(output, name), "utf8").endsWith(`# edit ${run}\n`));
      times.push(performance.now() - start);
    }
    return median(times);
  } finally {
    child.kill();
    await exited;
    fs.writeFileSync(path.join(input, name), original);
  }
}
