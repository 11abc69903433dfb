// The items of a tuple type.
import { ANY, ELLIPSIS, form, isClass, isForm, type Instance, type Type } from "./model.ts";

/** `tuple[A, *tuple[B, ...], C]` has `A` first, any number of `B`, and `C` last. Without `rest`, all are `first`. */
export interface Items {
  first: readonly Type[];
  rest?: Type;
  last: readonly Type[];
}

export const isTuple = (type: Type): boolean => isClass(type, "builtins.tuple");

/** Undefined for a tuple that unpacks something other than a tuple, such as a `TypeVarTuple`. */
export function itemsOf({ args }: Type): Items | undefined {
  if (args.length === 0 || isForm(args[1], "...")) return { first: [], rest: args[0] ?? ANY, last: [] };
  const items = args.filter((item) => !isForm(item, "()"));
  const index = items.findIndex((item) => isForm(item, "Unpack"));
  if (index < 0) return { first: items, last: [] };
  const [before, unpacked, after] = [items.slice(0, index), items[index]!.args[0], items.slice(index + 1)];
  const inner = unpacked && isTuple(unpacked) && !after.some((item) => isForm(item, "Unpack")) && itemsOf(unpacked);
  if (!inner) return undefined;
  return inner.rest
    ? { first: [...before, ...inner.first], rest: inner.rest, last: [...inner.last, ...after] }
    : { first: [...before, ...inner.first, ...after], last: [] };
}

export function withItems({ cls }: Instance, { first, rest, last }: Items): Instance {
  const tuple = (args: readonly Type[]): Instance => ({ kind: "instance", cls, args });
  if (!rest) return tuple(first.length > 0 ? first : [form("()")]);
  const run = tuple([rest, ELLIPSIS]);
  return first.length + last.length === 0 ? run : tuple([...first, form("Unpack", [run]), ...last]);
}

export const allItems = ({ first, rest, last }: Items): Type[] => [...first, ...(rest ? [rest] : []), ...last];

/** `items` in the layout of `model`, if it allows every length that `model` does. */
export function alignItems(items: Items, model: Items): Items | undefined {
  const { first, rest, last } = items;
  if (!rest) return !model.rest && model.first.length === first.length ? items : undefined;
  const spare = model.rest
    ? [model.first.length - first.length, model.last.length - last.length]
    : [model.first.length - first.length - last.length];
  if (spare.some((count) => count < 0)) return undefined;
  const [before, after = []] = spare.map((count) => Array<Type>(count).fill(rest));
  return model.rest
    ? { first: [...first, ...before!], rest, last: [...after, ...last] }
    : { first: [...first, ...before!, ...last], last: [] };
}
