/** Results by key, kept for as long as their owner lives. */
export class Cache<Owner extends object, Key, Value> {
  private readonly byOwner = new WeakMap<Owner, Map<Key, Value>>();

  of(owner: Owner): Map<Key, Value> {
    let values = this.byOwner.get(owner);
    if (!values) this.byOwner.set(owner, (values = new Map<Key, Value>()));
    return values;
  }

  get(owner: Owner, key: Key, compute: () => Value): Value {
    const values = this.of(owner);
    let value = values.get(key);
    if (value === undefined && !values.has(key)) values.set(key, (value = compute()));
    return value as Value;
  }
}

/** Computes once for each owner, and keeps the result for as long as the owner lives. */
export function memoized<Owner extends object, Value>(compute: (owner: Owner) => Value): (owner: Owner) => Value {
  const values = new WeakMap<Owner, Value>();
  return (owner) => {
    let value = values.get(owner);
    if (value === undefined && !values.has(owner)) values.set(owner, (value = compute(owner)));
    return value as Value;
  };
}
