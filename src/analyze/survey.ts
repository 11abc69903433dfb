// What must be known of the whole project before any file is lowered: the names that lead to an intersection.
import type { Loader } from "../resolve/loader.ts";
import { markerWords } from "../resolve/markers.ts";
import type { Module } from "../resolve/module.ts";
import type { Source } from "../syntax/source.ts";
import type { Statement } from "../syntax/statement.ts";
import type { ClassDef } from "../types/class.ts";
import { additionOf, type Addition } from "./additions.ts";
import { Builder, stepIn } from "./builders.ts";
import { ampersandsIn, statementsWithAmpersand } from "./candidates.ts";
import { Hierarchy } from "./hierarchy.ts";
import { hasVariable, holdsConjunction, isTwoFaced } from "./occurrences.ts";
import { usesIn, type Use } from "./uses.ts";
import { withRenames, Words } from "./words.ts";

/** A module's uses that other modules may have to know of. */
const notableUses = new WeakMap<Module, { key: string; uses: Use[] }>();

export class Survey {
  readonly markers: Words;
  /** The names of adding functions, builders, and aliases that lower differently from place to place. */
  triggers = new Words(new Set());
  readonly builders: Builder[] = [];
  private readonly askedForSubclasses = new Set<string>();
  private readonly methods = new Map<string, Set<Addition>>();
  private readonly sources: Source[];
  private hierarchy: Hierarchy | undefined;

  constructor(
    private readonly loader: Loader,
    files: readonly string[],
  ) {
    this.sources = files.map((file) => loader.sourceOf(file));
    const { words, clues } = markerWords(loader.settings);
    this.markers = withRenames(words, this.sources, clues);
    const names = new Set<string>();
    // An alias or a subclass of what was found is a name to look for in its turn.
    for (let known = -1; known < names.size;) {
      known = names.size;
      for (const source of this.sources) if (this.concerns(source)) this.learnFrom(loader.moduleAt(source.file), names);
      for (const { root } of this.builders)
        for (const cls of [root, ...this.subclassesOf(root, root.module)]) names.add(cls.name);
      if (known < names.size) this.triggers = withRenames(names, this.sources);
    }
    for (const source of this.builders.length > 0 ? this.sources : []) {
      const uses = this.triggers.occursIn(source) ? this.usesOf(loader.moduleAt(source.file)) : [];
      for (const use of uses) for (const builder of this.builders) builder.learn(use);
    }
  }

  /** False when a file's text shows that nothing in it can change. */
  concerns(source: Source): boolean {
    return ampersandsIn(source).length > 0 || this.markers.occursIn(source) || this.triggers.occursIn(source);
  }

  /** The files whose output depends on more than what they import. */
  get farSightedFiles(): string[] {
    return [
      ...this.askedForSubclasses,
      ...this.sources.filter((source) => this.triggers.occursIn(source)).map(({ file }) => file),
    ];
  }

  statementsOf(module: Module): Statement[] {
    const { source } = module;
    const named = [this.markers, this.triggers].flatMap((words) => words.statementsIn(source));
    return [...new Set([...statementsWithAmpersand(module), ...named])].sort((a, b) => a.start - b.start);
  }

  usesOf(module: Module): Use[] {
    return this.statementsOf(module).flatMap((statement) => usesIn({ module, statement }));
  }

  mayAdd(name: string): boolean {
    return this.triggers.all.has(name);
  }

  methodsNamed(name: string): Addition[] {
    return [...(this.methods.get(name) ?? [])];
  }

  subclassesOf(cls: ClassDef, asker: Module): ClassDef[] {
    this.askedForSubclasses.add(asker.file);
    return (this.hierarchy ??= new Hierarchy(this.loader, this.sources)).subclassesOf(cls, this.triggers.all);
  }

  private learnFrom(module: Module, names: Set<string>): void {
    try {
      for (const use of this.notableUsesOf(module)) this.learn(use, names);
    } catch (error) {
      // Lowering the file meets the same limit, and reports it.
      if (!(error instanceof RangeError)) throw error;
    }
  }

  private notableUsesOf(module: Module): Use[] {
    const key = `${this.markers.key} ${this.triggers.occursIn(module.source) ? this.triggers.key : ""}`;
    if (notableUses.get(module)?.key !== key) {
      const isNotable = ({ role, type }: Use) =>
        role === "result"
          ? holdsConjunction(type, module, hasVariable)
          : role.endsWith("alias") && holdsConjunction(type, module, (one) => hasVariable(one) || isTwoFaced(one));
      notableUses.set(module, { key, uses: module.source.outline.error ? [] : this.usesOf(module).filter(isNotable) });
    }
    return notableUses.get(module)!.uses;
  }

  private learn(use: Use, names: Set<string>): void {
    if (use.role !== "result")
      return void names.add(/^(?:type\s+)?([^\s:=[]*)/.exec(use.module.source.slice(use.statement))![1]!);
    const addition = additionOf(use);
    if (addition) names.add(addition.name);
    if (addition?.owner)
      this.methods.set(addition.name, (this.methods.get(addition.name) ?? new Set<Addition>()).add(addition));
    const step = stepIn(use);
    if (!step) return;
    let builder = this.builders.find(({ parameter, root }) => root === step.root && parameter === step.parameter);
    if (!builder) this.builders.push((builder = new Builder(step.root, step.parameter)));
    builder.steps.add(step.name);
    builder.learn(use);
  }
}
