// How the user's paths and the mirror's correspond: `/a/b` is `BASE/a/b`, and `C:\a` is `BASE\C\a`.
import { isWindows, type Flavour } from "../../system/programs.ts";

/** The folder that stands for the `\\` of a network path. */
const NETWORK = "UNC";

const escaped = (text: string) => text.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&");

/** The names on the way to a path. */
export function stepsTo(file: string, flavour: Flavour): string[] {
  const way = isWindows(flavour)
    ? file.replace(/^\\\\/, `${NETWORK}\\`).replace(/^(\w):/, (_, drive: string) => drive.toUpperCase())
    : file;
  return way.split(flavour.sep).filter(Boolean);
}

export const mirroredPath = (base: string, original: string, flavour: Flavour): string =>
  flavour.join(base, ...stepsTo(original, flavour));

/** The user's path for a path in the mirror, or undefined for one outside it. */
export function originalPath(base: string, mirrored: string, flavour: Flavour): string | undefined {
  const way = flavour.relative(base, mirrored);
  const [first = "", ...rest] = way.split(flavour.sep);
  if (first === ".." || flavour.isAbsolute(way)) return undefined;
  return isWindows(flavour) ? windowsRoot(first, "\\") + rest.join("\\") : `/${way}`;
}

const windowsRoot = (step: string, separator: string) =>
  step.toUpperCase() === NETWORK ? separator + separator : `${step.toUpperCase()}:${separator}`;

/** Matches a path in a text. Windows ignores case, and a separator may be `/`, `\`, or `\\` as in JSON and TOML. */
function patternFor(place: string, flavour: Flavour): string {
  return isWindows(flavour) ? place.split("\\").map(escaped).join("(?:\\\\\\\\?|/)") : escaped(place);
}

/** Points the absolute paths in a text that lead into the homes at the mirror. */
export function redirector(base: string, homes: readonly string[], flavour: Flavour): (text: string) => string {
  const inner = homes.filter((home) => flavour.dirname(home) !== home);
  if (inner.length === 0) return (text) => text;
  const choices = inner.map((home) => `(${patternFor(home, flavour)})`).join("|");
  const pattern = new RegExp(`(?<![\\w./}~*-])(?:${choices})(?![\\w.-])`, isWindows(flavour) ? "gi" : "g");
  return (text) =>
    text.replace(pattern, (_, ...groups: unknown[]) => {
      const home = inner[groups.findIndex((group) => group !== undefined)]!;
      // Forward slashes need no escaping in any syntax.
      return mirroredPath(base, home, flavour).replaceAll(flavour.sep, "/");
    });
}

/** Puts the user's paths in place of the mirror's in a text. */
export function withOriginalPaths(base: string, text: string, flavour: Flavour): string {
  if (!isWindows(flavour)) return text.replaceAll(base, "");
  const pattern = new RegExp(`${patternFor(base, flavour)}(\\\\\\\\?|/)(${NETWORK}|\\w)\\1`, "gi");
  return text.replace(pattern, (_, separator: string, step: string) => windowsRoot(step, separator));
}
