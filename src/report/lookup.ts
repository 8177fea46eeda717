import { groupBy } from "../tables/group";

/** Finds the items that have a key, or none. */
export function lookupBy<T, K>(items: readonly T[], keyOf: (item: T) => K): (key: K) => T[] {
  const groups = groupBy(items, keyOf);
  return (key) => groups.get(key) ?? [];
}
