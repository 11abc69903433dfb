import { Cache } from "../../cache.ts";
import type { Source } from "../../syntax/source.ts";
import { statementAt, type Span, type Statement } from "../../syntax/statement.ts";

const MAX_CLUES = 6;
const WORD_CHARACTER = "[\\w\\u0080-\\uffff]";
const occurrences = new Cache<Source, string, boolean>();
const mentions = new Cache<Source, string, readonly Statement[]>();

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
    // It looks back only from a match, which is faster than doing so at every character.
    this.pattern = new RegExp(`(${this.key || "(?!)"})(?!${WORD_CHARACTER})(?<!${WORD_CHARACTER}\\1)`, "g");
  }

  with(names: readonly string[]): NameSearch {
    return names.length === 0 ? this : new NameSearch(new Set([...this.all, ...names]), [...this.clues, ...names]);
  }

  isIn(text: string): boolean {
    return this.hasClue((clue) => text.includes(clue)) && text.search(this.pattern) >= 0;
  }

  occursIn(source: Source): boolean {
    if (this.all.size === 0) return false;
    const occurs = () => this.hasClue((clue) => source.mayHold(clue)) && !source.matchAll(this.pattern).next().done;
    return occurrences.get(source, this.key, occurs);
  }

  /** Where one of the words stands alone. */
  offsetsIn(source: Source, within?: Span): number[] {
    if (!within) return this.occursIn(source) ? Array.from(source.matchAll(this.pattern), ({ index }) => index) : [];
    const part = source.slice(within);
    return this.isIn(part) ? Array.from(part.matchAll(this.pattern), ({ index }) => within.start + index) : [];
  }

  statementsIn(source: Source, within?: Span): Statement[] {
    return within ? this.find(source, within) : [...mentions.get(source, this.key, () => this.find(source))];
  }

  private find(source: Source, within?: Span): Statement[] {
    const statements = this.offsetsIn(source, within).flatMap((offset) => statementAt(source.root, offset) ?? []);
    return [...new Set(statements)].filter((statement) => !source.isDocstring(statement));
  }

  private hasClue(isThere: (clue: string) => boolean): boolean {
    return this.clues.length > MAX_CLUES || this.clues.some(isThere);
  }
}

export const searchFor = (...words: string[]): NameSearch => new NameSearch(new Set(words));
