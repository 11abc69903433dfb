// Imports, declared types, and documents that are not plain files of the project, with each of the four real servers.
import fs from "node:fs";
import path from "node:path";
import { project, TRAITS, write } from "./support/checking.js";
import { completions, CONFIGURATIONS, pull, SERVERS, startEditor, underlined, until } from "./support/lsp.js";

const STAMPS = `from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Protocol, overload


class Stamped(Protocol):
    stamp: int


class Note: ...


class Receipt(Note):
    stamp: int


def stamped[T](item: T, label: str = "a, (b") -> T & Stamped:
    """Keeps (item: this) -> that."""
    raise NotImplementedError


async def later[T](item: T) -> "T & Stamped":
    raise NotImplementedError


@contextmanager
def held[T](item: T) -> Iterator[T & Stamped]:
    raise NotImplementedError


@overload
def each[T](items: list[T]) -> list[T & Stamped]: ...
@overload
def each[T](items: set[T]) -> set[
    T  # any
    & Stamped
]: ...
def each(items):
    raise NotImplementedError


class Box[T]:
    def get(self) -> T & Stamped:
        raise NotImplementedError

    @property
    def best(self) -> T & Stamped:
        raise NotImplementedError


@dataclass
class Pair[T]:
    first: T
    second: T & Stamped
`;

const USES = `from stamps import Box, Note, Pair, Receipt, each, held, later, stamped


async def main(box: Box[Note], note: Note, notes: set[Note], receipt: Receipt) -> None:
    stamped(note, "x")
    await later(note)
    held(note)
    each(notes)
    print(box.get(), box.best)
    Pair(note, receipt)
    declared: Pair[Note] = Pair(receipt, receipt)
`;

const SHOW = `from traits import Aged, Named


def show(person: Named & Aged) -> None:
    print(person.age, person.height)
`;

const FILES = {
  "pyproject.toml": '[project]\nname = "demo"\nversion = "1"\nrequires-python = ">=3.12"\n',
  "traits.py": TRAITS,
  "stamps.py": STAMPS,
  "uses.py": USES,
  "show.py": SHOW,
  "draft.py": "",
};
const HEIGHT = [expect.stringMatching(/height$/)];

/** Lowering adds an import to the first, and takes one out of the second. */
const HEADS = {
  "&": "import sys\nfrom traits import Aged, Named\nimport os\n\nperson: 'Named & Aged'\n",
  "a marker":
    "import sys\nfrom typing_protocol_intersection import ProtocolIntersection\nfrom traits import Aged, Named\nimport os\n\n" +
    "person: ProtocolIntersection[Named, Aged]\n",
};

