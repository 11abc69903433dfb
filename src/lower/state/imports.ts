// The imports that generated code needs. They bind private names only, so the module's public names stay as they are.
import path from "node:path";
import type { ProjectIndex } from "../../analyze/project/project-index.ts";
import { dottedNameOf } from "../../resolve/loader.ts";
import type { Module, Place } from "../../resolve/module.ts";
import { visibleBindings } from "../../resolve/names.ts";
import { isDeletedBefore } from "../../resolve/runtime.ts";
import { boundName } from "../../resolve/scope.ts";
import type { Statement } from "../../syntax/statement.ts";
import type { Edits } from "../text/edits.ts";
import { indented, type Layout } from "../text/layout.ts";
import { apartFromSortedImports } from "../text/lint-comments.ts";
import { privateName, type Names } from "./names.ts";
import { orphanedImports, removeImports } from "./orphaned-imports.ts";

/** In `typing` only after Python 3.9; checkers know them from `typing_extensions` without its being installed. */
const NEWER_NAMES = new Set(
  "Concatenate LiteralString NotRequired ParamSpec ReadOnly Required Self TypeAliasType TypeForm TypeGuard TypeIs TypeVarTuple Unpack".split(
    " ",
  ),
);

export const isNewerName = (name: string): boolean => NEWER_NAMES.has(name);

export function importStatement(moduleName: string, name: string, alias: string): string {
  const suppression = name.startsWith("_") ? "  # pyright: ignore[reportPrivateUsage]" : "";
  return `from ${moduleName} import ${name}${alias === name ? "" : ` as ${alias}`}${suppression}`;
}

/** True for a library's output, but not for the copy of it that `check` or the editor hands to a checker. */
export const isPublished = ({ loader: { settings } }: Module): boolean => settings.library && !settings.uniqueNames;

interface Added {
  name: string;
  statement: string;
  isForCheckers: boolean;
}

export class Imports {
  /** The imports at the top of the file, after which the new ones go. */
  readonly leading: Statement[] = [];
  private readonly added = new Map<string, Added>();
  private readonly definitions: (readonly string[])[] = [];

  constructor(
    private readonly module: Module,
    private readonly names: Names,
    private readonly layout: Layout,
    private readonly project: ProjectIndex,
  ) {
    const { root } = module.source;
    for (let { index } = layout.startOf(root); root.body![index]?.kind === "import"; index++)
      this.leading.push(root.body![index]!);
  }

  get defersAnnotations(): boolean {
    return this.leading.some((statement) =>
      /^from\s+__future__\b[^]*\bannotations\b/.test(this.module.source.slice(statement)),
    );
  }

  typing(name: string, place: Place): string {
    const existing =
      this.existing("typing", name, place) ??
      (name === "Callable" ? this.existing("collections.abc", name, place) : undefined);
    if (existing) return existing;
    if (name === "TYPE_CHECKING" && this.canBindTypeChecking) {
      this.added.set(name, { name, statement: `from typing import ${name}`, isForCheckers: false });
      return name;
    }
    return isNewerName(name) ? this.extension(name) : `${this.whole("typing", place)}.${name}`;
  }

  /** Coverage settings know `if TYPE_CHECKING:` by its text, which is worth one public name in code that is run. */
  private get canBindTypeChecking(): boolean {
    return this.isForRunning && [...this.module.source.matchAll(/(?<![\w.])TYPE_CHECKING\b/g)].length === 0;
  }

  private get isForRunning(): boolean {
    return this.module.loader.settings.target === "run";
  }

  /** Whether the module imports this name from `typing` itself. */
  has(name: string, place: Place): boolean {
    return this.existing("typing", name, place) !== undefined;
  }

  /** For code that only checkers read. */
  extension(name: string): string {
    const suppression = "  # pyright: ignore[reportMissingModuleSource]";
    return `${this.add("_typing_extensions", (alias) => `import typing_extensions as ${alias}${suppression}`, true)}.${name}`;
  }

  builtin(name: string, place: Place): string {
    return visibleBindings(name, place).length === 0 ? name : `${this.whole("builtins", place)}.${name}`;
  }

  whole(moduleName: string, place: Place): string {
    return (
      this.existing(undefined, moduleName, place) ??
      this.add(`_${moduleName}`, (alias) => `import ${moduleName} as ${alias}`, false)
    );
  }

  member(moduleName: string, name: string, isForCheckers: boolean): string {
    // `import _A as _A` would export it again.
    return this.add(
      name.startsWith("_") ? `${privateName(name)}_` : `_${name}`,
      (alias) => importStatement(moduleName, name, alias),
      isForCheckers,
    );
  }

