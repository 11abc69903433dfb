// A value keeps its intersection however it travels, and one mistake gives one error, in the user's own types.
// SEED=N draws other programs, and RUNS=N more of them.

import { check, project } from "./support/checking.js";
import { filesOf, sampleFlows, verdictOn } from "./support/flows.js";

const programs = sampleFlows(Number(process.env.SEED ?? 1), Number(process.env.RUNS ?? 160));

/** The errors that a plain `return` or assignment of a wrong value has. Any other statement gives an argument. */
const CODES = {
  mypy: { return: /^(?:return-value|list-item|arg-type)$/, kept: /^assignment$/ },
  pyright: { return: /^reportReturnType$/, kept: /^reportAssignmentType$/ },
  ty: { return: /^invalid-explicit-return$/, kept: /^invalid-assignment$/ },
};

function faultOf(program, found, checker) {
  const verdict = verdictOn(
    program,
    found.map(({ line }) => line),
  );
  if (verdict !== "right" || found.length === 0) return verdict === "right" ? undefined : verdict;
  const [{ line, rule, message, origin }] = found;
  if (origin !== checker || new Set(found.map((one) => one.line)).size > 1) return "more than the mistake is reported";
  if (/\b_[A-Z]\w*|<\w+ lacks/.test(message.replace(/\b_[A-Z]\w*@\w+/g, ""))) return "a generated name shows";
  const statement = /\w+/.exec(program.text.split("\n")[line - 1])[0];
  return CODES[checker][statement]?.test(rule) === false ? "the mistake has an unusual code" : undefined;
}

test.each(Object.keys(CODES))("%s gives each program its verdict", (checker) => {
  const folder = project(filesOf(programs));
  const { diagnostics } = check(folder, [".", "--checker", checker, "--python-version", "3.13"]);
  const inFile = (name) => diagnostics.filter(({ file, severity }) => file === name && severity !== "note");
  const faults = programs.flatMap((program, index) => {
    const found = inFile(`p${index}.py`);
    const fault = faultOf(program, found, checker);
    return fault
      ? [fault, program.text, ...found.map(({ line, rule, message }) => `${line} ${rule}: ${message}`)].join("\n")
      : [];
  });
  expect({ definitions: inFile("definitions.py"), faults }).toEqual({ definitions: [], faults: [] });
});

// pyrefly tells `A & B` from `B & A`, so the generated type must have the order in which a value is narrowed.
test("pyrefly takes a narrowed value for a `T & P` whose `T` is a class or a protocol", () => {
  const source = `from typing import Protocol, runtime_checkable

class Robot: ...
class Animal: ...

@runtime_checkable
class Aged(Protocol):
    def age(self) -> int: ...

class Named(Protocol):
    name: str

class Pen[T]:
    def add(self, item: T & Robot) -> None: ...

def aged[T](thing: T) -> T & Aged:
    raise NotImplementedError

def use(animal: Animal, named: Named) -> Named & Aged:
    pen = Pen[Animal]()
    pen.add(animal)
    assert isinstance(animal, Robot)
    pen.add(animal)
    return aged(named)
`;
  const folder = project({ "pyrefly.toml": "", "pen.py": source });
  const { diagnostics } = check(folder, [".", "--checker", "pyrefly", "--python-version", "3.13"]);
  expect(diagnostics.map(({ line }) => source.split("\n")[line])).toEqual(["    assert isinstance(animal, Robot)"]);
});

test.each(Object.keys(CODES))("%s gives one error for a result that is not even the right container", (checker) => {
  const source = `from collections.abc import Iterator, Sized

def sized[T](things: list[T], count: int) -> Iterator[T & Sized]:
    if count:
        return count
    return things
`;
  const { diagnostics } = check(project({ "sized.py": source }), [
    ".",
    "--checker",
    checker,
    "--python-version",
    "3.13",
  ]);
  const asUsual = (line) => ({ line, rule: expect.stringMatching(CODES[checker].return) });
  expect(diagnostics.map(({ line, rule }) => ({ line, rule }))).toEqual([asUsual(5), asUsual(6)]);
});
