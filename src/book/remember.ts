/** The cached value, or a new one. Past `most` entries the oldest makes way. */
export function remember<K, V>(cache: Map<K, V>, most: number, key: K, make: () => V): V {
  if (!cache.has(key)) {
    if (cache.size >= most) cache.delete(cache.keys().next().value!);
    cache.set(key, make());
  }
  return cache.get(key)!;
}
