import { addressOf, bindingAt, type Address } from "../../resolve/addresses.ts";
import type { Loader } from "../../resolve/loader.ts";
import type { ClassDef } from "../../types/class.ts";
import { classDefinedBy } from "../signatures/definitions.ts";

/** What the index knows of a class, as plain data. */
export interface ClassFacts {
  id: string;
  name: string;
  address: Address;
  /** The ids of the class and of all that it inherits from. */
  ancestors: string[];
}

export const factsOf = (cls: ClassDef): ClassFacts => ({
  id: cls.id,
  name: cls.name,
  address: addressOf(cls.binding, cls.name),
  ancestors: cls.ancestors.map((ancestor) => ancestor.cls.id),
});

export const distinctClasses = (classes: readonly ClassFacts[]): ClassFacts[] => [
  ...new Map(classes.map((cls) => [cls.id, cls])).values(),
];

export const classAt = (address: Address, loader: Loader): ClassDef => classDefinedBy(bindingAt(address, loader))!;
