import { ProjectFiles } from "./analyze/search/project-files.ts";
import type { Diagnostic } from "./diagnostic.ts";
import { Memory, type SavedMemory } from "./incremental/memory.ts";
import type { LoweredModule } from "./lower/lower-module.ts";
import { Revision } from "./lower/revision.ts";
import type { Display } from "./lower/state/displays.ts";
import { restoreUserNames } from "./lower/state/user-names.ts";
import { Output } from "./lower/text/output.ts";
import { redirectedImporters } from "./resolve/changes.ts";
import type { Host } from "./resolve/host.ts";
import { Loader } from "./resolve/loader.ts";
import type { Settings } from "./settings.ts";

export { applyEdits, movedEdit, type Edit } from "./lower/text/edits.ts";
export { Output };

export interface Lowered {
  /** With absolute paths, in source order, after severities and ignore comments are applied. */
  diagnostics: Diagnostic[];
  /** Absent when the file stays as it is. */
  output?: Output;
}

/** What has happened to a project since the engine last saw it. */
export interface Changes {
  /** The files that were edited, in the project or outside it. */
  edited: Iterable<string>;
  /** The project's Python files, if some have come or gone. */
  files?: readonly string[];
  /** Takes the place of the host, which may remember what folders held. */
  host?: Host;
  /** For an engine that was made from a saved memory, what the edited files held then, where that is known. */
  earlierTexts?: ReadonlyMap<string, string>;
}

/** What one run needs of an engine. */
export type Lowerer = Pick<Engine, "mayChange" | "lower" | "respell">;

const UNCHANGED: Lowered = { diagnostics: [] };

/** Lowers the files of one project, each only if it has to. Pure: it reads through the host and writes nothing. */
export class Engine {
  private loader: Loader;
  private revision: Revision;
  /** The latest result for each file. */
  private readonly results = new Map<string, { plain: LoweredModule; lowered: Lowered }>();
  private displays: Map<string, Display> | undefined;

  constructor(
    private host: Host,
    readonly settings: Settings,
    /** The project's Python files. */
    private files: readonly string[],
    /** What an engine with these settings and files has saved. Call `update` next, with what has changed since. */
    saved?: SavedMemory,
  ) {
    this.loader = this.loaderWith(new Memory(saved));
    this.revision = new Revision(new ProjectFiles(this.loader, files));
  }

  get memory(): Memory {
    return this.loader.memory;
  }

  /** False when the file's text alone shows that lowering leaves it as it is. */
  mayChange(file: string): boolean {
    return this.revision.concerns(file);
  }

  /** Gives the same object for as long as the result holds. */
  lower(file: string): Lowered {
    if (!this.mayChange(file)) return UNCHANGED;
    const plain = this.revision.lower(file);
    if (this.results.get(file)?.plain !== plain) {
      const { diagnostics, edits } = plain;
      const output = edits && new Output(this.loader.sourceOf(file), edits);
      this.results.set(file, { plain, lowered: { diagnostics, output } });
      this.displays = undefined;
    }
    return this.results.get(file)!.lowered;
  }

  /** The file, and those whose output its own may rest on: its operands' modules, and the homes of its classes. */
  filesBehind(file: string): Set<string> {
    this.lower(file);
    return new Set([...this.memory.uses.withImports(file), ...this.revision.filesBefore(file)]);
  }

  /** Afterwards, `lower` gives what a new engine's would. Returns false if nothing has changed. */
  update({ edited, files = this.files, host = this.host, earlierTexts = new Map() }: Changes): boolean {
    const changed = new Set([...edited, ...symmetricDifference(this.files, files)]);
    const isReordered = files.some((file, index) => file !== this.files[index]);
    [this.host, this.files] = [host, files];
    for (const file of changed) this.results.delete(file);
    const redirected = redirectedImporters(this.memory.uses, host);
    if (redirected && changed.size + redirected.length === 0 && !isReordered) return false;
    // The old loader is kept only once it is up to date, which a file that cannot be read prevents.
    let isCurrent = false;
    try {
      if (redirected) this.loader.update(changed, redirected, earlierTexts);
      isCurrent = redirected !== undefined;
    } finally {
      if (!isCurrent) this.loader = this.loaderWith(new Memory());
      this.revision = new Revision(new ProjectFiles(this.loader, files));
    }
    return true;
  }

  /** Puts the user's spelling in place of the generated names in a checker's message. Needs `uniqueNames`. */
  respell(message: string): string {
    this.displays ??= new Map([...this.results.values()].flatMap(({ plain }) => plain.displays ?? []));
    return restoreUserNames(message, this.displays);
  }

  private loaderWith(memory: Memory): Loader {
    const host: Host = {
      readText: (file) => this.host.readText(file),
      entries: (folder) => this.host.entries(folder),
    };
    return new Loader(host, this.settings, memory);
  }
}

function symmetricDifference(some: readonly string[], others: readonly string[]): string[] {
  if (some === others) return [];
  const rest = new Set(others);
  return [...some.filter((item) => !rest.delete(item)), ...rest];
}
