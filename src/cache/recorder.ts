import type { EntryKind, Host, Listing } from "../resolve/host.ts";
import type { Settings } from "../settings.ts";
import { Reads } from "../syntax/reads.ts";
import type { FileText } from "../syntax/source.ts";
import type { DiskHost } from "../input/disk-host.ts";
import { contains } from "../system/paths.ts";
import type { SourceFile } from "../input/source-file.ts";
import type { RunRecord, Search } from "./run-record.ts";

const NO_BYTES = Buffer.alloc(0);

/** The engine takes a file that is missing, or too large, for an empty one. */
export const bytesOf = (source: SourceFile | undefined): Buffer =>
  typeof source?.content.data === "object" ? source.content.data : NO_BYTES;

/** Stands between the engine and all that it can learn. The standard library's stubs count as part of the build. */
export class Recorder implements Host {
  /** What to give the engine, with this host. */
  readonly settings: Settings;
  private readonly files = new Map<string, { bytes: Buffer; reads: Reads }>();
  private readonly lookups = new Map<string, Map<string, EntryKind | null>>();
  private sitePackages: readonly string[] | undefined;

  constructor(
    private readonly disk: DiskHost,
    settings: Settings,
  ) {
    this.settings = { ...settings, sitePackages: () => (this.sitePackages ??= settings.sitePackages()) };
  }

  readText(file: string): FileText | undefined {
    const source = this.disk.hold(file);
    if (contains(this.settings.typeshed, file)) return source;
    const bytes = bytesOf(source);
    const reads = new Reads();
    this.files.set(file, { bytes, reads });
    if (source) source.reads = reads;
    return source;
  }

  entries(folder: string): Listing {
    const entries = this.disk.entries(folder);
    if (contains(this.settings.typeshed, folder)) return entries;
    const asked = this.lookups.get(folder) ?? new Map<string, EntryKind | null>();
    this.lookups.set(folder, asked);
    return {
      get(name) {
        asked.set(name, entries.get(name) ?? null);
        return entries.get(name);
      },
    };
  }

  /** All that has been read so far. */
  get record(): Pick<RunRecord, "inputs" | "passedOver" | "searches" | "lookups" | "sitePackages"> {
    const searches: Search[] = [];
    const indexes = new Map<string, number>();
    const indexOf = (search: string | RegExp) => {
      const key = typeof search === "string" ? `"${search}` : String(search);
      if (!indexes.has(key))
        indexes.set(key, searches.push(typeof search === "string" ? search : [search.source, search.flags]) - 1);
      return indexes.get(key)!;
    };
    const inputs: RunRecord["inputs"] = {};
    const passedOver: RunRecord["passedOver"] = {};
    for (const [file, { bytes, reads }] of this.files) {
      const keyed = Array.from(
        reads.keys,
        ([{ source, flags }, keys]) => searches.push([source, flags, [...keys]]) - 1,
      );
      const asked = [...reads.parts, ...reads.patterns].map(indexOf).concat(keyed);
      if (bytes.length > 0 && !reads.hasLearntMore) passedOver[file] = asked;
      else
        inputs[file] = {
          bytes,
          bounds: reads.bounds,
          blocks: reads.blocks,
          names: Array.from(reads.names, ([start, names]) => [start, [...names]]),
          searches: asked,
        };
    }
    const lookups = Object.fromEntries([...this.lookups].map(([folder, asked]) => [folder, [...asked]]));
    return { inputs, passedOver, searches, lookups, sitePackages: this.sitePackages };
  }
}
