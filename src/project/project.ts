import path from "node:path";
import { Engine, type Lowered, type Lowerer } from "../engine.ts";
import { CachedEngine } from "../cache/cached-engine.ts";
import { Store } from "../cache/store.ts";
import { DiskHost, kindOf } from "../input/disk-host.ts";
import { shown, UsageError } from "../system/errors.ts";
import { type LoweredFile, lowerFile } from "../input/lower-file.ts";
import { holdsPython } from "../input/python-files.ts";
import { readManifest } from "../output/manifest.ts";
import { type DescribedModule, describeModule } from "../libraries/description.ts";
import type { ProjectOptions } from "../config/options.ts";
import { OutputTree } from "../output/output-tree.ts";
import { below, contains, isPython, nameFrom, parentName, realPath, statOf } from "../system/paths.ts";
import { readContent, unreadContent } from "../system/read.ts";
import type { BuildResult, BuiltFile, Change } from "../output/result.ts";
import { aroundMappings } from "../output/source-map.ts";
import { keyOfSettings } from "../settings.ts";
import { descriptionsOf, type EngineInput, withLibraries } from "./libraries.ts";
import { type Inventory, walk } from "./walk.ts";

export type { BuiltFile };

export type Progress = (done: number, total: number) => void;

function checkedOutput({ input, root, output }: ProjectOptions): string {
  if (!output) throw new UsageError("no output: name a folder, or set `output` in [tool.protomerge]; see --help");
  if (contains(realPath(output), realPath(input)) || contains(realPath(output), realPath(root)))
    throw new UsageError(`the output ${shown(output)} is or contains the input ${shown(input)}; choose another folder`);
  const stats = statOf(output);
  if (stats ? !stats.isDirectory() : isPython(output))
    throw new UsageError(`the output ${shown(output)} must be a folder`);
  return output;
}

/** Mirrors an input into an output folder, and keeps it up to date. */
export class Project {
  private readonly output: string;
  private host = new DiskHost();
  private inventory: Inventory = { names: [], notices: [] };
  /** The paths of the files in the inventory that hold Python. */
  private sources = new Set<string>();
  private readonly built = new Map<string, BuiltFile>();
  /** In a library, how to get each lowered module's source back. */
  private readonly described = new Map<string, DescribedModule>();
  /** What the engine gave for each source when the output was last written. */
  private results = new Map<string, Lowered>();
  /** Absent until a run has finished, and again after one that failed. */
  private engine: Engine | undefined;

  constructor(
    readonly options: ProjectOptions,
    private readonly onProgress?: Progress,
  ) {
    this.output = checkedOutput(options);
  }

  /** A run that no `update` follows, which can therefore take its results from the cache. */
  buildOnce(): BuildResult {
    const { cache, input, verify } = this.options;
    // The output is what users ship.
    if (cache === undefined || contains(realPath(this.output), realPath(path.dirname(cache)))) return this.build();
    const { settings, files } = this.start();
    const engine = new CachedEngine(this.host, settings, files, new Store(cache, [input], settings));
    const result = this.write(this.inventory.names, engine);
    if (!verify) engine.save();
    return result;
  }

  build(): BuildResult {
    const { settings, files } = this.start();
    return this.writeAndKeep(this.inventory.names, new Engine(this.host, settings, files));
  }

  /** Gives what `build` would, when only these paths were added, edited or deleted since the last run. */
  update(changedPaths: readonly string[]): BuildResult {
    const { engine } = this;
    const { root, force } = this.options;
    if (!engine || readManifest(this.output, force).state !== "sound") return this.build();
    this.engine = undefined;
    const changed = changedPaths.map((file) => ({ file, name: nameFrom(root, file), kind: kindOf(statOf(file)) }));
    // Its files may all be others now, without having been named.
    if (changed.some(({ file, kind }) => kind === "folder" || this.wasFolder(file))) return this.build();
    this.host.releaseFiles();
    if (changed.some(({ name, kind }) => kind !== "file" || !this.built.has(name))) {
      this.host = new DiskHost();
      this.inventory = walk(this.options, realPath(this.output));
      const present = new Set(this.inventory.names);
      for (const known of [this.built, this.described])
        for (const name of known.keys()) if (!present.has(name)) known.delete(name);
    }
    // An edit to its first line can make a file a script, too.
    this.sources = new Set(this.findSources());
    const { settings, files } = withLibraries([...this.sources], this.options, this.host);
    if (keyOfSettings(settings) !== keyOfSettings(engine.settings)) return this.build();
    engine.update({ edited: changedPaths, files, host: this.host });

    const pending = new Set(changed.map(({ name }) => name));
    for (const file of this.sources)
      if (this.results.get(file) !== engine.lower(file)) pending.add(nameFrom(root, file));
    // A source's own `.map` file is copied only while no generated map takes its place.
    for (const name of [...pending]) pending.add(`${name}.map`);
    const names = this.inventory.names.filter((name) => pending.has(name) || !this.built.has(name));
    return this.writeAndKeep(names, engine);
  }

