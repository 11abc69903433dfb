// The language server's life: pushed diagnostics, the disk, settings, faults and processes.
import fs from "node:fs";
import path from "node:path";
import { CancellationTokenSource, LSPErrorCodes } from "vscode-languageserver-protocol";
import { makeEnvironment, project, run, TOOLS, TRAITS, write } from "./support/checking.js";
import {
  completions,
  CONFIGURATIONS,
  labelsOf,
  pull,
  pushed,
  SERVERS,
  startEditor,
  underlined,
  until,
} from "./support/lsp.js";

const SHOP = `from traits import Aged, Named


def oldest() -> Named & Aged:
    raise NotImplementedError
`;
const APP = `from shop import oldest


def main() -> None:
    print("é😀", oldest().height)
    print(1)
`;
const FILES = { "traits.py": TRAITS, "shop.py": SHOP, "app.py": APP };
const TALLER = TRAITS.replace("age: int", "age: int\n    height: int");
const LOST = expect.stringMatching(/^(\w+ & )?Lost$/);
const HEIGHT = [expect.stringMatching(/height$/)];

async function edit(files, flags = ["--checker", "ty"], options = {}) {
  const editor = await startEditor(project({ ...FILES, ...files }), flags, options);
  editor.open("app.py");
  return editor;
}

const findings = async (editor, name) => underlined(editor, name, await pull(editor, name));

/** The ids of the living processes below one. */
function descendants(id) {
  const rows = run(".", "ps", ["-A", "-o", "pid=,ppid=,stat="])
    .stdout.trim()
    .split("\n")
    .map((row) => row.trim().split(/\s+/));
  const below = (parent) =>
    rows
      .filter((row) => Number(row[1]) === parent && row[2][0] !== "Z")
      .flatMap(([child]) => [Number(child), ...below(Number(child))]);
  return below(id);
}
const isAlive = (id) => /^\s*[^Z\s]/.test(run(".", "ps", ["-o", "stat=", "-p", String(id)]).stdout);

