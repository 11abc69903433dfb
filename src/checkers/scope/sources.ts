import path from "node:path";
import type { ProjectOptions } from "../../config/options.ts";
import { isNotebook } from "../../input/notebook.ts";
import { holdsPython } from "../../input/python-files.ts";
import { ancestors, below, contains, isFolder, nameFrom, realPath, statOf } from "../../system/paths.ts";
import { isBuildFolder, matcher, walk } from "../../project/walk.ts";

type Filter = (place: string) => boolean;
type Globs = Pick<ProjectOptions, "include" | "exclude">;

const NO_GLOBS: Globs = { include: [], exclude: [] };

/** True for a path below the folder that these globs leave out. */
function leftOutBy({ include, exclude }: Globs, folder: string): Filter {
  const [isIncluded, isExcluded] = [matcher(include), matcher(exclude)];
  return (place) => {
    if (!(isIncluded ?? isExcluded) || !contains(folder, place)) return false;
    const name = nameFrom(folder, place);
    return isExcluded?.(name) === true || isIncluded?.(name) === false;
  };
}

/** The Python files at or below a growing number of paths. No folder is walked twice without need. */
export class Sources {
  readonly files = new Set<string>();
  /** The files that a checker reads, and that protomerge's `include` or `exclude` keeps from being lowered. */
  readonly excluded = new Set<string>();
  /** The files and folders that were walked. */
  readonly places = new Set<string>();
  readonly notices: string[] = [];
  /** The places that were walked without the checkers' excludes. */
  private readonly complete = new Set<string>();
  /** What walks left out, and an import may still bring in. */
  private readonly passedOver = new Set<string>();
  private readonly isExcluded: Filter;

  /** One for each input that has globs. */
  private readonly inputFilters: Filter[] = [];

  constructor(
    private readonly options: ProjectOptions,
    private readonly takesNotebooks: boolean,
  ) {
    const { configuredInput: input, exclude } = options;
    this.isExcluded = input ? leftOutBy({ include: [], exclude }, input) : () => false;
  }

  /** Adds a path that the user named. protomerge's own globs choose its files, and a named file may have any suffix. */
  addInput(input: string, include: readonly string[]): void {
    const globs = { include, exclude: this.options.exclude };
    this.notices.push(...this.walk(input, globs, () => false));
    if (!isFolder(input) && !isNotebook(input)) this.files.add(input);
    this.complete.add(input);
    if (include.length + globs.exclude.length > 0) this.inputFilters.push(leftOutBy(globs, input));
  }

  /** Adds an imported file, even from a folder that walks pass over, unless the user's globs leave it out. */
  addImported(file: string): void {
    if (this.files.has(file)) return;
    const isLeftOut = this.isExcluded(file) || this.inputFilters.some((leavesOut) => leavesOut(file));
    (isLeftOut ? this.excluded : this.files).add(file);
    if (!isLeftOut) this.places.add(file);
  }

  /** Notes the files that a checker checks at or below a path, and that the user's globs leave out. */
  noteExcluded(place: string, isSkipped: Filter): void {
    if (this.inputFilters.length === 0) return;
    const isLeftOut = (inner: string) => isBuildFolder(inner) || isSkipped(inner);
    for (const file of this.filesAt(place, NO_GLOBS, isLeftOut).files)
      if (!this.files.has(file)) this.excluded.add(file);
  }

  /** Adds a path that a checker reads. `isSkipped` tells what a checker leaves out of a folder, though it would follow an import there. */
  add(place: string, isSkipped?: Filter): void {
    if (this.holds(place) || this.isExcluded(place)) return;
    this.walk(place, NO_GLOBS, (inner) => {
      if (isSkipped?.(inner)) this.passedOver.add(inner);
      else return this.isExcluded(inner);
      return true;
    });
    if (!isSkipped) this.complete.add(place);
  }

  /** A folder whose files are known, and which may lie where a walk does not go. */
  addListed(folder: string, files: readonly string[]): void {
    if (this.complete.has(folder)) return;
    for (const file of files) this.files.add(file);
    for (const places of [this.places, this.complete]) places.add(folder);
  }

  private holds(place: string): boolean {
    if (this.files.has(place) || this.complete.has(place)) return true;
    const nearest = ancestors(place).find((outer) => this.places.has(outer));
    if (nearest === undefined) return false;
    const isGap = (gap: string) =>
      contains(nearest, gap) &&
      gap !== nearest &&
      (contains(gap, place) || (!this.complete.has(nearest) && contains(place, gap)));
    return ![...this.passedOver].some(isGap);
  }

  private walk(place: string, globs: Globs, isLeftOut: Filter): string[] {
    if (!statOf(place)) return [];
    const { files, notices } = this.filesAt(place, globs, (inner) => {
      if (isBuildFolder(inner)) this.passedOver.add(inner);
      else return this.complete.has(inner) || isLeftOut(inner);
      return true;
    });
    for (const file of files) this.files.add(file);
    this.places.add(place);
    return notices;
  }

  private filesAt(place: string, globs: Globs, isLeftOut: Filter): { files: string[]; notices: string[] } {
    const { output } = this.options;
    const root = isFolder(place) ? place : path.dirname(place);
    const realOutput = output && !contains(output, place) ? realPath(output) : undefined;
    const { names, notices } = walk({ ...globs, root, input: place, library: false }, realOutput, isLeftOut);
    const isSource = (file: string) => (isNotebook(file) ? this.takesNotebooks : holdsPython(file));
    return { files: names.map((name) => below(root, name)).filter(isSource), notices };
  }
}
