// Modules share generated classes through imports. Those must add no dependency that the user would not accept.
import fc from "fast-check";
import path from "node:path";
import { lowerProject } from "../src/index.ts";
import { succeeded, Workspace } from "./support/project.js";

const BASE = `from typing import Protocol
class Named(Protocol):
    name: str
class Aged(Protocol):
    age: int
class Widget: ...
class Clickable: ...
`;

/** A package depends only on those before it. Their names do not sort in that order. */
const PACKAGES = {
  kernel: ["kernel", "kernel.forms", "kernel.views", "kernel.parts.knobs"],
  api: ["api", "api.routes", "api.schema"],
  web: ["web.pages"],
  checks: ["kernel.tests.test_forms", "api.conftest", "tests.helpers", "tests.test_all"],
};
const MODULES = Object.values(PACKAGES).flat();
const isTest = (module) => PACKAGES.checks.includes(module);
const packageOf = (module) => module.split(".")[0];
const fileOf = (module) => `${module.replaceAll(".", "/")}${module.includes(".") ? "" : "/__init__"}.py`;

const USES = [
  "people: list[Named & Aged] = []",
  "widgets: list[Widget & Named] = []",
  "buttons: list[Widget & Clickable] = []",
  "labels: list[Widget & Clickable & Named] = []",
  "def press(button: Widget & Clickable) -> Widget & Named: ...",
  "class Button(Widget, Clickable):\n    name = 'button'",
  "class Label(Widget):\n    name = 'label'",
];

const project = fc.record({
  order: fc.tuple(...Object.values(PACKAGES).map((all) => fc.shuffledSubarray(all, { minLength: all.length }))),
  bodies: fc.tuple(
    ...MODULES.map(() => fc.record({ uses: fc.subarray(USES), imports: fc.subarray(MODULES, { maxLength: 2 }) })),
  ),
  library: fc.boolean(),
  target: fc.constantFrom("check", "run"),
});

function sourcesOf(order, bodies) {
  const entries = order.map((module, index) => {
    const earlier = bodies[index].imports.filter((other) => order.indexOf(other) < index);
    const imports = [
      "from kernel.base import Aged, Clickable, Named, Widget",
      ...earlier.map((other, count) => `from ${other} import __name__ as imported_${count}`),
    ];
    return [fileOf(module), [...imports, ...bodies[index].uses, ""].join("\n")];
  });
  const empty = ["kernel/parts", "kernel/tests", "web", "tests"].map((folder) => [`${folder}/__init__.py`, ""]);
  return Object.fromEntries([...entries, ...empty, ["kernel/base.py", BASE]]);
}

/** Pairs of an importer and a module that it imports, for checkers or at run time. */
function importsIn(read) {
  return MODULES.flatMap((module) =>
    [...read(fileOf(module)).matchAll(/^ *from (\.*)([\w.]*) import /gm)].flatMap(([, dots, name]) => {
      const holder = dots
        ? path
            .dirname(fileOf(module))
            .split("/")
            .slice(0, 1 - dots.length || undefined)
        : [];
      const imported = [...holder, name].filter(Boolean).join(".");
      return MODULES.includes(imported) ? [[module, imported]] : [];
    }),
  );
}

function reaches(edges, from, to) {
  const seen = new Set([from]);
  for (const node of seen) for (const [importer, imported] of edges) if (importer === node) seen.add(imported);
  return seen.has(to);
}

test("generated imports lead to no test, to no dependent package and into no cycle", () => {
  let generated = 0;
  const property = fc.property(project, ({ order, bodies, library, target }) => {
    const sources = sourcesOf(order.flat(), bodies);
    const workspace = new Workspace(
      Object.fromEntries(Object.entries(sources).map(([file, text]) => [`in/${file}`, text])),
    );
    const { counts } = lowerProject({ input: workspace.path("in"), output: workspace.path("out"), library, target });
    expect(counts.errors).toBe(0);

    const [before, after] = [importsIn((file) => sources[file]), importsIn((file) => workspace.read(`out/${file}`))];
    const added = after.filter(([from, to]) => !before.some((edge) => edge[0] === from && edge[1] === to));
    const shipped = after.filter(([from]) => !isTest(from)).map((edge) => edge.map(packageOf));
    const packages = [...shipped, ["api", "kernel"], ["web", "kernel"]];
    generated += added.length;
    expect({
      toTests: added.filter(([from, to]) => !isTest(from) && isTest(to)),
      toDependents: packages.filter(([from, to]) => from !== to && reaches(packages, to, from)),
      inCycles: added.filter(([from, to]) => reaches(after, to, from)),
    }).toEqual({ toTests: [], toDependents: [], inCycles: [] });
    succeeded(workspace.exec("python", ["-S", "-B", "-c", `import ${MODULES.join(", ")}`], { cwd: "out" }));
  });
  fc.assert(property, { seed: Number(process.env.SEED ?? 1), numRuns: Number(process.env.RUNS ?? 25) });
  expect(generated).toBeGreaterThan(0);
});
