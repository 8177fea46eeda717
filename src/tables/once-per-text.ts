/** Enough for the classes, dates and prices that a table repeats. */
const MOST_KEPT = 20_000;

/** The function, answering from memory for a text that it has seen. It must not return undefined. */
export function oncePerText<T>(work: (text: string) => T): (text: string) => T {
  const known = new Map<string, T>();
  return (text) => {
    let result = known.get(text);
    if (result === undefined) {
      if (known.size === MOST_KEPT) known.clear();
      known.set(text, (result = work(text)));
    }
    return result;
  };
}
