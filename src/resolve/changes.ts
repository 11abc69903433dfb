// Works out which modules a change on the disk can have affected.
import type { Uses } from "../incremental/uses.ts";
import type { Source } from "../syntax/source.ts";
import type { Host } from "./host.ts";
import { interfaceOf } from "./interface.ts";

/** These entries decide where packages begin, and so what every import means. */
const LAYOUT = new Set(["__init__", "src"]);

/**
 * The files that have looked for a module which has since come or gone. Undefined if any file may be affected.
 * The entries in `uses` are brought up to date.
 */
export function redirectedImporters(uses: Uses, host: Host): string[] | undefined {
  const names = new Set<string>();
  for (const [folder, known] of uses.entries) {
    const entries = host.entries(folder);
    for (const [entry, kind] of known) {
      if ((entries.get(entry) ?? "") === kind) continue;
      known.set(entry, entries.get(entry) ?? "");
      names.add(entry.replace(/(?:-stubs)?(?:\.pyi?)?$/, ""));
    }
  }
  return [...names].some((name) => LAYOUT.has(name)) ? undefined : uses.filesLookingFor(names);
}

/** Whether other modules can tell the difference. `names` and `before` are absent where they are not known. */
export function changesInterface(
  names: ReadonlySet<string> | undefined,
  before: Source | undefined,
  after: () => Source,
): boolean {
  if (names?.size === 0) return false;
  return !names || !before || interfaceOf(before, names) !== interfaceOf(after(), names);
}
