import { errorCode } from "./errors.ts";
import { readTextIfPresent } from "./paths.ts";

export function isRunning(pid: number): boolean {
  try {
    process.kill(pid, 0);
    // A killed process stays listed until its parent collects it, which in a container may be never.
    return !/\) Z /.test(readTextIfPresent(`/proc/${pid}/stat`) ?? "");
  } catch (error) {
    return errorCode(error) === "EPERM";
  }
}
