// Which files hold Python.
import path from "node:path";
import { isPython } from "../system/paths.ts";
import { readStart } from "../system/read.ts";

/** A `#!` line that starts Python, directly or through `env`, or that runs a script with `uv run` or `pipx run`. */
const PYTHON_SHEBANG = /^#!(?:.*[\s/\\])?(?:(?:python|pypy)[\d.]*[tw]?(?:\.exe)?|(?:uv|pipx)[ \t].*\brun)(?!\S)/;
const MAX_SHEBANG_BYTES = 256;

/** True for a file with Python's suffix, and for a script that has no suffix and a Python `#!` line. */
export const holdsPython = (file: string): boolean =>
  isPython(file) || (path.extname(file) === "" && PYTHON_SHEBANG.test(firstLineOf(file)));

const firstLineOf = (file: string): string =>
  readStart(file, MAX_SHEBANG_BYTES)
    .toString()
    .split(/[\r\n]/)[0]!;
