// Python itself, as the judge of what is valid and of what it means.
import { execFileSync } from "node:child_process";
import path from "node:path";
import { REPOSITORY, TOOLS } from "./project.js";

export const PYTHON = path.join(TOOLS, "python");

/** Runs a script of tests/python/, with JSON on its standard input and output. */
export function askPython(script, question, { python = PYTHON, flags = ["-Wignore"], cwd } = {}) {
  const options = { cwd, input: JSON.stringify(question), encoding: "utf8", maxBuffer: Infinity };
  return JSON.parse(execFileSync(python, ["-B", ...flags, path.join(REPOSITORY, "tests/python", script)], options));
}

/** For each text, `{ tree }`, or `{ line }` where Python refuses it. */
export const parseAll = (texts) => askPython("parse.py", texts);