  /**
   * How this module names another in an import: relative within a package, since its folder may be renamed.
   * Undefined if it cannot, or must not, import it.
   */
  pathTo(target: Module): string | undefined {
    if (!this.project.mayImport(this.module, target)) return undefined;
    const { loader, file } = this.module;
    const root = loader.packageRoot(path.dirname(target.file));
    // In a workspace, the folders above a package are no part of its name.
    if (
      target.origin === "project" &&
      root !== path.dirname(target.file) &&
      root !== loader.packageRoot(path.dirname(file))
    ) {
      const name = dottedNameOf(target.file, root);
      if (loader.find(name, this.module)?.module === target) return name;
    }
    const own = this.module.name.split(".").slice(0, this.module.isPackage ? undefined : -1);
    const parts = target.name.split(".");
    const isRelative = target.origin === "project" && own[0] === parts[0];
    const shared = isRelative
      ? [...own, undefined].findIndex((part, index) => part === undefined || part !== parts[index])
      : 0;
    const rest = parts.slice(shared);
    if (!rest.every((part) => /^[\p{ID_Start}_]\p{ID_Continue}*$/u.test(part))) return undefined;
    return (isRelative ? ".".repeat(own.length - shared + 1) : "") + rest.join(".");
  }

  noteUsesIn(lines: readonly string[]): void {
    this.definitions.push(lines);
  }

  commit(edits: Edits): void {
    const { module, layout } = this;
    const [{ root }, origin] = [module.source, edits.firstOrigin];
    const orphans = () => orphanedImports(module, layout, this.definitions.flat());
    if (module.isStub && (this.isForRunning || isPublished(module))) removeImports(module, orphans(), layout, edits);
    else if (this.isForRunning) this.keepInUse(orphans(), origin);
    const statements = (isForCheckers: boolean) =>
      [...this.added.values()]
        .filter((one) => (one.isForCheckers && !this.module.isStub) === isForCheckers)
        .map(({ statement }) => statement);
    const hidden = statements(true);
    const guard =
      hidden.length > 0
        ? ["", `if ${this.typing("TYPE_CHECKING", { module: this.module, statement: root.body!.at(-1)! })}:`]
        : [];
    const imports = [...statements(false), ...guard, ...indented(hidden)];
    if (imports.length === 0) return;
    const lines = this.isForRunning ? apartFromSortedImports(imports) : imports;
    const { index } = this.layout.startOf(root);
    const point = { block: root, index: index + this.leading.length };
    this.layout.add(point, {
      lines: (this.leading.length === 0 ? index > 0 : this.isForRunning) ? ["", ...lines] : lines,
      origin,
      isTight: true,
    });
  }

  /** A linter would call such an import unused, but it cannot go: another module may rely on it. */
  private keepInUse(orphans: readonly string[], origin: number): void {
    const { module } = this;
    if (orphans.length === 0) return;
    const { root } = module.source;
    const place = { module, statement: root.body!.at(-1)! };
    const lines = [
      "# Imported for types that are now written without them",
      `if ${this.typing("TYPE_CHECKING", place)}:`,
      `\t${this.names.fresh("_imported")}: ${this.builtin("object", place)} = [${orphans.join(", ")}]`,
    ];
    this.layout.add({ block: root, index: root.body!.length }, { lines, origin });
  }

  private add(stem: string, write: (alias: string) => string, isForCheckers: boolean): string {
    const key = write("");
    let entry = this.added.get(key);
    if (!entry) {
      const name = this.names.fresh(stem, { isUnique: false });
      this.added.set(key, (entry = { name, statement: write(name), isForCheckers }));
    }
    entry.isForCheckers &&= isForCheckers;
    return entry.name;
  }

  /** The name under which a leading import already has it, if nothing else binds that name. */
  private existing(from: string | undefined, name: string, place: Place): string | undefined {
    const { source } = this.module;
    for (const statement of this.leading) {
      const syntax = source.slice(statement).includes(name) ? source.syntaxOf(statement) : undefined;
      const imported =
        syntax?.kind === "import" && syntax.from === from ? syntax.names.find((one) => one.name === name) : undefined;
      // Checkers know `TYPE_CHECKING` by its name.
      if (!imported || (name === "TYPE_CHECKING" && boundName(imported) !== name)) continue;
      const bindings = visibleBindings(boundName(imported), place);
      const isIntact = bindings.length === 1 && !isDeletedBefore(boundName(imported), place);
      if (isIntact && bindings[0]!.statement === statement) return boundName(imported);
    }
    return undefined;
  }
}
