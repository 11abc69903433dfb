import path from "node:path";
import type { ProjectOptions } from "../../config/options.ts";
import { ancestors, below, contains, isPython, nameFrom, realPath, statOf } from "../../system/paths.ts";
import { isBuildFolder, matcher, walk } from "../../project/walk.ts";

type Filter = (place: string) => boolean;

/** The Python files at or below a growing number of paths. No folder is walked twice without need. */
export class Sources {
  readonly files = new Set<string>();
  /** The files and folders that were walked. */
  readonly places = new Set<string>();
  readonly notices: string[] = [];
  private readonly complete = new Set<string>();
  /** What is left out unless it is asked for. */
  private readonly passedOver = new Set<string>();
  private readonly isExcluded: Filter;

  constructor(private readonly options: ProjectOptions) {
    const { configuredInput: input, exclude } = options;
    const matches = input ? matcher(exclude) : undefined;
    this.isExcluded = (place) => Boolean(input && matches && contains(input, place) && matches(nameFrom(input, place)));
  }

  /** An input has the last word on its files, through protomerge's own globs. */
  addInput(input: string, include: readonly string[]): void {
    this.notices.push(...this.walk(input, { include, exclude: this.options.exclude }, () => false));
    this.complete.add(input);
  }

  /** `isSkipped` tells what a checker leaves out of a folder, though it would follow an import there. */
  add(place: string, isSkipped?: Filter): void {
    if (this.holds(place) || this.isExcluded(place)) return;
    this.walk(place, { include: [], exclude: [] }, (inner) => {
      if (isSkipped?.(inner)) this.passedOver.add(inner);
      else return this.isExcluded(inner);
      return true;
    });
    if (!isSkipped) this.complete.add(place);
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

  private walk(place: string, globs: Pick<ProjectOptions, "include" | "exclude">, isLeftOut: Filter): string[] {
    const stats = statOf(place);
    if (!stats) return [];
    const { output } = this.options;
    const root = stats.isDirectory() ? place : path.dirname(place);
    const realOutput = output && !contains(output, place) ? realPath(output) : undefined;
    const { names, notices } = walk({ ...globs, root, input: place, library: false }, realOutput, (inner) => {
      if (isBuildFolder(inner)) this.passedOver.add(inner);
      else return this.complete.has(inner) || isLeftOut(inner);
      return true;
    });
    for (const name of names) if (isPython(name)) this.files.add(below(root, name));
    this.places.add(place);
    return notices;
  }
}
