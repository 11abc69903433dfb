// The generated classes that later definitions may stand on, in their own module or from another.
import type { Module } from "../../resolve/module.ts";

export interface Registered {
  module: Module;
  name: string;
  /** Where in its module it is first needed. */
  offset: number;
}

/** By what the class stands for. Modules that may not import each other each have their own. */
export type Registry = Map<string, Registered[]>;
