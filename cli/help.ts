import yargs from "yargs";
import { type CommandName, FLAGS } from "./flags.ts";

const USAGE: Record<CommandName, string[]> = {
  lower: [
    "Lowers Python intersection types (A & B) to code that every type checker understands.",
    "",
    "Usage:",
    "protomerge IN OUT [options]     Mirror the folder or file IN into the folder OUT",
    "protomerge check IN...          Run a type checker, and report on the source",
    "protomerge run ARGS...          Run the source, with the arguments that python takes",
    "protomerge lsp [options]        Serve an editor, as a language server",
    "protomerge explain [RULE]       Describe a rule, or list them all",
  ],
  check: [
    "Lowers each IN and what it imports into a cache, runs type checkers there, and reports on the source files.",
    "",
    "Usage: protomerge check IN... [options] [-- checker arguments]",
  ],
  run: [
    "Runs the project's Python, and lowers the project's modules as they are imported. The exit status is Python's.",
    "",
    "Usage:",
    "protomerge run [options] SCRIPT [arguments]",
    "protomerge run [options] -m MODULE [arguments]",
  ],
  lsp: [
    "Serves an editor on standard input and output, in front of a type checker's own language server.",
    "",
    "Usage: protomerge lsp [options]",
  ],
  explain: ["Describes a rule, or lists the rules.", "", "Usage: protomerge explain [RULE]"],
};

const EPILOGUE = [
  "IN, OUT and most options can be set under [tool.protomerge] in pyproject.toml.",
  "Exit status: 0 no errors, 1 errors in your code, 2 protomerge could not do its job.",
];

export function helpFor(command: CommandName): Promise<string> {
  return yargs([])
    .locale("en")
    .help(false)
    .version(false)
    .usage(USAGE[command].join("\n"))
    .options(FLAGS[command])
    .epilogue(command === "lower" || command === "check" ? EPILOGUE.join("\n") : "")
    .wrap(Math.min(process.stdout.columns ?? 120, 120))
    .getHelp();
}
