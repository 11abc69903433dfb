import type { Diagnostic } from "./diagnostic.ts";
import type { Host } from "./resolve/host.ts";
import type { Settings } from "./settings.ts";

export interface Lowered {
  /** With absolute paths, in source order, after severities and ignore comments are applied. */
  diagnostics: Diagnostic[];
  /** Absent when the file stays as it is. `mappings` is the field of a version 3 source map, in UTF-16 columns. */
  output?: { code: string; mappings: string };
}

/** Lowers the files of one project. Pure: it reads through the host and writes nothing. */
export class Engine {
  constructor(
    private readonly host: Host,
    private readonly settings: Settings,
    /** The project's `.py` and `.pyi` files. When files come or go, make a new engine. */
    private readonly files: readonly string[],
  ) {}

  /** False when the file's text alone shows that lowering leaves it as it is. */
  mayChange(file: string): boolean {
    return /&|Intersection/.test(this.host.readText(file) ?? "");
  }

  lower(_file: string): Lowered {
    return { diagnostics: [] };
  }

  /** Forgets files whose text changed, and returns the project files that must be lowered again. */
  invalidate(_changed: readonly string[]): string[] {
    return [...this.files];
  }

  /** Puts the user's spelling in place of the generated names in a checker's message. Needs `uniqueNames`. */
  respell(message: string): string {
    return message;
  }
}
