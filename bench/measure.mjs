// Times whole processes. Peak memory comes from the operating system, through Python's wait4.
import { execFileSync } from "node:child_process";
import fs from "node:fs";

const TIMER = `
import json, os, subprocess, sys, time
start = time.perf_counter()
child = subprocess.Popen(sys.argv[1:], stdout=subprocess.PIPE, stderr=subprocess.STDOUT)
printed = child.stdout.read()
_, status, usage = os.wait4(child.pid, 0)
print(json.dumps({
    "ms": (time.perf_counter() - start) * 1000,
    "cpu": (usage.ru_utime + usage.ru_stime) * 1000,
    "mb": usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024) / 1e6,
    "status": os.waitstatus_to_exitcode(status),
    "printed": printed[-1500:].decode(errors="replace"),
}))`;

export function median(numbers) {
  const sorted = numbers.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

/**
 * Runs the jobs in turn, `runs` times, and gives each one's medians.
 * A job is `{ command, cwd, env, fresh, prepare, statuses }`. Before each run, the folder or folders `fresh` are removed
 * and `prepare` is called. An exit status outside `statuses` stops the benchmark.
 */
export function sideBySide(python, runs, jobs) {
  const samples = jobs.map(() => []);
  for (let run = 0; run < runs; run++) {
    jobs.forEach(({ command, cwd, env, fresh = [], prepare, statuses = [0] }, index) => {
      for (const folder of [fresh].flat()) fs.rmSync(folder, { recursive: true, force: true });
      prepare?.();
      const sample = JSON.parse(execFileSync(python, ["-S", "-c", TIMER, ...command], { cwd, env, encoding: "utf8" }));
      if (!statuses.includes(sample.status))
        throw new Error(`${command.join(" ")} exited with ${sample.status}:\n${sample.printed}`);
      samples[index].push(sample);
    });
  }
  return samples.map((taken) => ({
    ms: median(taken.map(({ ms }) => ms)),
    cpu: median(taken.map(({ cpu }) => cpu)),
    mb: median(taken.map(({ mb }) => mb)),
    times: taken.map(({ ms }) => ms),
    printed: taken.at(-1).printed,
  }));
}
