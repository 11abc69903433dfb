// `check` lowers notebooks and what they import, and names the cell of a finding.
import { check, project, protomerge } from "./support/checking.js";

const cell = (type, source, index) => ({ cell_type: type, id: `c${index}`, metadata: {}, source });
const notebook = (...sources) =>
  JSON.stringify({
    cells: [
      cell("markdown", ["# Tom & Jerry"], "m"),
      ...sources.map((text, index) => ({
        ...cell("code", text.split(/^/m), index),
        execution_count: null,
        outputs: [],
      })),
    ],
    metadata: { language_info: { name: "python" } },
    nbformat: 4,
    nbformat_minor: 5,
  });

const FILES = {
  "pyproject.toml": '[tool.pyrefly]\n[tool.basedpyright]\ntypeCheckingMode = "standard"\n',
  "lib.py": "from typing import Iterable, Sized\ndef count(items: Iterable[int] & Sized) -> None: ...\n",
  "study/imports.ipynb": notebook("from lib import count", "x = 1\ncount(n for n in [1])"),
  "study/lowered.ipynb": notebook(
    "%load_ext autoreload\nfrom typing import Hashable, Sized",
    "!ls & sleep 1\ndef key(x: Sized & Hashable) -> int:\n    return 'a'\n",
    "key('right')\nkey(1)",
  ),
};
const places = ({ diagnostics }) => diagnostics.map(({ file, cell, line, column }) => [file, cell, line, column]);

test.each(["ty", "pyrefly", "basedpyright"])("%s", (checker) => {
  expect(places(check(project(FILES), ["study", "--checker", checker]))).toEqual([
    ["study/imports.ipynb", 3, 2, expect.any(Number)],
    ["study/lowered.ipynb", 3, 3, 12],
    ["study/lowered.ipynb", 4, 2, 5],
  ]);
});

test("text shows the cell's code, and an annotation names the cell", () => {
  const folder = project({ "a.ipynb": notebook("import typing", "x = 1\ny: typing.Sized & Nowhere") });
  const shown = (format) => protomerge(folder, ["check", ".", "--checker", "ty", "--format", format]).stdout;
  expect(shown("text")).toContain("--> a.ipynb:cell 3:2:4\n  |\n2 | y: typing.Sized & Nowhere\n");
  expect(shown("github")).toMatch(/^::error title=protomerge \(unresolved-operand\),file=a.ipynb::cell 3, line 2: /);
});

test("a malformed notebook is left to the checker", () => {
  const { status, stderr } = check(project({ "a.ipynb": '{"cells": 3' }), [".", "--checker", "ty"]);
  expect([status, stderr]).toEqual([2, expect.stringContaining("a.ipynb")]);
});
