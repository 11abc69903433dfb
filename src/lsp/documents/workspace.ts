import type { TextDocumentContentChangeEvent, TextDocumentItem } from "vscode-languageserver-protocol";
import type { CheckScope } from "../../checkers/scope/scope.ts";
import { Engine, type Lowered } from "../../engine.ts";
import { keyOfSettings, type Settings } from "../../settings.ts";
import { isPython, statOf } from "../../system/paths.ts";
import type { ServedProject } from "../served-project.ts";
import { Document } from "./document.ts";
import { Repaired } from "./repair.ts";
import { Text, type Encoding } from "./text.ts";
import { UnsavedHost } from "./unsaved-host.ts";
import { fileOf } from "./uris.ts";

export interface OpenFile extends Omit<TextDocumentItem, "text"> {
  text: Text;
}

/** The engine, and the files that it was made for. */
interface LoweredScope {
  scope: CheckScope;
  engine: Engine;
  files: ReadonlySet<string>;
  /** Files that exist and were found to be outside the scope, so that opening them needs no new engine. */
  leftOut: Set<string>;
}

const describe = (settings: Settings): string => [keyOfSettings(settings), ...settings.sitePackages()].join("\0");

/** The editor's open files and the project on disk, kept lowered. Changes are collected until `update`. */
export class Workspace {
  readonly openFiles = new Map<string, OpenFile>();
  /** The project's files that are open or that lowering changes. The map is replaced, never changed. */
  documents: ReadonlyMap<string, Document> = new Map();
  private lowering: LoweredScope | undefined;
  private mustRebuild = true;
  /** The files opened, closed or typed in since the last update. */
  private readonly touched = new Set<string>();
  /** The files changed since the engine last saw them. */
  private readonly edited = new Set<string>();
  /** What the engine gave for each file at the last update. */
  private readonly results = new Map<string, Lowered>();
  /** The file that the last update was for, if it left others waiting. */
  private typedIn: string | undefined;
  private readonly repairs = new WeakMap<Text, Repaired>();

  constructor(
    private project: ServedProject,
    readonly encoding: Encoding,
    private readonly onRebuild: (scope: CheckScope) => void,
  ) {}

  get files(): ReadonlySet<string> {
    return this.lowering?.files ?? new Set();
  }

  respell(text: string): string {
    return this.lowering?.engine.respell(text) ?? text;
  }

  reconfigure(project: ServedProject): void {
    this.project = project;
    this.mustRebuild = true;
  }

  open({ text, ...item }: TextDocumentItem): void {
    const file = fileOf(item.uri);
    this.openFiles.set(file, { ...item, text: new Text(text, this.encoding) });
    if (this.lowering?.files.has(file)) this.noteText(file, this.repaired(file)?.source.text !== this.savedText(file));
    else if (isPython(file) && !this.lowering?.leftOut.has(file)) this.mustRebuild ||= this.project.mayTakeIn(file);
  }

  change(file: string, version: number, changes: readonly TextDocumentContentChangeEvent[]): void {
    const open = this.openFiles.get(file);
    if (!open) return;
    this.openFiles.set(file, {
      ...open,
      version,
      text: changes.reduce((text, change) => text.after(change), open.text),
    });
    if (this.lowering?.files.has(file)) this.noteText(file, true);
  }

  close(file: string): void {
    const seen = this.repaired(file)?.source.text;
    this.openFiles.delete(file);
    if (!this.lowering?.files.has(file)) return;
    if (this.edited.has(file) || seen !== this.savedText(file)) this.changedOnDisk([file]);
    else this.touched.add(file);
  }

  changedOnDisk(paths: readonly string[]): void {
    if (!this.lowering) return;
    const { scope, files, leftOut } = this.lowering;
    scope.host.releaseFiles();
    for (const file of paths) {
      const stats = statOf(file);
      if (!isPython(file)) this.mustRebuild ||= !stats && scope.files.some((inner) => inner.startsWith(file));
      else if (files.has(file) ? !stats : stats && !leftOut.has(file)) this.mustRebuild = true;
      if (!isPython(file) || (files.has(file) && this.openFiles.has(file))) continue;
      this.edited.add(file);
    }
  }

