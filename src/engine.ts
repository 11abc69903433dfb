import { Survey } from "./analyze/survey.ts";
import { lowerModule, type Lowered } from "./lower/lower-module.ts";
import type { Display } from "./lower/names.ts";
import type { Registry } from "./lower/registry.ts";
import { respell } from "./lower/respell.ts";
import type { Host } from "./resolve/host.ts";
import { Loader } from "./resolve/loader.ts";
import type { Settings } from "./settings.ts";

export type { Lowered };

/** Lowers the files of one project. Pure: it reads through the host and writes nothing. */
export class Engine {
  private readonly loader: Loader;
  private readonly displays = new Map<string, Display>();
  private surveyed: Survey | undefined;
  private loweredTogether: Map<string, Lowered> | undefined;

  constructor(
    host: Host,
    settings: Settings,
    /** The project's `.py` and `.pyi` files. When files come or go, make a new engine. */
    private readonly files: readonly string[],
  ) {
    this.loader = new Loader(host, settings);
  }

  /** False when the file's text alone shows that lowering leaves it as it is. */
  mayChange(file: string): boolean {
    return this.survey.concerns(this.loader.sourceOf(file));
  }

  lower(file: string): Lowered {
    if (!this.mayChange(file)) return { diagnostics: [] };
    return this.sharingModules.get(file) ?? lowerModule(this.loader.moduleAt(file), this.survey, this.displays);
  }

  /** Forgets files whose text changed, and returns the project files that must be lowered again. */
  invalidate(changed: readonly string[]): string[] {
    const before = this.survey;
    const affected = this.loader.forget(changed, before.farSightedFiles);
    const after = (this.surveyed = new Survey(this.loader, this.files));
    this.loweredTogether = undefined;
    for (const file of after.farSightedFiles) affected.add(file);
    const knowsSameNames = before.markers.key === after.markers.key && before.triggers.key === after.triggers.key;
    return this.files.filter((file) => !knowsSameNames || affected.has(file));
  }

  /** Puts the user's spelling in place of the generated names in a checker's message. Needs `uniqueNames`. */
  respell(message: string): string {
    return respell(message, this.displays);
  }

  private get survey(): Survey {
    return (this.surveyed ??= new Survey(this.loader, this.files));
  }

  /** Modules that share classes are lowered in a fixed order, whichever is asked for first. */
  private get sharingModules(): Map<string, Lowered> {
    if (!this.loweredTogether) {
      const { survey, displays } = this;
      const registry: Registry = new Map();
      const entries = survey.sharing.modules.map(
        (module) => [module.file, lowerModule(module, survey, displays, registry)] as const,
      );
      this.loweredTogether = new Map(entries);
    }
    return this.loweredTogether;
  }
}
