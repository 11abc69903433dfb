// Every feature, through the protocol, with each of the four real servers.
import { check, project } from "./support/checking.js";
import { completions, CONFIGURATIONS, labelsOf, pull, SERVERS, startEditor, underlined, until } from "./support/lsp.js";

const TRAITS = `from typing import Protocol, TypeVar

T = TypeVar("T")


class Named(Protocol):
    name: str


class Aged(Protocol):
    age: int


class Widget:
    def draw(self) -> None: ...


def stamp(value: T) -> T & Aged:
    raise NotImplementedError


def oldest() -> Named & Aged:
    raise NotImplementedError
`;

const APP = `from collections.abc import Sized

from traits import Aged, Named, Widget, oldest, stamp


def label(item: Named & Sized, width: int) -> str:
    return "é😀" + item.name + item.colour


def again(item: "Named & Sized", shape: Widget & Named) -> None:
    shape.draw()
    print(shape.name)


def first[Item](items: list[Item], one: Item & Named) -> Item:
    return one


def broken(item: Named & Nowhere) -> None: ...


def main() -> None:
    person = oldest()
    print(person.age, stamp(Widget()).age)


def keep(item: Aged) -> None: ...
`;

const PLAIN = `from traits import oldest

found = oldest()
print(found.name, found.height)
`;

const FILES = { "traits.py": TRAITS, "app.py": APP, "plain.py": PLAIN, "tools.py": "def sharpen() -> None: ...\n" };
/** The source has no name with one leading underscore. */
const GENERATED = /(?<![\w\\])\\?_[A-Za-z]/;

