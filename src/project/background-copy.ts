// Copying a project's data files can take as long as lowering its modules, so a second thread does it meanwhile.
import path from "node:path";

/** What the threads share. Whichever first changes a file's state from `WAITING` is the one that copies it. */
export interface CopyJob {
  from: string;
  to: string;
  names: readonly string[];
  states: Int32Array;
}

export const [WAITING, COPYING, COPIED, LEFT_TO_MAIN_THREAD] = [0, 1, 2, 3];

/** Fewer are copied in the time that a thread takes to start. */
export const MIN_BACKGROUND_FILES = 200;

export class BackgroundCopy {
  private readonly indexes: Map<string, number>;
  private readonly states: Int32Array;

  constructor(from: string, to: string, names: readonly string[]) {
    this.indexes = new Map(names.map((name, index) => [name, index]));
    this.states = new Int32Array(new SharedArrayBuffer(names.length * Int32Array.BYTES_PER_ELEMENT));
    const { Worker } = process.getBuiltinModule("node:worker_threads");
    const workerData: CopyJob = { from, to, names, states: this.states };
    try {
      const worker = new Worker(path.join(import.meta.dirname, "copy-thread.cjs"), { workerData, execArgv: [] });
      worker.on("error", () => undefined).unref();
    } catch {
      // A thread that does not start only leaves all files to this one.
    }
  }

  /** Whether the file has been copied. If not, the other thread will leave it alone. */
  collect(name: string): boolean {
    const index = this.indexes.get(name);
    if (index === undefined) return false;
    Atomics.compareExchange(this.states, index, WAITING, LEFT_TO_MAIN_THREAD);
    Atomics.wait(this.states, index, COPYING);
    return Atomics.load(this.states, index) === COPIED;
  }

  /** Nothing is written after this. */
  stop(): void {
    for (const name of this.indexes.keys()) this.collect(name);
  }
}
