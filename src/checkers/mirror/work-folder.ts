// Where the mirrors and the checkers' own caches lie.
import { createHash } from "node:crypto";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { makeCacheFolder } from "../../cache/folder.ts";
import { attempt, errorCode } from "../../system/errors.ts";
import { contains } from "../../system/paths.ts";
import { isRunning } from "../../system/processes.ts";
import type { CheckPlan } from "../plan/plan.ts";
import { inputsOf } from "../plan/request.ts";
import { nearestWith } from "../plan/find-config.ts";
import type { Setup } from "../plan/setup.ts";

const CLAIM = /^(\d+)\.claim$/;
/** Further checks at once work in temporary folders. */
const MAX_FOLDERS = 4;

const claimOf = (folder: string, pid = process.pid): string => path.join(folder, `${pid}.claim`);
const claimedHere = new Set<string>();

/** Takes a folder unless another run holds it. Each writes its claim before it looks, so no two can both succeed. */
function claim(folder: string): boolean {
  if (claimedHere.has(folder)) return false;
  fs.writeFileSync(claimOf(folder), "");
  const pids = fs
    .readdirSync(folder)
    .flatMap((name) => CLAIM.exec(name)?.[1] ?? [])
    .map(Number);
  const live = pids.filter((pid) => pid !== process.pid && isRunning(pid));
  const isAlone = live.length === 0;
  const useless = pids.filter((pid) => (pid === process.pid ? !isAlone : !live.includes(pid)));
  for (const pid of useless) fs.rmSync(claimOf(folder, pid), { force: true });
  if (isAlone) claimedHere.add(folder);
  return isAlone;
}

function release(folder: string): void {
  claimedHere.delete(folder);
  fs.rmSync(claimOf(folder), { force: true });
}

/** True if the cache lies in another project, which the checker would find by looking upwards and take for its own. */
function isInOtherProject(cache: string, { checker, folder, checkedPaths }: Setup): boolean {
  const projects = checker.configNames.flatMap((name) => nearestWith(name, cache) ?? []);
  return projects.some((project) => [folder, ...checkedPaths].some((place) => !contains(project, place)));
}

/** Takes a folder in the cache. Each list of inputs has its own, so that checking one leaves another's cache warm. */
function claimLastingFolder({ options: { cache }, request }: CheckPlan, setup: Setup): string | undefined {
  if (cache === undefined || isInOtherProject(cache, setup)) return undefined;
  const checker = setup.checker.name;
  const inputs = createHash("sha256").update(inputsOf(request).join("\0")).digest("hex").slice(0, 8);
  try {
    for (let count = 1; count <= MAX_FOLDERS; count++) {
      const folder = makeCacheFolder(cache, path.join(inputs, count === 1 ? checker : `${checker}-${count}`));
      if (claim(folder)) return folder;
    }
  } catch (error) {
    if (errorCode(error) === undefined) throw error;
  }
  return undefined;
}

/** Works in a folder that no other check is using: in the cache if that will do, or else a temporary one. */
export async function inWorkFolder<T>(plan: CheckPlan, setup: Setup, work: (folder: string) => Promise<T>): Promise<T> {
  const lasting = claimLastingFolder(plan, setup);
  if (lasting !== undefined) return work(lasting).finally(() => release(lasting));
  const prefix = path.join(os.tmpdir(), "protomerge-");
  const temporary = attempt("write to", os.tmpdir(), () => fs.realpathSync(fs.mkdtempSync(prefix)));
  try {
    return await work(makeCacheFolder(temporary, setup.checker.name));
  } finally {
    fs.rmSync(temporary, { recursive: true, force: true });
  }
}
