import { nameKey } from "../tables/names";
import { meansAny } from "../tables/values/text-types";

/** Names as some column of the book has them, for reading references to that column. */
export interface KnownNames {
  readonly has: (name: string) => boolean;
  /** The names that a list means: "All" is none, and "A, B" is two, unless the book has a name just like it. */
  readonly resolve: (list: readonly string[] | null) => string[];
}

export function knownNames(names: Iterable<string>): KnownNames {
  const keys = new Set(Array.from(new Set(names), nameKey));
  const has = (name: string): boolean => keys.has(nameKey(name));
  const meaningOf = (name: string): string[] => {
    if (has(name)) return [name];
    const parts = name.split(",").map((part) => part.trim());
    return meansAny(name) ? [] : parts.some((part) => part && has(part)) ? parts.filter(Boolean) : [name];
  };
  return { has, resolve: (list) => (list ?? []).flatMap(meaningOf) };
}
