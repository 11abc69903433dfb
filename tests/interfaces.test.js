// Results are kept across an edit that leaves a module's interface as it is. So lowering must read no more than that.
import { resolveOptions, settingsFor } from "../src/config/options.ts";
import { Engine } from "../src/engine.ts";
import { DiskHost } from "../src/input/disk-host.ts";
import { interfaceOf, isImplemented, showsBody } from "../src/resolve/interface.ts";
import { Source } from "../src/syntax/source.ts";
import { blockEnd } from "../src/syntax/statement.ts";
import { packageCases } from "./support/cases.js";
import { Workspace } from "./support/project.js";
import { SHOP } from "./support/shop.js";

/** The text with each body that is no part of the interface replaced. */
function withoutBodies(text) {
  const source = new Source("", text);
  const hidden = (block) =>
    (block.body ?? []).flatMap((one) => (one.kind !== "def" ? hidden(one) : showsBody(source, one) ? [] : [one]));
  const replace = (result, one) =>
    `${result.slice(0, one.end)} ${isImplemented(source, one) ? "print()" : "..."}${result.slice(blockEnd(one))}`;
  return hidden(source.root).reduceRight(replace, text);
}

test.each([["shop", SHOP], ...packageCases()])(
  "what is kept of %s holds when any module loses its bodies",
  (_, texts) => {
    const space = new Workspace(texts);
    const files = Object.keys(texts).map((name) => space.path(name));
    const settings = settingsFor(resolveOptions({ input: space.root }));
    const resultsOf = (engine) =>
      files.map((file) => engine.lower(file)).map(({ diagnostics, output }) => [diagnostics, output?.code]);
    const engine = new Engine(new DiskHost(), settings, files);
    resultsOf(engine);
    for (const [name, text] of Object.entries(texts)) {
      space.write({ [name]: withoutBodies(text) });
      engine.update({ edited: [space.path(name)], host: new DiskHost() });
      expect(resultsOf(engine)).toEqual(resultsOf(new Engine(new DiskHost(), settings, files)));
    }
  },
);

const MODULE = `from a import Base, Other

@decorated
class Asked[T](Base):
    size: int

    def plain(self) -> int:
        return 1

    def inferred(self):
        return 2

    def start(self) -> None:
        self.count = 3

def unasked(x: int) -> None: ...
`;

test.each([
  [true, "return 1", "print(1)\n        return 10"],
  [true, "return 1", "if self.size: return 2  # of this class"],
  [false, "return 1", "if True: self.more = 1"],
  [true, "Other", "Other, More"],
  [true, "x: int", "x: str"],
  [true, "\n@decorated", "\nimport os\n\n# A comment\n@decorated"],
  [false, "return 1", "..."],
  [false, "return 1", "yield 1"],
  [false, "return 1", "self.more = 1"],
  [false, "return 1", "kept: list[T] = []"],
  [false, "return 1", "class Local(Base): x = 1"],
  [false, "return 2", "return 20"],
  [false, "count = 3", "count = ''"],
  [false, "size: int", "size: int  # protomerge: ignore"],
  [false, "@decorated\n", ""],
  [false, "from a", "from b"],
  [false, "Other", "Other\nfrom c import *"],
  [false, "def unasked", "__all__ = []\ndef unasked"],
  [false, "def unasked", "del Asked\ndef unasked"],
  [false, "def unasked", "def unasked(("],
])("it is %s that the interface stays when %j becomes %j", (stays, old, text) => {
  const [before, after] = [MODULE, MODULE.replace(old, text)].map((one) =>
    interfaceOf(new Source("", one), new Set(["Asked", "Base"])),
  );
  expect(before === after).toBe(stays);
});

test("a file that cannot be read during an update leaves no stale result", () => {
  const space = new Workspace(SHOP);
  const files = Object.keys(SHOP).map((name) => space.path(name));
  const [traits, stock] = ["traits", "stock"].map((name) => space.path(`shop/${name}.py`));
  const engine = new Engine(new DiskHost(), settingsFor(resolveOptions({ input: space.root })), files);
  expect(engine.lower(stock).diagnostics).toEqual([]);
  space.write({ "shop/traits.py": "" });
  const disk = new DiskHost();
  const host = { entries: (folder) => disk.entries(folder), readText: jest.fn((file) => disk.readText(file)) };
  host.readText.mockImplementationOnce(() => {
    throw new Error("busy");
  });
  expect(() => engine.update({ edited: [traits], host })).toThrow("busy");
  expect(engine.lower(stock).diagnostics).toContainEqual(expect.objectContaining({ rule: "unresolved-operand" }));
});
