// Files as people save them mean what a clean file means, and come out in their own style.
import { lowerSource } from "../src/index.ts";
import { PROTOCOLS, Workspace } from "./support/project.js";
import { parseAll, PYTHON } from "./support/python.js";

/** Needs generated imports, a class with a body, and classes in the module and in a function. */
const CLEAN = `"""Streams."""
import os
from typing import Callable, Sized, cast

from traits import Reads, Seeks


def load(stream: Reads & Seeks, retry: Callable[[int], str] & Sized) -> None:
    from typing import Hashable
    if stream:
        print(cast(Hashable & Reads, stream))


class Archive:
    source: "Seeks & Sized"
    size: int


last: Reads & Sized
load(1, 2)
`;
const FAULTY = CLEAN.replace("last: Reads & Sized", "last: Reads & Nowhere");

const indentWith = (unit) => (text) => text.replace(/^(?: {4})+/gm, (blanks) => unit.repeat(blanks.length / 4));

/** Applied to the clean output, these give the output of the styled file. */
const UNIFORM = {
  CRLF: (text) => text.replaceAll("\n", "\r\n"),
  CR: (text) => text.replaceAll("\n", "\r"),
  tabs: indentWith("\t"),
  "two spaces": indentWith("  "),
  "no final newline": (text) => text.trimEnd(),
  "a shebang and a coding line": (text) => `#!/usr/bin/env python3\n# coding: utf-8\n${text}`,
  "tabs, CRLF and no final newline": (text) => indentWith("\t")(text).trimEnd().replaceAll("\n", "\r\n"),
};

const cycling = (ends) => (text) =>
  text.split("\n").reduce((all, line, index) => all + ends[index % ends.length] + line);

const IRREGULAR = {
  "mixed line ends": cycling(["\n", "\r\n", "\r", "\r\n"]),
  "form feeds on lines of their own": (text) => text.replaceAll("\n\n\n", "\n\f\n"),
  "form feeds before statements": (text) => text.replace(/^(?=def|class|last|import| +if)/gm, "\f"),
  "blanks at the ends of lines": (text) => text.replaceAll("\n", " \t\n"),
  "comments at the ends of lines": (text) => text.replaceAll("\n", "  # it's A & B\n"),
  "no blanks around operators": (text) => text.replace(/(?<!"Seeks) & /g, "&"),
  "backslashes between operands": (text) => text.replace("last: Reads & ", "last: Reads \\\n  & \\\n"),
  "backslashes and CRLF": (text) => UNIFORM.CRLF(text.replace(/(last:|def|import|class) /g, "$1 \\\n  ")),
  "comments between operands": (text) =>
    text.replace(/(stream: Reads|Hashable) & /g, "$1  # one & (it's\n  # two\n  &  # three\n "),
  "comments between operands and CR": (text) => UNIFORM.CR(text.replace("Reads & Seeks", "Reads # a\n & # b\n Seeks")),
  "one-line bodies": (text) => text.replace(/(stream|Archive):\n +/g, "$1: ").replace("\n    size", "; size"),
  semicolons: (text) =>
    text
      .replace(/\n(?=import|from|load)/g, ";")
      .replace("\n;", ";")
      .replace("1, 2)", "1, 2);"),
};

const space = () => new Workspace({ "lib/traits.py": PROTOCOLS });
const lowerIn = (workspace, text) => lowerSource(text, { searchPaths: [workspace.path("lib")] });

test.each(Object.entries(UNIFORM))("generated code takes the file's style: %s", (_, restyle) => {
  const workspace = space();
  expect(lowerIn(workspace, restyle(CLEAN)).code).toBe(restyle(lowerIn(workspace, CLEAN).code));
});

describe.each(Object.entries({ ...UNIFORM, ...IRREGULAR }))("%s", (_, restyle) => {
  test("gives the same program, which runs", () => {
    const workspace = space();
    const styled = restyle(CLEAN);
    const { code, diagnostics } = lowerIn(workspace, styled);
    expect(styled).not.toBe(CLEAN);
    expect(diagnostics).toEqual([]);
    const [source, cleanSource, output, cleanOutput] = parseAll([styled, CLEAN, code, lowerIn(workspace, CLEAN).code]);
    expect(source).toEqual(cleanSource);
    expect(output).toEqual(cleanOutput);
    workspace.write({ "lib/main.py": code });
    expect(workspace.exec(PYTHON, ["-B", "lib/main.py"])).toEqual({ status: 0, stdout: "1\n", stderr: "" });
  });

  test("gives the same error, on the right line", () => {
    const styled = restyle(FAULTY);
    const endLine = styled.split(/\r\n?|\n/).findIndex((line) => line.includes("Nowhere")) + 1;
    expect(lowerIn(space(), styled).diagnostics).toMatchObject([{ rule: "unresolved-operand", endLine }]);
  });
});

test("mixed line ends stay as they are on the lines of the source", () => {
  const styled = IRREGULAR["mixed line ends"](CLEAN);
  const { code } = lowerIn(space(), styled);
  const untouched = styled.match(/[^\r\n]+(?:\r\n?|\n)/g).filter((line) => !/&|^from typing/.test(line));
  expect(untouched.filter((line) => !code.includes(line))).toEqual([]);
});

test.each([
  [
    "a function on one line",
    "def f(a): from typing import Hashable, Sized; return cast(Hashable & Sized, a)\nprint(f(1))",
  ],
  ["a branch on one line", "if True: from typing import Hashable, Sized; print(cast(Hashable & Sized, 1))"],
  ["one line of statements", "from typing import Hashable, Sized; print(cast(Hashable & Sized, 1))"],
  ["a class on one line", "class C: from typing import Hashable, Sized; x = cast(Hashable & Sized, 1)\nprint(C.x)"],
  [
    "a marker",
    "if True: from x import ProtocolIntersection\nimport typing as t; print(cast(ProtocolIntersection[t.Hashable, t.Sized], 1))",
  ],
])("a class finds room between its operands and its use in %s", (_, program) => {
  const workspace = new Workspace({ "in/main.py": `from typing import cast\n${program}` });
  expect(workspace.diagnostics()).toEqual([]);
  expect(workspace.exec(PYTHON, ["out/main.py"])).toEqual({ status: 0, stdout: "1\n", stderr: "" });
});