  /**
   * Makes the documents exactly what `check` would lower. While the user types in `focus` and nowhere else, the
   * modules that merely use it wait for the next update without it.
   */
  update(focus?: string): void {
    const isTyping =
      !this.mustRebuild && [...this.edited, ...this.touched, this.typedIn ?? focus].every((file) => file === focus);
    const isCurrent = !this.mustRebuild && this.edited.size + this.touched.size === 0;
    if (isCurrent && (isTyping || this.typedIn === undefined)) return;
    const [edited, touched] = [[...this.edited], new Set(this.touched)];
    this.edited.clear();
    this.touched.clear();
    this.typedIn = isTyping ? focus : undefined;
    if (this.mustRebuild) this.rebuild(edited);
    else this.lowering?.engine.update({ edited });
    if (!this.lowering) return;
    const { engine, files } = this.lowering;
    const documents = new Map([...this.documents].filter(([file]) => files.has(file)));
    for (const file of this.typedIn === undefined ? files : engine.filesBehind(this.typedIn)) {
      if (!files.has(file)) continue;
      const lowered = engine.lower(file);
      if (this.results.get(file) === lowered && !touched.has(file)) continue;
      this.results.set(file, lowered);
      const document = this.documentOf(file, lowered);
      if (document) documents.set(file, document);
      else documents.delete(file);
    }
    if (this.typedIn === undefined) engine.memory.prune();
    this.documents = documents;
  }

  private noteText(file: string, isChanged: boolean): void {
    this.touched.add(file);
    if (isChanged) this.edited.add(file);
  }

  private rebuild(changed: readonly string[]): void {
    this.mustRebuild = false;
    this.results.clear();
    const open = [...this.openFiles.keys()].filter((file) => isPython(file) && this.project.mayTakeIn(file));
    const newFiles = open.filter((file) => !statOf(file));
    const scope = this.project.scope(open.filter((file) => !newFiles.includes(file)));
    const files = [...scope.files, ...newFiles].sort();
    const host = new UnsavedHost(scope.host, (file) => this.repaired(file)?.source.text, newFiles);
    const leftOut = new Set(
      [...changed, ...open, ...(this.lowering?.leftOut ?? [])].filter((file) => !files.includes(file) && statOf(file)),
    );
    const earlier = this.lowering?.engine;
    const isReused = earlier && describe(earlier.settings) === describe(scope.settings);
    const engine = isReused ? earlier : new Engine(host, scope.settings, files);
    // An open file may have been read from the disk while it was outside the scope.
    if (isReused) engine.update({ edited: [...changed, ...this.openFiles.keys()], files, host });
    this.lowering = { scope, engine, files: new Set(files), leftOut };
    this.onRebuild(scope);
  }

  private documentOf(file: string, lowered: Lowered): Document | undefined {
    const open = this.openFiles.get(file);
    if (!open && !lowered.output) return undefined;
    const source = open?.text ?? new Text(this.savedText(file) ?? "", this.encoding);
    const repaired = this.repaired(file) ?? new Repaired(file, source.content);
    const diagnostics = lowered.diagnostics.filter(({ line }) => !repaired.lines.has(line - 1));
    return new Document(file, source, repaired, repaired.typedEdits(lowered.output?.edits ?? []), diagnostics);
  }

  private repaired(file: string): Repaired | undefined {
    const text = this.openFiles.get(file)?.text;
    if (text && !this.repairs.has(text)) this.repairs.set(text, new Repaired(file, text.content));
    return text && this.repairs.get(text);
  }

  private savedText(file: string): string | undefined {
    const saved = this.lowering?.scope.host.readText(file);
    return typeof saved === "object" ? saved.text : saved;
  }
}
