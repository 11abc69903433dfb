import type { Progress } from "../src/project/project.ts";

/** Below this, loading `node:v8` costs more than it saves. */
const LARGE_JOB_FILES = 20;
/** The last V8 on which the flags were measured. One that does not know a flag would print an error. */
const LATEST_V8 = 13;

/**
 * V8's defaults suit a server. In a run of a second, the costliest passes of its optimiser do not pay for themselves,
 * and its young generation is still growing when the work is over.
 */
const FLAGS = [
  "--max-inlined-bytecode-size-cumulative=100",
  "--no-turbo-inline-array-builtins",
  "--no-turbo-loop-peeling",
  "--semi-space-growth-factor=16",
];

function tuneV8(): void {
  if (parseInt(process.versions.v8) > LATEST_V8) return;
  const { setFlagsFromString } = process.getBuiltinModule("node:v8");
  for (const flag of FLAGS) setFlagsFromString(flag);
}

/** Tunes V8 as soon as a run turns out to be large. */
export function tuned(progress: Progress): Progress {
  return (done, total) => {
    if (done === 0 && total >= LARGE_JOB_FILES) tuneV8();
    progress(done, total);
  };
}