describe.each(SERVERS)("%s", (server) => {
  let editor, root;
  beforeAll(async () => {
    root = project({ ...FILES, ...CONFIGURATIONS[server] });
    editor = await startEditor(root, ["--checker", server], { encoding: server === "ty" ? "utf-8" : "utf-16" });
    editor.open("app.py");
    editor.open("plain.py");
  });
  afterEach(() => {
    for (const name of ["app.py", "plain.py"]) editor.replace(name, editor.textOf(name), FILES[name]);
    expect(editor.messages).toEqual([]);
  });
  afterAll(() => editor.stop());

  const hover = async (name, marked) => (await editor.ask("hover", name, marked)).contents.value;
  const places = async (...args) => (await editor.ask(...args)).map((place) => editor.describe(place)).sort();
  const renamed = async (marked, newName) =>
    editor.afterEdit(await editor.ask("rename", "app.py", marked, { newName }));
  const everywhere = (old, text) =>
    Object.fromEntries(
      Object.entries(FILES).flatMap(([name, code]) => (code.match(old) ? [[name, code.replace(old, text)]] : [])),
    );

  test("diagnostics equal those of check", async () => {
    const { diagnostics } = check(root, [".", "--checker", server]);
    for (const name of ["app.py", "plain.py"]) {
      const lines = FILES[name].split("\n");
      const expected = diagnostics
        .filter(({ file }) => file === name)
        .map(({ line, column, endColumn, rule }) => [
          line,
          [...lines[line - 1]].slice(column - 1, endColumn - 1).join(""),
          rule,
        ]);
      expect(expected.length).toBeGreaterThan(0);
      await until(async () => {
        const found = await pull(editor, name);
        const described = found.map(({ range, code }) => [range.start.line + 1, editor.textIn(name, range), code]);
        expect(described.sort()).toEqual(expected.sort());
        expect(found.map(({ message }) => message).join()).toMatch(
          name === "app.py" ? "Named & Sized" : "Named & Aged",
        );
      });
    }
  });

  test("diagnostics follow unsaved text, in importers too", async () => {
    editor.replace("app.py", "Named & Nowhere", "Named & Aged");
    editor.replace("app.py", "item.colour", "item.name");
    expect(await pull(editor, "app.py")).toEqual([]);
    editor.open("traits.py");
    editor.replace("traits.py", "    age: int", "    age: int\n    height: int");
    await until(async () => expect(await pull(editor, "plain.py")).toEqual([]));
    editor.close("traits.py");
    await until(async () =>
      expect(underlined(editor, "plain.py", await pull(editor, "plain.py")).join()).toMatch("height"),
    );
  });

  test("hover, signature help and inlay hints show the user's spelling", async () => {
    expect(await hover("app.py", "+ it‸em.name")).toMatch("Named & Sized");
    expect(await hover("plain.py", "print(fo‸und")).toMatch("Named & Aged");
    expect(await hover("app.py", "sha‸pe.draw")).toMatch(
      server === "pyrefly" ? "traits.Named & traits.Widget" : "Widget & Named",
    );
    for (const marked of ["def la‸bel", "def ag‸ain", "def fi‸rst", "Named ‸& Sized"])
      expect((await hover("app.py", marked)).replace(/\(file:.*?\)/g, "")).not.toMatch(GENERATED);
    const operand = await editor.ask("hover", "app.py", "Named & Si‸zed");
    expect(operand.contents.value).toMatch("Sized");
    if (operand.range) expect(editor.describe({ uri: editor.uri("app.py"), ...operand })).toBe("app.py:6 Sized");

    editor.replace("app.py", "    person = oldest()", "    person = oldest()\n    label(");
    const [{ label, parameters }] = (await editor.ask("signatureHelp", "app.py", "    label(‸")).signatures;
    const shown = parameters.map((each) => (Array.isArray(each.label) ? label.slice(...each.label) : each.label));
    expect(shown).toEqual(["item: Named & Sized", "width: int"]);

    const around = await editor.ask("signatureHelp", "app.py", "person.age, ‸stamp");
    expect(around.signatures[0].label).toMatch("sep:");

    if (!editor.capabilities.inlayHintProvider) return;
    editor.replace("app.py", "\n    label(", "");
    const range = { start: { line: 0, character: 0 }, end: editor.position("app.py", "def keep‸") };
    const hints = await editor.ask("inlayHint", "app.py", undefined, { range });
    const texts = hints.map(({ label }) => (Array.isArray(label) ? label.map(({ value }) => value).join("") : label));
    expect(hints[texts.indexOf(": Named & Aged")].position).toEqual(editor.position("app.py", "person‸ ="));
    expect(JSON.stringify([texts, hints.map(({ textEdits }) => textEdits)])).not.toMatch(GENERATED);
  });

  test.each([
    ["    return person.‸", ["name", "age"]],
    ["    print(person.‸", ["name", "age"]],
    ["    if person.‸", ["name", "age"]],
    ["    stamp(Widget()).‸", ["draw", "age"]],
    ["    print(1, stamp(Widget()).‸)", ["draw", "age"]],
    ["    other: Named & Sized & Wid‸", ["Widget"]],
  ])("completion on the half-typed line %s", async (marked, expected) => {
    editor.replace("app.py", "    person = oldest()", `    person = oldest()\n${marked.replace("‸", "")}`);
    const labels = labelsOf(await completions(editor, "app.py", `oldest()\n${marked}`));
    expect(labels).toEqual(expect.arrayContaining(expected));
  });

  test("completion works beside a syntax error, and offers no generated name", async () => {
    editor.replace("app.py", "    shape.draw()", "    shape.draw() = = 1\n    class");
    expect(labelsOf(await completions(editor, "app.py", "person.‸age"))).toEqual(
      expect.arrayContaining(["name", "age"]),
    );
    const found = await pull(editor, "app.py");
    expect(found.map(({ range }) => range.start.line + 1)).toContain(11);
    expect(underlined(editor, "app.py", found)).not.toContain("Named & Sized");

    editor.replace("app.py", editor.textOf("app.py"), `${APP}\nimport traits\nprint(traits._)\n`);
    const members = labelsOf(await completions(editor, "app.py", "traits._‸"));
    expect(members.length).toBeGreaterThan(0);
    expect(members.filter((label) => GENERATED.test(label))).toEqual([]);
    editor.replace("app.py", "traits._", "_");
    editor.replace("plain.py", "found.name", "_");
    const privateNames = async (name) =>
      labelsOf(await completions(editor, name, "print(_‸")).filter((label) => GENERATED.test(label));
    // Some servers offer the private names of the standard library, pyrefly only once it has read that in the background.
    await until(async () => {
      const elsewhere = new Set(await privateNames("plain.py"));
      const offered = await privateNames("app.py");
      expect(offered.filter((label) => !elsewhere.has(label) || /Named|Aged/.test(label))).toEqual([]);
    });
  });

  test("definition works on operands and members", async () => {
    expect(await places("definition", "app.py", "item: Na‸med & Sized")).toEqual(["traits.py:6 Named"]);
    expect(await places("definition", "app.py", '"Na‸med & Sized"')).toEqual(["traits.py:6 Named"]);
    expect(await places("definition", "app.py", "one: It‸em & Named")).toEqual([
      expect.stringMatching(/^app.py:15 .?Item/),
    ]);
    expect(await places("definition", "app.py", "item.na‸me")).toEqual(["traits.py:7 name"]);
    expect(await places("definition", "app.py", "shape.dr‸aw")).toEqual(["traits.py:15 draw"]);
    expect(await places("definition", "app.py", "shape.na‸me")).toEqual(["traits.py:7 name"]);
    expect(await places("definition", "plain.py", "= old‸est")).toEqual(["traits.py:22 oldest"]);
    // ty gets an intersection of its own, for which it knows no single place.
    if (server !== "ty")
      expect(await places("typeDefinition", "plain.py", "print(fo‸und")).toEqual(["traits.py:22 Named & Aged"]);
  });

  test("references and rename reach operands, in closed files too", async () => {
    await until(async () =>
      expect(await places("references", "app.py", "item: Ag‸ed", { context: { includeDeclaration: true } })).toEqual(
        ["app.py:27", "app.py:3", "traits.py:10", "traits.py:18", "traits.py:22"].map((place) => `${place} Aged`),
      ),
    );
    const highlighted = await editor.ask("documentHighlight", "app.py", "Named & Si‸zed");
    expect(highlighted.map(({ range }) => range.start.line + 1)).toEqual(expect.arrayContaining([6, 10]));
    expect(await renamed("Widget & Na‸med", "Titled")).toEqual(everywhere(/\bNamed\b/g, "Titled"));
    expect(await renamed("shape.na‸me", "title")).toEqual(everywhere(/\bname\b/g, "title"));
    expect(await renamed("item.na‸me", "title")).toEqual(everywhere(/\bname\b/g, "title"));
    expect(await renamed("shape.dr‸aw", "paint")).toEqual(everywhere(/\bdraw\b/g, "paint"));
    expect(await renamed("first[It‸em]", "Thing")).toEqual(everywhere(/\bItem\b/g, "Thing"));
    expect(await renamed("per‸son = ", "elder")).toEqual(everywhere(/\bperson\b/g, "elder"));
    const prepared = await editor.ask("prepareRename", "app.py", "Widget & Na‸med");
    expect((prepared.range ?? prepared).start).toEqual(editor.position("app.py", "Widget & ‸Named"));
    await expect(renamed("Named ‸& Sized", "Both")).rejects.toThrow("no name here to rename");
  });

  test("symbols and semantic tokens are those of the source", async () => {
    const symbols = await editor.ask("documentSymbol", "app.py");
    expect(symbols.map(({ name }) => name)).toEqual(["label", "again", "first", "broken", "main", "keep"]);
    for (const { name, selectionRange } of symbols) expect(editor.textIn("app.py", selectionRange)).toBe(name);
    expect(JSON.stringify(symbols)).not.toMatch(GENERATED);
    const search = async (query) =>
      (await editor.request("workspace/symbol", { query })).filter(
        ({ location }) => editor.nameOf(location.uri) in FILES,
      );
    await until(async () =>
      expect(editor.describe((await search("keep"))[0].location)).toMatch(/^app.py:27 (def )?keep/),
    );
    for (const query of ["Named", "typ", "Ano"])
      expect((await search(query)).map(({ name }) => name).join()).not.toMatch(GENERATED);

    if (!editor.capabilities.semanticTokensProvider) return;
    const { data } = await editor.ask("semanticTokens/full", "app.py");
    const byLine = [];
    for (let index = 0, line = 0, character = 0; index < data.length; index += 5) {
      [line, character] = [line + data[index], data[index + 1] + (data[index] > 0 ? 0 : character)];
      const range = { start: { line, character }, end: { line, character: character + data[index + 2] } };
      if (/^(?!def$)\w/.test(editor.textIn("app.py", range)))
        (byLine[line] ??= []).push(editor.textIn("app.py", range));
    }
    expect(byLine[5]).toEqual(["label", "item", "Named", "Sized", "width", "int", "str"]);
    expect(byLine[23]).toEqual(["print", "person", "age", "stamp", "Widget", "age"]);
  });

  test("an auto-import lands among the user's imports", async () => {
    editor.open("tools.py");
    editor.replace("app.py", "    shape.draw()", "    sharpe");
    const edits = await until(async () => {
      const item = (await completions(editor, "app.py", "    sharpe‸")).find(({ label }) =>
        label.startsWith("sharpen"),
      );
      const { additionalTextEdits } = item.additionalTextEdits
        ? item
        : await editor.request("completionItem/resolve", item);
      expect(additionalTextEdits).toHaveLength(1);
      return additionalTextEdits;
    });
    const [imports, rest] = editor.edited("app.py", edits).split("\n\n\ndef label");
    expect(imports.split(/\n+/).sort()).toEqual([...APP.split(/\n+/).slice(0, 2), "from tools import sharpen"].sort());
    expect(editor.textOf("app.py")).toContain(rest);
    editor.close("tools.py");
  });

  test("a quick fix adds an ignore comment", async () => {
    const diagnostic = (await pull(editor, "app.py")).find(({ code }) => code === "unresolved-operand");
    const actions = await editor.ask("codeAction", "app.py", undefined, {
      range: diagnostic.range,
      context: { diagnostics: [diagnostic] },
    });
    const { "app.py": fixed } = editor.afterEdit(
      actions.find(({ title }) => title.startsWith("Ignore unresolved")).edit,
    );
    expect(fixed).toContain("Nowhere) -> None: ...  # protomerge: ignore[unresolved-operand]\n");
    editor.replace("app.py", APP, fixed);
    expect((await pull(editor, "app.py")).map(({ code }) => code)).not.toContain("unresolved-operand");
  });
});
