// Owns every generated name of a module, and knows what each stands for.
import path from "node:path";
import type { Module } from "../../resolve/module.ts";
import { lookUp } from "../../resolve/names.ts";
import type { Display } from "./displays.ts";

/** Ends each generated name under `uniqueNames`. */
export const UNIQUE_SUFFIX = "_x[0-9a-f]{6}";

/** With exactly one leading underscore, since a class body would mangle a name with two. */
export const privateName = (name: string): string => name.replace(/^_*/, "_");

export class Names {
  readonly displays = new Map<string, Display>();
  private readonly taken = new Set<string>();
  private readonly counters = new Map<string, number>();
  private readonly inText = new Map<string, Set<string>>();

  constructor(private readonly module: Module) {}

  /** A stem that ends in `_` is always numbered; any other only when it is taken. */
  fresh(stem: string, { isUnique = true } = {}): string {
    const suffix = isUnique ? this.suffix : "";
    for (let count = (this.counters.get(stem) ?? 0) + 1; ; count++) {
      const name = `${stem}${count > 1 || stem.endsWith("_") ? count : ""}${suffix}`;
      if (this.isUsed(name, stem)) continue;
      this.counters.set(stem, count);
      this.taken.add(name);
      return name;
    }
  }

  /** Says what the user would call a generated name. That is only worked out where messages are shown. */
  display(name: string, spell: () => string | Display): void {
    const display = this.module.loader.settings.uniqueNames ? spell() : undefined;
    if (display !== undefined) this.displays.set(name, typeof display === "string" ? { text: display } : display);
  }

  private get suffix(): string {
    const { settings } = this.module.loader;
    if (!settings.uniqueNames) return "";
    let hash = 0x811c9dc5;
    for (const char of path.relative(settings.root, this.module.file))
      hash = Math.imul(hash ^ char.codePointAt(0)!, 0x01000193);
    return `_x${(hash >>> 8).toString(16).padStart(6, "0")}`;
  }

  private isUsed(name: string, stem: string): boolean {
    const { source, scope } = this.module;
    let words = this.inText.get(stem);
    if (!words) {
      const matches = source.includes(stem) ? [...source.matchAll(new RegExp(`(?<!\\w)${stem}\\w*`, "g"))] : [];
      this.inText.set(stem, (words = new Set(matches.map(([word]) => word))));
    }
    return this.taken.has(name) || words.has(name) || (scope.starImports.length > 0 && lookUp(name, scope).length > 0);
  }
}