describe.each(SERVERS)("%s", (server) => {
  test("pushes what unsaved text and the disk do to an importer, restarts, and leaves nothing behind", async () => {
    const editor = await edit(CONFIGURATIONS[server], ["--checker", server], { pulls: false });
    const { root } = editor;
    await until(() => expect(pushed(editor, "app.py")).toEqual(HEIGHT));
    editor.open("shop.py");
    editor.replace(
      "shop.py",
      "\n\ndef oldest() -> Named & Aged",
      "\nfrom typing import Protocol\nclass Tall(Protocol):\n    height: int\ndef oldest() -> Named & Tall",
    );
    await until(() => expect(pushed(editor, "app.py")).toEqual([]));
    editor.close("shop.py");
    await until(() => expect(pushed(editor, "app.py")).toEqual(HEIGHT));
    write(root, { "traits.py": TALLER });
    await until(() => expect(pushed(editor, "app.py")).toEqual([]));

    editor.replace("app.py", "from shop", "from store");
    await until(() => expect(pushed(editor, "app.py").join()).toMatch("store"));
    write(root, {
      "store.py": SHOP.replace("Named & Aged", "Named & Sized").replace("\n", "\nfrom typing import Sized\n"),
    });
    await until(() => expect(pushed(editor, "app.py")).toEqual(HEIGHT));
    expect(editor.pushed.get("app.py").diagnostics[0].message).toMatch("Named & Sized");

    process.kill(descendants(editor.child.pid)[0], "SIGKILL");
    await until(() =>
      expect(editor.messages).toEqual([expect.stringMatching(/was ended by SIGKILL; starting it again/)]),
    );
    editor.replace("app.py", "height", "weight");
    await until(() => expect(editor.pushed.get("app.py").version).toBe(editor.version));
    await until(() =>
      expect(editor.pushed.get("app.py").diagnostics[0].message).toMatch(/Named & Sized.*weight|weight.*Named & Sized/),
    );
    expect([...editor.pushed].filter(([name, { diagnostics }]) => name !== "app.py" && diagnostics.length > 0)).toEqual(
      [],
    );

    const processes = descendants(editor.child.pid);
    expect(processes).not.toEqual([]);
    editor.child.kill(server === "pyrefly" ? "SIGTERM" : "SIGKILL");
    await until(() => expect(processes.filter(isAlive)).toEqual([]));
    expect(fs.readdirSync(root).sort()).toEqual(
      Object.keys({ ...FILES, ...CONFIGURATIONS[server], "store.py": "" }).sort(),
    );
    expect(fs.readFileSync(path.join(root, "shop.py"), "utf8")).toBe(SHOP);
  });

  test("sees a package lowered through an editable install, and through a link to the project", async () => {
    const member = { "libs/one/src/traits.py": TRAITS, "libs/one/src/shop.py": SHOP };
    const root = project({ ...CONFIGURATIONS[server], ...member, "app.py": APP });
    write(makeEnvironment(path.join(root, ".venv")), { "one.pth": path.join(root, "libs/one/src") });
    for (const folder of [root, path.join(project({ link: { link: root } }), "link")]) {
      const editor = await startEditor(folder, ["--checker", server]);
      editor.open("app.py");
      await until(async () => expect((await pull(editor, "app.py"))[0].message).toMatch("Named & Aged"));
      await editor.stop();
    }
  });

  test("uses the environment that protomerge is given", async () => {
    const root = project({
      ...CONFIGURATIONS[server],
      ...FILES,
      "app.py": "from far import Far\nfrom traits import Named\n\ndef f(x: Far & Named) -> None:\n    x.away, x.near\n",
    });
    const environment = project();
    write(makeEnvironment(environment), {
      "far/py.typed": "",
      "far/__init__.py": "from typing import Protocol\nclass Far(Protocol):\n    away: int\n",
    });
    const editor = await startEditor(root, ["--checker", server, "--python", environment]);
    editor.open("app.py");
    await until(async () =>
      expect((await findings(editor, "app.py")).filter((text) => !text.includes(","))).toEqual([
        expect.stringMatching(/near$/),
      ]),
    );
    await editor.stop();
  });
});

test.each([
  ["pyright", { python: { analysis: { diagnosticMode: "workspace" } } }],
  ["ty", { ty: { diagnosticMode: "workspace" } }],
])("%s reports on closed files when it is set to", async (server, settings) => {
  const closed = `${SHOP}x: Named & Lost\nprint(oldest().height)\n`;
  const editor = await edit({ "closed.py": closed }, ["--checker", server], { settings });
  await until(() => expect(pushed(editor, "closed.py")).toEqual([LOST, ...HEIGHT]));
  editor.open("traits.py", TALLER);
  await until(() => expect(pushed(editor, "closed.py")).toEqual([LOST]));
  await editor.stop();
});

test.each(["utf-8", "utf-16", "utf-32"])("columns are right after non-ASCII text in %s", async (encoding) => {
  const text = 'from traits import *\r\ndef f(é𝒙: int, x: Named & Aged, y: Named & Lost) -> None: "😀"; x.größe\r\n';
  const editor = await edit({ "app.py": text }, undefined, { encoding });
  expect(editor.encoding).toBe(encoding);
  expect(await findings(editor, "app.py")).toEqual([LOST, "x.größe"]);
  editor.replace("app.py", "größe", "naße");
  expect(await findings(editor, "app.py")).toEqual([LOST, "x.naße"]);
  const { range } = await editor.ask("hover", "app.py", "Named & Ag‸ed");
  expect(editor.textIn("app.py", range)).toBe("Aged");
  await editor.stop();
});

