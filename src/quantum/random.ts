import { uniformFloat64 } from "pure-rand/distribution/uniformFloat64";
import { xoroshiro128plusFromState } from "pure-rand/generator/xoroshiro128plus";

/** Gives numbers in [0, 1). */
export type Random = () => number;

/** A seed of its own for each numbered use of a seed. Neighbouring inputs give unrelated outputs. */
export function deriveSeed(seed: number, use: number): number {
  let mixed = seed ^ Math.imul(use + 1, 0x9e3779b9);
  mixed = Math.imul(mixed ^ (mixed >>> 16), 0x85ebca6b);
  mixed = Math.imul(mixed ^ (mixed >>> 13), 0xc2b2ae35);
  return (mixed ^ (mixed >>> 16)) >>> 0;
}

export function randomOf(seed: number): Random {
  const generator = xoroshiro128plusFromState([0, 1, 2, 3].map((word) => deriveSeed(seed, word) | 0));
  return () => uniformFloat64(generator);
}

export const pickOne = <T>(items: readonly T[], random: Random): T => items[Math.floor(random() * items.length)];

/** One item, with a chance in proportion to its weight. */
export function pickWeighted<T>(items: readonly T[], weightOf: (item: T) => number, random: Random): T {
  const weights = items.map(weightOf);
  let left = random() * weights.reduce((sum, weight) => sum + weight, 0);
  return items.find((_, index) => (left -= weights[index]) < 0) ?? items[items.length - 1];
}

/** The index of each of `shots` draws, in the order drawn. */
export function drawShots(probabilities: Float64Array, shots: number, random: Random): number[] {
  const upTo = probabilities.slice();
  for (let at = 1; at < upTo.length; at++) upTo[at] += upTo[at - 1];
  return Array.from({ length: shots }, () => {
    const draw = random() * upTo[upTo.length - 1];
    let [low, high] = [0, upTo.length - 1];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (upTo[middle] > draw) high = middle;
      else low = middle + 1;
    }
    return low;
  });
}
