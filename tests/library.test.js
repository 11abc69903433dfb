// The samples, used as their readers would use them.
import fs from "node:fs";
import path from "node:path";
import { check, CHECKERS, makeEnvironment, project, protomerge, REPOSITORY, run } from "./support/checking.js";

const sample = (name) => path.join(REPOSITORY, "samples", name);
const succeeded = expect.objectContaining({ status: 0 });

test.each([
  ["shop", /^Total for 3 items +23\.75\nTo post: Middlemarch \(640 g\), Flatland \(120 g\)$/m],
  ["webhooks", /^(POST https:\/\/example\.com\/hook: \d+ bytes, signed \w{8}\n){2}2 sent\n$/],
])("samples/%s lowers to a package that passes mypy --strict and pyright, and runs", (name, printed) => {
  const folder = project();
  expect(protomerge(folder, [sample(name), name])).toEqual(succeeded);
  expect(run(folder, "mypy", ["--strict", name])).toEqual(succeeded);
  expect(run(folder, "pyright", ["--warnings", name])).toEqual(succeeded);
  expect(run(folder, "python", ["-m", name])).toEqual({
    status: 0,
    stdout: expect.stringMatching(printed),
    stderr: "",
  });
});

test.each([
  ["mypy", "--strict"],
  ["pyright", "--warnings"],
])("samples/webhooks passes check with %s %s", (checker, option) => {
  const result = check(project(), [sample("webhooks"), "--checker", checker, "--", option]);
  expect(result).toMatchObject({ status: 0, diagnostics: [] });
});

test("the README's first Python block lowers to its second", () => {
  const readme = fs.readFileSync(path.join(REPOSITORY, "README.md"), "utf8");
  const [source, lowered] = [...readme.matchAll(/^```python\n([^]*?)^```/gm)].map(([, code]) => code);
  const folder = project({ "mean.py": source });
  expect(protomerge(folder, ["mean.py", "out"])).toEqual(succeeded);
  expect(fs.readFileSync(path.join(folder, "out/mean.py"), "utf8")).toBe(lowered);
});

test.each(["shop", "streamkit"])("samples/%s passes check with every checker", (name) => {
  const result = check(project(), [sample(name), ...CHECKERS.flatMap((checker) => ["--checker", checker])]);
  expect(result).toMatchObject({ status: 0, diagnostics: [] });
});

describe("samples/streamkit, installed from a wheel", () => {
  const client = `import io
import streamkit

def rewind(stream: streamkit.ReadSeek) -> int:
    return stream.seek(0)

stream = io.BytesIO(b"%PDF-1.7")
rewind(stream)
print(streamkit.kind_of(stream), streamkit.peek_and_close(stream, 1), *streamkit.__all__)
`;
  let folder, python, packages;
  beforeAll(() => {
    const work = project();
    expect(protomerge(work, [sample("streamkit"), "lowered", "--library"])).toEqual(succeeded);
    expect(run(path.join(work, "lowered"), "hatchling", ["build", "--target", "wheel"])).toEqual(succeeded);
    folder = project({ "client.py": client, "mistake.py": "import streamkit\nstreamkit.peek(1, 1)\n" });
    packages = makeEnvironment(path.join(folder, "env"));
    python = path.join(folder, "env/bin/python");
    const install = ["--python", python, "install", "--no-index", "--find-links", "lowered/dist", "streamkit"];
    expect(run(work, "pip", install)).toEqual(succeeded);
  });

  test("holds py.typed, the data file and the description, and nothing else", () => {
    const names = fs.readdirSync(path.join(packages, "streamkit")).filter((name) => name !== "__pycache__");
    expect(names.sort()).toEqual([
      "__init__.py",
      "peeking.py",
      "protocols.py",
      "py.intersections.json",
      "py.typed",
      "signatures.json",
    ]);
  });

  test("runs, with its public names unchanged", () => {
    expect(run(folder, python, ["client.py"]).stdout).toBe(
      "pdf b'%' Closes ReadSeek Reads Seeks kind_of peek peek_and_close\n",
    );
  });

  test.each([
    ["mypy", ["--strict", "--python-executable"]],
    ["pyright", ["--warnings", "--pythonpath"]],
  ])("%s accepts a client, and calls the alias by its name", (checker, options) => {
    expect(run(folder, checker, [...options, python, "client.py"])).toEqual(succeeded);
    const { status, stdout } = run(folder, checker, [...options, python, "mistake.py"]);
    expect([status, stdout]).toEqual([1, expect.stringContaining('"ReadSeek"')]);
    expect(stdout).not.toContain("_Anon");
  });
});