test("the checker is chosen as check chooses, and gets the editor's settings", async () => {
  const settings = { python: { analysis: { diagnosticSeverityOverrides: { reportAttributeAccessIssue: "warning" } } } };
  const configured = await edit({ "ty.toml": '[rules]\nmissing-attribute = "warn"\n' }, []);
  const named = await edit({}, ["--checker", "pyright"], { settings });
  for (const [editor, source] of [
    [configured, "ty"],
    [named, "Pyright"],
  ]) {
    await until(async () => expect(await pull(editor, "app.py")).toMatchObject([{ source, severity: 2 }]));
    await editor.stop();
  }
});

test("mypy's findings come on save, and move with their lines", async () => {
  const editor = await edit({ "other.py": "count: int = ''\n" }, ["--checker", "mypy"], { pulls: false });
  await until(() => expect(pushed(editor, "app.py")).toEqual(["oldest().height"]));
  expect(editor.pushed.get("app.py").diagnostics).toMatchObject([
    { source: "mypy", message: expect.stringMatching("Named & Aged") },
  ]);
  await until(() => expect(pushed(editor, "other.py")).toEqual(["''"]));
  editor.replace("app.py", "def main()", "def main(\n    x: int & Lost,\n)");
  await until(() => expect(pushed(editor, "app.py")).toEqual([LOST, "oldest().height"]));
  editor.replace("app.py", editor.textOf("app.py"), APP.replace("height", "age").replace("(1)", "(1 + '')"));
  editor.save("app.py");
  await until(() => expect(pushed(editor, "app.py")).toEqual(["''"]));
  expect(editor.capabilities.hoverProvider).toBeUndefined();
  await editor.stop();
});

test("a project that configures only mypy borrows an installed server's other features", async () => {
  const editor = await edit({ "mypy.ini": "[mypy]\n" }, []);
  expect(labelsOf(await completions(editor, "app.py", "oldest().‸height"))).toContain("age");
  await until(async () => expect(await pull(editor, "app.py")).toMatchObject([{ source: "mypy" }]));
  await editor.stop();
});

test("a change of configuration takes effect, and a faulty one is named", async () => {
  const editor = await edit({ "app.py": "from traits import Named\nx: Named & Lost\n", "pyproject.toml": "" });
  expect(await findings(editor, "app.py")).toEqual([LOST]);
  const configure = (text) => {
    write(editor.root, { "pyproject.toml": `[tool.protomerge]\n${text}\n` });
    editor.notify("workspace/didChangeWatchedFiles", { changes: [{ uri: editor.uri("pyproject.toml"), type: 2 }] });
  };
  configure('severity = { unresolved-operand = "warning" }');
  await until(async () =>
    expect(await pull(editor, "app.py")).toMatchObject([{ code: "unresolved-operand", severity: 2 }]),
  );
  configure("overlaps = 1");
  await until(() => expect(editor.messages).toEqual([expect.stringMatching(/unknown key "overlaps"/)]));
  await until(async () => expect(await findings(editor, "app.py")).toEqual([LOST]));
  await editor.stop();
});

test("a file that is not saved yet, or that is opened without a folder, is lowered too", async () => {
  const text = "from traits import Aged, Named\ndef f(x: Named & Aged) -> None:\n    print(x.age, x.height)\n";
  const editor = await edit({});
  editor.open("new.py", text);
  expect(await findings(editor, "new.py")).toEqual(["x.height"]);
  const alone = await startEditor(project({ ...FILES, "lone.py": text }), ["--checker", "ty"], {
    rootUri: null,
    workspaceFolders: null,
  });
  alone.open("lone.py");
  expect(await findings(alone, "lone.py")).toEqual(["x.height"]);
  await Promise.all([editor.stop(), alone.stop()]);
});

test("what a keystroke does to lowering shows once typing pauses", async () => {
  const clash =
    "from typing import Protocol\nclass Base(Protocol):\n    name: str\nclass Titled(Base, Protocol): ...\n";
  const editor = await edit({
    "titles.py": clash,
    "app.py": "from titles import Titled\nfrom traits import Named\nx: Named & Titled\n",
  });
  expect(await findings(editor, "app.py")).toEqual([]);
  editor.open("titles.py");
  await pull(editor, "titles.py");
  editor.replace("titles.py", "name: str", "name: int");
  await until(async () => expect(await pull(editor, "app.py")).toMatchObject([{ code: "conflicting-member" }]));
  await until(() => expect(editor.refreshes).toBeGreaterThan(0));
  await editor.stop();
});

