// Only yargs's parser is used here: yargs itself takes longer to load than a small file takes to lower.
import parse from "yargs-parser";
import { UsageError } from "../src/system/errors.ts";
import type { Flags } from "../src/config/options.ts";
import { isPython, statOf } from "../src/system/paths.ts";
import { nearest } from "../src/system/suggest.ts";
import * as values from "../src/config/option-values.ts";
import { type CommandName, type Flag, FLAGS } from "./flags.ts";
import type { Format } from "./formats/index.ts";

export interface Invocation {
  command: CommandName;
  help: boolean;
  version: boolean;
  watch: boolean;
  format: Format;
  flags: Flags;
  /** The rule to explain. */
  rule: string | undefined;
  /** The operands of `check` after the first. */
  moreInputs: string[];
  /** What follows `--` in `check`. */
  checkerArguments: string[];
  /** What follows protomerge's own flags in `run`. */
  pythonArguments: string[];
}

const MOST_OPERANDS: Record<CommandName, number> = { lower: 2, check: Infinity, run: 0, lsp: 0, explain: 1 };

function tokenise(words: readonly string[], flags: Record<string, Flag>) {
  const entries = Object.entries(flags);
  const named = (type: Flag["type"]) => entries.filter(([, flag]) => flag.type === type).map(([name]) => name);
  return parse([...words], {
    string: named("string"),
    boolean: named("boolean"),
    alias: Object.fromEntries(entries.flatMap(([name, { alias }]) => (alias ? [[name, alias]] : []))),
    configuration: {
      "camel-case-expansion": false,
      "dot-notation": false,
      "parse-numbers": false,
      "parse-positional-numbers": false,
      "populate--": true,
      "strip-aliased": true,
    },
  });
}

function checkedValue(name: string, given: unknown, command: CommandName): unknown {
  const flags = FLAGS[command];
  if (!Object.hasOwn(flags, name)) {
    const spelled = name.length === 1 ? `-${name}` : `--${given === false ? "no-" : ""}${name}`;
    const isOfAnotherCommand = Object.values(FLAGS).some((others) => Object.hasOwn(others, name));
    if (isOfAnotherCommand) throw new UsageError(`${spelled} does not apply to this command; see --help`);
    const meant = nearest(name, Object.keys(flags));
    const otherwise = command === "check" ? "see --help, or put it after `--` to pass it to the checker" : "see --help";
    const hint = meant ? `did you mean --${meant}?` : otherwise;
    throw new UsageError(`unknown flag ${spelled}; ${hint}`);
  }
  const { type, choices, repeats } = flags[name]!;
  const all = [given].flat();
  if (type === "string" && all.some((value) => !value)) throw new UsageError(`--${name} needs a value`);
  if (choices) for (const value of all) values.oneOf(choices)(value, `--${name}`);
  return repeats ? all : all.at(-1);
}

/** The parser would read `--library=yes` as false. */
function refuseValuesOnSwitches(words: readonly string[], flags: Record<string, Flag>): void {
  for (const word of words) {
    if (word === "--") return;
    const name = /^--([\w-]+)=/.exec(word)?.[1];
    if (name && flags[name]?.type === "boolean") throw new UsageError(`--${name} takes no value`);
  }
}

function commandIn(words: readonly string[]): CommandName {
  const [first, second] = tokenise(words, { ...FLAGS.lower, ...FLAGS.check, ...FLAGS.lsp })._;
  // `protomerge lsp OUT` lowers a folder of that name.
  if (first === "lsp" && second === undefined) return first;
  return first === "check" || first === "explain" ? first : "lower";
}

/** Whether `run` names an input, as in `protomerge run OUT`, and not the command. */
function lowersInputNamedRun(words: readonly string[]): boolean {
  const { _: positionals, "--": afterDashes = [], ...named } = tokenise(words, FLAGS.lower);
  const [, output, extra] = [...positionals, ...afterDashes].map(String);
  const names = Object.keys(named);
  if (!statOf("run") || extra !== undefined || !names.every((name) => Object.hasOwn(FLAGS.lower, name))) return false;
  if (output === undefined) return !names.every((name) => Object.hasOwn(FLAGS.run, name));
  return output !== "-" && !isPython(output) && !statOf(output)?.isFile();
}

/** Where Python's arguments start, if the command is `run`. */
function startOfPythonArguments(words: readonly string[]): number | undefined {
  const afterFlags = (index: number): number => {
    const word = words[index] ?? "";
    const isOwn = word === "-h" || /^--(?!$|check-hash-based-pycs$|help-)/.test(word);
    return isOwn ? afterFlags(index + (FLAGS.lower[word.slice(2)]?.type === "string" ? 2 : 1)) : index;
  };
  const first = afterFlags(0);
  return words[first] === "run" && !lowersInputNamedRun(words) ? afterFlags(first + 1) : undefined;
}

export function parseArguments(allWords: readonly string[]): Invocation {
  const pythonStart = startOfPythonArguments(allWords);
  const words = allWords.slice(0, pythonStart);
  const command = pythonStart === undefined ? commandIn(words) : "run";
  refuseValuesOnSwitches(words, FLAGS[command]);
  const { _: positionals, "--": afterDashes = [], ...named } = tokenise(words, FLAGS[command]);
  const given = new Map(Object.entries(named).map(([name, value]) => [name, checkedValue(name, value, command)]));
  const get = <T>(name: string) => given.get(name) as T | undefined;
  const rest = afterDashes.map(String);
  const operands = [
    ...positionals.slice(command === "lower" ? 0 : 1).map(String),
    ...(command === "check" ? [] : rest),
  ];
  const extra = operands[MOST_OPERANDS[command]];
  if (extra !== undefined) {
    const meant = command === "lower" && nearest(operands[0]!, ["check"]);
    throw new UsageError(
      `unexpected argument "${extra}"; ${meant ? "did you mean `protomerge check`?" : "see --help"}`,
    );
  }
  if (get("watch") && get("verify")) throw new UsageError("--watch and --verify cannot be combined");
  return {
    command,
    help: get("help") ?? false,
    version: get("version") ?? false,
    watch: get("watch") ?? false,
    format: get("format") ?? "text",
    rule: operands[0],
    moreInputs: command === "check" ? operands.slice(1) : [],
    checkerArguments: rest,
    pythonArguments: allWords.slice(words.length),
    flags: {
      input: operands[0],
      output: command === "lower" ? operands[1] : undefined,
      config: get("config"),
      include: get("include"),
      exclude: get("exclude"),
      searchPaths: get("search-path"),
      markers: get("marker"),
      python: get("python"),
      pythonVersion: get("python-version"),
      overlap: get("overlap"),
      library: get("library"),
      names: get("names"),
      target: get("target"),
      sourceMaps: get("source-maps"),
      force: get("force"),
      verify: get("verify"),
      cache: get("cache"),
      checkers: get("checker"),
    },
  };
}
