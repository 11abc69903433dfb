// Standard output and standard error. Node's streams for them are slow to set up, so plain writes are used.
import fs from "node:fs";
import type { Diagnostic } from "../src/diagnostic.ts";
import { errorCode, UsageError } from "../src/system/errors.ts";
import type { Progress } from "../src/project/project.ts";
import { pause } from "../src/system/pause.ts";
import { repositoryRoot } from "./formats/github.ts";
import { type Format, formatDiagnostics } from "./formats/index.ts";

const STDOUT = 1;
const STDERR = 2;
const QUIET_START_MS = 1000;

function streamIfTerminal(descriptor: number): NodeJS.WriteStream | undefined {
  if (!fs.fstatSync(descriptor).isCharacterDevice()) return undefined;
  const stream = descriptor === STDOUT ? process.stdout : process.stderr;
  return stream.isTTY ? stream : undefined;
}

function write(descriptor: number, text: string): void {
  if (text === "") return;
  const terminal = streamIfTerminal(descriptor);
  if (terminal) return void terminal.write(text);
  const bytes = Buffer.from(text);
  for (let done = 0; done < bytes.length;) {
    try {
      done += fs.writeSync(descriptor, bytes, done);
    } catch (error) {
      // A reader such as `head` may leave early, and a slow one fills the pipe.
      if (errorCode(error) === "EPIPE") return;
      if (errorCode(error) !== "EAGAIN") throw error;
      pause(1);
    }
  }
}

let isProgressShown = false;

export function clearProgress(): void {
  if (isProgressShown) write(STDERR, "\r\x1b[K");
  isProgressShown = false;
}

export function print(text: string): void {
  clearProgress();
  write(STDOUT, text);
}

/** One line on standard error. */
export function tell(line: string): void {
  clearProgress();
  write(STDERR, `${line}\n`);
}

export function printDiagnostics(diagnostics: readonly Diagnostic[], format: Format): void {
  const wantsColour = diagnostics.length > 0 && !process.env.NO_COLOR && process.env.TERM !== "dumb";
  const colour = wantsColour && streamIfTerminal(STDOUT) !== undefined;
  print(
    formatDiagnostics(diagnostics, format, {
      colour,
      cwd: format === "github" ? repositoryRoot(process.cwd()) : process.cwd(),
    }),
  );
}

/** JSON keeps standard output to itself. */
export function printSummary(line: string, format: Format): void {
  if (format === "json") tell(line);
  else print(`${line}\n`);
}

/** A fault of the user's or the system's gets one line. Anything else is a bug, and keeps its stack. */
export function printFailure(error: unknown): void {
  const isExpected = error instanceof UsageError || (error instanceof Error && "syscall" in error);
  const detail = error instanceof Error ? error.stack : String(error);
  tell(isExpected ? `protomerge: ${error.message}` : `protomerge: internal error, please report it: ${detail}`);
}

export const counted = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? "" : "s"}`;

/** Silent in short runs. A terminal gets one line that is rewritten, and a log a line now and then. */
export function progressReporter(): Progress {
  let nextAt = 0;
  return (done, total) => {
    if (done === 0) nextAt = Date.now() + QUIET_START_MS;
    if (Date.now() < nextAt) return;
    const line = `Lowering: ${done} of ${total} files`;
    const isTerminal = streamIfTerminal(STDERR) !== undefined;
    write(STDERR, isTerminal ? `\r${line}` : `${line}\n`);
    isProgressShown = isTerminal;
    nextAt = Date.now() + (isTerminal ? 100 : 5000);
  };
}
