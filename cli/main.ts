import { createRequire } from "node:module";
import path from "node:path";
import { release } from "../src/system/release.ts";
import { parseArguments } from "./arguments.ts";
import { explain } from "./explain.ts";
import { runLower } from "./lower.ts";
import { print, printFailure } from "./terminal.ts";

/** The language server is a bundle of its own, so that no other command pays for reading it. */
function loadLanguageServer(): typeof import("./lsp.ts") {
  const bundle = path.join(import.meta.dirname, "lsp.cjs");
  return createRequire(bundle)(bundle) as typeof import("./lsp.ts");
}

async function run(words: readonly string[]): Promise<number> {
  if (words[0] === "--run-snapshot") return process.exit((await import("./run.ts")).printSnapshot());
  const invocation = parseArguments(words);
  if (invocation.help) {
    const { helpFor } = await import("./help.ts");
    print(`${await helpFor(invocation.command)}\n`);
    return 0;
  }
  if (invocation.version) {
    print(`${release()}\n`);
    return 0;
  }
  switch (invocation.command) {
    case "lower":
    case "check": {
      const runCommand = invocation.command === "lower" ? runLower : (await import("./check.ts")).runCheck;
      const status = await runCommand(invocation);
      // Its output is written by now, and tearing down a large heap would only keep the user waiting.
      return invocation.watch ? status : process.exit(status);
    }
    case "run":
      return process.exit(await (await import("./run.ts")).runPython(invocation));
    case "lsp":
      return process.exit(await loadLanguageServer().runLsp(invocation, release()));
    case "explain":
      print(explain(invocation.rule));
      return 0;
  }
}

run(process.argv.slice(2)).then(
  (status) => (process.exitCode = status),
  (error: unknown) => {
    process.exitCode = 2;
    printFailure(error);
  },
);
