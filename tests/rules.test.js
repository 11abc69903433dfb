// Each page of docs/rules/ is also a test of its rule.
import fs from "node:fs";
import path from "node:path";
import { RULES } from "../src/rules.ts";
import { REPOSITORY, Workspace } from "./support/project.js";
import { PYTHON } from "./support/python.js";

const PAGES = path.join(REPOSITORY, "docs/rules");

const exampleUnder = (heading, page) =>
  new RegExp(`^## ${heading}\n[^]*?\`\`\`python\n([^]*?)\`\`\``, "m").exec(page)[1];

test("every rule has a page, and every page a rule", () => {
  expect(fs.readdirSync(PAGES).sort()).toEqual(
    Object.keys(RULES)
      .map((rule) => `${rule}.md`)
      .sort(),
  );
});

// No program is meant to give an `internal-error`; tests/safety-net.test.js provokes it.
describe.each(Object.entries(RULES).filter(([rule]) => rule !== "internal-error"))("%s", (rule, level) => {
  const severity = level === "off" ? "warning" : level;
  const config = level === "off" ? { "pyproject.toml": `[tool.protomerge.severity]\n${rule} = "warning"\n` } : {};
  const readPage = () => fs.readFileSync(path.join(PAGES, `${rule}.md`), "utf8");

  test("explain prints the page", () => {
    const { stdout } = new Workspace().lower(["explain", rule]);
    expect(stdout).toBe(readPage());
    expect(stdout.match(/^# .*|(?<=\n\n)## \w+/g)).toEqual([`# ${rule}`, "## Why", "## Example", "## Remedy"]);
  });

  test("the example breaks this rule and no other", () => {
    const space = new Workspace({ ...config, "in/example.py": exampleUnder("Example", readPage()) });
    const checking = ["check", "in", "--exclude", "example.py", "--checker", "ty"];
    const { status, stdout } = space.run([...(rule === "not-lowered" ? checking : ["in", "out"]), "--format", "json"]);
    expect(JSON.parse(stdout).filter(({ origin }) => origin === "protomerge")).toMatchObject([{ rule, severity }]);
    expect(status).toBe(severity === "error" ? 1 : 0);
  });

  test("the remedy is clean, and its output runs", () => {
    const space = new Workspace({ ...config, "in/example.py": exampleUnder("Remedy", readPage()) });
    expect(space.diagnostics()).toEqual([]);
    expect(space.exec(PYTHON, ["out/example.py"])).toMatchObject({ status: 0, stderr: "" });
  });
});
