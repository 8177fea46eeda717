import { squareOf, type Term } from "./polynomial";

type Topology = "aligned" | "ring" | "line" | "clique";
export type Edge = readonly [number, number];

/** Qubits that one mixer moves among. No qubit is in two groups, which is why nothing leaks. */
export interface Group {
  readonly qubits: readonly number[];
  /** How many are set, which the mixer keeps. Null: any number, each under its own X rotation. */
  readonly weight: number | null;
  /**
   * The pairs that XY rotations join. A group with a weight and no edges has the aligned mixer exp(−iβ|w⟩⟨w|),
   * where |w⟩ is the group's own first state.
   */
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
  if (topology === "aligned") return [];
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

export const isAligned = ({ weight, edges }: Group): boolean => weight !== null && !edges.length;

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

/** A measured state as text, with qubit 0 on the left. Unlike a mask, it holds any number of qubits. */
export function bitstringOf(setQubits: readonly number[], width: number): string {
  const bits = new Array<string>(width).fill("0");
  for (const qubit of setQubits) bits[qubit] = "1";
  return bits.join("");
}

export const setQubitsOf = (bitstring: string): number[] =>
  [...bitstring].map((bit, qubit) => (bit === "1" ? qubit : -1)).filter((qubit) => qubit >= 0);
