import fs from "node:fs";
import { SourceMap } from "node:module";
import { MANIFEST, MODULE, PROTOCOLS, REPOSITORY, USE, Workspace } from "./support/project.js";

describe("the mirror", () => {
  test("copies other files, and skips environments and caches", () => {
    const skipped = [
      ".git/HEAD",
      "pkg/__pycache__/a.pyc",
      "env/pyvenv.cfg",
      "env/x.py",
      "c/CACHEDIR.TAG",
      "node_modules/x",
    ];
    const space = new Workspace({
      ...Object.fromEntries(skipped.map((name) => [`in/${name}`, ""])),
      "in/venv/__init__.py": "",
      "in/pkg/logo.bin": Buffer.from([0, 255, 38]),
    });
    space.lower();
    expect(space.names("out")).toEqual(["pkg/logo.bin", "venv/__init__.py"]);
    expect(space.read("out/pkg/logo.bin", "hex")).toBe("00ff26");
  });

  test("gives a data file its source's permissions, less the umask, and writable by its owner", () => {
    const modes = { "in/open.txt": 0o666, "in/run.sh": 0o755, "in/read-only.txt": 0o444, "in/set-id": 0o4700 };
    const space = new Workspace(Object.fromEntries(Object.keys(modes).map((name) => [name, name])));
    for (const [name, mode] of Object.entries(modes)) fs.chmodSync(space.path(name), mode);
    const command = [process.execPath, `${REPOSITORY}/dist/protomerge.cjs`, "in", "out"];
    expect(space.exec("sh", ["-c", 'umask 027 && exec "$@"', "sh", ...command]).status).toBe(0);
    const found = Object.keys(modes).map((name) => fs.statSync(space.path(name.replace("in", "out"))).mode & 0o7777);
    expect(found).toEqual([0o640, 0o750, 0o640, 0o700]);
  });

  test("has a map that a standard reader follows to the source", () => {
    const space = new Workspace({ "in/päck age/模块.py": `${MODULE}last = 1\n` });
    space.lower();
    const map = JSON.parse(space.read("out/päck age/模块.py.map"));
    expect(map).toMatchObject({ version: 3, file: "模块.py", sources: ["../../in/päck age/模块.py"] });
    const line = space.read("out/päck age/模块.py").split("\n").indexOf("last = 1");
    expect(new SourceMap(map).findEntry(line, 0).originalLine).toBe(MODULE.split("\n").length - 1);
  });

  test("has the same bytes wherever the project is, and when lowered again", () => {
    const files = { "in/pkg/a.py": MODULE, "in/pkg/a.py.map": "the user's own", "in/data.txt": "x" };
    const [space, other] = [new Workspace(files), new Workspace(files)];
    space.lower();
    other.lower();
    space.lower(["out", "again"]);
    expect(other.tree("out")).toEqual(space.tree("out"));
    expect(space.tree("again")).toEqual(space.tree("out"));
    expect(JSON.parse(space.read("out/pkg/a.py.map")).version).toBe(3);
  });

  test("is not rewritten where nothing changed", () => {
    const space = new Workspace({ "in/a.py": MODULE, "in/b.txt": "old" });
    const stamps = () => ["a.py", "a.py.map", MANIFEST].map((name) => fs.statSync(space.path(`out/${name}`)).ctimeMs);
    space.lower();
    const before = stamps();
    space.write({ "in/b.txt": "new" });
    space.lower();
    expect([stamps(), space.read("out/b.txt")]).toEqual([before, "new"]);
  });

  test("loses the output of deleted sources, and nothing else", () => {
    const space = new Workspace({ "in/a.py": MODULE, "in/gone/deep/b.py": MODULE, "in/kept/c.py": "" });
    space.lower();
    space.write({ "in/a.py": "", "out/kept/mine.txt": "" });
    space.remove("in/gone");
    space.remove("in/kept");
    expect(space.lower().stdout).toContain("1 written, 4 removed");
    expect(space.names("out")).toEqual(["a.py", "kept/mine.txt"]);
  });

  test("follows renames, and files that become folders and the reverse", () => {
    const space = new Workspace({ "in/x": "file", "in/y/z/a.py": "", "in/pkg/sub/old.py": "" });
    space.lower();
    space.remove("in");
    space.write({ "in/x/a.py": "", "in/y": "file", "in/pkg/sub/new.py": "" });
    space.lower();
    space.lower(["in", "fresh"]);
    expect(space.tree("out")).toEqual(space.tree("fresh"));
  });

  test("inside the input is not read as input", () => {
    const space = new Workspace({ "a.py": MODULE });
    for (const output of ["build/out", "build/out", "other"]) space.lower([".", output]);
    for (const output of ["build/out", "other"]) expect(space.names(output)).toEqual(["a.py", "a.py.map"]);
  });

  test("of one file resolves its neighbours, and leaves other output alone", () => {
    const space = new Workspace({
      "in/a.py": `from b import Reads, Seeks\n${USE}`,
      "in/b.py": PROTOCOLS,
      "in/c.py": "",
    });
    space.lower(["in/a.py", "out"]);
    space.lower(["in/c.py", "out"]);
    expect(space.names("out")).toEqual(["a.py", "a.py.map", "c.py"]);
    space.lower(["in/a.py", "out", "--no-source-maps"]);
    expect(space.names("out")).toEqual(["a.py", "c.py"]);
  });
});

