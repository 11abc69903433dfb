// The file in which a lowered package remembers its source. docs/publishing.md has the format.
import type { Output } from "../engine.ts";
import type { Settings } from "../settings.ts";
import { release } from "../system/release.ts";

export const DESCRIPTION_NAME = "py.intersections.json";
const FORMAT = 1;

/** The source had `text` where the lowered module has what lies between the offsets. */
type Reversal = [start: number, end: number, text: string];

export interface DescribedModule {
  /** Of the lowered text. */
  sha256: string;
  edits: Reversal[];
}

/** The settings with which the package was lowered. */
type Recorded = Pick<Settings, "markers" | "overlap" | "names">;

export interface Description {
  format: typeof FORMAT;
  release: string;
  settings: Recorded;
  /** By their paths in the package. */
  modules: Record<string, DescribedModule>;
}

const digestOf = (text: string): string =>
  process.getBuiltinModule("node:crypto").createHash("sha256").update(text).digest("hex");

export function describeModule(output: Output): DescribedModule {
  const edits: Reversal[] = [];
  let growth = 0;
  for (const { start, end, text } of output.edits) {
    edits.push([start + growth, start + growth + text.length, output.source.text.slice(start, end)]);
    growth += text.length - (end - start);
  }
  return { sha256: digestOf(output.code), edits };
}

export function formatDescription(modules: Description["modules"], { markers, overlap, names }: Recorded): string {
  const description: Description = {
    format: FORMAT,
    release: release(),
    settings: { markers, overlap, names },
    modules,
  };
  return `${JSON.stringify(description)}\n`;
}

/** Undefined for a newer format, or for a file that is no description. */
export function parseDescription(text: string): Description | undefined {
  try {
    const description = JSON.parse(text) as Description;
    const { markers, overlap, names } = description.settings;
    const isSound =
      description.format === FORMAT &&
      markers.every((marker) => /^[\p{ID_Continue}.]+$/u.test(marker) && typeof marker === "string") &&
      Object.values(description.modules).every(({ edits }) => edits.every(isReversal));
    return isSound ? { ...description, settings: { markers, overlap, names } } : undefined;
  } catch {
    // Whatever is not shaped like a description fails on the way.
    return undefined;
  }
}

const isReversal = ([start, end, text]: Reversal, index: number, all: readonly Reversal[]): boolean =>
  typeof text === "string" &&
  [start, end].every(Number.isInteger) &&
  (all[index - 1]?.[1] ?? 0) <= start &&
  start <= end;

/** The source of a lowered module. Undefined if the module has been edited since. */
export function sourceOf(lowered: string, { sha256, edits }: DescribedModule): string | undefined {
  if (digestOf(lowered) !== sha256) return undefined;
  const pieces = edits.map(([start, , text], index) => lowered.slice(edits[index - 1]?.[1] ?? 0, start) + text);
  return pieces.join("") + lowered.slice(edits.at(-1)?.[1] ?? 0);
}
