import { bitCount, qubitsOf } from "./bits";
import { mergeTerms, type Term } from "./polynomial";
import { dot, statisticsOf } from "./vectors";

interface Projection {
  readonly terms: readonly Term[];
  /** The root mean square of what the terms miss, over the standard deviation of the values. */
  readonly residual: number;
}

const MAX_STEPS = 300;

/** Index pairs (a set, that set less one qubit), one qubit after another. */
function linksOf(sets: readonly number[]): Int32Array {
  const indexOf = new Map(sets.map((set, index) => [set, index]));
  const links: number[] = [];
  for (const qubit of qubitsOf(sets.reduce((all, set) => all | set, 0))) {
    sets.forEach((set, index) => set & (1 << qubit) && links.push(index, indexOf.get(set ^ (1 << qubit))!));
  }
  return Int32Array.from(links);
}

/** With sign 1, from coefficients to values; with −1, back. */
function sumOverSubsets(links: Int32Array, entries: Float64Array, sign: 1 | -1): Float64Array {
  const sums = entries.slice();
  for (let at = 0; at < links.length; at += 2) sums[links[at]] += sign * sums[links[at + 1]];
  return sums;
}

function sumOverSupersets(links: Int32Array, entries: Float64Array): Float64Array {
  const sums = entries.slice();
  for (let at = 0; at < links.length; at += 2) sums[links[at + 1]] += sums[links[at]];
  return sums;
}

/** Least squares by conjugate gradients. `freedom` scales each coefficient's steps, and 0 holds it at 0. */
function fit(links: Int32Array, values: Float64Array, freedom: Float64Array, start: Float64Array): Float64Array {
  const coefficients = start.map((coefficient, at) => (freedom[at] ? coefficient : 0));
  const missed = sumOverSubsets(links, coefficients, 1).map((value, at) => values[at] - value);
  const direction = new Float64Array(values.length);
  const enough = 1e-20 * dot(values, values);
  for (let step = 0, before = Infinity; step < MAX_STEPS; step++) {
    const slope = sumOverSupersets(links, missed);
    let size = 0;
    for (let at = 0; at < slope.length; at++) size += freedom[at] * slope[at] * slope[at];
    if (size <= enough) break;
    for (let at = 0; at < slope.length; at++) direction[at] = freedom[at] * slope[at] + (size / before) * direction[at];
    const change = sumOverSubsets(links, direction, 1);
    const length = size / dot(change, change);
    for (let at = 0; at < slope.length; at++) {
      coefficients[at] += length * direction[at];
      missed[at] -= length * change[at];
    }
    before = size;
  }
  return coefficients;
}

/**
 * The hypergraph of at most `order` that is nearest to `values`, cut to its `most` largest terms and a constant.
 * `sets` are the masks at which the values are known, and must include every subset of each. Over all masks this is
 * the projection on Walsh terms; over fewer, no term is spent on states that the mixers never reach.
 */
export function project(sets: readonly number[], values: Float64Array, order: number, most: number): Projection {
  const links = linksOf(sets);
  const { deviation, min, max } = statisticsOf(values);
  const noise = 1e-9 * Math.max(-min, max);
  const reach = sumOverSupersets(links, new Float64Array(sets.length).fill(1));
  let coefficients = sumOverSubsets(links, values, -1);
  const present = (): number[] => [...sets.keys()].filter((at) => sets[at] && Math.abs(coefficients[at]) > noise);
  const refit = (free: (at: number) => boolean): void => {
    coefficients = fit(
      links,
      values,
      reach.map((count, at) => (free(at) ? 1 / count : 0)),
      coefficients,
    );
  };

  if (present().some((at) => bitCount(sets[at]) > order)) refit((at) => bitCount(sets[at]) <= order);
  if (present().length > most) {
    const size = coefficients.map((coefficient, at) => coefficient * coefficient * reach[at]);
    const largest = new Set(
      present()
        .sort((a, b) => size[b] - size[a])
        .slice(0, most),
    );
    refit((at) => !sets[at] || largest.has(at));
  }
  coefficients = coefficients.map((coefficient) => (Math.abs(coefficient) > noise ? coefficient : 0));
  const missed = sumOverSubsets(links, coefficients, 1).map((value, at) => values[at] - value);
  const error = Math.sqrt(dot(missed, missed) / sets.length);
  return {
    terms: mergeTerms(
      sets.flatMap((set, at) => (coefficients[at] ? [{ qubits: qubitsOf(set), coefficient: coefficients[at] }] : [])),
    ),
    residual: error > noise && deviation ? error / deviation : 0,
  };
}
