import fs from "node:fs";
import fc from "fast-check";
import { resolveOptions } from "../src/config/options.ts";
import { Project } from "../src/project/project.ts";
import { eventually, MODULE, PROTOCOLS, USE, Workspace } from "./support/project.js";

const CLIENT = `from streams import Reads, Seeks\n\n${USE}`;
const CONFLICTING = `${PROTOCOLS}    def read(self) -> str: ...\n`;

async function watching(space, args = ["in", "out"]) {
  const running = space.start([...args, "--watch"]);
  await eventually(() => expect(running.printed).toContain("Watching"));
  return running;
}

async function expectFreshResult(space) {
  space.run(["in", "fresh"]);
  await eventually(() => expect(space.tree("out")).toEqual(space.tree("fresh")));
  space.remove("fresh");
}

test("after every kind of change the output equals a fresh run's, and Ctrl-C ends the command", async () => {
  const space = new Workspace({ "in/a.py": CLIENT, "in/streams.py": PROTOCOLS, "in/loop": { link: "." } });
  const running = await watching(space);
  const rename = (from, to) => fs.renameSync(space.path(from), space.path(to));
  const steps = [
    () => space.write({ "in/streams.py": CONFLICTING }),
    () => space.write({ "in/streams.py": "class Reads(Proto" }),
    () => (space.write({ "in/saving.tmp": PROTOCOLS }), rename("in/saving.tmp", "in/streams.py")),
    () => space.write({ "in/pkg/deep/b.py": MODULE, "in/pkg/data.txt": "data" }),
    () => rename("in/pkg", "in/moved"),
    () => space.write({ "in/moved/deep/b.py": "" }),
    () => rename("in/streams.py", "in/other.py"),
    () => space.remove("in/moved"),
    () => (space.remove("out"), space.write({ "in/other.py": "" })),
  ];
  for (const step of steps) {
    step();
    await expectFreshResult(space);
  }
  running.child.kill("SIGINT");
  expect(await running.exited).toBe(0);
  expect(running.printed).toContain("conflicting-member");
  expect(running.printed).not.toMatch(/protomerge: (?!skipped)/);
});

test("links, run bits and search paths are watched too", async () => {
  const space = new Workspace({
    "pyproject.toml": '[tool.protomerge]\nsearch-paths = ["vendor"]\n',
    "vendor/streams.py": PROTOCOLS,
    "in/a.py": CLIENT,
    "in/same.py": { link: "a.py" },
    "shared/b.py": "",
    "in/pkg": { link: "../shared" },
    "in/twin": { link: "../shared" },
  });
  await watching(space);
  for (const edit of [{ "in/a.py": `${CLIENT}# edited\n` }, { "shared/b.py": MODULE }, { "vendor/streams.py": "" }]) {
    space.write(edit);
    await expectFreshResult(space);
  }
  fs.chmodSync(space.path("shared/b.py"), 0o755);
  await eventually(() => expect(fs.statSync(space.path("out/pkg/b.py")).mode & 0o100).toBe(0o100));
});

test("an edited configuration takes effect, and a broken one is survived", async () => {
  const settings = '[tool.protomerge]\ninput = "in"\noutput = "out"\n';
  const space = new Workspace({ "pyproject.toml": settings, "in/a.py": MODULE });
  const running = await watching(space, []);
  space.write({ "pyproject.toml": `${settings}source-map = false\n` });
  await eventually(() => expect(running.printed).toContain('did you mean "source-maps"?'));
  space.write({ "pyproject.toml": `${settings}source-maps = false\n` });
  await eventually(() => expect(space.names("out")).toEqual(["a.py"]));
  space.write({ "in/b.py": MODULE });
  await eventually(() => expect(space.names("out")).toEqual(["a.py", "b.py"]));
});

test("a refusal at the start ends the command", () => {
  new Workspace({ "in/a.py": "new", "out/a.py": "mine" }).expectRefusal(["in", "out", "--watch"], /refusing/);
});

test("any series of updates equals a fresh build", () => {
  const name = fc.constantFrom("a.py", "a.py.map", "streams.py", "streams.pyi", "pkg/b.py", "pkg/data.txt");
  const content = fc.constantFrom(undefined, "", "def half(x: A &", CLIENT, PROTOCOLS, CONFLICTING, MODULE);
  const property = fc.property(fc.array(fc.tuple(name, content), { minLength: 6 }), (edits) => {
    const space = new Workspace({ "in/a.py": CLIENT, "in/streams.py": PROTOCOLS, "in/pkg/b.py": CLIENT });
    const open = (output) => new Project(resolveOptions({ input: space.path("in"), output: space.path(output) }));
    const project = open("out");
    project.build();
    edits.forEach(([file, text], index) => {
      if (text === undefined) fs.rmSync(space.path(`in/${file}`), { force: true });
      else space.write({ [`in/${file}`]: text });
      const { diagnostics } = project.update([space.path(`in/${file}`)]);
      expect(diagnostics).toEqual(open(`fresh${index}`).build().diagnostics);
      expect(space.tree("out")).toEqual(space.tree(`fresh${index}`));
    });
  });
  fc.assert(property, { seed: 1, numRuns: 20 });
});
