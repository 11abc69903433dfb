// The subclasses that the project defines.
import type { Loader } from "../resolve/loader.ts";
import type { Source } from "../syntax/source.ts";
import { statementAt } from "../syntax/statement.ts";
import type { ClassDef } from "../types/class.ts";
import { classDefinedBy } from "./binders.ts";
import { renamesIn } from "./words.ts";

const CLASS_HEADER = /\bclass[ \t]+[\w\u0080-\uffff]+\s*([[(][^]*?\))\s*:/g;
const WORD = /[\w\u0080-\uffff]+/g;

interface Mention {
  source: Source;
  offset: number;
}

export class Hierarchy {
  /** For each name, the class headers that mention it, and the other names that it goes by. */
  private readonly mentions = new Map<string, Mention[]>();
  private readonly renames = new Map<string, string[]>();
  private readonly indexed = new Set<Source>();

  constructor(
    private readonly loader: Loader,
    sources: readonly Source[],
  ) {
    for (const source of sources) this.index(source);
  }

  /** Those in the class's own module count too, wherever that is. `aliases` are names that may hide it in a list of bases. */
  subclassesOf(base: ClassDef, aliases: Iterable<string>): ClassDef[] {
    this.index(base.module.source);
    const found = new Set([base]);
    for (const parent of found) {
      const names = new Set([parent.name, ...(parent === base ? aliases : [])]);
      for (const name of names) for (const other of this.renames.get(name) ?? []) names.add(other);
      for (const { source, offset } of [...names].flatMap((name) => this.mentions.get(name) ?? [])) {
        const module = source === base.module.source ? base.module : this.loader.moduleAt(source.file);
        const statement =
          module && (module === base.module || module.origin === "project") && statementAt(source.root, offset);
        const cls = statement && classDefinedBy({ module, statement });
        if (cls && cls.isSubclassOf(base)) found.add(cls);
      }
    }
    return [...found].slice(1);
  }

  private index(source: Source): void {
    if (this.indexed.has(source)) return;
    this.indexed.add(source);
    for (const [from, to] of renamesIn(source)) append(this.renames, from, to);
    for (const match of source.text.matchAll(CLASS_HEADER))
      for (const word of match[1]!.match(WORD) ?? []) append(this.mentions, word, { source, offset: match.index });
  }
}

function append<T>(lists: Map<string, T[]>, key: string, item: T): void {
  if (!lists.get(key)?.push(item)) lists.set(key, [item]);
}
