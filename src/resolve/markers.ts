// The names that spell an intersection.
import type { Settings } from "../settings.ts";

export interface Marker {
  kind: "marker";
  /** `negation` is `Not[T]`, which is recognised only to be refused. */
  operands: "protocols" | "any" | "negation";
}

const PROTOCOL_MARKER = "ProtocolIntersection";
const PROTOCOL_MARKER_PACKAGE = "typing_protocol_intersection";
const INTERSECTION_MODULES = ["ty_extensions", "basedtyping", "pycroscope.extensions"];

/** The marker that `module.name` is, if any. An empty `module` stands for a name that nothing imports. */
export function markerNamed(module: string, name: string, { markers }: Settings): Marker | undefined {
  if (name === PROTOCOL_MARKER) return { kind: "marker", operands: "protocols" };
  const isKnownModule = INTERSECTION_MODULES.includes(module);
  if (isKnownModule && name === "Not") return { kind: "marker", operands: "negation" };
  const isMarker =
    (isKnownModule && name === "Intersection") ||
    markers.some((marker) => marker === name || marker === `${module}.${name}`);
  return isMarker ? { kind: "marker", operands: "any" } : undefined;
}

/** A module that holds nothing but a marker. */
export const isMarkerPackage = (module: string): boolean => module.split(".")[0] === PROTOCOL_MARKER_PACKAGE;

/** A module that holds a marker among other things. */
export const isMarkerHolder = (module: string, { markers }: Settings): boolean =>
  INTERSECTION_MODULES.includes(module) || markers.some((marker) => marker.replace(/\.?[^.]*$/, "") === module);

/**
 * The words that lead to a marker, unless the project renames one; and texts of which a file that imports one holds
 * at least one.
 */
export function markerWords({ markers, libraries }: Settings): { words: string[]; clues: string[] } {
  const custom = [...markers, ...libraries.flatMap(({ settings }) => settings.markers ?? [])].flatMap((marker) =>
    marker.split("."),
  );
  const words = [PROTOCOL_MARKER, "Intersection", PROTOCOL_MARKER_PACKAGE, ...INTERSECTION_MODULES, ...custom];
  return { words, clues: ["Intersection", PROTOCOL_MARKER_PACKAGE, "ty_extensions", ...custom] };
}
