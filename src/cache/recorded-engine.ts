import { Engine } from "../engine.ts";
import type { Settings } from "../settings.ts";
import type { DiskHost } from "../input/disk-host.ts";
import { Recorder } from "./recorder.ts";
import type { Result, RunRecord } from "./run-record.ts";

/** An engine that notes what it reads and what it answers. */
export class RecordedEngine {
  private readonly recorder: Recorder;
  private readonly engine: Engine;
  private readonly results: RunRecord["results"] = {};
  readonly mappings: RunRecord["mappings"] = {};
  private readonly spelled: RunRecord["spellings"] = {};

  constructor(
    host: DiskHost,
    settings: Settings,
    private readonly files: readonly string[],
  ) {
    this.recorder = new Recorder(host, settings);
    this.engine = new Engine(this.recorder, this.recorder.settings, files);
  }

  mayChange(file: string): boolean {
    const mayChange = this.engine.mayChange(file);
    if (mayChange) this.results[file] ??= null;
    return mayChange;
  }

  lower(file: string): Result {
    const { diagnostics, output } = this.engine.lower(file);
    const edits = output?.edits.map(({ start, end, text, origin }) => ({ start, end, text, origin }));
    return (this.results[file] = { diagnostics, edits });
  }

  spell(name: string, args: readonly string[]): string {
    const spelling = this.engine.displays.get(name)?.(args) ?? name;
    (this.spelled[name] ??= []).push([args, spelling]);
    return spelling;
  }

  /** Most names take no arguments, so that spelling is always there. */
  get spellings(): RunRecord["spellings"] {
    for (const name of this.engine.displays.keys()) if (!(name in this.spelled)) this.spell(name, []);
    return this.spelled;
  }

  repeat({ results, spellings }: RunRecord): void {
    for (const file of this.files) if (this.mayChange(file) && results[file] !== null) this.lower(file);
    for (const [name, known] of Object.entries(spellings)) for (const [args] of known) this.spell(name, args);
  }

  get record(): RunRecord {
    const { files, results, mappings, spellings } = this;
    return { files, results, mappings, spellings, ...this.recorder.record };
  }
}
