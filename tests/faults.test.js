import fs from "node:fs";
import path from "node:path";
import { COMMAND, MODULE, REPOSITORY, succeeded, Workspace } from "./support/project.js";

const FILE_COUNT = 150;
const modules = (edition, folder = "in") =>
  Object.fromEntries(Array.from({ length: FILE_COUNT }, (_, n) => [`${folder}/m${n}.py`, `${MODULE}# ${edition}\n`]));

function expectRecovery(space) {
  space.lower();
  space.lower(["in", "fresh"]);
  expect(space.tree("out")).toEqual(space.tree("fresh"));
}

/** Kills a run as soon as the condition holds. Spinning keeps the delay far below the length of the run. */
async function killWhen(space, condition) {
  const { child, exited } = space.start(["in", "out"]);
  for (const deadline = Date.now() + 30_000; !condition(child.pid) && Date.now() < deadline;);
  child.kill("SIGKILL");
  await exited;
}

test.each([
  ["while it writes", (space, pid) => space.exists(`out/.protomerge-${pid}.tmp/m1.py`) || space.exists("out/added.py")],
  ["while it moves files into place", (space) => space.exists("out/added.py")],
])("a run killed %s leaves whole files, and the next gives the right tree", async (_name, condition) => {
  const space = new Workspace(modules("old"));
  space.lower();
  const old = space.read("out/m0.py");
  space.write({ ...modules("new"), "in/added.py": "" });
  await killWhen(space, (pid) => condition(space, pid));
  for (let n = 0; n < FILE_COUNT; n++)
    expect([old, old.replace("# old", "# new")]).toContain(space.read(`out/m${n}.py`));
  space.remove("in/added.py");
  expectRecovery(space);
});

test("a write that runs out of room leaves the output as it was", () => {
  const space = new Workspace({ "in/a.py": MODULE, "in/big.txt": "small" });
  space.lower();
  const before = space.tree("out");
  space.write({ "in/a.py": "", "in/big.txt": "x".repeat(1 << 20) });
  const limited = space.exec("sh", [
    "-c",
    'trap "" XFSZ; ulimit -f 64; exec "$0" "$1" in out',
    process.execPath,
    COMMAND,
  ]);
  expect(limited).toEqual({ status: 2, stdout: "", stderr: "protomerge: cannot write out/big.txt: file too large\n" });
  expect(space.tree("out")).toEqual(before);
  expectRecovery(space);
});

test.each(["out", "out/pkg"])("an unwritable %s gets one line, and the next run gives the right tree", (folder) => {
  const space = new Workspace({ "in/pkg/a.py": "old = 1\n" });
  // Permissions do not bind root, so root runs a copy of the command as nobody.
  const user = process.getuid() === 0 ? { uid: 65534, gid: 65534 } : {};
  for (const name of ["protomerge.cjs", "command.js"]) fs.cpSync(path.join(REPOSITORY, "dist", name), space.path(name));
  fs.chmodSync(space.root, 0o777);
  const run = () => space.exec(process.execPath, ["protomerge.cjs", "in", "out"], user);
  expect(run().status).toBe(0);
  space.write({ "in/pkg/a.py": "new = 1\n" });
  fs.chmodSync(space.path(folder), 0o555);
  expect(run()).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/^protomerge: cannot write .*: permission denied\n$/),
  });
  fs.chmodSync(space.path(folder), 0o755);
  expectRecovery(space);
});

test("runs at once take turns, so the output is wholly that of one", async () => {
  const inputs = ["a", "b", "c"];
  const space = new Workspace();
  for (const input of inputs) space.write({ ...modules(input, input), [`${input}/only-${input}`]: "" });
  const statuses = await Promise.all(inputs.map((input) => space.start([input, "out"]).exited));
  expect(statuses).toEqual([0, 0, 0]);
  space.lower([inputs.find((input) => space.exists(`out/only-${input}`)), "fresh"]);
  expect(space.tree("out")).toEqual(space.tree("fresh"));
});

test("an old staging folder is cleared even when its process number is in use again", () => {
  const leftover = `out/.protomerge-${process.pid}.tmp`;
  const space = new Workspace({ "in/a.py": "", [`${leftover}/a.py`]: "half" });
  fs.utimesSync(space.path(leftover), 0, 0);
  expectRecovery(space);
});

describe("the saved bytecode", () => {
  const built = (name) => fs.readFileSync(path.join(REPOSITORY, "dist", name));
  const installed = (changes) =>
    new Workspace({
      ...Object.fromEntries(["protomerge.cjs", "command.js", "command.cache"].map((name) => [name, built(name)])),
      "in/a.py": "",
      ...changes,
    });
  const printedBy = (space) => succeeded(space.exec(process.execPath, ["protomerge.cjs", "in", "out"])).stdout;

  test("is used", () => {
    const program = 'console.log(require("./protomerge.cjs").script.cachedDataRejected)';
    expect(installed().exec(process.execPath, ["-e", program]).stdout).toBe("false\n");
  });

  test.each([
    ["overwritten", (bytes) => bytes.fill(0xff, 1000, 100_000)],
    ["cut short", (bytes) => bytes.subarray(0, bytes.length / 2)],
    ["empty", () => ""],
  ])("is passed over when it is %s", (_, damage) => {
    expect(printedBy(installed({ "command.cache": damage(built("command.cache")) }))).toMatch(/^Lowered 0 of 1 file/);
  });

  test("is passed over when it comes from another bundle of the same length", () => {
    const bundle = built("command.js").toString("latin1").replace("`Lowered ", "`LOWERED ");
    expect(printedBy(installed({ "command.js": bundle }))).toMatch(/^LOWERED 0 of 1 file/);
  });
});
