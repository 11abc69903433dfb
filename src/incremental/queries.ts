// Functions whose results outlive an edit. While a kept query runs, the files that it opens and the queries that it
// asks are noted; its result holds until one of those files changes, or one of those queries answers otherwise.
import { digestOf } from "../digest.ts";

/** A longer answer is compared by its digest. */
const MAX_FINGERPRINT = 32;

interface Dependencies {
  /** The files whose whole text counts. */
  texts: Set<string>;
  /** The files of which only the interface counts, with the interfaces of what they import. */
  modules: Set<string>;
  /** The fingerprint of each answer, by question, in the order asked. */
  answers: Map<string, string>;
}

interface Kept extends Dependencies {
  value: unknown;
}

interface Answer {
  value: unknown;
  fingerprint?: string;
}

export interface SavedQueries {
  serial: number;
  kept: [key: string, { value?: unknown; texts: string[]; modules: string[]; answers: [string, string][] }][];
}

/** Its arguments and its result are plain data, which JSON can hold. */
type Query<Args extends unknown[], Value> = (...args: Args) => Value;

export class Queries {
  private readonly kept = new Map<string, Kept>();
  /** What has been asked since the last change. */
  private readonly answers = new Map<string, Answer>();
  private readonly definitions = new Map<string, Query<never[], unknown>>();
  private running: Dependencies | undefined;
  private serial = 0;
  /** Counts the kept queries that had to run. */
  runs = 0;

  /** A new number each time that what was read under a key has changed. */
  private readonly versionOf = this.defineKept<[key: string], number>("shared", () => ++this.serial);

  constructor(saved?: SavedQueries) {
    this.serial = saved?.serial ?? 0;
    for (const [key, { value, texts, modules, answers }] of saved?.kept ?? []) {
      this.kept.set(key, { value, texts: new Set(texts), modules: new Set(modules), answers: new Map(answers) });
      this.answers.set(key, { value });
    }
  }

  get isRecording(): boolean {
    return this.running !== undefined;
  }

  /** For costly work. It must learn of the project only through the loader and through other queries. */
  defineKept<Args extends unknown[], Value>(name: string, compute: Query<Args, Value>): Query<Args, Value> {
    return this.define(name, (key, args) => this.recall(key, () => compute(...args)));
  }

  /** For cheap work, which is done again after any change, and so may use any state. */
  defineCheap<Args extends unknown[], Value>(name: string, compute: Query<Args, Value>): Query<Args, Value> {
    return this.define(name, (_, args) => this.run(undefined, () => compute(...args)));
  }

  /** For work on state that several queries share. Each comes to depend on all that any of them has read there. */
  share<Value>(key: string, work: () => Value): Value {
    this.versionOf(key);
    return this.run(this.kept.get(JSON.stringify(["shared", key])), work);
  }

  noteText(file: string): void {
    this.running?.texts.add(file);
  }

  noteModule(file: string): void {
    this.running?.modules.add(file);
  }

  /** Drops the results that rest on these files. The others are checked when they are next asked for. */
  invalidate(texts: ReadonlySet<string>, modules: ReadonlySet<string>): void {
    this.answers.clear();
    for (const [key, kept] of this.kept)
      if (overlaps(kept.texts, texts) || overlaps(kept.modules, modules)) this.kept.delete(key);
  }

  /** Drops the results that have not been asked for since the last change. */
  prune(): void {
    for (const key of this.kept.keys()) if (!this.answers.has(key)) this.kept.delete(key);
  }

  /** Call `prune` first: what is saved is taken to hold. */
  save(): SavedQueries {
    const kept = Array.from(this.kept, ([key, { value, texts, modules, answers }]): SavedQueries["kept"][number] => [
      key,
      { value, texts: [...texts], modules: [...modules], answers: [...answers] },
    ]);
    return { serial: this.serial, kept };
  }

  private define<Args extends unknown[], Value>(
    name: string,
    answer: (key: string, args: Args) => Value,
  ): Query<Args, Value> {
    const query = (...args: Args): Value => {
      const key = JSON.stringify([name, ...args]);
      let known = this.answers.get(key);
      if (!known) this.answers.set(key, (known = { value: answer(key, args) }));
      this.running?.answers.set(key, fingerprintOf(known));
      return known.value as Value;
    };
    this.definitions.set(name, query);
    return query;
  }

  private recall<Value>(key: string, compute: () => Value): Value {
    const known = this.kept.get(key);
    if (known && this.run(undefined, () => this.holds(known))) return known.value as Value;
    this.kept.delete(key);
    const kept: Kept = { value: undefined, texts: new Set(), modules: new Set(), answers: new Map() };
    this.runs++;
    kept.value = this.run(kept, compute);
    this.kept.set(key, kept);
    return kept.value as Value;
  }

  /** The order matters: a later question may make sense only after the earlier answers. */
  private holds({ answers }: Kept): boolean {
    for (const [key, fingerprint] of answers) {
      if (!this.answers.has(key)) {
        const [name, ...args] = JSON.parse(key) as [string, ...never[]];
        this.definitions.get(name)!(...args);
      }
      if (fingerprintOf(this.answers.get(key)!) !== fingerprint) return false;
    }
    return true;
  }

  private run<Value>(dependencies: Dependencies | undefined, work: () => Value): Value {
    const outer = this.running;
    this.running = dependencies;
    try {
      return work();
    } finally {
      this.running = outer;
    }
  }
}

function fingerprintOf(answer: Answer): string {
  if (answer.fingerprint !== undefined) return answer.fingerprint;
  const text = JSON.stringify(answer.value ?? null);
  return (answer.fingerprint = text.length > MAX_FINGERPRINT ? digestOf(text) : text);
}

function overlaps(some: ReadonlySet<string>, others: ReadonlySet<string>): boolean {
  for (const item of some) if (others.has(item)) return true;
  return false;
}
