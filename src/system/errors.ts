import path from "node:path";
import { getSystemErrorMap } from "node:util";

/** protomerge cannot do its job: bad usage, bad configuration or failed I/O. The command exits with 2. */
export class UsageError extends Error {
  override readonly name = "UsageError";
}

/** A path as messages show it: relative to the working folder when it lies inside. */
export function shown(file: string): string {
  const relative = path.relative(process.cwd(), file);
  return relative.startsWith("..") ? file : relative || ".";
}

export function errorCode(error: unknown): string | undefined {
  return (error as NodeJS.ErrnoException | undefined)?.code;
}

/** True when nothing is at the path, which includes a link that leads nowhere. */
function isMissing(error: unknown): boolean {
  return ["ENOENT", "ENOTDIR", "ELOOP"].includes(errorCode(error) ?? "");
}

/** Words a system error as "cannot ACTION FILE: cause". Other errors are returned as they are. */
function ioFailure(action: string, file: string, error: unknown): unknown {
  const { errno } = error as NodeJS.ErrnoException;
  const cause = errno === undefined ? undefined : getSystemErrorMap().get(errno)?.[1];
  return cause ? new UsageError(`cannot ${action} ${shown(file)}: ${cause}`, { cause: error }) : error;
}

export function attempt<T>(action: string, file: string, work: () => T): T {
  try {
    return work();
  } catch (error) {
    throw ioFailure(action, file, error);
  }
}

/** Like `attempt`, but gives undefined when the file is not there. */
export function ifPresent<T>(action: string, file: string, work: () => T): T | undefined {
  try {
    return work();
  } catch (error) {
    if (isMissing(error)) return undefined;
    throw ioFailure(action, file, error);
  }
}
