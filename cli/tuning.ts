import type { Progress } from "../src/project/project.ts";

/** Below this, loading `node:v8` costs more than it saves. */
const LARGE_JOB_FILES = 20;
/** The last V8 on which the flags were measured. One that does not know a flag would print an error. */
const LATEST_V8 = 13;

/**
 * V8's defaults suit a server. In a run of a second, its optimiser is still inlining when the work is over, and its
 * young generation is still growing.
 */
function tuneV8(): void {
  if (parseInt(process.versions.v8) > LATEST_V8) return;
  const { setFlagsFromString } = process.getBuiltinModule("node:v8");
  setFlagsFromString("--max-inlined-bytecode-size-cumulative=100");
  setFlagsFromString("--semi-space-growth-factor=16");
}

/** Tunes V8 as soon as a run turns out to be large. */
export function tuned(progress: Progress): Progress {
  return (done, total) => {
    if (done === 0 && total >= LARGE_JOB_FILES) tuneV8();
    progress(done, total);
  };
}
