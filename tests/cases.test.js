import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { findPython } from "../scripts/find-python.mjs";
import { CHECKERS, findCases, lower, sourcePlace } from "./support/cases.js";
import { REPOSITORY, run } from "./support/project.js";

const all = findCases(path.join(REPOSITORY, "tests/cases"));

const PUBLIC_NAMES = `
import ast, sys
def bound(node):
    if isinstance(node, (ast.FunctionDef, ast.AsyncFunctionDef, ast.ClassDef)): return [node.name]
    if isinstance(node, ast.alias): return [(node.asname or node.name).split(".")[0]]
    if isinstance(node, ast.Name): return [node.id] if isinstance(node.ctx, ast.Store) else []
    return [name for child in ast.iter_child_nodes(node) for name in bound(child)]
def public(path): return {name for name in bound(ast.parse(open(path, "rb").read())) if name[0] != "_"}
print([sorted(new) for a, b in zip(sys.argv[1::2], sys.argv[2::2]) if (new := public(b) - public(a))])
`;

describe.each([
  { python: "3.13", versions: { mypy: "3.13", pyright: "3.13" }, cases: all },
  // mypy no longer targets 3.9.
  {
    python: "3.9",
    versions: { mypy: "3.10", pyright: "3.9" },
    cases: all.filter(({ source }) => source.includes("python39")),
  },
])("on Python $python", ({ python, versions, cases }) => {
  const interpreter = findPython(python);
  const lowered = new Map();
  const reports = {};
  let work, tree;

  beforeAll(() => {
    work = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), "protomerge-cases-")));
    tree = path.join(work, "tree");
    for (const { name, source, flags } of cases) {
      const [input, output] = ["in", "out"].map((folder) => path.join(work, folder, name));
      fs.cpSync(source, path.join(input, path.basename(source)), { recursive: true });
      lowered.set(name, { input, output, ...lower(input, output, flags) });
      fs.cpSync(output, tree, { recursive: true });
    }
    for (const [checker, check] of Object.entries(CHECKERS)) reports[checker] = check(tree, versions[checker]);
  });

  afterAll(() => fs.rmSync(work, { recursive: true, force: true }));

  describe.each(cases)("$name", ({ name, files, flags, diagnostics, rejected, faulty }) => {
    test("protomerge reports what is marked", () => {
      expect(lowered.get(name).diagnostics.sort()).toEqual(diagnostics.toSorted());
      expect(lowered.get(name).status).toBe(faulty.length > 0 ? 1 : 0);
    });

    test.each(Object.keys(CHECKERS))("%s rejects the marked lines and no others", (checker) => {
      const own = reports[checker].filter(({ file }) => files.includes(file));
      const found = new Map(own.map((report) => [sourcePlace(tree, report), report.message]));
      const unexpected = [...found].filter(([place]) => !rejected.includes(place) && !faulty.includes(place));
      expect({ unexpected, missed: rejected.filter((place) => !found.has(place)) }).toEqual({
        unexpected: [],
        missed: [],
      });
    });

    test("the output has no new public names, and lowering it again changes nothing", () => {
      const { input, output } = lowered.get(name);
      const pairs = files.flatMap((file) => [path.join(input, file), path.join(output, file)]);
      expect(run(work, interpreter, ["-c", PUBLIC_NAMES, ...pairs]).stdout).toBe("[]\n");
      const again = path.join(work, "again", name);
      expect(lower(output, again, flags)).toEqual({ status: 0, diagnostics: [] });
      const read = (folder) => files.map((file) => fs.readFileSync(path.join(folder, file), "utf8"));
      expect(read(again)).toEqual(read(output));
    });

    if (faulty.length === 0 && !files.some((file) => file.endsWith(".pyi")))
      test("the output runs without any package installed", () => {
        const { status, stderr } = run(tree, interpreter, ["-S", "-B", "-c", `import ${name}`]);
        expect({ status, stderr }).toEqual({ status: 0, stderr: "" });
      });
  });
});
