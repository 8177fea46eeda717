import { maskOf, masksOfWeight } from "./bits";
import { squareOf, type Term } from "./polynomial";

type Topology = "ring" | "line" | "clique";
export type Edge = readonly [number, number];

/** Qubits that one mixer moves among. No qubit is in two groups, which is why nothing leaks. */
export interface Group {
  readonly qubits: readonly number[];
  /** How many are set, which XY rotations along the edges keep. Null: any number, each under its own X rotation. */
  readonly weight: number | null;
  readonly edges: readonly Edge[];
}

/** A variational circuit, less its angles. */
export interface Ansatz {
  readonly groups: readonly Group[];
  /**
   * By qubit. The first state gives each allowed bitstring a probability in proportion to the product of its set bits'
   * odds: a biased product state in a free group, a one-hot state at weight 1, and a Dicke state where all are equal.
   */
  readonly odds: readonly number[];
  /** The hypergraph H of the phase exp(−iγH). */
  readonly phase: readonly Term[];
}

export interface Angles {
  readonly gammas: readonly number[];
  readonly betas: readonly number[];
}

/** Edges that share no qubit come together, to keep the circuit shallow. */
export function edgesOf(qubits: readonly number[], topology: Topology): Edge[] {
  const size = qubits.length;
  if (topology === "clique") {
    const pairs = qubits.flatMap((_, a) => qubits.slice(a + 1).map((_, gap): Edge => [a, a + 1 + gap]));
    return pairs.sort(([a, b], [c, d]) => ((a + b) % size) - ((c + d) % size)).map(([a, b]) => [qubits[a], qubits[b]]);
  }
  const links = qubits
    .slice(topology === "ring" && size > 2 ? 0 : 1)
    .map((_, at): Edge => [qubits[at], qubits[(at + 1) % size]]);
  return [...links.filter((_, at) => at % 2 === 0), ...links.filter((_, at) => at % 2 === 1)];
}

export const freeGroup = (qubits: readonly number[]): Group => ({ qubits, weight: null, edges: [] });

/** For samplers with no mixer to keep the groups' weights: 0 inside the subspace, and at least `strength` outside. */
export function weightPenalty(groups: readonly Group[], strength: number): Term[] {
  return groups.flatMap(({ qubits, weight }) =>
    weight === null
      ? []
      : squareOf(
          strength,
          -weight,
          qubits.map((qubit) => [qubit, 1]),
        ),
  );
}

/** One rotation of a mixer. It joins amplitudes `a + i` and `b + i`, for each listed (a, b) and i < run, every `period`. */
export interface Rotation {
  readonly pairs: Int32Array;
  readonly run: number;
  readonly period: number;
}

/** The bitstrings that the groups allow, and the mixer as rotations between their indexes. */
export interface Subspace {
  readonly states: Int32Array;
  readonly rotations: readonly Rotation[];
}

export function subspaceOf(groups: readonly Group[]): Subspace {
  const factors = groups.flatMap(({ qubits, weight, edges }) =>
    weight === null
      ? qubits.map((qubit) => ({ masks: [0, 1 << qubit], moves: [{ from: 0, flip: 1 << qubit }] }))
      : [
          {
            masks: masksOfWeight(qubits, weight),
            moves: edges.map(([a, b]) => ({ from: 1 << a, flip: maskOf([a, b]) })),
          },
        ],
  );
  const states = new Int32Array(factors.reduce((size, { masks }) => size * masks.length, 1));
  const rotations: Rotation[] = [];
  let run = 1;
  for (const { masks, moves } of factors) {
    for (let index = masks.length - 1; index >= 0; index--) {
      for (let at = 0; at < run; at++) states[index * run + at] = states[at] | masks[index];
    }
    const indexOf = new Map(masks.map((mask, index) => [mask, index]));
    for (const { from, flip } of moves) {
      const pairs: number[] = [];
      masks.forEach(
        (mask, index) => (mask & flip) === from && pairs.push(index * run, indexOf.get(mask ^ flip)! * run),
      );
      rotations.push({ pairs: Int32Array.from(pairs), run, period: run * masks.length });
    }
    run *= masks.length;
  }
  return { states, rotations };
}

/** The first state's amplitudes, which are real. */
export function firstAmplitudes(states: Int32Array, odds: readonly number[]): Float64Array {
  const weights = new Float64Array(states.length).fill(1);
  let total = 0;
  for (let at = 0; at < states.length; at++) {
    for (let rest = states[at]; rest; rest &= rest - 1) weights[at] *= odds[31 - Math.clz32(rest & -rest)];
    total += weights[at];
  }
  for (let at = 0; at < states.length; at++) weights[at] = Math.sqrt(weights[at] / total);
  return weights;
}
