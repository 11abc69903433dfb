// The examples in docs/uses.md get the verdicts that the page gives them.
import fs from "node:fs";
import { check, project, REPOSITORY } from "./support/checking.js";

const page = fs.readFileSync(`${REPOSITORY}/docs/uses.md`, "utf8");
const examples = [...page.matchAll(/^```python\n(.*?)^```/gms)].map(([, code], index) => [`use_${index}.py`, code]);
const marked = examples.flatMap(([file, code]) =>
  code.split("\n").flatMap((line, index) => (line.includes("# error") ? `${file}:${index + 1}` : [])),
);

test.each(["mypy", "pyright"])("%s reports the marked lines and no others", (checker) => {
  const { diagnostics } = check(project(Object.fromEntries(examples)), [".", "--checker", checker]);
  expect(marked.length).toBeGreaterThanOrEqual(examples.length);
  expect(new Set(diagnostics.map(({ file, line }) => `${file}:${line}`))).toEqual(new Set(marked));
});