test("an open bracket is reported, and does not spoil the rest of the file", async () => {
  const editor = await edit({
    "app.py": `${SHOP}print(oldest().name\ndef f(x: Aged & Named) -> int:\n    return x.age\n`,
  });
  expect(await pull(editor, "app.py")).toMatchObject([
    { code: "syntax-error", message: "expected `)`", range: { start: { line: 5 } } },
  ]);
  await editor.stop();
});

test("a cancelled request and an edit for stale text are refused", async () => {
  const editor = await edit({});
  await pull(editor, "app.py");
  // While the server is paused, no answer can come before the cancellation or the change.
  const [server] = descendants(editor.child.pid);
  process.kill(server, "SIGSTOP");
  const cancellation = new CancellationTokenSource();
  const place = { textDocument: { uri: editor.uri("app.py") }, position: editor.position("app.py", "def ma‸in") };
  const outcome = (answer) =>
    answer.then(
      () => "answered",
      ({ code }) => code,
    );
  const hover = outcome(editor.request("textDocument/hover", place, cancellation.token));
  const rename = outcome(editor.request("textDocument/rename", { ...place, newName: "start" }));
  cancellation.cancel();
  editor.replace("app.py", "def main", "\ndef main");
  await outcome(editor.request("initialize", {}));
  process.kill(server, "SIGCONT");
  expect(await hover).toBe(LSPErrorCodes.RequestCancelled);
  expect(await rename).toBe(LSPErrorCodes.ContentModified);
  await editor.stop();
});

test("a member that a builder adds leads to its declaration, and is renamed with it", async () => {
  const text = `from traits import Aged, Named

class Builder[T]:
    def named(self) -> "Builder[T & Named]": raise NotImplementedError
    def aged(self) -> "Builder[T & Aged]": raise NotImplementedError
    def build(self) -> T: raise NotImplementedError

print(Builder().named().aged().build().age)
`;
  const editor = await edit({ "app.py": text }, ["--checker", "pyright"]);
  const [declaration] = await editor.ask("definition", "app.py", "build().a‸ge");
  expect(editor.describe(declaration)).toBe("traits.py:7 age");
  const expected = { "app.py": text.replace(".age)", ".years)"), "traits.py": TRAITS.replace("age:", "years:") };
  editor.open("traits.py");
  for (const place of [
    ["app.py", "build().a‸ge"],
    ["traits.py", "a‸ge: int"],
  ])
    expect(editor.afterEdit(await editor.ask("rename", ...place, { newName: "years" }))).toEqual(expected);
  await expect(editor.ask("rename", "app.py", "class Builder[‸T]", { newName: "U" })).rejects.toThrow(
    "rename it by hand",
  );
  await editor.stop();
});

test("a member that a class decorator adds is renamed with its uses, or not at all", async () => {
  const decorator = "from traits import Aged\ndef aged[T](cls: type[T]) -> type[T & Aged]: raise NotImplementedError\n";
  const use = "@aged\nclass Tree: ...\nprint(Tree().age)\ndef grow(age: int) -> None: ...\n";
  const editor = await edit({ "app.py": decorator + use, "ages.py": decorator }, ["--checker", "pyright"]);
  editor.open("traits.py");
  const rename = async (...place) => editor.afterEdit(await editor.ask("rename", ...place, { newName: "years" }));
  expect((await rename("traits.py", "a‸ge: int"))["app.py"]).toBe(decorator + use.replace(".age)", ".years)"));
  editor.replace("app.py", decorator, "from ages import aged\n");
  await expect(rename("traits.py", "a‸ge: int")).rejects.toThrow("rename it by hand");
  await expect(rename("app.py", "Tree().a‸ge")).rejects.toThrow("rename it by hand");
  expect((await rename("app.py", "grow(a‸ge"))["app.py"]).toContain("grow(years");
  await editor.stop();
});

