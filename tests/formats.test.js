import path from "node:path";
import { formatDiagnostics } from "../cli/formats/index.ts";
import { project } from "./support/checking.js";

/** Formats one diagnostic on `a.py`. A span is [line, column, endLine, endColumn]. */
function format(kind, source, span, { related = [], colour = false, ...fields } = {}) {
  const cwd = project(source === undefined ? {} : { "a.py": source });
  const at = ([line, column, endLine, endColumn]) => ({
    file: path.join(cwd, "a.py"),
    line,
    column,
    endLine,
    endColumn,
  });
  const diagnostic = {
    ...at(span),
    ...{ severity: "error", rule: "rule", message: "message", origin: "protomerge" },
    related: related.map(([place, message]) => ({ ...at(place), message })),
    ...fields,
  };
  return formatDiagnostics([diagnostic], kind, { colour, cwd });
}

const frame = (...args) =>
  format("text", ...args)
    .trimEnd()
    .split("\n")
    .slice(3);

describe("text", () => {
  test("shows the span, each related span with its label, and the remedy", () => {
    const source = `class A: ...${"\n".repeat(9)}x: A & B\n`;
    expect(format("text", source, [10, 4, 10, 9], { related: [[[1, 7, 1, 8], "declared here"]], help: "do this" }))
      .toBe(`error[rule]: message
  --> a.py:10:4
   |
10 | x: A & B
   |    ^^^^^
  ::: a.py:1:7
   |
 1 | class A: ...
   |       - declared here
   = help: do this

`);
  });

  test.each([
    ["tabs", "\tx =\tbad", 6, ["1 |     x =    bad", "  |            ^^^"]],
    ["wide characters", "'漢😀' + bad", 8, ["1 | '漢😀' + bad", "  |          ^^^"]],
    ["combining marks", "'e\u0301' + bad", 8, ["1 | 'e\u0301' + bad", "  |       ^^^"]],
    ["control characters", "'\x1b[2J\u202e' + bad", 11, ["1 | '␛[2J\ufffd' + bad", "  |           ^^^"]],
    ["a byte-order mark", "\ufeffx = bad", 5, ["1 | x = bad", "  |     ^^^"]],
  ])("underlines the right cells after %s", (_, source, column, expected) => {
    expect(frame(source, [1, column, 1, column + 3])).toEqual(expected);
  });

  test.each(["\r", "\r\n"])("counts lines that end in %j", (end) => {
    expect(frame(`one${end}two${end}`, [2, 1, 2, 4])).toEqual(["2 | two", "  | ^^^"]);
  });

  test("decodes a declared encoding", () => {
    const source = Buffer.from("# coding: cp1252\n'\x80' + bad\n", "latin1");
    expect(frame(source, [2, 7, 2, 10])).toEqual(["2 | '€' + bad", "  |       ^^^"]);
  });

  test("shows the start and the end of a long span", () => {
    expect(frame("x = (\n  a\n\n  c\n  d\n) + e\n", [1, 5, 6, 2])).toEqual([
      ...["1 | x = (", "  |     ^", "2 |   a", "  |   ^", "3 |"],
      ...["...", "6 | ) + e", "  | ^"],
    ]);
  });

  test("cuts a long line around the span", () => {
    const [line, marks] = frame(`${"a".repeat(5000)}bad${"z".repeat(5000)}`, [1, 5001, 1, 5004]);
    expect(line.length).toBeLessThan(200);
    expect(line.indexOf("bad")).toBe(marks.indexOf("^^^"));
  });

  test("marks an empty span at the end of a line", () => {
    expect(frame("x =", [1, 4, 1, 4])).toEqual(["1 | x =", "  |    ^"]);
  });

  test("keeps the place and the labels when the file cannot be read", () => {
    expect(format("text", undefined, [3, 1, 3, 2], { related: [[[1, 1, 1, 2], "here"]] })).toBe(
      "error[rule]: message\n --> a.py:3:1\n ::: a.py:1:1: here\n\n",
    );
  });

  test("names the checker, and indents the rest of its message", () => {
    const text = format("text", "x", [1, 1, 1, 2], { origin: "mypy", message: "first\nsecond\x07" });
    expect(text).toMatch(/^error\[mypy:rule\]: first\n {2}second␇\n/);
  });

  test("colour adds escape sequences and nothing else", () => {
    const [plain, coloured] = [false, true].map((colour) => format("text", "x", [1, 1, 1, 2], { colour, help: "h" }));
    expect(coloured).not.toBe(plain);
    expect(coloured.replaceAll("\x1b", "").replace(/\[[\d;]+m/g, "")).toBe(plain);
  });
});

describe("json", () => {
  test("has the contract's fields, and help when there is one", () => {
    const place = { file: "a.py", line: 1, column: 2, endLine: 3, endColumn: 4 };
    const record = { ...place, severity: "error", rule: "rule", message: "message", origin: "protomerge" };
    const read = (fields) => JSON.parse(format("json", "", [1, 2, 3, 4], fields));
    expect(read({ internal: true })).toEqual([{ ...record, related: [] }]);
    expect(read({ help: "h", related: [[[1, 2, 3, 4], "r"]] })).toEqual([
      { ...record, help: "h", related: [{ ...place, message: "r" }] },
    ]);
  });

  test("is an empty array when there is nothing to report", () => {
    expect(formatDiagnostics([], "json", { colour: false, cwd: "/" })).toBe("[]\n");
  });
});

describe("github", () => {
  test("keeps users' text from ending the command or starting another", () => {
    const fields = { severity: "note", rule: "a,b::c", message: "100%\r\n::error::x", help: "h" };
    expect(format("github", "", [1, 2, 1, 4], fields)).toBe(
      "::notice title=protomerge (a%2Cb%3A%3Ac),file=a.py,line=1,endLine=1,col=2,endColumn=4::100%25%0D%0A::error::x%0Ahelp: h\n",
    );
  });

  test("gives no columns for a span of several lines", () => {
    expect(format("github", "", [1, 2, 3, 4])).toBe(
      "::error title=protomerge (rule),file=a.py,line=1,endLine=3::message\n",
    );
  });
});
