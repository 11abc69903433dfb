// Where the mirrors and the checkers' own caches lie.
import { createHash } from "node:crypto";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { makeCacheFolder } from "../project/cache/folder.ts";
import { attempt } from "../project/errors.ts";
import type { CheckPlan } from "./plan.ts";
import { inputsOf } from "./request.ts";

/** Each list of inputs has a folder of its own, so that checking one leaves another's cache warm. */
function lastingFolder({ options: { cache }, request }: CheckPlan): string | undefined {
  if (cache === undefined) return undefined;
  const name = createHash("sha256").update(inputsOf(request).join("\0")).digest("hex").slice(0, 8);
  try {
    const folder = makeCacheFolder(cache, name);
    fs.accessSync(folder, fs.constants.W_OK);
    return folder;
  } catch {
    return undefined;
  }
}

/** Works in the cache, or in a temporary folder if the cache is turned off or cannot be written. */
export async function inWorkFolder<T>(plan: CheckPlan, work: (folder: string) => Promise<T>): Promise<T> {
  const lasting = lastingFolder(plan);
  if (lasting !== undefined) return work(lasting);
  const prefix = path.join(os.tmpdir(), "protomerge-");
  const temporary = attempt("write to", os.tmpdir(), () => fs.realpathSync(fs.mkdtempSync(prefix)));
  try {
    return await work(makeCacheFolder(temporary, "check"));
  } finally {
    fs.rmSync(temporary, { recursive: true, force: true });
  }
}
