interface Table<Key, Value> {
  has(key: Key): boolean;
  get(key: Key): Value | undefined;
  set(key: Key, value: Value): unknown;
}

/** The value under `key` in a `Map` or `WeakMap`, which is made and kept there if there is none. */
export function getOrInsert<Key, Value>(table: Table<Key, Value>, key: Key, make: (key: Key) => NoInfer<Value>): Value {
  if (!table.has(key)) table.set(key, make(key));
  return table.get(key) as Value;
}

/** Computes each key's value once. Keys are compared as a `Map` compares them. */
export function memoize<Key, Value>(compute: (key: Key) => Value): (key: Key) => Value {
  const known = new Map<Key, Value>();
  return (key) => getOrInsert(known, key, compute);
}

/** The same, but a value is let go along with its key. */
export function memoizeWeakly<Key extends object, Value>(compute: (key: Key) => Value): (key: Key) => Value {
  const known = new WeakMap<Key, Value>();
  return (key) => getOrInsert(known, key, compute);
}
