import { lowerProject, lowerSource, UsageError } from "../src/index.ts";
import { FAULTY, MODULE, Workspace } from "./support/project.js";

test("lowerSource gives what the command writes", () => {
  const text = "\uFEFFfrom typing import Hashable, Sized\n\nkey: Hashable & Sized\n";
  const space = new Workspace({ "in/keys.py": text });
  space.lower();
  expect(lowerSource(text, { fileName: "keys.py" })).toEqual({
    code: space.read("out/keys.py"),
    map: { ...JSON.parse(space.read("out/keys.py.map")), sources: ["keys.py"] },
    diagnostics: [],
  });
});

test("lowerSource leaves other text as it is", () => {
  expect(lowerSource("mask = 1 & 2\n")).toEqual({ code: "mask = 1 & 2\n", map: undefined, diagnostics: [] });
});

test("lowerSource reports under the given name and severities", () => {
  const { diagnostics } = lowerSource(FAULTY, {
    fileName: "pkg/a.pyi",
    severities: { "unresolved-operand": "warning" },
  });
  expect(diagnostics).toMatchObject([{ file: "pkg/a.pyi", line: 2, rule: "unresolved-operand", severity: "warning" }]);
});

test("lowerProject writes the tree and describes it", () => {
  const space = new Workspace({ "in/a.py": MODULE, "in/b.txt": "" });
  const { files, counts } = lowerProject({ input: space.path("in"), output: space.path("out") });
  expect(counts).toEqual({ files: 2, lowered: 1, written: 3, removed: 0, errors: 0, warnings: 0 });
  expect(files[0]).toMatchObject({ source: space.path("in/a.py"), lowered: { code: space.read("out/a.py") } });
  expect(() => lowerProject({ input: space.path("in"), output: space.root })).toThrow(UsageError);
});

test("lowerProject counts nothing as written or removed when it only verifies", () => {
  const space = new Workspace({ "in/a.py": MODULE, "in/b.txt": "" });
  space.lower();
  space.write({ "in/c.txt": "" });
  space.remove("in/b.txt");
  const { changes, counts } = lowerProject({ input: space.path("in"), output: space.path("out"), verify: true });
  expect(changes.map(({ kind }) => kind)).toEqual(["missing", "obsolete"]);
  expect(counts).toMatchObject({ written: 0, removed: 0 });
});
