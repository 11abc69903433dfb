// The other side of background-copy.ts. It starts with the last file, since the main thread starts with the first.
import { workerData } from "node:worker_threads";
import { COPIED, COPYING, type CopyJob, LEFT_TO_MAIN_THREAD, WAITING } from "./background-copy.ts";
import { FolderWriter } from "./folder-writer.ts";
import { below } from "./paths.ts";
import { readContent } from "./read.ts";

const { from, to, names, states } = workerData as CopyJob;
const writer = new FolderWriter(to);

/** The main thread tries again after a failure, and reports it. */
function copy(name: string): boolean {
  try {
    const content = readContent(below(from, name));
    if (content) writer.write(name, content);
    return content !== undefined;
  } catch {
    return false;
  }
}

for (let index = names.length - 1; index >= 0; index--) {
  if (Atomics.compareExchange(states, index, WAITING, COPYING) !== WAITING) continue;
  Atomics.store(states, index, copy(names[index]!) ? COPIED : LEFT_TO_MAIN_THREAD);
  Atomics.notify(states, index);
}
