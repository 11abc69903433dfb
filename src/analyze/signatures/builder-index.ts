// The builders of a project, by the classes that have the parameter for their state.
import type { ClassDef } from "../../types/class.ts";
import { partsOf, type Type } from "../../types/model.ts";
import type { TypeVariable } from "../../types/variable.ts";
import { classAround } from "./binders.ts";
import { Builder, holdingRoot, rootOf, type Root } from "./builders.ts";
import { changesArguments } from "./class-variables.ts";
import { occurrencesIn } from "./occurrences.ts";
import type { TypeSite } from "./type-sites.ts";

export class Builders {
  private readonly byRoot = new Map<ClassDef, Map<TypeVariable, Builder>>();

  get isEmpty(): boolean {
    return this.byRoot.size === 0;
  }

  get rootClasses(): ClassDef[] {
    return [...this.byRoot.keys()];
  }

  /** The builders that a type's class is, or inherits from. */
  of(type: Type): Builder[] {
    if (type.kind !== "instance" || this.isEmpty) return [];
    return type.cls.ancestors.flatMap(({ cls }) => [...(this.byRoot.get(cls)?.values() ?? [])]);
  }

  /** Takes note of a result that shows a class to be a builder, or to hand its variable to one. */
  learnStep(site: TypeSite): void {
    for (const occurrence of site.role === "result" ? occurrencesIn(site.type, site.module) : []) {
      const { variable, extras, isImplied } = occurrence;
      const target = holdingRoot(occurrence);
      if (!target || variable.kind !== "variable" || isImplied || changesArguments(target.cls)) continue;
      if (extras.length === 0 && !this.find(target)) continue;
      const owner = classAround(site);
      const source = owner?.parameters.includes(variable.variable) ? rootOf(owner, variable.variable) : undefined;
      const builder = this.join(source ?? target, target);
      if (extras.length > 0) builder.steps.add(site.module.source.definedName(site.statement)!);
      builder.learn(site);
    }
  }

  /** Takes note of all that a site says of any builder. */
  learn(site: TypeSite): void {
    this.learnStep(site);
    for (const builder of new Set(partsOf(site.type).flatMap((part) => this.of(part)))) builder.learn(site);
  }

  private find({ cls, parameter }: Root): Builder | undefined {
    return this.byRoot.get(cls)?.get(parameter);
  }

  private enter(builder: Builder): Builder {
    for (const { cls, parameter } of builder.roots)
      this.byRoot.set(cls, (this.byRoot.get(cls) ?? new Map<TypeVariable, Builder>()).set(parameter, builder));
    return builder;
  }

  /** The one that was met first takes the other in. */
  private join(...roots: [Root, Root]): Builder {
    const builders = roots.map((root) => this.find(root) ?? this.enter(new Builder([root])));
    const [first, other] = builders.sort((a, b) => a.id - b.id) as [Builder, Builder];
    if (first === other) return first;
    first.roots.push(...other.roots);
    first.protocols.push(...other.protocols.filter(({ cls }) => !first.protocols.some((known) => known.cls === cls)));
    for (const step of other.steps) first.steps.add(step);
    return this.enter(first);
  }
}
