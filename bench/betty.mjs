// A real project, from PyPI.
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";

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
    lasts = [node.body[-1] for node in functions if node.body[0].lineno > node.lineno]
    places += sorted([str(path), last.end_lineno, last.col_offset] for last in lasts)
print(json.dumps(places))`;

/** Each call of the result adds a line to another of `count` functions, which are spread evenly over the folder. */
export function functionEditor(folder, python, count) {
  const places = JSON.parse(execFileSync(python, ["-c", LIST_FUNCTIONS, folder], { encoding: "utf8" }));
  const chosen = Array.from(
    { length: count },
    (_, index) => places[Math.floor(((index + 0.5) * places.length) / count)],
  );
  return () => {
    // From the last to the first, so that no edit moves a later one.
    const [file, line, column] = chosen.pop();
    const lines = fs.readFileSync(file, "utf8").split("\n");
    fs.writeFileSync(file, lines.toSpliced(line, 0, `${" ".repeat(column)}print("edited")`).join("\n"));
  };
}
