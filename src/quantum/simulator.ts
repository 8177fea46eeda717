import { type Kernel, subspaceKernel } from "./kernel";
import { simdKernel } from "./kernel-simd";
import type { Angles, Ansatz } from "./register";
import { axisAmplitudes, diagonalOf, type Subspace, subspaceOf } from "./subspace";
import { dot } from "./vectors";

/** A figure to minimise, which near given probabilities is `offset + Σ weight × probability`. */
export type Objective = (probabilities: Float64Array) => { readonly offset: number; readonly weights: Float64Array };

export const meanOf =
  (energies: Float64Array): Objective =>
  () => ({ offset: 0, weights: energies });

/** CVaR: the mean of the lowest `alpha` of the distribution. */
export function tailOf(energies: Float64Array, alpha: number): Objective {
  const ascending = Int32Array.from(energies.keys()).sort((a, b) => energies[a] - energies[b]);
  const weights = new Float64Array(energies.length);
  return (probabilities) => {
    let last = 0;
    for (let mass = 0; (mass += probabilities[ascending[last]]) < alpha && last < ascending.length - 1;) last++;
    const threshold = energies[ascending[last]];
    weights.fill(0);
    for (let at = 0; at < last; at++) weights[ascending[at]] = (energies[ascending[at]] - threshold) / alpha;
    return { offset: threshold, weights };
  };
}

export function valueOf(objective: Objective, probabilities: Float64Array): number {
  const { offset, weights } = objective(probabilities);
  return offset + dot(weights, probabilities);
}

export interface Simulator {
  readonly subspace: Subspace;
  /** The phase's hypergraph at each state. */
  readonly diagonal: Float64Array;
  readonly kernel: "simd" | "subspace";
  /** Replaces the odds of the first state, and with them the state that an aligned mixer turns about. */
  restart(odds: readonly number[]): void;
  /** By state. The next call overwrites them. */
  probabilities(angles: Angles): Float64Array;
  /** The objective, and by the adjoint method its slope in each gamma and then each beta. */
  gradient(angles: Angles, objective: Objective): { value: number; slopes: number[] };
}

/** The product state, built up one axis at a time. */
function load(state: Float64Array, warm: readonly Float64Array[]): void {
  state.fill(0)[0] = 1;
  let filled = 2;
  for (const amplitudes of warm) {
    for (let option = amplitudes.length - 1; option >= 0; option--) {
      for (let at = 0; at < filled; at += 2) state[option * filled + at] = state[at] * amplitudes[option];
    }
    filled *= amplitudes.length;
  }
}

function measure(state: Float64Array, probabilities: Float64Array): Float64Array {
  for (let at = 0; at < probabilities.length; at++) {
    probabilities[at] = state[2 * at] * state[2 * at] + state[2 * at + 1] * state[2 * at + 1];
  }
  return probabilities;
}

function observe({ state, costate }: Kernel, weights: Float64Array): void {
  for (let at = 0; at < state.length; at++) costate[at] = weights[at >> 1] * state[at];
}

/** A layer is exp(−iγH), then each group's mixer by β: exactly the exported circuit. */
export function simulatorOf({ groups, odds, phase }: Ansatz): Simulator {
  const subspace = subspaceOf(groups);
  const diagonal = diagonalOf(phase, subspace);
  const simd = groups.every(({ weight }) => weight === null) ? simdKernel(diagonal) : null;
  const kernel = simd ?? subspaceKernel(subspace, diagonal);
  const measured = new Float64Array(subspace.size);
  let warm = axisAmplitudes(subspace, odds);

  function probabilities({ gammas, betas }: Angles): Float64Array {
    load(kernel.state, warm);
    gammas.forEach((gamma, layer) => {
      kernel.phase(gamma);
      kernel.mix(betas[layer], warm);
    });
    return measure(kernel.state, measured);
  }

  return {
    subspace,
    diagonal,
    kernel: simd ? "simd" : "subspace",
    restart: (others) => void (warm = axisAmplitudes(subspace, others)),
    probabilities,
    gradient(angles, objective) {
      const { offset, weights } = objective(probabilities(angles));
      observe(kernel, weights);
      const depth = angles.gammas.length;
      const slopes = new Array<number>(2 * depth);
      for (let layer = depth - 1; layer >= 0; layer--) {
        slopes[depth + layer] = 2 * kernel.unmix(angles.betas[layer], warm);
        slopes[layer] = 2 * kernel.unphase(angles.gammas[layer]);
      }
      return { value: offset + dot(weights, measured), slopes };
    },
  };
}