  /** Forgets earlier runs, and gives what an engine needs. */
  private start(): EngineInput {
    const { input } = this.options;
    this.engine = undefined;
    if (!statOf(input)) throw new UsageError(`the input ${shown(input)} does not exist`);
    this.inventory = walk(this.options, realPath(this.output));
    this.host = new DiskHost();
    this.built.clear();
    this.described.clear();
    this.sources = new Set(this.findSources());
    return withLibraries([...this.sources], this.options, this.host);
  }

  private findSources(): string[] {
    return this.inventory.names.map((name) => below(this.options.root, name)).filter(holdsPython);
  }

  private writeAndKeep(names: readonly string[], engine: Engine): BuildResult {
    const result = this.write(names, engine);
    this.results = new Map([...this.sources].map((file) => [file, engine.lower(file)]));
    engine.memory.prune();
    this.engine = engine;
    return result;
  }

  private wasFolder(file: string): boolean {
    return this.host.entries(path.dirname(file)).get(path.basename(file)) === "folder";
  }

  private write(names: readonly string[], engine: Lowerer): BuildResult {
    const { root, input } = this.options;
    const wayBack = nameFrom(realPath(this.output), realPath(root));
    const wayToSource = (name: string) => path.posix.join(parentName(name).replace(/[^/]+/g, ".."), wayBack, name);
    const tree = new OutputTree(this.output, this.options, wayToSource);
    try {
      names.forEach((name, index) => {
        this.onProgress?.(index, names.length);
        this.writeFile(name, engine, tree, wayToSource);
      });
      const descriptions = descriptionsOf(this.described, (name) => this.built.has(name), this.options);
      for (const [name, text] of descriptions) tree.put(name, { data: Buffer.from(text), mode: 0o666 });
      // One file as input says nothing about the other files in the output.
      const isOutOfScope = (name: string) => input !== root && name !== `${path.basename(input)}.map`;
      const isGenerated = (name: string) => descriptions.has(name) || this.isGeneratedMap(name);
      const changes = tree.commit((name) => this.built.has(name) || isGenerated(name) || isOutOfScope(name));
      this.host.releaseFiles();
      return this.result(changes, tree.notices());
    } finally {
      tree.close();
    }
  }

  private isGeneratedMap(name: string): boolean {
    return this.options.sourceMaps && name.endsWith(".map") && this.built.get(name.slice(0, -4))?.lowered !== undefined;
  }

  /** Undefined when the file has gone since the walk. */
  private produce(file: string, engine: Lowerer, isNew: boolean): LoweredFile | undefined {
    if (this.sources.has(file))
      return this.host.withSource(file, (source) => lowerFile(file, source, engine, this.options));
    // With nothing to compare it to, the system copies it faster.
    const content = isNew ? unreadContent(file) : readContent(file);
    return content && { content, diagnostics: [] };
  }

  private writeFile(name: string, engine: Lowerer, tree: OutputTree, wayToSource: (name: string) => string): void {
    const { root, sourceMaps } = this.options;
    const source = below(root, name);
    const file = this.isGeneratedMap(name) ? undefined : this.produce(source, engine, !tree.has(name));
    if (!file) return void this.built.delete(name);
    const { content, diagnostics, output } = file;
    this.built.set(name, { source, output: below(this.output, name), lowered: output, diagnostics });
    tree.put(name, content);
    if (output && this.options.library && isPython(name)) this.described.set(name, describeModule(output));
    else this.described.delete(name);
    if (!output || !sourceMaps) return;
    const [before, after] = aroundMappings(wayToSource(name));
    const data = Buffer.concat([Buffer.from(before), output.mappingBytes(), Buffer.from(after)]);
    tree.put(`${name}.map`, { data, mode: content.mode & 0o666 });
  }

  private result(changes: Change[], remarks: readonly string[]): BuildResult {
    const files = this.inventory.names.flatMap((name) => this.built.get(name) ?? []);
    const diagnostics = files.flatMap((file) => file.diagnostics);
    const notices = [...this.inventory.notices, ...remarks];
    const done = this.options.verify ? [] : changes;
    const removed = done.filter(({ kind }) => kind === "obsolete").length;
    const counts = {
      files: files.length,
      lowered: files.filter((file) => file.lowered).length,
      written: done.length - removed,
      removed,
      errors: diagnostics.filter(({ severity }) => severity === "error").length,
      warnings: diagnostics.filter(({ severity }) => severity === "warning").length,
    };
    return { files, diagnostics, changes, notices, counts };
  }
}
