import { privateWordsIn, type Document } from "../documents/document.ts";

/** Keeps generated names out of what the user sees. */
export class GeneratedNames {
  private readonly all = new Set<string>();

  constructor(
    documents: Iterable<Document>,
    private readonly respell: (text: string) => string,
    /** The document of the request. A name that its source has is the user's, even if another file generates it. */
    current: Document | undefined,
  ) {
    for (const { generatedNames } of documents) for (const name of generatedNames) this.all.add(name);
    for (const name of current?.writtenNames ?? []) this.all.delete(name);
  }

  occurIn(text: string): boolean {
    return privateWordsIn(text).some((word) => this.all.has(word));
  }

  /** Whether the name stands for a type or a helper, and so cannot be a member of somebody's class as well. */
  isUnique(name: string): boolean {
    return this.respell(name) !== name;
  }

  /** Replaces generated names with the user's spelling, and drops generated module aliases such as `_typing.`. */
  clean(text: string): string {
    if (!/[_<]/.test(text)) return text;
    return this.respell(text).replace(/(?<![\w.])(_\w+)\./g, (qualifier, alias: string) =>
      this.all.has(alias) ? "" : qualifier,
    );
  }
}
