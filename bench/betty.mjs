// A real project, from PyPI.
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { pythonFiles } from "./trees.mjs";

const REQUIREMENT = "betty==0.4.0a14";

/** Gives the folder of the unpacked wheel, and an environment that holds only its dependencies. */
export function installBetty(work, python) {
  const [environment, download, source] = ["environment", "download", "source"].map((name) => path.join(work, name));
  const pip = (...args) =>
    execFileSync(path.join(environment, "bin/pip"), ["--quiet", "--disable-pip-version-check", ...args], {
      stdio: "pipe",
    });
  if (!fs.existsSync(source)) {
    execFileSync(python, ["-m", "venv", environment]);
    pip("download", "--no-deps", "--only-binary=:all:", "--dest", download, REQUIREMENT);
    const wheel = path.join(download, fs.readdirSync(download)[0]);
    pip("install", wheel);
    pip("uninstall", "--yes", "betty");
    execFileSync(python, ["-m", "zipfile", "--extract", wheel, source]);
  }
  return { environment, source };
}

const LIST_FUNCTIONS = `
import ast, json, pathlib, sys
places = []
for path in sorted(pathlib.Path(sys.argv[1]).rglob("*.py")):
    functions = [node for node in ast.walk(ast.parse(path.read_bytes())) if isinstance(node, (ast.FunctionDef, ast.AsyncFunctionDef))]
    places += sorted([str(path), node.body[-1].end_lineno, node.body[-1].col_offset] for node in functions if node.body[0].lineno > node.lineno)
print(json.dumps(places))`;

const spreadEvenly = (items, count) =>
  Array.from({ length: count }, (_, index) => items[Math.floor(((index + 0.5) * items.length) / count)]);

const rewrite = (file, change) => fs.writeFileSync(file, change(fs.readFileSync(file, "utf8")));

/** Each call of the result adds a line to another of `count` functions, which are spread evenly over the folder. */
export function functionEditor(folder, python, count) {
  const places = JSON.parse(execFileSync(python, ["-c", LIST_FUNCTIONS, folder], { encoding: "utf8" }));
  const chosen = spreadEvenly(places, count);
  return () => {
    // From the last to the first, so that no edit moves a later one.
    const [file, line, column] = chosen.pop();
    rewrite(file, (text) =>
      text
        .split("\n")
        .toSpliced(line, 0, `${" ".repeat(column)}print("edited")`)
        .join("\n"),
    );
  };
}

const IMPORT = /^(?:from (?!__future__)|import )/m;
const SIGNATURE = /(?<=\bdef \w+\(\s*(?:(?:self|cls),\s*)?)(?!self\b|cls\b)\w+(?=: )/;

/** The edits that reach beyond a function. None moves a line. */
export const MODULE_EDITS = {
  "a new import": (file) => rewrite(file, (text) => text.replace(IMPORT, "import betty.about as _about; $&")),
  "a changed signature": (file) => rewrite(file, (text) => text.replace(SIGNATURE, "added: int, $&")),
  "a new file": (file) => fs.copyFileSync(file, file.replace(/\.py$/, "_copy.py")),
};

/** Each call of the result makes the edit in another of `count` modules, which are spread evenly over the folder. */
export function moduleEditor(folder, edit, count) {
  const files = Object.entries(pythonFiles(folder)).filter(([, text]) => IMPORT.test(text) && SIGNATURE.test(text));
  const chosen = spreadEvenly(files.map(([name]) => name).sort(), count);
  return () => MODULE_EDITS[edit](path.join(folder, chosen.pop()));
}
