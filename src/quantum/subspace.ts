import { subsetsOf, type Term } from "./polynomial";
import { bitstringOf, type Group } from "./register";

/** A group with a weight, or one free qubit. A state takes one option of each axis. */
export interface Axis {
  readonly group: Group;
  /** Each lists the qubits that it sets. */
  readonly options: readonly (readonly number[])[];
  /** A state's index is the sum, over the axes, of its option's number times the stride. */
  readonly stride: number;
}

/** The bitstrings that the groups allow. Ten one-hot groups of four have 40 qubits, and only 4^10 such states. */
export interface Subspace {
  readonly axes: readonly Axis[];
  readonly size: number;
  readonly width: number;
}

/** How many states the groups allow, without listing them. */
export function subspaceSize(groups: readonly { readonly size: number; readonly weight: number | null }[]): number {
  let states = 1;
  for (const { size, weight } of groups) {
    for (let at = 0; at < (weight ?? size); at++)
      states = weight === null ? 2 * states : (states * (size - at)) / (at + 1);
  }
  return states;
}

export function subspaceOf(groups: readonly Group[]): Subspace {
  let size = 1;
  const axisOf = (group: Group, options: number[][]): Axis => {
    size *= options.length;
    return { group, options, stride: size / options.length };
  };
  const axes = groups.flatMap((group) =>
    group.weight === null
      ? group.qubits.map((qubit) => axisOf(group, [[], [qubit]]))
      : axisOf(group, subsetsOf(group.qubits, group.weight)),
  );
  return { axes, size, width: groups.reduce((count, { qubits }) => count + qubits.length, 0) };
}

export const optionAt = ({ options, stride }: Axis, index: number): number =>
  Math.floor(index / stride) % options.length;

export const bitstringAt = ({ axes, width }: Subspace, index: number): string =>
  bitstringOf(
    axes.flatMap((axis) => axis.options[optionAt(axis, index)]),
    width,
  );

/** The hypergraph's value at each state. A term visits only the states in which all its qubits are set. */
export function diagonalOf(hyperedges: readonly Term[], { axes, size }: Subspace): Float64Array {
  const diagonal = new Float64Array(size);
  const axisOfQubit = new Map(axes.flatMap(({ options }, at) => options.flat().map((qubit) => [qubit, at])));
  const everyOffset = axes.map(({ options, stride }) => options.map((_, option) => option * stride));
  for (const { qubits, coefficient } of hyperedges) {
    const offsets = [...everyOffset];
    let lowest = axes.length - 1;
    for (const qubit of qubits) {
      const at = axisOfQubit.get(qubit)!;
      offsets[at] = offsets[at].filter((offset) => axes[at].options[offset / axes[at].stride].includes(qubit));
      lowest = Math.min(lowest, at);
    }
    // The axes below the lowest that the term uses make one unbroken run of states.
    const run = axes[lowest].stride;
    const visit = (at: number, base: number): void => {
      for (const offset of offsets[at]) {
        if (at > lowest) visit(at - 1, base + offset);
        else for (let state = base + offset; state < base + offset + run; state++) diagonal[state] += coefficient;
      }
    };
    visit(axes.length - 1, 0);
  }
  return diagonal;
}

/** By axis and option: the first state's amplitudes, which are real. The state is their product. */
export function axisAmplitudes({ axes }: Subspace, odds: readonly number[]): Float64Array[] {
  return axes.map(({ options }) => {
    const weights = Float64Array.from(options, (set) => set.reduce((product, qubit) => product * odds[qubit], 1));
    const total = weights.reduce((sum, weight) => sum + weight);
    return weights.map((weight) => Math.sqrt(weight / total));
  });
}
