// After any edits, the cache, watch mode and the editor give what a fresh run gives. Set SEED and RUNS to try more.
import path from "node:path";
import fc from "fast-check";
import { ProjectIndex } from "../src/analyze/project/project-index.ts";
import { resolveOptions } from "../src/config/options.ts";
import { uriOf } from "../src/lsp/documents/uris.ts";
import { Workspace as Editor } from "../src/lsp/documents/workspace.ts";
import { ServedProject } from "../src/lsp/served-project.ts";
import { Project } from "../src/project/project.ts";
import { packageCases } from "./support/cases.js";
import { afterEdit, anyEdit } from "./support/edits.js";
import { TOOLS, Workspace } from "./support/project.js";
import { SHOP } from "./support/shop.js";

/** Called once for each module that is lowered. */
const lowerings = jest.spyOn(ProjectIndex.prototype, "statementsOf");

const inInput = (files) => Object.fromEntries(Object.entries(files).map(([name, text]) => [`in/${name}`, text]));
const projectIn = (space, output, cache) =>
  new Project(resolveOptions({ input: "in", python: space.path("env"), output, cache }, space.root));
const built = (space, output, { diagnostics }) => ({ diagnostics, tree: space.tree(output) });
const freshBuild = (space) => built(space, "fresh", projectIn(space, "fresh", false).buildOnce());

/** Writes what differs, and gives the paths. */
function save(space, before, after) {
  const names = [...new Set([...Object.keys(before), ...Object.keys(after)])].filter((n) => before[n] !== after[n]);
  for (const name of names)
    if (name in after) space.write({ [`in/${name}`]: after[name] });
    else space.remove(`in/${name}`);
  return names.map((name) => space.path(`in/${name}`));
}

function editorIn(space) {
  const flags = { checkers: ["ty"], python: path.dirname(TOOLS), cache: false };
  return new Editor(new ServedProject(flags, space.path("in")), "utf-16", () => {});
}

function documentsOf(editor) {
  editor.update();
  const shown = [...editor.documents].filter(([, { edits, diagnostics }]) => edits.length + diagnostics.length > 0);
  return shown
    .sort(([a], [b]) => (a < b ? -1 : 1))
    .map(([file, { lowered, diagnostics }]) => ({ file, text: lowered.content, diagnostics }));
}

/** Each takes a project, and gives a function that takes it from one state of the files to the next. */
const USERS = {
  "the cache"(space) {
    projectIn(space, "out", true).buildOnce();
    return (before, after) => {
      save(space, before, after);
      return [built(space, "out", projectIn(space, "out", true).buildOnce()), () => freshBuild(space)];
    };
  },
  "watch mode"(space) {
    const project = projectIn(space, "out", false);
    project.build();
    return (before, after) => [
      built(space, "out", project.update(save(space, before, after))),
      () => freshBuild(space),
    ];
  },
  "the editor"(space) {
    const editor = editorIn(space);
    editor.update();
    const open = (target, file, text) => target.open({ uri: uriOf(file), languageId: "python", version: 1, text });
    // A file that stays is typed in and never saved.
    const type = (file, text) =>
      editor.openFiles.has(file) ? editor.change(file, 2, [{ text }]) : open(editor, file, text);
    return (before, after) => {
      for (const name of new Set([...Object.keys(before), ...Object.keys(after)])) {
        const [file, only] = [space.path(`in/${name}`), (files) => (name in files ? { [name]: files[name] } : {})];
        if (before[name] === after[name]) continue;
        if (name in before && name in after) (type(file, after[name]), editor.update(file));
        else (editor.close(file), editor.changedOnDisk(save(space, only(before), only(after))));
      }
      const fresh = () => {
        const other = editorIn(space);
        for (const [file, { text }] of editor.openFiles) open(other, file, text.content);
        return documentsOf(other);
      };
      return [documentsOf(editor), fresh];
    };
  },
};

/** Gives a function that moves on to other files, checks the result, and tells which modules were lowered for it. */
function start(user, files) {
  const space = new Workspace({
    "env/pyvenv.cfg": "",
    "env/lib/python3.13/site-packages/other.py": "",
    ...inInput(files),
  });
  const [step, history] = [USERS[user](space), [files]];
  const change = (after) => {
    lowerings.mockClear();
    const [result, fresh] = step(history.at(-1), after);
    const lowered = lowerings.mock.calls.map(([{ name }]) => name.replace("shop.", ""));
    history.push(after);
    expect(result).toEqual(fresh());
    return lowered.sort().join(" ");
  };
  return { space, history, change };
}

