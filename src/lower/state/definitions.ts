// The classes, type variables and helpers that a module gains. Equal ones are written once.
import { neverRuns } from "../../resolve/conditions.ts";
import type { Module } from "../../resolve/module.ts";
import { indented, type InsertionPoint, type Layout } from "../text/layout.ts";
import type { Imports } from "./imports.ts";
import type { Names } from "./names.ts";

export interface Request {
  /** Equal for definitions that can stand for each other. */
  key: string;
  /** What to make the name from, unless it is given. */
  stem: string;
  name?: string;
  point: InsertionPoint;
  origin: number;
  write: (name: string) => readonly string[];
}

export type Defined = Pick<Definition, "name" | "point">;

interface Definition {
  name: string;
  point: InsertionPoint;
  origin: number;
  lines: readonly string[];
}

export class Definitions {
  /** Each is entered again once it is written, so it follows the ones that it needs. */
  private readonly definitions = new Map<string, Definition>();

  constructor(
    private readonly module: Module,
    private readonly names: Names,
    private readonly imports: Imports,
  ) {}

  define(request: Request): Defined {
    const { point, origin } = request;
    const key = `${point.block.kind === "module" ? "" : point.block.start} ${request.key}`;
    const known = this.definitions.get(key);
    if (known && known.point.index <= point.index) return known;
    const definition: Definition = {
      name: known?.name ?? request.name ?? this.names.fresh(request.stem),
      point,
      origin,
      lines: [],
    };
    this.definitions.set(key, definition);
    definition.lines = request.write(definition.name);
    this.imports.noteUsesIn(definition.lines);
    this.definitions.delete(key);
    this.definitions.set(key, definition);
    return definition;
  }

  /** Whether code at the point is ever executed. */
  runsAt({ block }: InsertionPoint): boolean {
    return !neverRuns({ module: this.module, statement: block.body![0]! });
  }

  /** Lines that only checkers read, and what runs in their place. */
  forCheckers(point: InsertionPoint, lines: readonly string[], atRuntime?: () => readonly string[]): string[] {
    if (!this.runsAt(point)) return [...lines];
    const condition = this.imports.typing("TYPE_CHECKING", { module: this.module, statement: point.block.body![0]! });
    return [`if ${condition}:`, ...indented(lines), ...(atRuntime ? ["else:", ...indented(atRuntime())] : [])];
  }

  /** Says of each private class that it does not exist at run time. A public one stands for the user's alias. */
  markTypeCheckOnly(): void {
    for (const definition of this.definitions.values()) {
      const place = { module: this.module, statement: definition.point.block.body![0]! };
      definition.lines = definition.lines.flatMap((line) => {
        const indent = /^(\t*)class _/.exec(line)?.[1];
        return indent === undefined ? line : [`${indent}@${this.imports.typing("type_check_only", place)}`, line];
      });
      this.imports.noteUsesIn(definition.lines);
    }
  }

  commit(layout: Layout): void {
    let previous: Definition | undefined;
    const isVariable = ({ lines }: Definition) => lines.length === 1 && lines[0]!.includes("TypeVar(");
    for (const definition of this.definitions.values()) {
      const { point, lines, origin } = definition;
      const follows =
        previous &&
        previous.point.block === point.block &&
        previous.point.index === point.index &&
        isVariable(previous);
      layout.add(point, { lines, origin, isTight: follows && isVariable(definition) });
      previous = definition;
    }
  }
}
