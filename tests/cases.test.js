import fs from "node:fs";
import path from "node:path";
import { findPython } from "../scripts/find-python.mjs";
import { CHECKERS, chosenCases, isVerdict, lower, sourcePlace } from "./support/cases.js";
import { scratchFolder } from "./support/project.js";
import { askPython } from "./support/python.js";

const all = chosenCases();
const work = scratchFolder();
const [inputOf, outputOf] = ["in", "out"].map((folder) => (name) => path.join(work, folder, name));
const isRunnable = ({ faulty, files }) => faulty.length === 0 && !files.some((file) => file.endsWith(".pyi"));
const reported = new Map();

beforeAll(() => {
  for (const { name, source, options } of all) {
    fs.cpSync(source, path.join(inputOf(name), path.basename(source)), { recursive: true });
    reported.set(name, lower(inputOf(name), outputOf(name), options));
  }
});

afterAll(() => fs.rmSync(work, { recursive: true, force: true }));

describe.each(all)("$name", ({ name, files, options, diagnostics }) => {
  test("protomerge reports what is marked", () => {
    expect(reported.get(name).toSorted()).toEqual(diagnostics.toSorted());
  });

  test("lowering the output again changes nothing", () => {
    const again = path.join(work, "again", name);
    expect(lower(outputOf(name), again, options)).toEqual([]);
    const read = (folder) => files.map((file) => fs.readFileSync(path.join(folder, file), "utf8"));
    expect(read(again)).toEqual(read(outputOf(name)));
  });
});

test("every case has a wrong line or an assertion, without which `Any` would pass it", () => {
  const proves = ({ rejected, faulty, asserts }) => rejected.length > 0 || faulty.length > 0 || asserts;
  expect(all.filter((one) => !proves(one)).map(({ name }) => name)).toEqual([]);
});

test("no output has a new public name", () => {
  const pairs = all.flatMap(({ name, files }) =>
    files.map((file) => [path.join(inputOf(name), file), path.join(outputOf(name), file)]),
  );
  const added = askPython("public_names.py", pairs);
  expect(pairs.flatMap(([source], index) => added[index].map((name) => `${source} ${name}`))).toEqual([]);
});

const PYTHONS = [
  { version: "3.13", targets: { mypy: "3.13", pyright: "3.13" }, cases: all },
  // mypy no longer targets 3.9.
  {
    version: "3.9",
    targets: { mypy: "3.10", pyright: "3.9" },
    cases: all.filter(({ source }) => source.includes("python39")),
  },
];

describe.each(PYTHONS.filter(({ cases }) => cases.length > 0))("on Python $version", ({ version, targets, cases }) => {
  const tree = path.join(work, version);
  const reports = {};
  let imports;

  beforeAll(() => {
    for (const { name } of cases) fs.cpSync(outputOf(name), tree, { recursive: true });
    for (const [checker, check] of Object.entries(CHECKERS)) reports[checker] = check(tree, targets[checker]);
    const names = cases.filter(isRunnable).map(({ name }) => name);
    imports = askPython("import_each.py", names, { python: findPython(version), flags: ["-S"], cwd: tree });
  });

  describe.each(cases)("$name", ({ name, files, rejected, faulty }) => {
    test.each(Object.keys(CHECKERS))("%s rejects the marked lines and no others", (checker) => {
      const found = reports[checker]
        .filter(({ file }) => files.includes(file))
        .map((report) => ({ place: sourcePlace(tree, report), code: report.code, message: report.message }));
      const isExpected = ({ place, code }) => faulty.includes(place) || (rejected.includes(place) && isVerdict(code));
      expect({
        unexpected: found.filter((report) => !isExpected(report)),
        missed: rejected.filter((marked) => !found.some(({ place }) => place === marked)),
      }).toEqual({ unexpected: [], missed: [] });
    });

    if (isRunnable({ faulty, files }))
      test("the output runs without any package installed", () => {
        expect(imports[name]).toEqual({ status: 0, stderr: "" });
      });
  });
});
