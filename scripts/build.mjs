// Builds dist/: the bundled command, the API, and the standard library's stubs. `--types` adds declarations.
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import { buildSync } from "esbuild";

const require = createRequire(import.meta.url);
const root = path.resolve(import.meta.dirname, "..");
const dist = path.join(root, "dist");
const common = { absWorkingDir: root, bundle: true, platform: "node", target: "node20", logLevel: "warning" };

function copyTypeshed() {
  const source = path.join(path.dirname(require.resolve("pyright/package.json")), "dist/typeshed-fallback");
  const target = path.join(dist, "typeshed");
  const commit = (folder) => fs.readFileSync(path.join(folder, "commit.txt"), "utf8");
  if (fs.existsSync(path.join(target, "commit.txt")) && commit(target) === commit(source)) return;
  fs.rmSync(target, { recursive: true, force: true });
  for (const name of ["stdlib", "LICENSE", "commit.txt"])
    fs.cpSync(path.join(source, name), path.join(target, name), { recursive: true });
}

copyTypeshed();
buildSync({ ...common, entryPoints: ["src/index.ts"], outfile: "dist/index.js", format: "esm", packages: "external" });
buildSync({
  ...common,
  entryPoints: ["cli/main.ts"],
  outfile: "dist/protomerge.cjs",
  format: "cjs",
  banner: { js: '#!/usr/bin/env node\nconst importMetaUrl = require("node:url").pathToFileURL(__filename).href;' },
  define: { "import.meta.dirname": "__dirname", "import.meta.url": "importMetaUrl" },
});
if (process.argv.includes("--types")) {
  const flags = ["--declaration", "--emitDeclarationOnly", "--outDir", "dist/types"];
  execFileSync(process.execPath, [require.resolve("typescript/bin/tsc"), ...flags], { cwd: root, stdio: "inherit" });
}
