import fs from "node:fs";
import path from "node:path";
import { check, project, TRAITS, write } from "./support/checking.js";

const old = `${TRAITS}def f(x: Named & Aged, n: int = "") -> object:\n    return x, n\n`;
const RECORD = { ty: "--update-baseline", pyrefly: "--update-baseline", basedpyright: "--writebaseline" };

test.each([
  ["ty", { "ty.toml": 'baseline = "known.json"\n' }, [], "known.json"],
  ["pyrefly", { "pyrefly.toml": 'baseline = "known.json"\n' }, [], "known.json"],
  ["pyrefly", { "pyrefly.toml": "" }, ["--baseline", "ci/known.json"], "ci/known.json"],
  ["basedpyright", { "pyproject.toml": "[tool.basedpyright]\n" }, [], ".basedpyright/baseline.json"],
])("%s makes and updates a baseline (%#)", (checker, settings, args, name) => {
  const folder = project({ ...settings, "app/a.py": old });
  const again = (...more) => check(folder, ["app", "--checker", checker, "--", ...args, ...more]);
  const recorded = { status: 0, found: [], stderr: expect.stringContaining(`protomerge: updated ${name}\n`) };
  expect(again(RECORD[checker])).toMatchObject(recorded);
  expect(fs.readFileSync(path.join(folder, name), "utf8")).toMatch(/"(\.\/)?app\/a\.py"/);

  write(folder, { "app/b.py": 'x: int = ""\n' });
  expect(again()).toMatchObject({ status: 1, diagnostics: [{ file: "app/b.py" }] });
  expect(again(RECORD[checker])).toMatchObject(recorded);
  fs.rmSync(path.join(folder, ".protomerge_cache"), { recursive: true });
  expect(again()).toMatchObject({ status: 0, found: [], stderr: expect.not.stringContaining("updated") });
});

test("pyrefly prunes a baseline that is named by an absolute path", () => {
  const folder = project({ "pyrefly.toml": "", "a.py": old });
  const file = path.join(folder, "known.json");
  const entriesAfter = (option) => {
    check(folder, [".", "--", `--baseline=${file}`, option]);
    return JSON.parse(fs.readFileSync(file, "utf8")).errors.map((error) => error.path);
  };
  expect(entriesAfter("--update-baseline")).toEqual(["a.py"]);
  write(folder, { "a.py": "" });
  expect(entriesAfter("--prune-baseline")).toEqual([]);
});
