import { isInternalError } from "../diagnostic.ts";
import { Engine, type Lowered, type Lowerer, Output } from "../engine.ts";
import type { DiskHost } from "../input/disk-host.ts";
import type { Settings } from "../settings.ts";
import { UsageError } from "../system/errors.ts";
import { RecordingHost } from "./recording-host.ts";
import type { RunRecord } from "./run-record.ts";
import type { Store } from "./store.ts";

/** Encoding the maps would be the largest part of a run in which nothing has changed. */
class CachedOutput extends Output {
  constructor(
    readonly original: Output,
    public knownMappings?: Buffer,
  ) {
    super(original.source, original.edits);
  }

  override mappingBytes(): Buffer {
    return (this.knownMappings ??= Buffer.from(super.mappingBytes()));
  }
}

/** An engine that starts from the memory of the last run, and saves its own. */
export class CachedEngine implements Lowerer {
  private readonly host: RecordingHost;
  private readonly settings: Settings;
  private readonly engine: Engine;
  private readonly outputs = new Map<string, CachedOutput>();
  private sitePackages: readonly string[] | undefined;
  /** What `progress` was when the record last said the same as this engine. */
  private saved: string | undefined;
  /** A failure may have had a passing cause, so it is not saved. */
  private hasFailed = false;

  constructor(
    disk: DiskHost,
    settings: Settings,
    private readonly files: readonly string[],
    private readonly store: Store,
  ) {
    this.host = new RecordingHost(disk, settings.typeshed);
    this.settings = { ...settings, sitePackages: () => (this.sitePackages ??= settings.sitePackages()) };
    const record = store.load();
    this.engine = (record && this.resume(record)) ?? new Engine(this.host, this.settings, files);
  }

  mayChange(file: string): boolean {
    return this.engine.mayChange(file);
  }

  lower(file: string): Lowered {
    const { diagnostics, output } = this.engine.lower(file);
    this.hasFailed ||= diagnostics.some(isInternalError);
    if (output && this.outputs.get(file)?.original !== output) this.outputs.set(file, new CachedOutput(output));
    return { diagnostics, output: output && this.outputs.get(file) };
  }

  respell(message: string): string {
    return this.engine.respell(message);
  }

  /** Call it once every file has had its turn. It writes only if there is something new. */
  save(): void {
    const { engine, files, sitePackages } = this;
    const progress = this.progress(engine);
    if (this.hasFailed || this.saved === progress) return;
    this.saved = progress;
    const mappings: RunRecord["mappings"] = {};
    for (const [file, { original, knownMappings }] of this.outputs)
      if (knownMappings && engine.lower(file).output === original) mappings[file] = knownMappings;
    const inputs = this.host.record((file) => Boolean(engine.memory.uses.names.get(file)?.size));
    this.store.save({ files, memory: engine.memory.save(), sitePackages, mappings, ...inputs });
  }

  /** `check` asks for a map only once a checker has reported on the file. */
  private progress({ memory }: Engine): string {
    return `${memory.queries.runs} ${[...this.outputs.values()].filter(({ knownMappings }) => knownMappings).length}`;
  }

  private resume(record: RunRecord): Engine | undefined {
    if (record.sitePackages && record.sitePackages.join("\0") !== this.settings.sitePackages().join("\0")) return;
    try {
      const changes = this.host.changesSince(record);
      const edited = new Set(changes.edited);
      const engine = new Engine(this.host, this.settings, record.files, record.memory);
      for (const [file, mappings] of Object.entries(record.mappings))
        if (!edited.has(file)) this.outputs.set(file, new CachedOutput(engine.lower(file).output!, mappings));
      if (!engine.update({ ...changes, files: this.files })) this.saved = this.progress(engine);
      return engine;
    } catch (error) {
      // This run may have no need of the file that cannot be read.
      if (error instanceof UsageError) return undefined;
      throw error;
    }
  }
}
