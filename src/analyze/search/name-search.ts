import { Cache } from "../../memo.ts";
import type { Source } from "../../syntax/source.ts";
import { statementAt, type Span, type Statement } from "../../syntax/statement.ts";

const MAX_CLUES = 6;
const WORD_CHARACTER = "[\\w\\u0080-\\uffff]";
/** Arguments or type parameters follow, or the name may be getting another: `import a as b`, or `b = a`. */
const CALLED_OR_RENAMED = /(?=[\s\\)]*(?:\(\s*[^\s)]|\[|\bas\b)|[ \t]*(?![^#\r\n]))/.source;
const occurrences = new Cache<Source, string, boolean>();
const mentions = new Cache<Source, string, readonly Statement[]>();

const anyOf = (words: readonly string[]): string =>
  words
    .map((word) => word.replace(/[^\w\u0080-\uffff]/g, "\\$&"))
    .sort()
    .join("|");

/** A set of names, and a quick way to find them in a text. */
export class NameSearch {
  private readonly pattern: RegExp;
  readonly key: string;

  constructor(
    readonly all: ReadonlySet<string>,
    /** A file without any of them is taken to have none of the words; a few are found faster than by a pattern. */
    private readonly clues: readonly string[] = [...all],
    /** Those of the words that count only where they are given arguments. */
    private readonly functions: ReadonlySet<string> = new Set(),
  ) {
    const plain = anyOf([...all].filter((word) => !functions.has(word)));
    const called = anyOf([...all].filter((word) => functions.has(word)));
    this.key = called ? `${plain}${plain && "|"}(?:${called})${CALLED_OR_RENAMED}` : plain;
    // It looks back only from a match, which is faster than doing so at every character.
    this.pattern = new RegExp(`(${this.key || "(?!)"})(?!${WORD_CHARACTER})(?<!${WORD_CHARACTER}\\1)`, "g");
  }

  with(names: readonly string[]): NameSearch {
    if (names.length === 0) return this;
    return new NameSearch(new Set([...this.all, ...names]), [...this.clues, ...names], this.functions);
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
    return statementsAt(source, this.offsetsIn(source, within));
  }

  private hasClue(isThere: (clue: string) => boolean): boolean {
    return this.clues.length > MAX_CLUES || this.clues.some(isThere);
  }
}

export const searchFor = (...words: string[]): NameSearch => new NameSearch(new Set(words));

/** The statements that hold the offsets, each once, without docstrings. */
export function statementsAt(source: Source, offsets: readonly number[]): Statement[] {
  const statements = offsets.flatMap((offset) => statementAt(source.root, offset) ?? []);
  return [...new Set(statements)].filter((statement) => !source.isDocstring(statement));
}
