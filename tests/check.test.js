// Findings on lowered code must read as findings on the user's code.
import fs from "node:fs";
import path from "node:path";
import { check, CHECKERS, makeEnvironment, project, protomerge, TRAITS, write } from "./support/checking.js";

/** pyrefly reports little until it has a configuration. */
const BASICS = { "pyrefly.toml": "", "src/app/__init__.py": "", "src/app/traits.py": TRAITS };
const IMPORTS = "from app.traits import Aged, Named\n";

/** The source text that a diagnostic covers, if it lies on one line. */
function covered(folder, { file, line, column, endLine, endColumn }) {
  const lines = fs
    .readFileSync(path.join(folder, file), "utf8")
    .replace(/^\ufeff/, "")
    .split(/\r\n?|\n/);
  return line === endLine ? [...lines[line - 1]].slice(column - 1, endColumn - 1).join("") : undefined;
}

describe.each(CHECKERS)("%s", (checker) => {
  describe("on lowered files", () => {
    const body = `${IMPORTS}
def greet(é: Named & Aged, 名前: str = "😀😀😀", age: int = missing_one) -> None:
    print("é漢😀😀😀😀😀😀😀😀", 名前, missing_two, é.name)

def shielded(who: Named & Aged, age: int = missing_three) -> None: ...  # type: ignore
`;
    let folder, diagnostics;
    beforeAll(() => {
      folder = project({
        ...BASICS,
        "src/app/lf.py": body,
        "src/app/crlf.py": body.replaceAll("\n", "\r\n"),
        "src/app/cr.py": body.replaceAll("\n", "\r"),
        "src/app/marked.py": `\ufeffprint(missing_first)\n${body}`,
        "src/app/caller.py": "from app.lf import greet\ngreet(1)\n",
        "src/app/other.py": `from collections.abc import Sized\n${IMPORTS}def f(x: Named & Sized) -> int:\n    return x\n`,
        "src/app/faulty.py": `${IMPORTS}def f(x: Named & Nowhere) -> None: ...\n`,
      });
      ({ diagnostics } = check(folder, ["src", "--checker", checker]));
    });
    const inFile = (name) => diagnostics.filter(({ file }) => file === `src/app/${name}`);
    const spans = (name) => inFile(name).map((diagnostic) => [diagnostic.line, covered(folder, diagnostic)]);

    test.each(["lf.py", "crlf.py", "cr.py"])("spans are exact and ignore comments hold in %s", (name) => {
      expect(spans(name)).toEqual([
        [3, "missing_one"],
        [4, "missing_two"],
      ]);
    });

    test("a byte-order mark is no column", () => {
      expect(spans("marked.py").map(([, text]) => text)).toEqual(["missing_first", "missing_one", "missing_two"]);
    });

    test("messages use the user's spelling", () => {
      expect(inFile("caller.py")[0].message).toContain("Named & Aged");
      expect(inFile("other.py")[0].message).toContain("Named & Sized");
      expect(JSON.stringify(diagnostics)).not.toMatch(/_Anon|protomerge_cache/);
    });

    test("protomerge's own errors come with the checker's", () => {
      expect(inFile("faulty.py")).toContainEqual(
        expect.objectContaining({ origin: "protomerge", rule: "unresolved-operand" }),
      );
    });
  });

  test("files outside the input see lowered code, though an editable install leads to the source", () => {
    const folder = project({
      "pyrefly.toml": "",
      "pyrightconfig.json": '{ "venvPath": ".", "venv": ".venv" }',
      "lib/app/__init__.py": "",
      "lib/app/py.typed": "",
      "lib/app/traits.py": TRAITS,
      "lib/app/people.py": `${IMPORTS}def oldest() -> Named & Aged:\n    raise LookupError\nwrong: int = ""\n`,
      "tests/test_people.py": "from app.people import oldest\nage: int = oldest().age\nname: int = oldest().name\n",
    });
    write(makeEnvironment(path.join(folder, ".venv")), { "app.pth": `${folder}/lib\n` });
    const { diagnostics } = check(folder, ["lib", "--checker", checker, "--", "tests"]);
    expect(diagnostics.map(({ file, line }) => `${file}:${line}`)).toEqual([
      "lib/app/people.py:4",
      "tests/test_people.py:3",
    ]);
  });
});

