// Builds out/protomerge.vsix. The packer is large and rarely needed, so npm fetches it on demand.
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { buildSync } from "esbuild";
import { writeLicences } from "../../scripts/licences.mjs";

const PACKER = "@vscode/vsce@3.9.2";
const root = path.resolve(import.meta.dirname, "../..");
const staging = path.join(root, "out/vscode");

fs.rmSync(staging, { recursive: true, force: true });
const { metafile } = buildSync({
  absWorkingDir: root,
  entryPoints: ["editors/vscode/extension.ts"],
  outfile: path.join(staging, "extension.cjs"),
  bundle: true,
  platform: "node",
  target: "node20",
  external: ["vscode"],
  metafile: true,
});
writeLicences(staging, "extension.cjs holds the packages below.", Object.keys(metafile.inputs));
for (const name of ["editors/vscode/package.json", "editors/vscode/README.md", "LICENSE"])
  fs.copyFileSync(path.join(root, name), path.join(staging, path.basename(name)));

const npm = process.env.npm_execpath;
if (!npm) throw new Error("run this as `npm run vsix`");
const pack = ["package", "--no-dependencies", "--allow-missing-repository", "--out", "../protomerge.vsix"];
execFileSync(process.execPath, [npm, "exec", "--yes", "--", PACKER, ...pack], { cwd: staging, stdio: "inherit" });
