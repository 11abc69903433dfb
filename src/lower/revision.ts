import { ProjectIndex } from "../analyze/project/project-index.ts";
import type { ProjectFiles } from "../analyze/search/project-files.ts";
import { lowerModule, type LoweredModule } from "./lower-module.ts";
import { SharedClasses } from "./shared-classes.ts";

/** The project between two changes. It lowers a module only if no result from an earlier revision holds. */
export class Revision {
  readonly lower: (file: string) => LoweredModule;
  private readonly project: ProjectIndex;
  private readonly concernedFiles: () => string[];
  private concerned: ReadonlySet<string> | undefined;
  private shared: SharedClasses | undefined;

  constructor(files: ProjectFiles) {
    const { loader } = files;
    const { queries } = loader.memory;
    const project = (this.project = new ProjectIndex(files));
    // Asked before a module is lowered, so that the modules before it are not lowered in the middle of that.
    const sharesClasses = queries.defineCheap("shares classes", (file: string) => {
      this.sharedClasses.readUpTo(file);
      return this.sharedClasses.takesPart(file);
    });
    const homesOf = queries.defineCheap("homes", (file: string, key: string) =>
      this.sharedClasses.homesBefore(file, key).filter((home) => project.ask.mayImport(file, home.file)),
    );
    // Kept, so that a run in which nothing has changed needs no plan.
    this.concernedFiles = queries.defineKept("files to lower", () => project.ask.concernedFiles());
    this.lower = queries.defineKept("lower", (file: string) => {
      const earlier = (key: string) =>
        homesOf(file, key).map((home) => ({ module: loader.moduleAt(home.file), name: home.name }));
      return lowerModule(loader.wholeModuleAt(file), project, sharesClasses(file) ? earlier : undefined);
    });
  }

  concerns(file: string): boolean {
    return (this.concerned ??= new Set(this.concernedFiles())).has(file);
  }

  /** The files from which this one may import a generated class. */
  filesBefore(file: string): readonly string[] {
    return this.sharedClasses.filesBefore(file);
  }

  private get sharedClasses(): SharedClasses {
    return (this.shared ??= new SharedClasses(
      this.project.ask.sharingFiles(),
      (file) => this.lower(file).offers ?? [],
    ));
  }
}