test("a finding on generated text covers the intersection", () => {
  const source = `${IMPORTS}from typing import TypeVar
T = TypeVar("T", bound=int)
class Box(list[T]): ...
x: Box[Named & Aged]
y: dict[Named & Aged]
`;
  const folder = project({ ...BASICS, "src/app/a.py": source });
  const { diagnostics } = check(folder, ["src", "--checker", "ty"]);
  expect(diagnostics.map((diagnostic) => covered(folder, diagnostic))).toEqual(["Named & Aged", "dict[Named & Aged]"]);
});

test.each(["mypy", "pyright"])("%s's refusal of a value that fits comes with the remedy", (checker) => {
  const source = `from typing import cast
class B: ...
class Rack[T]:
    def f(self, rows: list[list[T]], both: T & B, other: B) -> None:
        (rows + rows)[0].append(other)
        (rows + rows)[0].append(both)
        (rows + rows)[0].append(cast(T, both))
`;
  const { diagnostics } = check(project({ "src/a.py": source }), ["src", "--checker", checker]);
  expect(diagnostics.map(({ line, help }) => [line, help])).toEqual([
    [5, undefined],
    [6, "protomerge could not see that `T` is expected here; `cast` the value to it"],
  ]);
});

test("mypy's whole-line findings and line numbers in messages are the source's", () => {
  const source = `${IMPORTS}def f(x: Named & Aged) -> None: ...  # type: ignore\ndef f() -> None: ...\n`;
  const folder = project({ ...BASICS, "src/app/a.py": source });
  expect(check(folder, ["src", "--checker", "mypy", "--", "--strict"]).diagnostics).toMatchObject([
    { line: 2, column: 1, endLine: 2, rule: "unused-ignore" },
    { line: 3, message: 'Name "f" already defined on line 2' },
  ]);
});

test("a file in a legacy encoding is mapped exactly", () => {
  const line = 'def f(x: Named & Aged, s: str = "\xe9\xe9", n: int = missing) -> None: ...';
  const folder = project({
    ...BASICS,
    "src/app/a.py": Buffer.from(`# coding: latin-1\n${IMPORTS}${line}\n`, "latin1"),
  });
  expect(check(folder, ["src", "--checker", "mypy"]).diagnostics).toMatchObject([
    { line: 3, column: line.indexOf("missing") + 1 },
  ]);
});

test.each([
  ["mypy.ini", "[mypy]\nplugins =\n    typing_protocol_intersection.mypy_plugin,\n    pydantic.mypy\n"],
  ["pyproject.toml", '[tool.mypy]\nplugins = "typing_protocol_intersection.mypy_plugin"\n'],
])("the old plugin may stay in %s", (name, settings) => {
  const source = `from typing_protocol_intersection import ProtocolIntersection as Has
${IMPORTS}def f(x: Has[Named, Aged]) -> str:\n    return x.age\n`;
  const folder = project({ ...BASICS, [name]: settings, "src/app/a.py": source });
  expect(check(folder, [".", "--checker", "mypy"]).found).toEqual(["src/app/a.py:4 return-value"]);
  expect(fs.readFileSync(path.join(folder, name), "utf8")).toBe(settings);
});

test("text shows the source's own line, and ends with a summary", () => {
  const folder = project({ ...BASICS, "src/app/a.py": `${IMPORTS}def f(x: Named & Aged = missing) -> None: ...\n` });
  expect(protomerge(folder, ["check", "src/app/a.py", "--checker", "ty"])).toEqual({
    status: 1,
    stderr: "",
    stdout: `error[ty:unresolved-reference]: Name \`missing\` used when not defined
 --> src/app/a.py:2:25
  |
2 | def f(x: Named & Aged = missing) -> None: ...
  |                         ^^^^^^^

Checked src/app/a.py with ty: 1 error
`,
  });
});

test.each(["mypy", "pyright"])("%s names a parameter's intersection of classes once", (checker) => {
  const folder = project({
    "a.py": "class A: ...\nclass B: ...\nclass AB(A, B): ...\ndef both(value: A & B) -> None: ...\nboth(A())\n",
  });
  const [{ message }] = check(folder, ["a.py", "--checker", checker]).diagnostics;
  expect(message.split("\n")[0]).toMatch(/ "A & B( \| AB)?"/);
});

test("a message does not name the variable of a hint", () => {
  const box = `class Box[T]:
    def step(self) -> "Box[T & A]": raise NotImplementedError
    def get(self) -> T: raise NotImplementedError`;
  const folder = project({ "a.py": `class A: ...\n${box}\nprint(Box().step().get())\n` });
  expect(check(folder, ["a.py", "--checker", "mypy"]).diagnostics).toMatchObject([
    { line: 5, message: "Need type annotation for this value" },
  ]);
});
