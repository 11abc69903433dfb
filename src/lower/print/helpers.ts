// Generated definitions other than classes.
import { builtinInstance } from "../../types/declarations.ts";
import type { Type } from "../../types/model.ts";
import type { InsertionPoint } from "../text/layout.ts";
import { outermostPlace, pointBefore } from "../text/placement.ts";
import type { TypePrinter } from "./type-printer.ts";

export const builtinType = ({ place }: TypePrinter, name: string, ...args: Type[]): Type =>
  builtinInstance(place.module, name, args);

export interface Helper {
  key: string;
  stem: string;
  /** It stands where these can be named. */
  mentions?: readonly Type[];
  write: (name: string, printer: TypePrinter, point: InsertionPoint) => readonly string[];
}

export function defineHelper(user: TypePrinter, { key, stem, mentions, write }: Helper): string {
  const printer = user.derive({}, outermostPlace(user.place, mentions));
  const point = pointBefore(printer.place);
  return user.lowering.definitions.define({
    key,
    stem,
    point,
    origin: user.origin.start,
    write: (name) => write(name, printer, point),
  }).name;
}

export const castTo = (printer: TypePrinter, type: string, value: string): string =>
  `${printer.typing("cast")}(${type}, ${value})`;