describe("refusals", () => {
  test.each([
    [["in", "in"], /is or contains the input/],
    [["in", ".", "--force"], /is or contains the input/],
    [["in", "alias"], /is or contains the input/],
    [["in/a.py", "in"], /is or contains the input/],
    [["in", "notes.txt"], /must be a folder/],
    [["in/a.py", "b.py"], /must be a folder/],
    [["in", "notes.txt/out"], /cannot write to notes.txt\/out: not a directory/],
  ])("%j", (args, message) => {
    new Workspace({ "in/a.py": MODULE, "notes.txt": "", alias: { link: "in" } }).expectRefusal(args, message);
  });

  test("swapped arguments write nothing, unless forced", () => {
    const space = new Workspace({ "in/z.py": MODULE });
    space.lower();
    space.write({ "out/a.txt": "comes first" });
    space.expectRefusal(["out", "in"], /refusing to overwrite in\/z.py.*--force/);
    space.lower(["out", "in", "--force"]);
    expect(space.read("in/z.py")).toBe(space.read("out/z.py"));
  });

  test("an equal file of the user's does not become protomerge's", () => {
    const space = new Workspace({ "in/a.py": "x = 1\n", "in/b.py": "", "out/a.py": "x = 1\n" });
    space.lower();
    space.remove("in/a.py");
    space.lower();
    expect(space.names("out")).toEqual(["a.py", "b.py"]);
  });

  test("a folder of the user's is not replaced, even by force", () => {
    new Workspace({ "in/a": "", "out/a/mine.txt": "" }).expectRefusal(["in", "out", "--force"], /in the way/);
  });

  test("a manifest of a newer version", () => {
    const space = new Workspace({ "in/a.py": "", [`out/${MANIFEST}`]: '{"version": 2}' });
    space.expectRefusal(["in", "out"], /newer protomerge/);
  });
});

test("--verify writes nothing, and exits with 1 while the output is stale", () => {
  const space = new Workspace({ "in/a.py": MODULE, "in/b.txt": "", "in/c.txt": "" });
  const verify = () => space.run(["in", "out", "--verify"]);
  expect([verify().status, space.exists("out")]).toEqual([1, false]);
  space.lower();
  expect(verify()).toMatchObject({ status: 0, stdout: "out is up to date: no errors\n" });
  space.write({ "out/b.txt": "edited", "in/d.txt": "" });
  space.remove("in/c.txt");
  const before = space.tree();
  expect(verify()).toMatchObject({
    status: 1,
    stdout: "outdated: out/b.txt\nmissing: out/d.txt\nobsolete: out/c.txt\nout is stale in 3 files: no errors\n",
  });
  expect(space.tree()).toEqual(before);
});

describe("links", () => {
  test("in the input are followed, except in circles, to nowhere and into the output", () => {
    const space = new Workspace({
      "shared/a.py": MODULE,
      "shared/back": { link: "../in" },
      "in/pkg": { link: "../shared" },
      "in/b.py": { link: "../shared/a.py" },
      "in/up": { link: ".." },
      "in/self": { link: "self" },
      "in/nowhere.py": { link: "missing.py" },
      "in/output": { link: "../out" },
    });
    space.lower();
    const { stderr } = space.lower();
    expect(space.names("out")).toEqual(["b.py", "b.py.map", "pkg/a.py", "pkg/a.py.map"]);
    expect(stderr.match(/(?<=skipped in\/)[^:]+/g).sort()).toEqual(["nowhere.py", "pkg/back", "self", "up"]);
  });

  test("in the output are never written through", () => {
    const space = new Workspace({
      "in/a.py": "new",
      "in/pkg/b.py": "new",
      "outside/b.py": "precious",
      "out/a.py": { link: "../outside/b.py" },
      "out/pkg": { link: "../outside" },
    });
    space.expectRefusal(["in", "out"], /refusing to overwrite/);
    space.write({ [`out/${MANIFEST}`]: { link: "../outside/b.py" } });
    space.lower(["in", "out", "--force"]);
    expect(space.tree("outside")).toEqual({ "b.py": "precious" });
    expect(space.tree("out")).toMatchObject({ "a.py": "new", "pkg/b.py": "new" });
  });

  test("and names in the manifest remove nothing outside the output", () => {
    const space = new Workspace({ "in/a.py": "", "outside/b.py": "precious", "out/pkg": { link: "../outside" } });
    const files = [
      "../outside/b.py",
      space.path("outside/b.py"),
      "pkg/b.py",
      "x/../../outside/b.py",
      "",
      ".",
      "..",
      "/",
    ];
    space.write({ [`out/${MANIFEST}`]: JSON.stringify({ version: 1, files }) });
    space.lower();
    expect(space.tree("outside")).toEqual({ "b.py": "precious" });
    expect(JSON.parse(space.read(`out/${MANIFEST}`)).files).toEqual(["a.py"]);
  });
});
