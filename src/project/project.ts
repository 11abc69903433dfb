import path from "node:path";
import { Engine } from "../engine.ts";
import { DiskHost, kindOf } from "./disk-host.ts";
import { shown, UsageError } from "./errors.ts";
import { type LoweredFile, lowerFile } from "./lower-file.ts";
import { readManifest } from "./manifest.ts";
import { type ProjectOptions, settingsFor } from "./options.ts";
import { OutputTree } from "./output-tree.ts";
import { below, contains, isPython, nameFrom, parentName, realPath, statOf } from "./paths.ts";
import { readContent } from "./read.ts";
import type { BuildResult, BuiltFile, Change } from "./result.ts";
import { aroundMappings } from "./source-map.ts";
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
  private currentEngine: Engine | undefined;
  private inventory: Inventory = { names: [], notices: [] };
  private readonly built = new Map<string, BuiltFile>();
  /** False until a run has finished, and again after one that failed. */
  private isCurrent = false;

  constructor(
    readonly options: ProjectOptions,
    private readonly onProgress?: Progress,
  ) {
    this.output = checkedOutput(options);
  }

  /** The engine of the latest run. */
  get engine(): Engine {
    if (!this.currentEngine) throw new Error("the project has not been built");
    return this.currentEngine;
  }

  build(): BuildResult {
    const { root, input } = this.options;
    this.isCurrent = false;
    if (!statOf(input)) throw new UsageError(`the input ${shown(input)} does not exist`);
    this.inventory = walk(this.options, realPath(this.output));
    const sources = this.inventory.names.filter(isPython).map((name) => below(root, name));
    this.host = new DiskHost();
    this.currentEngine = new Engine(this.host, settingsFor(this.options), sources);
    this.built.clear();
    return this.write(this.inventory.names);
  }

  /** Gives what `build` would, when only these paths were added, edited or deleted since the last run. */
  update(changedPaths: readonly string[]): BuildResult {
    const { root, force } = this.options;
    if (!this.isCurrent || readManifest(this.output, force).state !== "sound") return this.build();
    this.isCurrent = false;
    this.host.releaseFiles();
    const changed = changedPaths.map((file) => ({ file, name: nameFrom(root, file), kind: kindOf(statOf(file)) }));
    const cameOrWent = changed.filter(({ name, kind }) => kind !== "file" || !this.built.has(name));
    if (cameOrWent.some(({ file, kind }) => this.mayAffectImports(file, kind === "folder"))) return this.build();

    const pending = new Set(changed.map(({ name }) => name));
    if (cameOrWent.length > 0) {
      const sourcesOf = ({ names }: Inventory) => names.filter(isPython).join("\0");
      const before = sourcesOf(this.inventory);
      this.inventory = walk(this.options, realPath(this.output));
      if (sourcesOf(this.inventory) !== before) return this.build();
      const present = new Set(this.inventory.names);
      for (const name of this.built.keys()) if (!present.has(name)) this.built.delete(name);
    }
    const edited = changed.map(({ file }) => file).filter(isPython);
    for (const file of edited.length > 0 ? this.engine.invalidate(edited) : []) pending.add(nameFrom(root, file));
    // A source's own `.map` file is copied only while no generated map takes its place.
    for (const name of [...pending]) pending.add(`${name}.map`);
    return this.write(this.inventory.names.filter((name) => pending.has(name) || !this.built.has(name)));
  }

  private mayAffectImports(file: string, isFolder: boolean): boolean {
    const name = path.basename(file);
    return (
      isFolder || isPython(name) || name === "py.typed" || this.host.entries(path.dirname(file)).get(name) === "folder"
    );
  }

  private write(names: readonly string[]): BuildResult {
    const { root, input } = this.options;
    const wayBack = nameFrom(realPath(this.output), realPath(root));
    const wayToSource = (name: string) => path.posix.join(parentName(name).replace(/[^/]+/g, ".."), wayBack, name);
    const tree = new OutputTree(this.output, this.options, wayToSource);
    try {
      names.forEach((name, index) => {
        this.onProgress?.(index, names.length);
        this.writeFile(name, tree, wayToSource);
      });
      // One file as input says nothing about the other files in the output.
      const isOutOfScope = (name: string) => input !== root && name !== `${path.basename(input)}.map`;
      const changes = tree.commit((name) => this.built.has(name) || this.isGeneratedMap(name) || isOutOfScope(name));
      this.host.releaseFiles();
      this.isCurrent = true;
      return this.result(changes, tree.notices());
    } finally {
      tree.close();
    }
  }

  private isGeneratedMap(name: string): boolean {
    return this.options.sourceMaps && name.endsWith(".map") && this.built.get(name.slice(0, -4))?.lowered !== undefined;
  }

  /** Undefined when the file has gone since the walk. */
  private produce(file: string): LoweredFile | undefined {
    if (isPython(file))
      return this.host.withSource(file, (source) => lowerFile(file, source, this.engine, this.options));
    const content = readContent(file);
    return content && { content, diagnostics: [] };
  }

  private writeFile(name: string, tree: OutputTree, wayToSource: (name: string) => string): void {
    const { root, sourceMaps } = this.options;
    const source = below(root, name);
    const file = this.isGeneratedMap(name) ? undefined : this.produce(source);
    if (!file) return void this.built.delete(name);
    const { content, diagnostics, output } = file;
    this.built.set(name, { source, output: below(this.output, name), lowered: output, diagnostics });
    tree.put(name, content);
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
