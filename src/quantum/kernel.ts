import { align, alignedSlope } from "./kernel-aligned";
import { isAligned } from "./register";
import type { Axis, Subspace } from "./subspace";
import { sinCos } from "./trig";

/** The steps of a layer, in place, on amplitudes stored as (real, imaginary). */
export interface Kernel {
  readonly state: Float64Array;
  /** The observable times the state, which the adjoint method carries back through the circuit. */
  readonly costate: Float64Array;
  phase(gamma: number): void;
  /** `warm` is the first state by axis, which the aligned mixer turns about. */
  mix(beta: number, warm: readonly Float64Array[]): void;
  /** Each undoes its step on both vectors, and returns Im⟨costate|generator|state⟩: half the slope in its angle. */
  unphase(gamma: number): number;
  unmix(beta: number, warm: readonly Float64Array[]): number;
}

/** One rotation of a mixer. It joins amplitudes `a + i` and `b + i`, for each listed (a, b) and i < run, every `period`. */
interface Rotation {
  readonly pairs: Int32Array;
  readonly run: number;
  readonly period: number;
}

const turn = new Float64Array(2);

/** ψ ← exp(−iγd) ψ. */
function phase(state: Float64Array, diagonal: Float64Array, gamma: number): void {
  for (let at = 0; at < diagonal.length; at++) {
    sinCos(gamma * diagonal[at], turn);
    const re = state[2 * at],
      im = state[2 * at + 1];
    state[2 * at] = re * turn[0] + im * turn[1];
    state[2 * at + 1] = im * turn[0] - re * turn[1];
  }
}

function unphase(state: Float64Array, costate: Float64Array, diagonal: Float64Array, gamma: number): number {
  let plus = 0,
    minus = 0;
  for (let at = 0; at < diagonal.length; at++) {
    sinCos(gamma * diagonal[at], turn);
    const cos = turn[0],
      sin = turn[1];
    const re = state[2 * at],
      im = state[2 * at + 1],
      coRe = costate[2 * at],
      coIm = costate[2 * at + 1];
    plus += coRe * im * diagonal[at];
    minus += coIm * re * diagonal[at];
    state[2 * at] = re * cos - im * sin;
    state[2 * at + 1] = im * cos + re * sin;
    costate[2 * at] = coRe * cos - coIm * sin;
    costate[2 * at + 1] = coIm * cos + coRe * sin;
  }
  return plus - minus;
}

/** (a, b) ← (a cos − i b sin, b cos − i a sin): exp(−iβX) on a qubit, and exp(−iβ(XX + YY)/2) on an edge. */
function rotate(state: Float64Array, { pairs, run, period }: Rotation, cos: number, sin: number): void {
  for (let base = 0; base < state.length; base += 2 * period) {
    for (let pair = 0; pair < pairs.length; pair += 2) {
      let a = base + 2 * pairs[pair],
        b = base + 2 * pairs[pair + 1];
      for (const end = a + 2 * run; a < end; a += 2, b += 2) {
        const aRe = state[a],
          aIm = state[a + 1],
          bRe = state[b],
          bIm = state[b + 1];
        state[a] = aRe * cos + bIm * sin;
        state[a + 1] = aIm * cos - bRe * sin;
        state[b] = bRe * cos + aIm * sin;
        state[b + 1] = bIm * cos - aRe * sin;
      }
    }
  }
}

function unrotate(
  state: Float64Array,
  costate: Float64Array,
  { pairs, run, period }: Rotation,
  cos: number,
  sin: number,
): number {
  let plus = 0,
    minus = 0;
  for (let base = 0; base < state.length; base += 2 * period) {
    for (let pair = 0; pair < pairs.length; pair += 2) {
      let a = base + 2 * pairs[pair],
        b = base + 2 * pairs[pair + 1];
      for (const end = a + 2 * run; a < end; a += 2, b += 2) {
        const aRe = state[a],
          aIm = state[a + 1],
          bRe = state[b],
          bIm = state[b + 1];
        const cRe = costate[a],
          cIm = costate[a + 1],
          dRe = costate[b],
          dIm = costate[b + 1];
        plus += cRe * bIm + dRe * aIm;
        minus += cIm * bRe + dIm * aRe;
        state[a] = aRe * cos - bIm * sin;
        state[a + 1] = aIm * cos + bRe * sin;
        state[b] = bRe * cos - aIm * sin;
        state[b + 1] = bIm * cos + aRe * sin;
        costate[a] = cRe * cos - dIm * sin;
        costate[a + 1] = cIm * cos + dRe * sin;
        costate[b] = dRe * cos - cIm * sin;
        costate[b + 1] = dIm * cos + cRe * sin;
      }
    }
  }
  return plus - minus;
}

function rotationsOf({ group, options, stride }: Axis): Rotation[] {
  const rotationOf = (pairs: readonly number[]): Rotation => ({
    pairs: Int32Array.from(pairs, (option) => option * stride),
    run: stride,
    period: stride * options.length,
  });
  if (group.weight === null) return [rotationOf([0, 1])];
  // Sums of doubles are exact up to 53 bits, which is more than a simulated group has.
  let bit = 0.5;
  const bitOf = new Map(group.qubits.map((qubit) => [qubit, (bit *= 2)]));
  const maskOf = (set: readonly number[]): number => set.reduce((mask, qubit) => mask + bitOf.get(qubit)!, 0);
  const masks = options.map(maskOf);
  const optionOf = new Map(masks.map((mask, option) => [mask, option]));
  return group.edges.map(([a, b]) =>
    rotationOf(
      options.flatMap((set, option) =>
        set.includes(a) && !set.includes(b) ? [option, optionOf.get(masks[option] - maskOf([a]) + maskOf([b]))!] : [],
      ),
    ),
  );
}

/** Keeps amplitudes for the subspace only. With every qubit free it gives the SIMD kernel's results to the last bit. */
export function subspaceKernel({ axes, size }: Subspace, diagonal: Float64Array): Kernel {
  const state = new Float64Array(2 * size);
  const costate = new Float64Array(2 * size);
  const aligned = [...axes.keys()].filter((at) => isAligned(axes[at].group));
  const [overlaps, costateOverlaps] = [0, 1].map(() => new Float64Array(aligned.length && size));
  const rotations = axes.filter(({ group }) => !isAligned(group)).flatMap(rotationsOf);
  return {
    state,
    costate,
    phase: (gamma) => phase(state, diagonal, gamma),
    unphase: (gamma) => unphase(state, costate, diagonal, gamma),
    mix(beta, warm) {
      sinCos(beta, turn);
      for (const at of aligned) align(state, axes[at].stride, warm[at], turn[0], turn[1], overlaps);
      for (const rotation of rotations) rotate(state, rotation, turn[0], turn[1]);
    },
    unmix(beta, warm) {
      sinCos(beta, turn);
      let slope = rotations.reduceRight(
        (sum, rotation) => sum + unrotate(state, costate, rotation, turn[0], turn[1]),
        0,
      );
      for (const at of aligned) {
        align(state, axes[at].stride, warm[at], turn[0], -turn[1], overlaps);
        align(costate, axes[at].stride, warm[at], turn[0], -turn[1], costateOverlaps);
        slope += alignedSlope(overlaps, costateOverlaps, state.length / warm[at].length);
      }
      return slope;
    },
  };
}
