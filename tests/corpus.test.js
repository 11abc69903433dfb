// Other people's code, read from the installed Python and from pyright.
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { findPython } from "../scripts/find-python.mjs";
import { project, protomerge, REPOSITORY, run } from "./support/checking.js";
import { askPython, PYTHON } from "./support/python.js";

const ASK_LIBRARY = "import sysconfig; print(sysconfig.get_path('stdlib'), end='')";

describe.each([
  ["CPython's library", () => execFileSync(findPython("3.13"), ["-c", ASK_LIBRARY], { encoding: "utf8" }), 500],
  ["typeshed", () => path.join(REPOSITORY, "node_modules/pyright/dist/typeshed-fallback"), 5000],
])("%s", (_, findLibrary, leastFiles) => {
  const folder = project();
  const at = (...names) => path.join(folder, ...names);
  const lower = (input) => JSON.parse(protomerge(folder, [input, `${input}-out`, "--format", "json"]).stdout);
  let valid, invalid;

  beforeAll(() => {
    const question = { library: findLibrary(), plain: at("plain"), injected: at("injected") };
    ({ valid, invalid } = askPython("inject.py", question));
    expect(valid.length).toBeGreaterThan(leastFiles);
  });

  test("comes out byte for byte, with no diagnostic on a valid file", () => {
    const refused = invalid.map((name) => path.join("plain", name));
    expect(lower("plain").filter(({ file }) => !refused.includes(file))).toEqual([]);
    const differs = (name) => !fs.readFileSync(at("plain", name)).equals(fs.readFileSync(at("plain-out", name)));
    expect([...valid, ...invalid].filter(differs)).toEqual([]);
  });

  test("has every injected intersection lowered, and nothing else changed", () => {
    expect(lower("injected")).toEqual([]);
    expect(askPython("compare.py", { names: valid, source: at("injected"), output: at("injected-out") })).toEqual({});
  });
});

const TRAITS = `from typing import Protocol, runtime_checkable

@runtime_checkable
class Named(Protocol):
    name: str

@runtime_checkable
class Greets(Protocol):
    def greet(self) -> str: ...

class Tag:
    name = "tag"

class Host:
    name = "Ada"

    def greet(self) -> str:
        return "hello"
`;

const MODEL = `from typing import Generic, TypeVar
from pydantic import BaseModel, ConfigDict, ValidationError
from traits import Greets, Host, Named, Tag

T = TypeVar("T")
Guest = Named & Greets

class Party(BaseModel):
    model_config = ConfigDict(arbitrary_types_allowed=True)
    host: Named & Greets
    guests: "list[Named & Greets]" = []

class Seat(BaseModel, Generic[T]):
    model_config = ConfigDict(arbitrary_types_allowed=True)
    taken_by: T

for make in (
    lambda: Party(host=Host(), guests=[Host()]),
    lambda: Party(host=Tag()),
    lambda: Party(host=Host(), guests=[Tag()]),
    lambda: Seat[Guest](taken_by=Host()),
    lambda: Seat[Guest](taken_by=Tag()),
):
    try:
        make()
        print("accepted")
    except ValidationError as error:
        print("refused", *error.errors()[0]["loc"])
`;

const ROUTE = `import asyncio
from typing import Annotated
from fastapi import Depends, FastAPI
from traits import Greets, Host, Named

app = FastAPI()

def find_host() -> Named & Greets:
    return Host()

@app.get("/greet/{guest}")
def greet(guest: str, host: Annotated[Named & Greets, Depends(find_host)], other: "Greets & Named" = Depends(find_host)):
    return f"{host.name} says {other.greet()} to {guest}"

async def receive():
    return {"type": "http.request", "body": b""}

async def send(message):
    print(message.get("status") or message["body"].decode())

asyncio.run(app({"type": "http", "method": "GET", "path": "/greet/Bo", "query_string": b"", "headers": []}, receive, send))
`;

describe.each([
  ["evaluated at once", ""],
  ["postponed", "from __future__ import annotations\n"],
])("annotations that a library reads, %s", (_, future) => {
  function lowerAndRun(program) {
    const folder = project({ "in/traits.py": TRAITS, "in/main.py": future + program });
    expect(protomerge(folder, ["in", "out", "--format", "json", "--python", PYTHON]).stdout.trim()).toBe("[]");
    const { stdout, stderr } = run(folder, PYTHON, ["out/main.py"]);
    expect(stderr).toBe("");
    return stdout.trimEnd().split("\n");
  }

  test("a pydantic model validates both operands", () => {
    expect(lowerAndRun(MODEL)).toEqual([
      "accepted",
      "refused host",
      "refused guests 0",
      "accepted",
      "refused taken_by",
    ]);
  });

  test("a FastAPI route gets its dependencies", () => {
    expect(lowerAndRun(ROUTE)).toEqual(["200", '"Ada says hello to Bo"']);
  });
});
