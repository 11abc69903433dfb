// The classes, type variables and helpers that a module gains. Equal ones are written once.
import { neverRuns } from "../resolve/conditions.ts";
import type { Module } from "../resolve/module.ts";
import type { Imports } from "./imports.ts";
import { indented, type Layout, type Spot } from "./layout.ts";
import type { Names } from "./names.ts";

export interface Request {
  /** Equal for definitions that can stand for each other. */
  key: string;
  /** What to make the name from, unless it is given. */
  stem: string;
  name?: string;
  spot: Spot;
  origin: number;
  write: (name: string) => readonly string[];
}

interface Definition {
  name: string;
  spot: Spot;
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

  define(request: Request): Pick<Definition, "name" | "spot"> {
    const { spot, origin } = request;
    const key = `${spot.block.kind === "module" ? "" : spot.block.start} ${request.key}`;
    const known = this.definitions.get(key);
    if (known && known.spot.index <= spot.index) return known;
    const definition: Definition = {
      name: known?.name ?? request.name ?? this.names.fresh(request.stem),
      spot,
      origin,
      lines: [],
    };
    this.definitions.set(key, definition);
    definition.lines = request.write(definition.name);
    this.definitions.delete(key);
    this.definitions.set(key, definition);
    return definition;
  }

  /** Whether code at the spot is ever executed. */
  runsAt({ block }: Spot): boolean {
    return !neverRuns({ module: this.module, statement: block.body![0]! });
  }

  /** Lines that only checkers read, and what runs in their place. */
  forCheckers(spot: Spot, lines: readonly string[], atRuntime?: () => readonly string[]): string[] {
    if (!this.runsAt(spot)) return [...lines];
    const condition = this.imports.typing("TYPE_CHECKING", { module: this.module, statement: spot.block.body![0]! });
    return [`if ${condition}:`, ...indented(lines), ...(atRuntime ? ["else:", ...indented(atRuntime())] : [])];
  }

  commit(layout: Layout): void {
    let previous: Definition | undefined;
    const isVariable = ({ lines }: Definition) => lines.length === 1 && lines[0]!.includes("TypeVar(");
    for (const definition of this.definitions.values()) {
      const { spot, lines, origin } = definition;
      const follows =
        previous && previous.spot.block === spot.block && previous.spot.index === spot.index && isVariable(previous);
      layout.add(spot, { lines, origin, isTight: follows && isVariable(definition) });
      previous = definition;
    }
  }
}
