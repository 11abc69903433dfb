// The subclasses that the project defines.
import type { Loader } from "../resolve/loader.ts";
import { meaningOf } from "../resolve/names.ts";
import { wordsIn } from "../resolve/targets.ts";
import type { Source } from "../syntax/source.ts";
import { statementAt } from "../syntax/statement.ts";
import type { ClassDef } from "../types/class.ts";
import { classDefinedBy } from "./binders.ts";
import { bindingOfRename, possibleRenamesIn, type Rename } from "./renames.ts";

const CLASS_HEADER = /\bclass[ \t]+[\w\u0080-\uffff]+\s*(?=([[(][^]*?[)\]])\s*:)/g;

interface Mention {
  source: Source;
  offset: number;
}

export class Hierarchy {
  /** For each name, the class headers that mention it, and the other names that it may go by. */
  private readonly mentions = new Map<string, Mention[]>();
  private readonly renames = new Map<string, { source: Source; rename: Rename }[]>();

  constructor(
    private readonly loader: Loader,
    sources: readonly Source[],
  ) {
    for (const source of sources) {
      for (const rename of possibleRenamesIn(source)) append(this.renames, rename.from, { source, rename });
      for (const match of source.text.matchAll(CLASS_HEADER))
        for (const word of wordsIn(match[1]!)) append(this.mentions, word, { source, offset: match.index });
    }
  }

  /** `aliases` are names that may hide it in a list of bases. */
  subclassesOf(base: ClassDef, aliases: Iterable<string>): ClassDef[] {
    const found = new Set([base, ...neighboursOf(base).filter((cls) => cls.isSubclassOf(base))]);
    for (const parent of found) {
      const names = new Set([...this.namesOf(parent), ...(parent === base ? aliases : [])]);
      for (const { source, offset } of [...names].flatMap((name) => this.mentions.get(name) ?? [])) {
        const statement = statementAt(source.root, offset);
        const cls = statement && classDefinedBy({ module: this.loader.moduleAt(source.file), statement });
        if (cls?.isSubclassOf(base)) found.add(cls);
      }
    }
    return [...found].slice(1);
  }

  private namesOf(cls: ClassDef): Set<string> {
    const names = new Set([cls.name]);
    for (const name of names) {
      for (const { source, rename } of this.renames.get(name) ?? []) {
        const binding = names.has(rename.to) ? undefined : bindingOfRename(rename, this.loader.moduleAt(source.file));
        const meaning = binding && meaningOf(binding);
        if (meaning?.kind === "definition" && meaning.binding === cls.binding) names.add(rename.to);
      }
    }
    return names;
  }
}

/** The public classes beside one from outside the project: in its module, and in `_io` for `io`. */
function neighboursOf({ module }: ClassDef): ClassDef[] {
  const twin = module.origin === "stdlib" ? module.loader.import(`_${module.name}`, module)?.module : undefined;
  const modules = module.origin === "project" ? [] : [module, ...(twin ? [twin] : [])];
  const classes = modules.flatMap((holder) =>
    holder.source.root.body!.flatMap((statement) => classDefinedBy({ module: holder, statement }) ?? []),
  );
  return classes.filter(({ name }) => !name.startsWith("_"));
}

function append<T>(lists: Map<string, T[]>, key: string, item: T): void {
  if (!lists.get(key)?.push(item)) lists.set(key, [item]);
}
