import { digestOf } from "../digest.ts";
import type { DiskHost } from "../input/disk-host.ts";
import { decode } from "../input/encoding.ts";
import type { SourceFile } from "../input/source-file.ts";
import type { EntryKind, Host } from "../resolve/host.ts";
import { contains } from "../system/paths.ts";
import type { RunRecord } from "./run-record.ts";

const NO_BYTES = Buffer.alloc(0);

/** The engine takes a file that is missing, or too large, for an empty one. */
const bytesOf = (source: SourceFile | undefined): Buffer =>
  typeof source?.content.data === "object" ? source.content.data : NO_BYTES;

/** Keeps each file that is read, so that a record has the very bytes that its results came from. */
export class RecordingHost implements Host {
  private readonly sources = new Map<string, SourceFile | undefined>();
  private readonly digests = new Map<string, string>();

  constructor(
    private readonly disk: DiskHost,
    /** The standard library's stubs count as part of the build. */
    private readonly typeshed: string,
  ) {}

  readText(file: string): SourceFile | undefined {
    if (contains(this.typeshed, file)) return this.disk.hold(file);
    if (!this.sources.has(file)) this.sources.set(file, this.disk.hold(file));
    return this.sources.get(file);
  }

  entries(folder: string): ReadonlyMap<string, EntryKind> {
    return this.disk.entries(folder);
  }

  /** The files that differ from what the record has, and their earlier texts where it has those. */
  changesSince({ texts, digests }: RunRecord): { edited: string[]; earlierTexts: Map<string, string> } {
    const earlierTexts = new Map<string, string>();
    for (const [file, bytes] of Object.entries(texts))
      if (!bytes.equals(bytesOf(this.readText(file)))) earlierTexts.set(file, decode(bytes).text);
    const others = Object.keys(digests).filter((file) => digests[file] !== this.digestOf(file));
    return { edited: [...earlierTexts.keys(), ...others], earlierTexts };
  }

  /** All that has been read, or compared. */
  record(needsText: (file: string) => boolean): Pick<RunRecord, "texts" | "digests"> {
    const record: Pick<RunRecord, "texts" | "digests"> = { texts: {}, digests: {} };
    for (const [file, source] of this.sources) {
      // A file that comes back is noticed in its folder.
      if (!source) continue;
      if (needsText(file)) record.texts[file] = bytesOf(source);
      else record.digests[file] = this.digestOf(file);
    }
    return record;
  }

  private digestOf(file: string): string {
    if (!this.digests.has(file)) this.digests.set(file, digestOf(bytesOf(this.readText(file))));
    return this.digests.get(file)!;
  }
}
