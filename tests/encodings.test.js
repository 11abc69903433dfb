import fs from "node:fs";
import { findPython } from "../scripts/find-python.mjs";
import { MODULE, Workspace } from "./support/project.js";

/** Each character of the text stands for one byte. */
const bytes = (text) => Buffer.from(text, "latin1");

test.each([
  ["UTF-8 with a mark", "\xef\xbb\xbf# first\n", "\xc3\xa9", "é"],
  ["Latin-1", "# -*- coding: latin-1 -*-\n", "\xe9\x81", "é\x81"],
  ["cp1252, declared in the second line", "#!/usr/bin/env python\n# vim: set fileencoding=cp1252 :\n", "\x80", "€"],
  ["Shift JIS, with trail bytes that look like ASCII", "# coding: shift_jis\n", "\x95\x5c\x83\x5c", "表ソ"],
  ["cp932, with one character spelled in two ways", "# coding: cp932\n", "\x87\x90\x81\xe0\x87\x90", "≒≒≒"],
  ["cp950, with a trail byte like a backslash", "# coding: cp950\n", "\xb3\x5c\xa2\xcc\xa4\x51", "許十十"],
  ["EUC-KR", "# coding=euc_kr\n", "\xc7\xd1", "한"],
  ["UTF-8, with a declaration too late to count", "import os\n# coding: latin-1\n", "\xc3\xa9", "é"],
])("%s is lowered like a clean file, and keeps its bytes", (_name, header, encoded, decoded) => {
  const saved = (head, text) => `${head}${MODULE}def f(x: Reads & Seeks, y: str = "${text}") -> str: return y\n`;
  const clean = header.replace("\xef\xbb\xbf", "").replace("coding", "comment");
  const space = new Workspace({ "in/saved.py": bytes(saved(header, encoded)), "in/clean.py": saved(clean, "TEXT") });
  space.lower();
  expect(space.read("out/saved.py", "latin1")).toBe(
    space.read("out/clean.py").replace(clean, header).replace("TEXT", encoded),
  );
  const { stdout } = space.exec(findPython("3.13"), ["-Xutf8", "-c", "import saved; print(saved.f(0))"], {
    cwd: "out",
  });
  expect(stdout).toBe(`${decoded}\n`);
});

test("every character of Python's cp950 is read and kept", () => {
  const space = new Workspace({ "in/a.py": `# coding: ms950\n${MODULE}# ` });
  const append = `pairs = (bytes([a, b]) for a in range(0x81, 0xFF) for b in range(0x40, 0xFF))
valid = [pair for pair in pairs if len(text := pair.decode("cp950", "replace")) == 1 and text != "\\ufffd"]
open("in/a.py", "ab").write(b"".join(valid))`;
  space.exec(findPython("3.13"), ["-c", append]);
  expect(space.lower().stdout).toMatch(/^Lowered 1 /);
  const comment = (name) => space.read(name, "latin1").split("\n# ").at(-1);
  expect(comment("in/a.py").length).toBeGreaterThan(27_000);
  expect(comment("out/a.py")).toBe(comment("in/a.py"));
});

const afterModule = MODULE.split("\n").length;
test.each([
  ["UTF-16 with a mark", Buffer.from(`\uFEFF${MODULE}`, "utf16le"), /UTF-16LE/, 1, 1],
  ["UTF-16 without one", Buffer.from(MODULE, "utf16le").swap16(), /UTF-16BE/, 1, 1],
  ["undeclared Latin-1", bytes(`${MODULE}# \xef\xbf\xbd caf\xe9\n`), /byte 0xe9 is not valid UTF-8/, afterModule, 8],
  ["a byte outside the declared encoding", bytes(`# coding: cp1252\r\n# \x81\n${MODULE}`), /cp1252/, 2, 3],
  ["an unknown encoding", bytes(`# coding: klingon\n${MODULE}`), /klingon/, 1, 1],
  ["a mark and another encoding", bytes(`\xef\xbb\xbf# coding: cp1252\n${MODULE}`), /byte-order mark/, 1, 1],
  ["a NUL byte", bytes(`${MODULE}x\0\n`), /NUL/, afterModule, 2],
])("%s is reported and copied", (_name, content, message, line, column) => {
  const space = new Workspace({ "in/a.py": content, "in/b.py": MODULE });
  expect(space.diagnostics()).toMatchObject([
    { file: "in/a.py", rule: "unreadable-source", message: expect.stringMatching(message), line, column },
  ]);
  expect(space.read("out/a.py", null)).toEqual(content);
  expect(space.names("out")).toEqual(["a.py", "b.py", "b.py.map"]);
});

test("an unreadable file that cannot hold an intersection is copied in silence", () => {
  const space = new Workspace({ "in/a.py": bytes("x = '\xe9'\n"), "in/b.py": Buffer.from("\uFEFFx = 1\n", "utf16le") });
  expect(space.diagnostics()).toEqual([]);
  expect(space.tree("out")).toMatchObject(space.tree("in"));
});

test("a file above the size limit is reported and copied", () => {
  const content = Buffer.concat([Buffer.alloc(64 * 1024 * 1024, "# padding\n"), bytes(`\n${MODULE}`)]);
  const space = new Workspace({ "in/a.py": content });
  expect(space.diagnostics()).toMatchObject([{ rule: "limit-exceeded", message: expect.stringContaining("64 MiB") }]);
  expect(space.read("out/a.py", null).equals(content)).toBe(true);
  expect(space.run().stdout).toContain("up to date");
  fs.appendFileSync(space.path("in/a.py"), "#");
  expect(space.run().stdout).toContain("1 written");
});

test("a private file stays private", () => {
  const space = new Workspace({ "in/.env": "" });
  fs.chmodSync(space.path("in/.env"), 0o600);
  space.lower();
  expect(fs.statSync(space.path("out/.env")).mode & 0o777).toBe(0o600);
});

test("the run bit follows the source", () => {
  const space = new Workspace({ "in/tool.py": `#!/usr/bin/env python3\n${MODULE}`, "in/run.sh": "" });
  const runBits = () =>
    ["tool.py", "tool.py.map", "run.sh"].map((name) => fs.statSync(space.path(`out/${name}`)).mode & 0o100);
  fs.chmodSync(space.path("in/tool.py"), 0o755);
  space.lower();
  expect(runBits()).toEqual([0o100, 0, 0]);
  fs.chmodSync(space.path("in/tool.py"), 0o644);
  fs.chmodSync(space.path("in/run.sh"), 0o755);
  space.lower();
  expect(runBits()).toEqual([0, 0, 0o100]);
});
