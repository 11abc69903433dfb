import { Cache } from "../../cache.ts";
import type { Source } from "../../syntax/source.ts";
import { statementAt, type Span, type Statement } from "../../syntax/statement.ts";

const MAX_CLUES = 6;
const occurrences = new Cache<Source, string, boolean>();

/** A set of names, and a quick way to find them in a text. */
export class NameSearch {
  private readonly pattern: RegExp;
  readonly key: string;

  /** A file without any of the `clues` is taken to have none of the words; a few are found faster than by a pattern. */
  constructor(
    readonly all: ReadonlySet<string>,
    private readonly clues: readonly string[] = [...all],
  ) {
    const escaped = [...all].map((word) => word.replace(/[^\w\u0080-\uffff]/g, "\\$&"));
    this.key = escaped.sort().join("|");
    this.pattern = new RegExp(`(?:${this.key || "(?!)"})(?![\\w\\u0080-\\uffff])`, "g");
  }

  with(names: readonly string[]): NameSearch {
    return names.length === 0 ? this : new NameSearch(new Set([...this.all, ...names]), [...this.clues, ...names]);
  }

  /** Offsets at which one of the words stands alone. */
  *find(text: string, within: Span = { start: 0, end: text.length }): Generator<number> {
    const part = text.slice(within.start, within.end);
    if (this.clues.length <= MAX_CLUES && !this.clues.some((clue) => part.includes(clue))) return;
    for (const { index } of part.matchAll(this.pattern))
      if (!/[\w\u0080-\uffff]/.test(part[index - 1] ?? "")) yield within.start + index;
  }

  isIn(text: string): boolean {
    return !this.find(text).next().done;
  }

  occursIn(source: Source): boolean {
    if (this.all.size === 0) return false;
    const mayOccur = () => this.clues.length > MAX_CLUES || this.clues.some((clue) => source.mayHold(clue));
    return occurrences.get(source, this.key, () => mayOccur() && this.isIn(source.text));
  }

  statementsIn(source: Source, within?: Span): Statement[] {
    if (!within && !this.occursIn(source)) return [];
    const statements = [...this.find(source.text, within)].flatMap((offset) => statementAt(source.root, offset) ?? []);
    return [...new Set(statements)].filter((statement) => !source.isDocstring(statement));
  }
}

export const searchFor = (...words: string[]): NameSearch => new NameSearch(new Set(words));
