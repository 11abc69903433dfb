// The `protomerge` binary. It runs the bundle with the bytecode saved at build time, since compiling takes longer
// than a small job. V8 ignores bytecode from another version of Node.js, and compiles as usual.
import fs from "node:fs";
import path from "node:path";
import vm from "node:vm";

type Bundle = (load: NodeJS.Require, folder: string) => void;

const filename = path.join(import.meta.dirname, "command.js");
const cache = path.join(import.meta.dirname, "command.cache");

export const script = new vm.Script(fs.readFileSync(filename, "latin1"), {
  filename,
  cachedData: fs.existsSync(cache) ? fs.readFileSync(cache) : undefined,
});

(script.runInThisContext() as Bundle)(require, import.meta.dirname);
