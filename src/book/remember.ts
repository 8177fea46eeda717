interface Cache<K, V> {
  get(key: K): V | undefined;
  set(key: K, value: V): unknown;
}

/** The value that a Map or WeakMap has for the key, or else a new one, which it then keeps. */
export function remember<K, V>(cache: Cache<K, V>, key: K, make: () => V): V {
  let value = cache.get(key);
  if (value === undefined) cache.set(key, (value = make()));
  return value;
}

/** The same for a cache that must stay small: past `most` entries the oldest makes way. */
export function rememberRecent<K, V>(cache: Map<K, V>, most: number, key: K, make: () => V): V {
  if (cache.size >= most && !cache.has(key)) cache.delete(cache.keys().next().value!);
  return remember(cache, key, make);
}

/** A function that works out its answer once for each object that it is given. */
export function oncePer<K extends object, V>(make: (key: K) => V): (key: K) => V {
  const cache = new WeakMap<K, V>();
  return (key) => remember(cache, key, () => make(key));
}
