import { isInternalError } from "../diagnostic.ts";
import { type Display, type Edit, type Lowered, type Lowerer, Output, restoreUserNames } from "../engine.ts";
import type { Settings } from "../settings.ts";
import { Source } from "../syntax/source.ts";
import type { DiskHost } from "../input/disk-host.ts";
import { RecordedEngine } from "./recorded-engine.ts";
import { revalidate } from "./revalidate.ts";
import type { RunRecord } from "./run-record.ts";
import type { Store } from "./store.ts";

/** Encoding the maps would be the largest part of a run in which nothing has changed. */
class CachedOutput extends Output {
  private readonly file: string;

  constructor(
    source: Source,
    edits: readonly Edit[],
    private readonly known: RunRecord["mappings"],
  ) {
    super(source, edits);
    this.file = source.file;
  }

  override mappingBytes(): Buffer {
    return (this.known[this.file] ??= Buffer.from(super.mappingBytes()));
  }
}

/** Answers as an engine would: from the last run's record where that still holds, and else from a recorded engine. */
export class CachedEngine implements Lowerer {
  private readonly record: RunRecord | undefined;
  private running: RecordedEngine | undefined;
  private isSaved: boolean;
  private savedMappings: number;
  private displays: Map<string, Display> | undefined;

  constructor(
    private readonly host: DiskHost,
    private readonly settings: Settings,
    private readonly files: readonly string[],
    private readonly store: Store,
  ) {
    const record = store.load();
    const state = record ? revalidate(record, host, settings, files) : "stale";
    this.record = state === "stale" ? undefined : record;
    this.isSaved = state === "current";
    this.savedMappings = this.mappingCount;
  }

  mayChange(file: string): boolean {
    return this.record ? file in this.record.results : this.engine.mayChange(file);
  }

  lower(file: string): Lowered {
    const { diagnostics, edits } = this.record?.results[file] ?? this.engine.lower(file);
    const source = new Source(file, this.host.hold(file) ?? "");
    return { diagnostics, output: edits && new CachedOutput(source, edits, (this.record ?? this.engine).mappings) };
  }

  respell(message: string): string {
    const { spellings } = this.record ?? this.engine;
    this.displays ??= new Map(Object.keys(spellings).map((name) => [name, (args) => this.spell(name, args)]));
    return restoreUserNames(message, this.displays);
  }

  /** Call it once every file has had its turn. It writes only if there is something new. */
  save(): void {
    const isNew = !this.isSaved || this.mappingCount > this.savedMappings;
    const record = isNew ? (this.running?.record ?? this.record) : undefined;
    [this.isSaved, this.savedMappings] = [true, this.mappingCount];
    // A failure may have had a passing cause.
    if (record && !Object.values(record.results).some((result) => result?.diagnostics.some(isInternalError)))
      this.store.save(record);
  }

  /** `check` asks for a map only once a checker has reported on the file. */
  private get mappingCount(): number {
    return Object.keys((this.running ?? this.record)?.mappings ?? {}).length;
  }

  private spell(name: string, args: readonly string[]): string {
    const key = JSON.stringify(args);
    const known = (this.running ?? this.record)?.spellings[name]?.find(([one]) => JSON.stringify(one) === key);
    if (known) return known[1];
    this.isSaved = false;
    return this.engine.spell(name, args);
  }

  /** Started by the first question that the record does not answer, and then asked again what the record holds. */
  private get engine(): RecordedEngine {
    if (!this.running) {
      this.running = new RecordedEngine(this.host, this.settings, this.files);
      this.isSaved = false;
      if (this.record) this.running.repeat(this.record);
    }
    return this.running;
  }
}
