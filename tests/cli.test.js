import fs from "node:fs";
import path from "node:path";
import { RULES } from "../src/rules.ts";
import { findPython } from "../scripts/find-python.mjs";
import { COMMAND, FAULTY, MODULE, REPOSITORY, Workspace } from "./support/project.js";

test("a clean run prints one line and exits with 0", () => {
  const space = new Workspace({ "in/a.py": MODULE, "in/b.py": "x = 1 & 2\n" });
  expect(space.run()).toEqual({
    status: 0,
    stdout: "Lowered 1 of 2 files into out (3 written): no errors\n",
    stderr: "",
  });
  expect(space.run().stdout).toBe("Lowered 1 of 2 files into out (up to date): no errors\n");
});

test("an error in the code exits with 1, and the other files are still lowered", () => {
  const space = new Workspace({ "in/a.py": FAULTY, "in/b.py": MODULE });
  const { status, stdout } = space.run();
  expect(status).toBe(1);
  expect(stdout).toMatch(/error\[unresolved-operand\][^]*in\/a\.py:2:[^]*: 1 error\n$/);
  expect(space.read("out/b.py")).toContain("Reads, Seeks, Protocol");
});

test("JSON has standard output to itself", () => {
  const space = new Workspace({ "in/a.py": MODULE });
  const { stdout, stderr } = space.lower(["in", "out", "--format=json"]);
  expect(stdout).toBe("[]\n");
  expect(stderr).toMatch(/^Lowered 1 of 1 file/);
});

test("a long report survives a slow pipe, and a reader that leaves", () => {
  const space = new Workspace(Object.fromEntries(Array.from({ length: 600 }, (_, n) => [`in/m${n}.py`, FAULTY])));
  const piped = (reader) =>
    space.exec("sh", ["-c", `"$0" "$1" in out --format json | ${reader}`, process.execPath, COMMAND]);
  expect(JSON.parse(piped("(sleep 0.5; cat)").stdout)).toHaveLength(600);
  expect(piped("head -c 1").stderr).toMatch(/^(Lowering: .*\n)*Lowered .*\n$/);
});

test("colour appears only on a terminal, and never with NO_COLOR", () => {
  const space = new Workspace({ "in/a.py": FAULTY });
  const args = ["-c", "import pty, sys; pty.spawn(sys.argv[1:])", process.execPath, COMMAND, "in", "out"];
  const onTerminal = (env) => space.exec(findPython("3.13"), args, { env: { TERM: "xterm", ...env } }).stdout;
  expect(onTerminal({})).toContain("\x1b[");
  for (const plain of [onTerminal({ NO_COLOR: "1" }), space.run().stdout]) {
    expect(plain).toContain("error[unresolved-operand]");
    expect(plain).not.toContain("\x1b[");
  }
});

test.each([
  [[], /no input/],
  [["in"], /no output/],
  [["missing", "out"], /the input missing does not exist/],
  [["in", "out", "more"], /unexpected argument "more"/],
  [["chek", "in", "out"], /did you mean `protomerge check`\?/],
  [["check", "in", "--strict"], /unknown flag --strict; see --help, or put it after `--`/],
  [["in", "out", "--bogus"], /unknown flag --bogus; see --help/],
  [["in", "out", "--wacth"], /did you mean --watch\?/],
  [["explain", "bogus"], /unknown rule "bogus"; `protomerge explain` lists the rules/],
  [["in", "out", "--libary"], /unknown flag --libary; did you mean --library\?/],
  [["in", "out", "-x"], /unknown flag -x/],
  [["in", "out", "--checker", "mypy"], /--checker does not apply/],
  [["in", "out", "--format", "xml"], /--format must be one of text, json, github, not "xml"/],
  [["in", "out", "--python"], /--python needs a value/],
  [["in", "out", "--library=yes"], /--library takes no value/],
  [["in", "out", "--python", "nowhere"], /environment nowhere does not exist/],
  [["in", "out", "--python", "in"], /found no site-packages for in/],
  [["in", "out", "--python-version", "three"], /version from 3.9 on/],
  [["in", "out", "--marker", "A&B"], /must be a Python name/],
  [["in", "out", "--search-path", "nowhere"], /search path nowhere is not a folder/],
  [["in", "out", "--watch", "--verify"], /cannot be combined/],
  [["in", ""], /the output must be a non-empty string/],
  [["explain", "mypy:arg-type"], /mypy:arg-type is a rule of mypy/],
  [["lsp", "--no-cache"], /--no-cache does not apply/],
  [["explain", "conflicting-members"], /did you mean "conflicting-member"\?/],
])("%j is refused in one line", (args, message) => {
  new Workspace({ "in/a.py": MODULE }).expectRefusal(args, message);
});

test("flags may come first, and folders may have names that look like other things", () => {
  const space = new Workspace({ "007/a.py": "", "-in/b.py": "" });
  space.lower(["--force", "007", "1e3"]);
  space.lower(["--", "-in", "check"]);
  expect([space.names("1e3"), space.names("check")]).toEqual([["a.py"], ["b.py"]]);
});

test("--help and --version need no input, and the manual has every flag", () => {
  const space = new Workspace();
  const { version } = JSON.parse(fs.readFileSync(path.join(REPOSITORY, "package.json"), "utf8"));
  expect(space.lower(["--version"]).stdout).toBe(`${version}\n`);
  const flags = space.lower(["--help"]).stdout.match(/--[a-z-]+/g);
  expect(flags).toContain("--verify");
  const manual = fs.readFileSync(path.join(REPOSITORY, "docs/cli.md"), "utf8");
  for (const flag of flags) expect(manual).toContain(flag);
  expect(space.lower(["check", "-h"]).stdout).toContain("--checker");
});

test("explain lists the rules and prints a rule's page", () => {
  const space = new Workspace();
  const lines = space.lower(["explain"]).stdout.trimEnd().split("\n");
  const described = ([rule, severity]) => expect.stringMatching(`^${rule} \\(${severity}\\) +[^\\s].{20,110}\\.$`);
  expect(lines).toEqual(Object.entries(RULES).map(described));
  const page = fs.readFileSync(path.join(REPOSITORY, "docs/rules/conflicting-member.md"), "utf8");
  expect(space.lower(["explain", "conflicting-member"]).stdout).toBe(page);
});