const edited = (name, old, text) => {
  const file = `shop/${name}.py`;
  expect(SHOP[file]).toContain(old);
  return { ...SHOP, [file]: SHOP[file].replace(old, text) };
};

const packages = packageCases().map(([, texts]) => texts);

describe.each(Object.keys(USERS))("%s", (user) => {
  test.each([
    ["a function's body", "items", "total = 1", "total = 2\n        print(total)"],
    ["a new import", "items", "class Item:", "import json\nfrom shop import plain\n\nclass Item:"],
    ["a signature that no module has looked at", "items", "(count: int)", "(count: int, more: str)"],
    ["a module without intersections", "plain", "count: int", "count: float"],
    ["the body of a function with an intersection", "stock", "print(present)", "pass"],
    ["a module that nothing imports", "till", "form: Form", "other: Form"],
  ])("lowers no other module after a change of %s", (_, name, old, text) => {
    const lowered = start(user, SHOP).change(edited(name, old, text));
    expect(lowered.replace(name, "")).toBe("");
  });

  test("lowers only a new file, and nothing once it has gone", () => {
    const { change } = start(user, SHOP);
    const added = "from shop.traits import Boxed, Named\n\ndef ship(parcel: Boxed & Named) -> None: ...\n";
    expect([change({ ...SHOP, "shop/post.py": added }), change(SHOP)]).toEqual(["post", ""]);
  });

  test.each([
    [
      "a new attribute of `self`",
      "items",
      "self.weight = weight",
      "self.weight = weight\n        self.name: int = 1",
      "stock",
    ],
    ["a result that is not declared", "labels", "return Labeller()", "return {}", "report"],
    ["an attribute that leads to an adding method", "desk", "self.tool = labeller()", "self.tool = {}", "report"],
    ["a subclass", "books", "self, currency: str", "self", "stock"],
    ["a builder's steps", "forms", "    def boxed(self) -> Form[T & Boxed]: ...\n", "", "till"],
    ["a class's type variables", "stock", "list[T & Named]", "list[T]", "till"],
    ["the home of a shared class", "stock", "offers: list[Named & Priced]", "offers: list", "till"],
  ])("lowers another module after a change of %s", (_, name, old, text, dependent) => {
    expect(start(user, SHOP).change(edited(name, old, text))).toContain(dependent);
  });

  test("gives what a fresh run gives after any series of edits", () => {
    const project = fc.oneof(fc.constant(SHOP), fc.noBias(fc.constantFrom(...packages)));
    const lowered = [];
    const property = fc.property(project, fc.array(anyEdit, { minLength: 8, maxLength: 8 }), (files, edits) => {
      const { change, history } = start(user, files);
      for (const edit of edits) lowered.push(change(afterEdit(history, edit)));
    });
    fc.assert(property, { seed: Number(process.env.SEED ?? 1), numRuns: Number(process.env.RUNS ?? 15) });
    expect(lowered.filter((names) => !names.includes(" ")).length).toBeGreaterThan(lowered.length / 4);
  });
});

test("while the user types in one module, those that use it wait, and those that it rests on do not", () => {
  const space = new Workspace(inInput(SHOP));
  const editor = editorIn(space);
  const [stock, till, items] = ["stock", "till", "items"].map((name) => space.path(`in/shop/${name}.py`));
  const textOf = (file) => editor.documents.get(file)?.lowered.content ?? "";
  editor.open({ uri: uriOf(stock), languageId: "python", version: 1, text: SHOP["shop/stock.py"] });
  editor.update();
  const before = textOf(till);
  expect(textOf(items)).toContain("_as_Gift");
  editor.change(stock, 2, [{ text: SHOP["shop/stock.py"].replace("Item & Gift", "Item").replace("T & Named", "T") }]);
  editor.update(stock);
  expect(textOf(items)).not.toContain("_as_Gift");
  expect(textOf(till)).toBe(before);
  editor.update(till);
  expect(textOf(till)).not.toBe(before);
});

test("a new intersection in the home of a shared class leaves its users' output as it is", () => {
  const { space, change } = start("the cache", SHOP);
  const before = space.read("out/shop/till.py");
  expect(before).toMatch(/from \.stock import _Named_and_Priced\b/);
  change(edited("stock", "Listed =", "from typing import Sized\nfirst: list[Sized & Named] = []\nListed ="));
  expect(space.read("out/shop/stock.py")).toContain("first: list[_Anon_1]");
  expect(space.read("out/shop/till.py")).toBe(before);
});