test("a quick fix makes an intersection safe to run unlowered", async () => {
  const text =
    '"""Größen."""\nfrom traits import Aged, Named\n\n\ndef show(é𝒙: Named & Aged) -> None: ...\n\n\nprint(1)\n';
  const configuration = '[tool.protomerge]\npython-version = "3.12"\nseverity = { fails-unlowered = "warning" }\n';
  const editor = await edit({ "app.py": text, "pyproject.toml": configuration }, undefined, { encoding: "utf-8" });
  await pull(editor, "app.py");
  editor.replace("app.py", "print(1)", "print(2)");
  const [diagnostic] = await pull(editor, "app.py");
  expect([diagnostic.code, editor.textIn("app.py", diagnostic.range)]).toEqual(["fails-unlowered", "Named & Aged"]);
  const actions = await editor.ask("codeAction", "app.py", undefined, {
    range: diagnostic.range,
    context: { diagnostics: [diagnostic] },
  });
  const { "app.py": fixed } = editor.afterEdit(actions.find(({ isPreferred }) => isPreferred).edit);
  editor.replace("app.py", editor.textOf("app.py"), fixed);
  expect(await pull(editor, "app.py")).toEqual([]);
  editor.save("app.py");
  expect(run(editor.root, "python", ["-B", "app.py"])).toMatchObject({ status: 0, stdout: "2\n" });
  await editor.stop();
});

test("an edit that covers an intersection is refused with a reason", async () => {
  const text =
    "from traits import Aged, Named\n\n\ndef main() -> None:\n    one: Named & Aged | None = None\n    print(one)\n";
  const editor = await edit({ "pyrefly.toml": "", "app.py": text }, []);
  const range = { start: editor.position("app.py", "‸one:"), end: editor.position("app.py", "print(one)‸") };
  const actions = await editor.ask("codeAction", "app.py", undefined, { range, context: { diagnostics: [] } });
  expect(actions.find(({ kind }) => kind === "refactor.extract")).toEqual({
    title: expect.any(String),
    kind: "refactor.extract",
    disabled: { reason: expect.stringMatching(/^protomerge: this edit would/) },
  });
  await editor.stop();
});

test("a checker that is missing, or whose server cannot start or keeps dying, gives a message", async () => {
  const bare = { PATH: path.dirname(process.execPath) };
  const missing = await edit({}, undefined, { env: bare });
  expect(missing.messages).toEqual([expect.stringMatching(/ty was not found.*restart the language server/)]);

  const faulty = { "app.py": "x: int & Lost\n" };
  const broken = project({ ty: "#!/bin/sh\necho 'no such command' >&2\nexit 3\n" });
  const refused = await edit(faulty, undefined, { env: { PATH: `${broken}:${TOOLS}` } });
  expect(refused.messages).toEqual(["protomerge: ty's language server exited with 3: no such command"]);
  expect(await findings(refused, "app.py")).toEqual([LOST]);

  const dying = await edit(faulty);
  for (const deaths of [1, 2, 3]) {
    await until(() => dying.ask("documentSymbol", "app.py"));
    process.kill(descendants(dying.child.pid)[0], "SIGKILL");
    await until(() => expect(dying.messages).toHaveLength(deaths));
  }
  expect(dying.messages.at(-1)).toMatch("keeps failing");
  expect(await findings(dying, "app.py")).toEqual([LOST]);
});

test("the exit status says whether the editor asked for a shutdown", async () => {
  const [orderly, sudden] = [await edit({}), await edit({})];
  const processes = [orderly, sudden].flatMap(({ child }) => descendants(child.pid));
  await orderly.request("shutdown");
  orderly.notify("exit");
  expect([await orderly.exited, await sudden.stop()]).toEqual([0, 1]);
  await until(() => expect(processes.filter(isAlive)).toEqual([]));
});
