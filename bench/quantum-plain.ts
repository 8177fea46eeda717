import type { Angles, Edge } from "../src/quantum/register";

/**
 * The yardstick for the simulator's speed, written the obvious way: every amplitude of the full space, Math.sin,
 * and one qubit or edge a pass. With `edges` it runs XY rotations, and otherwise X on every qubit.
 */
export function plainEnergy(
  first: Float64Array,
  diagonal: Float64Array,
  edges: readonly Edge[] | null,
): (angles: Angles) => number {
  const size = first.length;
  const [re, im] = [new Float64Array(size), new Float64Array(size)];
  const moves =
    edges?.map(([a, b]) => [1 << a, (1 << a) | (1 << b)]) ??
    Array.from({ length: Math.log2(size) }, (_, qubit) => [0, 1 << qubit]);
  return ({ gammas, betas }) => {
    re.set(first);
    im.fill(0);
    for (let layer = 0; layer < gammas.length; layer++) {
      phase(re, im, diagonal, gammas[layer]);
      for (const [from, flip] of moves) rotate(re, im, from, flip, betas[layer]);
    }
    return energy(re, im, diagonal);
  };
}

function phase(re: Float64Array, im: Float64Array, diagonal: Float64Array, gamma: number): void {
  for (let state = 0; state < re.length; state++) {
    const cos = Math.cos(gamma * diagonal[state]),
      sin = Math.sin(gamma * diagonal[state]),
      real = re[state];
    re[state] = real * cos + im[state] * sin;
    im[state] = im[state] * cos - real * sin;
  }
}

function rotate(re: Float64Array, im: Float64Array, from: number, flip: number, beta: number): void {
  const cos = Math.cos(beta),
    sin = Math.sin(beta);
  for (let a = 0; a < re.length; a++) {
    if ((a & flip) !== from) continue;
    const b = a ^ flip,
      aRe = re[a],
      aIm = im[a],
      bRe = re[b],
      bIm = im[b];
    re[a] = aRe * cos + bIm * sin;
    im[a] = aIm * cos - bRe * sin;
    re[b] = bRe * cos + aIm * sin;
    im[b] = bIm * cos - aRe * sin;
  }
}

function energy(re: Float64Array, im: Float64Array, diagonal: Float64Array): number {
  let sum = 0;
  for (let state = 0; state < re.length; state++)
    sum += (re[state] * re[state] + im[state] * im[state]) * diagonal[state];
  return sum;
}
