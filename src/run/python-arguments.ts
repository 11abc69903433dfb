// Reads as much of Python's own command line as `protomerge run` needs.
import { UsageError } from "../system/errors.ts";

/** One word of short options: the switches, and then an option that takes a value, with that value if it is attached. */
const SHORT_OPTIONS = /^-([^cmWX-]*)(?:([cmWX])([^]*))?$/;

/** The script, folder or archive that Python is to run. Undefined for a module, a command or standard input. */
export function scriptIn(words: readonly string[]): string | undefined {
  for (let index = 0; index < words.length; index++) {
    const word = words[index]!;
    if (word === "-") return undefined;
    if (word === "--") return words[index + 1];
    if (!word.startsWith("-")) return word;
    const [, switches = "", option, value] = SHORT_OPTIONS.exec(word) ?? [];
    const isolating = /[EIS]/.exec(switches)?.[0];
    if (isolating) throw new UsageError(`with -${isolating}, Python would not load the hook that lowers; leave it out`);
    if (option === "c" || option === "m") return undefined;
    if (value === "" || word === "--check-hash-based-pycs") index++;
  }
  return undefined;
}
