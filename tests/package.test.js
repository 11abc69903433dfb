// Installs the package as a user would, away from the checkout. npm needs its registry or its cache for this.
import fs from "node:fs";
import path from "node:path";
import { commitAll, copyWorkingTree } from "./support/packaging.js";
import { REPOSITORY, succeeded, Workspace } from "./support/project.js";

const SOURCE = "# coding: cp1252\nfrom typing import Hashable, Sized\n\nkey: Hashable & Sized\n";
const CLIENT = `import { lowerSource, type Diagnostic } from "protomerge";
const { code, diagnostics } = lowerSource(${JSON.stringify(SOURCE)});
export const first: Diagnostic | undefined = diagnostics[0];
// @ts-expect-error The options are typed.
export const misuse = () => lowerSource("", { overlap: "maybe" });
console.log(code);
`;

const succeed = (space, cwd, program, ...args) => succeeded(space.exec(program, args, { cwd })).stdout;

function snapshot() {
  const space = new Workspace({
    "app/package.json": '{ "type": "module" }',
    "app/pyproject.toml": '[tool.protomerge]\nexclude = ["*.txt"]\n',
    "app/in/keys.py": SOURCE,
    "app/client.ts": CLIENT,
  });
  copyWorkingTree(space.path("source"));
  return space;
}

function expectWorkingInstall(space, what) {
  succeed(space, "app", "npm", "install", "--prefer-offline", "--no-audit", "--no-fund", what);
  space.remove("source");
  const protomerge = (...args) => succeed(space, "app", space.path("app/node_modules/.bin/protomerge"), ...args);
  expect(protomerge("in", "out")).toMatch(/^Lowered 1 of 1 file/);
  expect(protomerge("run", "in/keys.py")).toBe("");
  expect(protomerge("--help")).toContain("--watch");
  expect(protomerge("explain", "conflicting-member")).toContain("conflicting-member");
  succeed(
    space,
    "app",
    path.join(REPOSITORY, "node_modules/.bin/tsc"),
    "--strict",
    "--module",
    "nodenext",
    "client.ts",
  );
  expect(succeed(space, "app", process.execPath, "client.js")).toBe(`${space.read("app/out/keys.py")}\n`);
  expect(space.read("app/node_modules/protomerge/dist/THIRD-PARTY-LICENSES.txt")).toMatch(
    /^@lezer\/python [^]*^magic-string /m,
  );
  expect(space.read("app/node_modules/protomerge/dist/typeshed/LICENSE")).toContain("Apache");
}

test("installs from npm pack", () => {
  const space = snapshot();
  fs.symlinkSync(path.join(REPOSITORY, "node_modules"), space.path("source/node_modules"));
  const tarball = succeed(space, "source", "npm", "pack", "--silent", "--pack-destination", space.root).trim();
  expectWorkingInstall(space, space.path(tarball));
});

test("installs from a local git URL", () => {
  const space = snapshot();
  commitAll(space.path("source"));
  expectWorkingInstall(space, `git+file://${space.path("source")}`);
});
