// Whether values of two modules can meet in this project, judged by top-level package.
import type { Loader } from "../../resolve/loader.ts";
import type { Module } from "../../resolve/module.ts";
import type { Source } from "../../syntax/source.ts";

const IMPORT = /^[ \t]*(?:from[ \t]+([\w\u0080-\uffff]+)|import[ \t]+(.+))/gm;

const packageOf = ({ name }: Module): string => name.split(".", 1)[0]!;

export class PackageReachability {
  /** For each package, itself and all that it imports, directly or not. */
  private reach: Set<string>[] | undefined;
  private readonly companions = new Map<string, Set<string>>();

  constructor(
    private readonly loader: Loader,
    private readonly sources: readonly Source[],
  ) {}

  canMeet(a: Module, b: Module): boolean {
    const [first, second] = [packageOf(a), packageOf(b)];
    return first === second || this.companionsOf(second).has(first);
  }

  /** The packages that some package imports beside this one. */
  private companionsOf(name: string): Set<string> {
    let companions = this.companions.get(name);
    if (!companions) {
      this.companions.set(name, (companions = new Set()));
      for (const packages of (this.reach ??= this.findReach()))
        if (packages.has(name)) for (const other of packages) companions.add(other);
    }
    return companions;
  }

  private findReach(): Set<string>[] {
    const imports = new Map<string, Set<string>>();
    for (const { file, text } of this.sources) {
      const own = packageOf(this.loader.moduleAt(file));
      const names = imports.get(own) ?? new Set([own]);
      for (const [, from, list] of text.matchAll(IMPORT))
        for (const item of (from ?? list!).split(",")) names.add(item.trim().split(/[.\s;]/)[0]!);
      imports.set(own, names);
    }
    for (const names of imports.values())
      for (const name of names) for (const next of imports.get(name) ?? []) names.add(next);
    return [...imports.values()];
  }
}
