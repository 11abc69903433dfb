import { ProjectIndex } from "./analyze/project/project-index.ts";
import { lowerModule, type Lowered } from "./lower/lower-module.ts";
import type { Display } from "./lower/state/names.ts";
import type { Registry } from "./lower/state/registry.ts";
import { restoreUserNames } from "./lower/state/user-names.ts";
import type { Host } from "./resolve/host.ts";
import { Loader } from "./resolve/loader.ts";
import type { Settings } from "./settings.ts";
import { Source } from "./syntax/source.ts";

export { type Display, type Lowered, restoreUserNames };
export { applyEdits, movedEdit, type Edit } from "./lower/text/edits.ts";
export { Output } from "./lower/text/output.ts";

/** What one run needs of an engine. */
export type Lowerer = Pick<Engine, "mayChange" | "lower" | "respell">;

/** Lowers the files of one project. Pure: it reads through the host and writes nothing. */
export class Engine {
  /** What each generated name stands for. Needs `uniqueNames`. */
  readonly displays = new Map<string, Display>();
  private readonly loader: Loader;
  private indexed: ProjectIndex | undefined;
  private loweredTogether: Map<string, Lowered> | undefined;

  constructor(
    host: Host,
    settings: Settings,
    /** The project's Python files. When files come or go, make a new engine. */
    private readonly files: readonly string[],
  ) {
    this.loader = new Loader(host, settings);
  }

  /** False when the file's text alone shows that lowering leaves it as it is. */
  mayChange(file: string): boolean {
    return this.project.concerns(this.loader.sourceOf(file));
  }

  /** The same for a piece of text, taken as part of the file. */
  mayChangeText(file: string, text: string): boolean {
    return this.project.mayConcern(new Source(file, text));
  }

  lower(file: string): Lowered {
    if (!this.mayChange(file)) return { diagnostics: [] };
    return this.sharingModules.get(file) ?? lowerModule(this.loader.moduleAt(file), this.project, this.displays);
  }

  /** Forgets files whose text changed, and returns the project files that must be lowered again. */
  invalidate(changed: readonly string[]): string[] {
    const before = this.project;
    const affected = this.loader.forget(changed, before.projectDependentFiles);
    const after = (this.indexed = new ProjectIndex(this.loader, this.files));
    this.loweredTogether = undefined;
    for (const file of after.projectDependentFiles) affected.add(file);
    const knowsSameNames = before.key === after.key;
    return this.files.filter((file) => !knowsSameNames || affected.has(file));
  }

  /** Puts the user's spelling in place of the generated names in a checker's message. Needs `uniqueNames`. */
  respell(message: string): string {
    return restoreUserNames(message, this.displays);
  }

  private get project(): ProjectIndex {
    return (this.indexed ??= new ProjectIndex(this.loader, this.files));
  }

  /** Modules that share classes are lowered in a fixed order, whichever is asked for first. */
  private get sharingModules(): Map<string, Lowered> {
    if (!this.loweredTogether) {
      const { project, displays } = this;
      const registry: Registry = new Map();
      const entries = project.sharing.modules.map(
        (module) => [module.file, lowerModule(module, project, displays, registry)] as const,
      );
      this.loweredTogether = new Map(entries);
    }
    return this.loweredTogether;
  }
}
