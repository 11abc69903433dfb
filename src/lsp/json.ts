export type JsonObject = Record<string, unknown>;

export const isObject = (value: unknown): value is JsonObject =>
  typeof value === "object" && value !== null && !Array.isArray(value);

export function mapValues(object: JsonObject, change: (value: unknown, key: string) => unknown): JsonObject {
  const changed: JsonObject = {};
  for (const key in object) changed[key] = change(object[key], key);
  return changed;
}

/** Changes every string in a message, and the URIs that are its keys. */
export function mapStrings<T>(value: T, change: (text: string, key: string) => string, key = ""): T {
  if (typeof value === "string") return change(value, key) as T;
  if (Array.isArray(value)) return value.map((item: unknown) => mapStrings(item, change, key)) as T;
  if (!isObject(value)) return value;
  const entries = Object.entries(value).map(([name, inner]) => [
    name.startsWith("file:") ? change(name, key) : name,
    mapStrings(inner, change, name),
  ]);
  return Object.fromEntries(entries) as T;
}

/** A copy with a value at a path of keys. */
export function withValue(object: unknown, [key, ...rest]: readonly string[], value: unknown): unknown {
  const own = isObject(object) ? object : {};
  return key === undefined ? value : { ...own, [key]: withValue(own[key], rest, value) };
}

export const distinct = <T>(items: readonly T[]): T[] => [
  ...new Map(items.map((item) => [JSON.stringify(item), item])).values(),
];
