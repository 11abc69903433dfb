// typeshed merges protocols by hand. Written as intersections and lowered, they must serve pyright just as well.
import fs from "node:fs";
import path from "node:path";
import { project, protomerge, REPOSITORY, run, write } from "./support/checking.js";
import { askPython } from "./support/python.js";

const TYPESHED = path.join(REPOSITORY, "node_modules/pyright/dist/typeshed-fallback");

/** Calls that go through the merged protocols. Those that are marked lack one operand. */
const CALLS = `import io, quopri, statistics

class Writes:
    def write(self, text: str, /) -> int: ...

class Reads:
    def read(self, size: int = 0, /) -> bytes: ...

print(file=io.StringIO(), flush=True)
print(file=Writes(), flush=True)  # refused
print(file=io.BytesIO(), flush=True)  # refused
sum([1.5, 2.5])
sum(["a", "b"])  # refused
quopri.decode(io.BytesIO(), io.BytesIO())
quopri.decode(Reads(), io.BytesIO())  # refused
statistics.linear_regression([1, 2], [3, 4])
statistics.linear_regression(iter([1, 2]), [3, 4])  # refused
`;

const folder = project();
const at = (...names) => path.join(folder, ...names);
const read = (...names) => fs.readFileSync(at(...names), "utf8");
/** `stdlib`, or a distribution in `stubs`. */
const importRootOf = (file) => /^stubs\/[^/]+|^stdlib/.exec(file)[0];
let merged, roots, diagnostics;

beforeAll(() => {
  fs.cpSync(TYPESHED, at("unmerged"), { recursive: true });
  merged = askPython("unmerge.py", at("unmerged"));
  roots = [...new Set(merged.map(({ file }) => importRootOf(file)))];
  diagnostics = roots.flatMap((root) => {
    fs.cpSync(path.join(TYPESHED, root), at("original", root), { recursive: true });
    return JSON.parse(protomerge(folder, [`unmerged/${root}`, `lowered/${root}`, "--format", "json"]).stdout);
  });
});

/** A finding is known by its line's text, since lines move. */
function pyrightFindings(tree, stubs) {
  // pyright skips the stubs that it has loaded for its own use, such as builtins.pyi, but not a copy of one.
  const copies = stubs.map((name) => name.replace(/\.pyi$/, "_copy.pyi"));
  stubs.forEach((name, index) => fs.copyFileSync(at(tree, name), at(tree, copies[index])));
  const configuration = {
    include: ["calls.py", ...copies],
    typeshedPath: ".",
    typeCheckingMode: "strict",
    pythonVersion: "3.14",
    enableTypeIgnoreComments: false,
  };
  write(at(tree), { "calls.py": CALLS, "pyrightconfig.json": JSON.stringify(configuration) });
  const { generalDiagnostics, summary } = JSON.parse(run(at(tree), "pyright", ["--outputjson"]).stdout);
  expect(summary.filesAnalyzed).toBe(stubs.length + 1);
  // The edit that takes the classes out leaves these imports behind, before protomerge runs.
  const isLeftOver = ({ message }) => /^Import "(Protocol|type_check_only)" is not accessed/.test(message);
  return generalDiagnostics
    .filter((each) => !isLeftOver(each))
    .map(({ file, rule, range }) => {
      const name = path.relative(at(tree), file);
      return `${name} ${rule}: ${read(tree, name).split("\n")[range.start.line].trim()}`;
    });
}

test("all merged protocols are found, and each is lowered to a class", () => {
  expect(merged).toHaveLength(29);
  expect(merged).toContainEqual({ file: "stdlib/builtins.pyi", name: "_SupportsWriteAndFlush" });
  const isLowered = ({ file, name }) => new RegExp(`^ *${name}\\b.*= _Anon_\\d+`, "m").test(read("lowered", file));
  expect(merged.filter((each) => !isLowered(each))).toEqual([]);
});

test("protomerge finds no conflict", () => {
  expect(diagnostics).toEqual([]);
});

describe("pyright, in strict mode", () => {
  let findings, added;

  beforeAll(() => {
    const mention = new RegExp(`\\b(?:${merged.map(({ name }) => name).join("|")})\\b`);
    const stubs = fs
      .readdirSync(at("original"), { recursive: true })
      .filter((name) => name.endsWith(".pyi") && mention.test(read("original", name)));
    const before = new Set(pyrightFindings("original", stubs));
    findings = pyrightFindings("lowered", stubs);
    added = findings.filter((finding) => !before.has(finding));
  });

  test("reports nothing new", () => {
    expect(added).toEqual([]);
  });

  test("refuses the calls that lack an operand, and no others", () => {
    const refused = findings.flatMap((finding) => /^calls.py reportArgumentType: (.*)/.exec(finding)?.[1] ?? []);
    expect([...new Set(refused)]).toEqual(CALLS.match(/.*# refused/g));
  });
});