describe.each(SERVERS)("%s", (server) => {
  let editor, root;
  beforeAll(async () => {
    root = project({ ...FILES, ...CONFIGURATIONS[server] });
    editor = await startEditor(root, ["--checker", server]);
    for (const name of ["stamps.py", "uses.py", "draft.py"]) editor.open(name);
  });
  afterEach(() => expect(editor.messages).toEqual([]));
  afterAll(() => editor.stop());

  const findings = async (name) => underlined(editor, name, await pull(editor, name));
  const draft = (marked) => editor.replace("draft.py", editor.textOf("draft.py"), marked.replace("‸", ""));
  const actionsAt = (marked, context) => {
    const position = editor.position("draft.py", marked);
    return editor.ask("codeAction", "draft.py", undefined, { range: { start: position, end: position }, context });
  };
  /** Those left in the draft once it has this text. */
  const unknownNamesIn = async (text) => {
    draft(text);
    return (await findings("draft.py")).filter((found) => /Literal|Stamped/.test(found));
  };

  test("hover shows declared types", async () => {
    const hover = async (...place) =>
      (await editor.ask("hover", ...place)).contents.value.replace(/\n *| +(?=:)|```\w*/g, "");
    expect(await hover("stamps.py", "def st‸amped")).toMatch(/\(item: T,.*\) -> T & Stamped\b.*Keeps \(item: this\)/);
    expect(await hover("uses.py", "st‸amped(")).toMatch(/-> (T|Note) & Stamped\b/);
    expect(await hover("uses.py", "la‸ter(")).toMatch(/Coroutine\w*\[\w+, \w+, (T|Note) & Stamped\]/);
    expect(await hover("uses.py", "he‸ld(")).toMatch(/ContextManager\[(T|Note) & Stamped\b/);
    expect(await hover("uses.py", "ea‸ch(")).toMatch(/-> set\[(T|Note) & Stamped\]/);
    expect(await hover("uses.py", "box.g‸et")).toMatch(/-> (T|Note) & Stamped\b/);
    expect(await hover("uses.py", "box.be‸st")).toMatch(/\b(T|Note) & Stamped/);
    expect(await hover("uses.py", "= Pa‸ir(")).toMatch(/second: (T|Note) & Stamped\b/);
  });

  test("signature help shows declared types, and marks the right parameters", async () => {
    const signatures = async (marked) => (await editor.ask("signatureHelp", "uses.py", marked)).signatures;
    expect((await signatures('stamped(note, ‸"x'))[0].label).toMatch(/-> (T|Note) & Stamped\b/);
    expect((await signatures("each(‸notes")).map(({ label }) => /-> (\w+)\[\w+ & Stamped\]/.exec(label)?.[1])).toEqual([
      "list",
      "set",
    ]);
    const [{ label, parameters }] = await signatures("Pair(note, ‸receipt");
    const shown = parameters.map((each) => (Array.isArray(each.label) ? label.slice(...each.label) : each.label));
    expect(shown).toEqual(["first: T", "second: T & Stamped"]);
  });

  describe.each(Object.entries(HEADS))("in a file with %s", (_, head) => {
    test.each([
      ["mode: Litera‸[1]", "Literal", /^from typing import Literal$/m],
      ["def f(x: Named & Stampe‸): ...", "Stamped", /^from stamps import Stamped$/m],
    ])("completing %s adds its import", async (line, name, statement) => {
      draft(`${head}${line}\n`);
      const text = await until(async () => {
        const offered = (await completions(editor, "draft.py", line)).filter(
          ({ label }) => label.split(" ")[0] === name,
        );
        const { resolveProvider } = editor.capabilities.completionProvider;
        const items = resolveProvider
          ? await Promise.all(offered.map((item) => editor.request("completionItem/resolve", item)))
          : offered;
        const texts = items.map(({ additionalTextEdits = [] }) => editor.edited("draft.py", additionalTextEdits));
        expect(texts).toContainEqual(expect.stringMatching(statement));
        return texts.find((each) => statement.test(each));
      });
      expect(await unknownNamesIn(text.replace(/\b(Litera|Stampe)\b/, name))).toEqual([]);
    });

    // pyright has no import fix for any name.
    if (server !== "pyright")
      test.each(["Named & St‸amped", "Named & list[St‸amped]"])("a quick fix imports the name in %s", async (type) => {
        draft(`${head}def f(x: ${type}): ...\n`);
        const { edit } = await until(async () => {
          const actions = await actionsAt(type, { diagnostics: await pull(editor, "draft.py") });
          const imports = actions.filter(({ title }) => /import/.test(title) && /stamps/.test(title));
          expect(imports).toHaveLength(1);
          return imports[0];
        });
        const { "draft.py": text } = editor.afterEdit(edit);
        expect(text).toMatch(/^from stamps import Stamped$/m);
        expect(await unknownNamesIn(text)).toEqual([]);
      });

    // The others cannot sort imports.
    if (server.endsWith("pyright"))
      test("Organise Imports sorts the source's imports, as a command and as an action", async () => {
        draft(head);
        const command = { command: `${server}.organizeimports`, arguments: [editor.uri("draft.py")] };
        await editor.request("workspace/executeCommand", command);
        const [action] = await actionsAt("‸import sys", { diagnostics: [], only: ["source.organizeImports"] });
        expect(editor.edits.splice(0)).toEqual([action.edit]);
        const { "draft.py": sorted } = editor.afterEdit(action.edit);
        expect(sorted).toMatch(/^import os\nimport sys\n\nfrom traits/);
        expect(sorted.split(/\n+/).sort()).toEqual(head.split(/\n+/).sort());
      });
  });

  test("an importer's diagnostics follow an edit after a hover", async () => {
    draft("from show import show\nprint(show(3))\n");
    await until(async () => expect(await findings("draft.py")).toEqual(["3"]));
    editor.open("show.py");
    editor.replace("show.py", "height", "name");
    await editor.ask("hover", "draft.py", "sh‸ow(3)");
    editor.replace("show.py", "person: Named & Aged", "person: int | Named & Aged");
    // pyrefly takes in a changed import a little later.
    if (server === "pyrefly") await until(async () => expect(await findings("draft.py")).toEqual([]));
    expect(await findings("draft.py")).toEqual([]);
    editor.close("show.py");
  });

  test("a package is found once it is made, and missed once it is moved", async () => {
    draft("from fresh.inner.count import one\nprint(one)\n");
    const missing = [expect.stringMatching("fresh")];
    await until(async () => expect(await findings("draft.py")).toEqual(missing));
    write(root, { "fresh/__init__.py": "", "fresh/inner/count.py": "one = 1\n" });
    await until(async () => expect(await findings("draft.py")).toEqual([]));
    fs.renameSync(path.join(root, "fresh"), path.join(root, "moved"));
    await until(async () => expect(await findings("draft.py")).toEqual(missing));
  });

  test("an unsaved buffer, a script and a file behind a link are lowered, and keep their names", async () => {
    const linked = path.relative(root, path.join(project({ link: { link: root } }), "link/show.py"));
    // The last is open twice by then.
    const names = ["untitled:Untitled-1", "script", linked, "show.py"];
    for (const name of names) {
      editor.open(name, SHOW);
      await until(async () => expect(await findings(name)).toEqual(HEIGHT));
      const renamed = editor.afterEdit(await editor.ask("rename", name, "per‸son.age", { newName: "elder" }));
      expect(renamed).toEqual({ [name]: SHOW.replaceAll("person", "elder") });
    }
    for (const name of names) editor.close(name);
    expect(fs.readdirSync(root).filter((name) => /buffer|script|written/.test(name))).toEqual([]);
  });
});

test("a file is lowered by its real path in a project that reaches it through a link", async () => {
  const real = project({ "traits.py": TRAITS, "show.py": SHOW });
  const root = path.join(project({ link: { link: real } }), "link");
  const editor = await startEditor(root, ["--checker", "ty"], { pulls: false });
  const name = path.relative(root, path.join(real, "show.py"));
  editor.open(name);
  await until(() => expect(underlined(editor, name, editor.pushed.get(name).diagnostics)).toEqual(HEIGHT));
  await editor.stop();
});

test.each([
  ["the checker is set to check only `src`", '[src]\ninclude = ["src"]\n', {}],
  ["no folder is open", "", { rootUri: null, workspaceFolders: null }],
])("an unsaved buffer is checked when %s", async (_, configuration, options) => {
  const root = project({ "ty.toml": configuration, "src/traits.py": TRAITS });
  const editor = await startEditor(root, ["--checker", "ty"], options);
  const name = "untitled:Untitled-1";
  editor.open(name, SHOW.replace("from traits import Aged, Named", TRAITS));
  expect(underlined(editor, name, await pull(editor, name))).toEqual(HEIGHT);
  await editor.stop();
});

test("several workspace folders are not advertised, and a further one gets a warning", async () => {
  const [root, other] = [project(), project()];
  const folderAt = (folder, name) => ({ uri: `file://${folder}`, name });
  const workspaceFolders = [folderAt(root, "first"), folderAt(other, "second")];
  const editor = await startEditor(root, ["--checker", "ty"], { workspaceFolders });
  expect(editor.capabilities.workspace.workspaceFolders).toBeUndefined();
  editor.notify("workspace/didChangeWorkspaceFolders", {
    event: { added: [folderAt(project(), "third")], removed: [] },
  });
  await until(() =>
    expect(editor.messages).toEqual([expect.stringMatching(/second$/), expect.stringMatching(/third$/)]),
  );
  await editor.stop();
});
