// The daily loop on a FastAPI app that has `&` in its models, its endpoints and its tests.
import http from "node:http";
import { text } from "node:stream/consumers";
import { eventually, succeeded, Workspace } from "./support/project.js";

const MODELS = `from collections.abc import Iterable, Sized
from typing import Protocol, runtime_checkable
from pydantic import BaseModel, ConfigDict

from typing_protocol_intersection import ProtocolIntersection


@runtime_checkable
class HasId(Protocol):
    id: int


class User(BaseModel):
    name: str


class Member(User):
    id: int


class Team(BaseModel):
    model_config = ConfigDict(arbitrary_types_allowed=True)
    lead: User & HasId
    scores: ProtocolIntersection[Iterable[int], Sized]


def mean(
    scores: Iterable[int]
    & Sized,
) -> float:
    return sum(scores) / len(scores)


def never_called(user: User) -> object:
    known: User & HasId = Member(name=user.name, id=0)
    return known
`;

const API = `from fastapi import FastAPI

from shop.models import HasId, User, mean

api = FastAPI()


@api.post("/users")
def add(user: User & HasId) -> User & HasId:
    if user.id < 0:
        mean([])
    return user
`;

const CONFTEST = `import asyncio
import json
from collections.abc import Hashable, Sized

import pytest

from shop.api import api

Path = Sized & Hashable


@pytest.fixture
def post():
    def call(path: Path, body: object) -> object:
        sent = []

        async def receive():
            return {"type": "http.request", "body": json.dumps(body).encode()}

        async def send(message):
            sent.append(message)

        headers = [(b"content-type", b"application/json")]
        scope = {"type": "http", "method": "POST", "path": path, "query_string": b"", "headers": headers}
        asyncio.run(api(scope, receive, send))
        return json.loads(sent[1]["body"])

    return call
`;

const TESTS = `from shop.models import HasId, Member, Team, User, mean

ADA: User & HasId = Member(name="Ada", id=1)


def test_add(post):
    assert post("/users", {"name": "Ada", "id": 1}) == {"name": "Ada", "id": 1}


def test_team():
    assert mean(Team(lead=ADA, scores=[1, 3]).scores) == 2


def test_traceback(post):
    post("/users", {"name": "Ada", "id": -1})


def test_message():
    user: User & HasId = ADA
    assert user.id + 1 == 3
`;

const PASSING = ["-k", "add or team"];
const env = { PYTHONDONTWRITEBYTECODE: undefined };

const app = () =>
  new Workspace({
    "pyproject.toml": '[tool.protomerge]\ninput = "src"\n',
    "src/shop/__init__.py": "",
    "src/shop/models.py": MODELS,
    "src/shop/api.py": API,
    "tests/conftest.py": CONFTEST,
    "tests/test_shop.py": TESTS,
  });

test("failures name the source's lines and keep pytest's messages, also in xdist's workers", () => {
  const space = app();
  // Plain pytest fails, and leaves bytecode that `run` must not take.
  const plainly = () => space.exec("python", ["-m", "pytest"], { env }).stderr;
  expect(plainly()).toContain("ModuleNotFoundError");
  for (const workers of [[], ["-n", "2"]]) {
    const { status, stdout } = space.run(["run", "-m", "pytest", "--tb=short", ...workers], { env });
    expect(stdout).toMatch(/^src\/shop\/api\.py:11: in add\n +mean\(\[\]\)\nsrc\/shop\/models\.py:31: in mean\n/m);
    expect(stdout).toMatch(/^tests\/test_shop\.py:20: in test_message\n.*\nE +AssertionError: assert \(1 \+ 1\) == 3/m);
    expect([status, /2 failed, 2 passed in/.test(stdout)]).toEqual([1, true]);
  }
  const { stderr } = space.exec("python", ["-m", "pytest"], { env: { ...env, PYTHONPATH: "src" } });
  expect(stderr).toContain("typing_protocol_intersection");
  expect(space.names("tests").filter((name) => name.includes("test_shop"))).toEqual(["test_shop.py"]);
});

test("coverage misses the lines and branches that did not run, and no others", () => {
  const space = app();
  const missed = () => {
    const files = Object.entries(JSON.parse(space.read("coverage.json")).files);
    space.remove("coverage.json");
    return Object.fromEntries(files.map(([name, file]) => [name, [file.missing_lines, file.missing_branches]]));
  };
  const expected = {
    "src/shop/__init__.py": [[], []],
    "src/shop/api.py": [[11], [[10, 11]]],
    "src/shop/models.py": [[35, 36], []],
  };
  space.lower(["run", "-m", "pytest", ...PASSING, "--cov=shop", "--cov-branch", "--cov-report=json"]);
  expect(missed()).toEqual(expected);
  space.lower(["run", "-m", "coverage", "run", "--branch", "-m", "pytest", ...PASSING]);
  succeeded(space.exec("coverage", ["json"]));
  expect(missed()).toEqual({ ...expected, "tests/conftest.py": [[], []], "tests/test_shop.py": [[15, 19, 20], []] });
});

test("a breakpoint fires on the source's line", () => {
  const input = "break src/shop/models.py:31\ncontinue\np scores\nup\ncontinue\n";
  const { stdout } = app().lower(["run", "-m", "pytest", "-k", "team", "--trace"], { input });
  expect(stdout).toMatch(/models\.py\(31\)mean\(\)\n-> return sum.*\n\(Pdb\) \[1, 3\]\n.*test_shop\.py\(11\)test_team/);
});

test("uvicorn --reload serves each edit, and survives an error", async () => {
  const space = app();
  const socketPath = space.path("socket");
  const reloading = ["--reload", "--reload-delay", "0.02"];
  const server = space.start(["run", "-m", "uvicorn", "shop.api:api", ...reloading, "--uds", socketPath]);
  const post = (body) =>
    new Promise((resolve, reject) => {
      const options = { socketPath, method: "POST", path: "/users", headers: { "content-type": "application/json" } };
      const request = http.request({ ...options, agent: false }, (response) => resolve(text(response)));
      request.on("error", reject).end(JSON.stringify(body));
    });
  const afterEdit = (source, sign) => {
    server.printed = "";
    space.write({ "src/shop/api.py": source });
    return eventually(() => expect(server.printed).toContain(sign));
  };
  try {
    await eventually(() => expect(server.printed).toContain("startup complete"));
    expect(await post({ name: "Ada", id: 1 })).toBe('{"name":"Ada","id":1}');
    await afterEdit(API.replace("& HasId)", "& HasName)"), "--> src/shop/api.py:9:");
    await afterEdit(API.replace("    return", "    user.id += 1\n    return"), "startup complete");
    expect(await post({ name: "Ada", id: 1 })).toBe('{"name":"Ada","id":2}');
  } finally {
    server.child.kill("SIGINT");
    await server.exited;
  }
  expect(server.child.exitCode).toBe(0);
});
