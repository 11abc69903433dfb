import path from "node:path";
import type { Library, PythonVersion } from "../settings.ts";
import type { Source } from "../syntax/source.ts";
import type { Span, Statement } from "../syntax/statement.ts";
import { Surroundings } from "../syntax/surroundings.ts";
import type { Loader, Package } from "./loader.ts";
import { Scope } from "./scope.ts";

export type Origin = "project" | "stdlib" | "third-party";

/** A statement, as the point from which names are looked up. */
export interface Place {
  module: Module;
  statement: Statement;
}

export interface ModuleSpan extends Span {
  module: Module;
}

export const spanIn = (module: Module, { start, end }: Span): ModuleSpan => ({ module, start, end });

export const surroundingsAt = ({ module, statement }: Place): Surroundings =>
  new Surroundings(module.source, statement);

/** A file and what is known of its meaning. It is replaced when it, or anything that it imports, changes. */
export class Module {
  /** What each import has found. */
  readonly imports = new Map<string, Package | undefined>();
  readonly folder: string;
  private readonly scopes = new Map<Statement, Scope>();
  private topScope: Scope | undefined;

  constructor(
    readonly loader: Loader,
    readonly source: Source,
    /** The dotted name under which it is imported. */
    readonly name: string,
    readonly origin: Origin,
    /** Present if this is the restored source of an installed module. */
    readonly library?: Library,
    /** For a module of the project, the names that have been looked up at its top level. */
    readonly askedNames?: Set<string>,
  ) {
    this.folder = path.dirname(source.file);
  }

  get file(): string {
    return this.source.file;
  }

  get isStub(): boolean {
    return /\.pyi$/i.test(this.file);
  }

  get isPackage(): boolean {
    return /[\\/]__init__\.pyi?$/.test(this.file);
  }

  get pythonVersion(): PythonVersion {
    return this.loader.settings.pythonVersion ?? [3, 14];
  }

  get scope(): Scope {
    return (this.topScope ??= new Scope(this, this.source.root));
  }

  /** The scope that a `def`, a `class` or the module opens. */
  scopeIn(owner: Statement): Scope {
    if (!owner.parent) return this.scope;
    let scope = this.scopes.get(owner);
    if (!scope) this.scopes.set(owner, (scope = new Scope(this, owner)));
    return scope;
  }

  /** The scope in which a statement runs. */
  scopeAround(statement: Statement): Scope {
    let owner = statement.parent ?? statement;
    while (owner.parent && owner.kind !== "def" && owner.kind !== "class") owner = owner.parent;
    return this.scopeIn(owner);
  }
}
