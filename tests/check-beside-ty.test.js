// Where ty runs too, an intersection of protocols gets a branch for it. The other checkers must not notice.
import fs from "node:fs";
import path from "node:path";
import { findCases } from "./support/cases.js";
import { REPOSITORY, TOOLS, Workspace } from "./support/project.js";

function checked(cases, checkers) {
  const space = new Workspace({ "pyproject.toml": '[project]\nname = "cases"\nrequires-python = ">=3.13"\n' });
  for (const { source } of cases) fs.cpSync(source, space.path(`src/${path.basename(source)}`), { recursive: true });
  const flags = checkers.map((checker) => `--checker=${checker}`);
  const errors = space
    .diagnostics(["check", "src", "--python", path.dirname(TOOLS), ...flags])
    .filter(({ severity }) => severity === "error");
  const placesOf = (checker) =>
    new Set(
      errors
        .filter(({ origin }) => origin === checker)
        .map(({ file, line }) => `${path.relative("src", file)}:${line}`),
    );
  return checkers.map((checker) => [...placesOf(checker)].sort());
}

const casesIn = (folder) =>
  findCases(path.join(REPOSITORY, "tests/cases", folder)).filter(
    ({ faulty, options }) => faulty.length === 0 && Object.keys(options).length === 0,
  );

test("mypy and pyright give the same verdicts beside ty", () => {
  const cases = [...casesIn("protocols"), ...casesIn("contract/core")];
  const alone = checked(cases, ["mypy", "pyright"]);
  expect(alone.flat().length).toBeGreaterThan(cases.length);
  expect(checked(cases, ["mypy", "pyright", "ty"]).slice(0, 2)).toEqual(alone);
});

test("ty gives the marked verdicts on the core cases, generic ones too", () => {
  const cases = casesIn("contract/core");
  expect(checked(cases, ["ty"])).toEqual([cases.flatMap(({ rejected }) => rejected).sort()]);
});
