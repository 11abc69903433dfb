// A damaged or lost manifest: the next run gives the right tree, and the user's files stay guarded.
import { BACKUP, MANIFEST, MODULE, Workspace } from "./support/project.js";

const [FIRST, SECOND] = [`out/${MANIFEST}`, `out/${BACKUP}`];
const conflicted = (text) =>
  text.replace('    "b.py",\n', '<<<<<<< HEAD\n$&=======\n    "x.py",\n>>>>>>> 1234567 (Revert "mine.py")\n');
const DAMAGE = {
  emptied: () => "",
  truncated: (text) => text.slice(0, text.indexOf("b.py") + 2),
  garbage: () => "\0\xff junk",
  null: () => "null",
  mistyped: () => '{"version": 1, "files": [1]}',
  conflicted,
};

function lowered(args) {
  const space = new Workspace({ "in/a.py": MODULE, "in/b.py": MODULE, "in/pkg/c.py": "", "in/d.txt": "" });
  space.lower(args);
  return space;
}

function damage(space, change, names) {
  for (const name of names) {
    if (change) space.write({ [name]: change(space.read(name)) });
    else space.remove(name);
  }
}

function editEverything(space) {
  space.write({ "in/a.py": `${MODULE}# edited\n`, "in/b.py": "", "in/pkg/c.py": "edited = 1\n" });
  space.remove("in/d.txt");
}

function expectRecovery(space) {
  expect(space.lower().stderr).toMatch(/manifest in out was (damaged|missing), and is rebuilt/);
  space.lower(["in", "fresh"]);
  expect(space.tree("out")).toEqual(space.tree("fresh"));
}

describe.each([...Object.entries(DAMAGE), ["deleted", undefined]])("a manifest that is %s", (_, change) => {
  test("is stale, and is made good from the backup although sources changed", () => {
    const space = lowered();
    damage(space, change, [FIRST]);
    expect(space.run(["in", "out", "--verify"])).toMatchObject({
      status: 1,
      stdout: `${change ? "outdated" : "missing"}: ${FIRST}\nout is stale in 1 file: no errors\n`,
    });
    editEverything(space);
    expectRecovery(space);
  });

  test("along with its backup is rebuilt from maps and equal files", () => {
    const space = lowered();
    damage(space, change, [FIRST, SECOND]);
    space.write({ "in/a.py": `${MODULE}# edited\n`, "in/b.py": "" });
    expectRecovery(space);
  });

  test.each([
    [[FIRST], /out\/mine.py, which protomerge did not write/],
    [[FIRST, SECOND], /out\/mine.py, which may be yours: the manifest in out is (damaged|missing)/],
  ])("leaves the user's file guarded: %j", (names, message) => {
    const space = lowered();
    damage(space, change, names);
    const map = '{"version":3,"file":"mine.py","sources":["other.py"],"names":[],"mappings":""}';
    space.write({ "in/mine.py": "", "out/mine.py": "precious", "out/mine.py.map": map });
    space.expectRefusal(["in", "out"], message);
  });
});

test("a merge conflict in both copies loses no name", () => {
  const space = lowered();
  damage(space, conflicted, [FIRST, SECOND]);
  editEverything(space);
  expectRecovery(space);
});

test("a lost backup is not stale, and comes back", () => {
  const space = lowered();
  space.remove(SECOND);
  space.lower(["in", "out", "--verify"]);
  expect(space.lower().stderr).toBe("");
  expect(space.read(SECOND)).toBe(space.read(FIRST));
});

test("equal files alone are not taken for output, since they may be sources", () => {
  const space = new Workspace({ "in/a.py": "x = 1\n" });
  space.lower();
  expect(space.lower(["out", "in"]).stderr).toMatch(/manifest in in was missing.*--force/);
  expect(space.tree("in")).toEqual({ "a.py": "x = 1\n" });
});

test("a first run into a folder with other code says so, since `check` may have been left out", () => {
  const space = new Workspace({ "src/a.py": MODULE, "tests/test_a.py": "", "out/notes.txt": "" });
  expect(space.lower(["src", "tests"]).stderr).toMatch(/tests, which holds other code, such as test_a.py.*check/);
  expect(space.lower(["src", "tests"]).stderr).toBe("");
  expect(space.lower(["src", "out"]).stderr).toBe("");
});
