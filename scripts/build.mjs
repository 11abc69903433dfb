// Builds dist/: the bundled command, the API, and the standard library's stubs. `--types` adds declarations.
import { execFileSync, spawnSync } from "node:child_process";
import fs from "node:fs";
import { createRequire } from "node:module";
import os from "node:os";
import path from "node:path";
import vm from "node:vm";
import { buildSync } from "esbuild";
import { writeLicences } from "./licences.mjs";

const require = createRequire(import.meta.url);
const root = path.resolve(import.meta.dirname, "..");
const dist = path.join(root, "dist");
const common = { absWorkingDir: root, bundle: true, platform: "node", target: "node20", logLevel: "warning" };
const commonJs = { ...common, format: "cjs", define: { "import.meta.dirname": "__dirname" } };

/** Few runs need these, so they are loaded from node_modules on demand. */
const UNBUNDLED = ["chokidar", "iconv-lite", "json5", "picomatch", "smol-toml", "yargs"];

function copyTypeshed() {
  const source = path.join(path.dirname(require.resolve("pyright/package.json")), "dist/typeshed-fallback");
  const target = path.join(dist, "typeshed");
  const commit = (folder) => fs.readFileSync(path.join(folder, "commit.txt"), "utf8");
  if (fs.existsSync(path.join(target, "commit.txt")) && commit(target) === commit(source)) return;
  fs.rmSync(target, { recursive: true, force: true });
  for (const name of ["stdlib", "LICENSE", "commit.txt"])
    fs.cpSync(path.join(source, name), path.join(target, name), { recursive: true });
}

/** The Python files that `protomerge run` puts on PYTHONPATH, without any bytecode of earlier runs. */
function copyRunHook() {
  const target = path.join(dist, "run_hook");
  fs.rmSync(target, { recursive: true, force: true });
  const filter = (file) => path.basename(file) !== "__pycache__";
  fs.cpSync(path.join(root, "python/run_hook"), target, { recursive: true, filter });
}

/** Writes the command as one function expression, which the launcher calls. Gives the files that went into it. */
function bundleCommand() {
  const { metafile } = buildSync({
    ...commonJs,
    entryPoints: ["cli/main.ts"],
    outfile: "dist/command.js",
    external: UNBUNDLED,
    supported: { "dynamic-import": false },
    define: { ...commonJs.define, "import.meta.url": "__filename" },
    banner: { js: '(function (require, __dirname) {\n"use strict";\nconst __filename = __dirname + "/command.js";' },
    footer: { js: "})" },
    minifyWhitespace: true,
    minifySyntax: true,
    metafile: true,
  });
  // For each default import of a built-in module, esbuild would copy all its exports at start-up.
  const bundle = path.join(dist, "command.js");
  const copying = /__toESM\((require\("node:\w+"\)),1\)/g;
  // The launcher reads the bundle as Latin-1, which needs no decoding.
  const escape = (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;
  const code = fs.readFileSync(bundle, "utf8").replace(copying, "{default:$1}");
  fs.writeFileSync(bundle, code.replace(/[\u0080-\uffff]/g, escape));
  return Object.keys(metafile.inputs);
}

/** Only `protomerge lsp` loads this bundle. Gives the files that went into it. */
function bundleLanguageServer() {
  const { metafile } = buildSync({
    ...commonJs,
    entryPoints: ["cli/lsp.ts"],
    outfile: "dist/lsp.cjs",
    metafile: true,
  });
  return Object.keys(metafile.inputs);
}

function saveOutlines() {
  const define = { "import.meta.dirname": JSON.stringify(dist) };
  const entryPoints = ["src/input/typeshed.ts"];
  const [{ text }] = buildSync({ ...commonJs, entryPoints, define, write: false }).outputFiles;
  const module = {};
  vm.compileFunction(text, ["module", "require"])(module, require);
  module.exports.saveOutlines();
}

/**
 * V8 compiles a function when it is first called, so the bytecode is taken after a typical run. That run must stay too
 * small for cli/tuning.ts, since V8 refuses bytecode that was saved under other flags.
 */
function saveBytecode() {
  const scratch = fs.mkdtempSync(path.join(os.tmpdir(), "protomerge-build-"));
  const program = `process.on("exit", require(process.argv[1]).saveBytecode)`;
  try {
    fs.cpSync(path.join(root, "scripts/warm-up"), path.join(scratch, "in"), { recursive: true });
    spawnSync(process.execPath, ["-e", program, path.join(dist, "protomerge.cjs"), "in", "out"], { cwd: scratch });
    fs.accessSync(path.join(dist, "command.cache"));
  } finally {
    fs.rmSync(scratch, { recursive: true });
  }
}

fs.rmSync(path.join(dist, "command.cache"), { force: true });
copyTypeshed();
copyRunHook();
saveOutlines();
buildSync({ ...common, entryPoints: ["src/index.ts"], outfile: "dist/index.js", format: "esm", packages: "external" });
writeLicences(dist, "command.js and lsp.cjs hold the packages below. The licence of the stubs is typeshed/LICENSE.", [
  ...bundleCommand(),
  ...bundleLanguageServer(),
]);
buildSync({
  ...commonJs,
  entryPoints: ["cli/launcher.ts"],
  outfile: "dist/protomerge.cjs",
  banner: { js: "#!/usr/bin/env node" },
});
saveBytecode();
if (process.argv.includes("--types")) {
  const flags = ["--declaration", "--emitDeclarationOnly", "--outDir", "dist/types"];
  execFileSync(process.execPath, [require.resolve("typescript/bin/tsc"), ...flags], { cwd: root, stdio: "inherit" });
}
