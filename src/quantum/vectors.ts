type Vector = ArrayLike<number>;

export function dot(a: Vector, b: Vector): number {
  let sum = 0;
  for (let at = 0; at < a.length; at++) sum += a[at] * b[at];
  return sum;
}

export const norm = (a: Vector): number => Math.sqrt(dot(a, a));

/** a + factor × b. */
export const addScaled = (a: readonly number[], factor: number, b: Vector): number[] =>
  a.map((value, at) => value + factor * b[at]);

/** The mean, the standard deviation and the extremes of values that are the whole population. */
export function statisticsOf(values: Vector): { mean: number; deviation: number; min: number; max: number } {
  let [sum, squares, min, max] = [0, 0, Infinity, -Infinity];
  for (let at = 0; at < values.length; at++) {
    sum += values[at];
    min = Math.min(min, values[at]);
    max = Math.max(max, values[at]);
  }
  const mean = min === max ? min : sum / values.length;
  for (let at = 0; at < values.length; at++) squares += (values[at] - mean) * (values[at] - mean);
  return { mean, deviation: Math.sqrt(squares / values.length), min, max };
}
