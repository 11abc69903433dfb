// The `protomerge` binary. It runs the bundle with the bytecode saved at build time, since compiling takes longer
// than a small job. V8 ignores bytecode from another version of Node.js, and compiles as usual.
import fs from "node:fs";
import path from "node:path";
import vm from "node:vm";
import { crc32 } from "node:zlib";

type Bundle = (load: NodeJS.Require, folder: string) => void;

const CHECKSUM_BYTES = 4;
const filename = path.join(import.meta.dirname, "command.js");
const cache = path.join(import.meta.dirname, "command.cache");
const bundle = fs.readFileSync(filename);

/** V8 crashes on damaged bytecode, and takes any bundle of the right length for the one that it was made from. */
function checksumOf(bytecode: Buffer): Buffer {
  const checksum = Buffer.alloc(CHECKSUM_BYTES);
  checksum.writeUInt32LE(crc32(bytecode, crc32(bundle)));
  return checksum;
}

function loadBytecode(): Buffer | undefined {
  try {
    const saved = fs.readFileSync(cache);
    const bytecode = saved.subarray(0, -CHECKSUM_BYTES);
    return saved.subarray(-CHECKSUM_BYTES).equals(checksumOf(bytecode)) ? bytecode : undefined;
  } catch {
    // The command only starts more slowly without it.
    return undefined;
  }
}

export const script = new vm.Script(bundle.toString("latin1"), { filename, cachedData: loadBytecode() });

/** The build calls this after a typical run. */
export function saveBytecode(): void {
  const bytecode = script.createCachedData();
  fs.writeFileSync(cache, Buffer.concat([bytecode, checksumOf(bytecode)]));
}

(script.runInThisContext() as Bundle)(require, import.meta.dirname);
