// Which module defines a class that several need: the first in the order of the imports.
import { addTo } from "../lists.ts";
import type { Offer } from "./state/registry.ts";

export interface Home {
  file: string;
  name: string;
}

export class SharedClasses {
  private readonly positions: ReadonlyMap<string, number>;
  /** By key, from the files before `reached`. */
  private readonly homes = new Map<string, Home[]>();
  private reached = 0;

  constructor(
    private readonly files: readonly string[],
    private readonly offersOf: (file: string) => readonly Offer[],
  ) {
    this.positions = new Map(files.map((file, index) => [file, index]));
  }

  /** Learns what the modules before this one define. They are taken in turn, so that none has to wait for another. */
  readUpTo(file: string): void {
    for (const end = this.positions.get(file) ?? 0; this.reached < end; this.reached++) {
      const earlier = this.files[this.reached]!;
      for (const [key, name] of this.offersOf(earlier)) addTo(this.homes, key, { file: earlier, name });
    }
  }

  homesBefore(file: string, key: string): Home[] {
    this.readUpTo(file);
    const end = this.positions.get(file) ?? 0;
    return (this.homes.get(key) ?? []).filter((home) => this.positions.get(home.file)! < end);
  }

  filesBefore(file: string): readonly string[] {
    return this.files.slice(0, this.positions.get(file) ?? 0);
  }

  takesPart(file: string): boolean {
    return this.files.length > 1 && this.positions.has(file);
  }
}
