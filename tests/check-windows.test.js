// The path logic for Windows. No test runs on Windows itself.
import fs from "node:fs";
import path from "node:path";
import JSON5 from "json5";
import { parse as parseToml } from "smol-toml";
import { mirroredPath, originalPath, redirector, withOriginalPaths } from "../src/checkers/mirror/places.ts";
import { writeFolder } from "../src/checkers/mirror/write.ts";
import { commandLine, prefixOf, programFiles, programFolders } from "../src/system/programs.ts";
import { project, write } from "./support/checking.js";

const { win32, posix } = path;
const raw = String.raw;
const BASE = raw`C:\Users\new\.protomerge_cache\mirror`;

test("a command may be a program or a batch file", () => {
  expect(programFiles("pyright", [raw`C:\npm`], win32)).toEqual(
    ["exe", "cmd", "bat"].map((end) => `C:\\npm\\pyright.${end}`),
  );
  expect(programFiles("python.EXE", [raw`C:\py`], win32)).toEqual([raw`C:\py\python.EXE`]);
  expect(programFiles("pyright", ["/bin"], posix)).toEqual(["/bin/pyright"]);
});

test.each([
  ["conda", raw`C:\envs\work\python.exe`, [raw`C:\envs\work`, raw`C:\envs\work\Scripts`]],
  ["a virtual environment", raw`C:\envs\work\Scripts\python.exe`, [raw`C:\envs\work\Scripts`]],
])("the programs of %s are found", (_, interpreter, folders) => {
  expect(programFolders(interpreter, win32)).toEqual(folders);
  expect(prefixOf(win32.dirname(interpreter), win32)).toBe(raw`C:\envs\work`);
});

test("only a batch file goes through cmd.exe, and its arguments stay text", () => {
  const args = ["a&b %X%", 'say "x"', "dir\\"];
  expect(commandLine({ program: raw`C:\ty.exe`, args }, win32)).toEqual({
    program: raw`C:\ty.exe`,
    args,
    windowsVerbatimArguments: false,
  });
  expect(commandLine({ program: raw`C:\my tools\pyright.cmd`, args }, win32)).toEqual({
    program: "cmd.exe",
    args: [
      "/d",
      "/s",
      "/c",
      raw`"C:\my^ tools\pyright.cmd ^^^"a^^^&b^^^ ^^^%X^^^%^^^" ^^^"say^^^ \^^^"x\^^^"^^^" ^^^"dir\\^^^""`,
    ],
    windowsVerbatimArguments: true,
  });
});

test.each([
  [raw`D:\work\a.py`, raw`D\work\a.py`],
  [raw`\\server\share\a.py`, raw`UNC\server\share\a.py`],
])("%s goes into the mirror and back", (original, way) => {
  const mirrored = mirroredPath(BASE, original, win32);
  expect(mirrored).toBe(`${BASE}\\${way}`);
  // pyright writes drive letters in lower case.
  expect(originalPath(BASE, mirrored.replace("C:", "c:"), win32)).toBe(original);
  expect(withOriginalPaths(BASE, `in "${mirrored}"`, win32)).toBe(`in "${original}"`);
  expect(originalPath(BASE, original, win32)).toBeUndefined();
});

test.each([
  ["JSON", JSON5.parse, raw`{ "at": "c:\\Users\\new\\stubs" }`],
  ["JSON with slashes", JSON5.parse, raw`{ "at": "C:/Users/new/stubs" }`],
  ["a TOML string", parseToml, raw`at = "C:\\Users\\new\\stubs"`],
  ["a TOML literal", parseToml, raw`at = 'C:\Users\new\stubs'`],
])("a path in %s still parses, and leads into the mirror", (_, parse, text) => {
  const redirect = redirector(BASE, [raw`C:\Users\new`], win32);
  expect(win32.normalize(parse(redirect(text)).at)).toBe(raw`${BASE}\C\Users\new\stubs`);
  expect(redirect(text.replace("new", "newer"))).toBe(text.replace("new", "newer"));
});

test("no file is linked to, and a copy follows its original", () => {
  const [source, mirror] = [project({ "a.txt": "one", "data/b.txt": "" }), project()];
  const entries = new Map(["a.txt", "data"].map((name) => [name, { target: path.join(source, name) }]));
  const copy = path.join(mirror, "a.txt");
  const written = () => (writeFolder(mirror, entries, "folders"), fs.lstatSync(copy, { bigint: true }));
  const before = written();
  expect([before.isFile(), fs.readdirSync(path.join(mirror, "data"))]).toEqual([true, ["b.txt"]]);
  expect(written().ctimeNs).toBe(before.ctimeNs);
  write(source, { "a.txt": "two" });
  written();
  expect(fs.readFileSync(copy, "utf8")).toBe("two");
});

test("without links, a folder is copied, and the copy follows its original", () => {
  const source = project({ "lib/a.py": "", "lib/film.mp4": "", "lib/up": { link: ".." }, "lib/node_modules/b.py": "" });
  const mirror = project();
  const entries = new Map([["lib", { target: path.join(source, "lib") }]]);
  const written = () => (writeFolder(mirror, entries, "none"), fs.readdirSync(mirror, { recursive: true }).sort());
  expect(written()).toEqual(["lib", "lib/a.py"]);
  fs.renameSync(path.join(source, "lib/a.py"), path.join(source, "lib/py.typed"));
  expect(written()).toEqual(["lib", "lib/py.typed"]);
  expect(fs.lstatSync(path.join(mirror, "lib")).isDirectory()).toBe(true);
});
