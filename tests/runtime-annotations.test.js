// The pytest suite in tests/runtime-annotations/ gives intersections to libraries that read annotations at run time.
import fs from "node:fs";
import path from "node:path";
import { findPython } from "../scripts/find-python.mjs";
import { REPOSITORY, succeeded, Workspace } from "./support/project.js";

test.each(["check", "run"])("beartype, typeguard, singledispatch, pydantic and FastAPI work on target %s", (target) => {
  const workspace = new Workspace();
  fs.cpSync(path.join(REPOSITORY, "tests/runtime-annotations"), workspace.path("in"), { recursive: true });
  expect(workspace.diagnostics(["in", "out", "--target", target])).toEqual([]);
  const { stdout } = succeeded(
    workspace.exec("python", ["-m", "pytest", "-q", "-Werror", "--tb=short"], { cwd: "out" }),
  );
  expect(stdout).toMatch(/^\d+ passed in /m);
});

test("BaseModel itself, which pydantic imports lazily, is an operand at run time", () => {
  const program = `from typing import Protocol, runtime_checkable
from pydantic import BaseModel
@runtime_checkable
class Tagged(Protocol):
    tag: str
class Envelope(BaseModel):
    body: BaseModel & Tagged
class Plain:
    tag = "b"
print(Envelope(body={"tag": "a"}).body.tag, isinstance(Plain(), BaseModel & Tagged))
`;
  const workspace = new Workspace({ "in/a.py": program });
  expect(workspace.diagnostics(["in", "out"])).toEqual([]);
  expect(succeeded(workspace.exec("python", ["out/a.py"])).stdout).toBe("a False\n");
});

test("a field whose type arguments pydantic cannot validate gets a warning", () => {
  const workspace = new Workspace();
  const models = `from pydantic import BaseModel
class Pair[K, V](BaseModel):
    both: tuple[K, V]
class Dated(BaseModel):
    year: int
class Box[K, V](BaseModel):
    item: Pair[K, V] & Dated
`;
  fs.mkdirSync(workspace.path("in"));
  fs.writeFileSync(workspace.path("in/models.py"), models);
  const message = expect.stringContaining("pydantic does not validate");
  expect(workspace.diagnostics(["in", "out"])).toMatchObject([{ rule: "approximated", line: 7, message }]);
});

test("models that validate one name differently get a warning, and those that agree do not", () => {
  const models = `from pydantic import BaseModel, Field, field_validator
class Low(BaseModel):
    n: int = Field(ge=0)
class High(BaseModel):
    n: int = Field(le=10)
class AlsoLow(BaseModel):
    model_config = {"title": "low"}
    n: int = Field(ge=0)
    @field_validator("n")
    @classmethod
    def check(cls, value: int) -> int: return value
class Checked(BaseModel):
    m: int
    @field_validator("m")
    @classmethod
    def check(cls, value: int) -> int: return value
class Order(BaseModel):
    agreed: Low & AlsoLow
    apart: Low & Checked
    field: Low & High
    validator: AlsoLow & Checked
`;
  const workspace = new Workspace({ "in/models.py": models });
  expect(workspace.diagnostics(["in", "out"])).toMatchObject([
    { rule: "approximated", line: 20, message: expect.stringContaining("declare `n` differently") },
    { rule: "approximated", line: 21, message: expect.stringContaining("declare `check` differently") },
  ]);
});

test.each(["Reads", "SupportsInt"])("%s from typing_extensions leaves isinstance working on Python 3.9", (operand) => {
  const program = `from collections.abc import Sized
from typing_extensions import Protocol, SupportsInt, runtime_checkable
@runtime_checkable
class Reads(Protocol):
    def read(self): ...
class Plain: ...
class Fitting(list):
    read = __int__ = len
print([isinstance(Plain(), Sized), isinstance(Plain(), ${operand} & Sized), isinstance(Fitting(), ${operand} & Sized)])
`;
  const workspace = new Workspace({ "in/a.py": program });
  const { stdout: library } = workspace.exec("python", ["-c", "import typing_extensions as t; print(t.__file__)"]);
  workspace.lower(["in", "out"]);
  fs.copyFileSync(library.trim(), workspace.path("out/typing_extensions.py"));
  expect(workspace.exec(findPython("3.9"), ["out/a.py"])).toMatchObject({
    stdout: "[False, False, True]\n",
    stderr: "",
  });
});
