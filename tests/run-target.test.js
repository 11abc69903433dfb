// `--target run` over every case and sample: the types are lowered, and all else is as the user wrote it.
import fs from "node:fs";
import path from "node:path";
import { lowerProject, lowerSource } from "../src/index.ts";
import { CHECKERS, findCases } from "./support/cases.js";
import { PROTOCOLS, REPOSITORY, run, scratchFolder, succeeded, Workspace } from "./support/project.js";
import { askPython } from "./support/python.js";

describe("on the cases and samples", () => {
  const all = ["tests/cases", "samples"].flatMap((folder) => findCases(path.join(REPOSITORY, folder)));
  // In a library, a class takes the place of an alias's statement.
  const cases = all.filter(({ faulty, options }) => faulty.length === 0 && !options.library);
  const work = scratchFolder();
  const [sources, outputs] = ["sources", "outputs"].map((folder) => path.join(work, folder));
  const files = cases.flatMap(({ files }) => files);
  let comparisons;
  const read = (folder, file) => fs.readFileSync(path.join(folder, file), "utf8");

  beforeAll(() => {
    for (const { name, source, options } of cases) {
      const [input, output] = ["in", "out"].map((folder) => path.join(work, folder, name));
      fs.cpSync(source, path.join(input, path.basename(source)), { recursive: true });
      lowerProject({ ...options, input, output, target: "run", sourceMaps: false, cache: false });
      fs.cpSync(input, sources, { recursive: true });
      fs.cpSync(output, outputs, { recursive: true });
    }
    const pairs = files.map((file) => [read(sources, file), read(outputs, file)]);
    comparisons = new Map(askPython("changed_statements.py", pairs).map((one, index) => [files[index], one]));
  });

  afterAll(() => fs.rmSync(work, { recursive: true, force: true }));

  test("outside types, every statement is unchanged", () => {
    expect(files.filter((file) => comparisons.get(file).generated.length > 0).length).toBeGreaterThan(files.length / 2);
    expect(files.flatMap((file) => comparisons.get(file).changes.map((change) => `${file} ${change}`))).toEqual([]);
  });

  test("every case still runs", () => {
    const runs = ({ files }) => !files.some((file) => file.endsWith(".pyi"));
    const imports = cases.filter(runs).map(({ name }) => `import ${name}`);
    expect(run(outputs, "python", ["-S", "-B", "-c", imports.join("\n")])).toMatchObject({ status: 0, stderr: "" });
  });

  describe.each(["py312", "py314"])("ruff's default rules for %s", (version) => {
    const lint = (folder) =>
      JSON.parse(
        run(folder, "ruff", [
          "check",
          "--isolated",
          "--no-cache",
          "--output-format=json",
          `--target-version=${version}`,
        ]).stdout,
      ).map(({ filename, code, location }) => ({ file: path.relative(folder, filename), code, row: location.row }));

    test("find nothing on generated lines", () => {
      expect(lint(outputs).filter(({ file, row }) => comparisons.get(file).generated.includes(row))).toEqual([]);
    });

    test("find no import that lowering leaves unused or unsorted", () => {
      const findings = (folder) => {
        const found = lint(folder).filter(({ code }) => code === "F401" || code === "I001");
        return found.map(({ file, code }) => `${file} ${code}`);
      };
      const [before, after] = [findings(sources), findings(outputs)];
      const count = (all, finding) => all.filter((one) => one === finding).length;
      expect(after.filter((finding) => count(after, finding) > count(before, finding))).toEqual([]);
    });
  });

  test("blocks for checkers have the condition that coverage settings know", () => {
    const isFree = (file) => !/\bTYPE_CHECKING\b/.test(read(sources, file));
    const conditions = files.filter(isFree).flatMap((file) => read(outputs, file).match(/if .*TYPE_CHECKING.*/g) ?? []);
    expect(new Set(conditions)).toEqual(new Set(["if TYPE_CHECKING:", "if not TYPE_CHECKING:"]));
  });
});

const PROGRAM = `from typing import Protocol, TypeVar, cast

T = TypeVar("T")

class Named(Protocol):
    name: str

class Note: ...

def named(value: T) -> T & Named:
    setattr(value, "name", "first")
    return cast(T & Named, value)

def title(note: Note & Named) -> str:
    return note.name

print(title(named(Note())))
`;

test("the comparison of statements sees the hints of the default target", () => {
  const [{ changes }] = askPython("changed_statements.py", [[PROGRAM, lowerSource(PROGRAM).code]]);
  expect(changes).toEqual(
    expect.arrayContaining([
      "removed: print(title(named(Note())))",
      expect.stringMatching(/^added: print.* for _value in /),
    ]),
  );
});

test("an import that loses its last use stays, and checkers accept what uses it", () => {
  const workspace = new Workspace({
    "in/streams.py": `${PROTOCOLS}\nStream = Reads & Seeks\n`,
    "in/use.py": `from typing import Sized, TypeGuard, TypeVar
from streams import Stream

T = TypeVar("T")

def load(stream: Stream & Sized) -> None: ...
def is_sized(value: T) -> TypeGuard[T & Sized]:
    return hasattr(value, "__len__")
`,
  });
  workspace.lower(["in", "out", "--target", "run"]);
  expect(workspace.read("out/use.py")).toContain("_imported: object = [Stream, TypeGuard]");
  for (const check of Object.values(CHECKERS)) expect(check(workspace.path("out"), "3.13")).toEqual([]);
});

test("a module's own TYPE_CHECKING is left alone", () => {
  const workspace = new Workspace({ "in/notes.py": `${PROGRAM}TYPE_CHECKING = "mine"\nprint(TYPE_CHECKING)\n` });
  workspace.lower(["in", "out", "--target", "run"]);
  expect(workspace.read("out/notes.py")).toContain("if _typing.TYPE_CHECKING:");
  expect(succeeded(workspace.exec("python", ["out/notes.py"])).stdout).toBe("first\nmine\n");
});

test("the flag, the configuration and the API choose the same target, and the flag wins", () => {
  const workspace = new Workspace({ "in/notes.py": PROGRAM });
  const lowered = (...flags) => (workspace.lower(["in", "out", ...flags]), workspace.read("out/notes.py"));
  const [forChecking, forRunning] = [lowered(), lowered("--target", "run")];
  expect(forRunning).not.toBe(forChecking);
  expect(lowerSource(PROGRAM, { target: "run" }).code).toBe(forRunning);
  lowerProject({ input: workspace.path("in"), output: workspace.path("api"), target: "run" });
  expect(workspace.read("api/notes.py")).toBe(forRunning);

  workspace.write({ "pyproject.toml": '[tool.protomerge]\ntarget = "run"\n' });
  expect(lowered()).toBe(forRunning);
  expect(lowered("--target", "check")).toBe(forChecking);
});
