import type { Term } from "./polynomial";
import { pickOne, type Random } from "./random";
import type { Group } from "./register";

// With sixteen steps of cooling, the factor is a chain of square roots, which are the same everywhere.
const SWEEPS = 17;
// It ends warm, to sample: any colder, nearly every shot is the minimum of the QUBO, which only approximates the cost.
const [HOT, COLD] = [2, 0.2];

/** Near enough exp(−x) for a Metropolis test, without Math.exp, whose last bits differ between engines. */
function decay(x: number): number {
  let power = Math.max(0, 1 - x / 64);
  for (let step = 0; step < 6; step++) power *= power;
  return power;
}

/**
 * Simulated annealing on a QUBO whose energies are of the order of 1. A move exchanges a set and a clear bit of one
 * group: single flips would have to climb the groups' penalties, and freeze at random.
 * Each shot is a run of its own from `start`, which sets a bit in every group. Returns how often each mask was the last state.
 */
export function anneal(
  terms: readonly Term[],
  groups: readonly Group[],
  start: number,
  shots: number,
  random: Random,
): Map<number, number> {
  const variables = groups.reduce((count, { qubits }) => count + qubits.length, 0);
  const couplings = new Float64Array(variables * variables);
  // By variable: what setting it adds, given the others.
  const firstFields = new Float64Array(variables);
  for (const { qubits, coefficient } of terms) {
    const [a, b] = qubits;
    if (qubits.length === 1) firstFields[a] += coefficient;
    if (qubits.length !== 2) continue;
    couplings[a * variables + b] = couplings[b * variables + a] = coefficient;
    firstFields[a] += coefficient * ((start >> b) & 1);
    firstFields[b] += coefficient * ((start >> a) & 1);
  }
  const cooling = Math.sqrt(Math.sqrt(Math.sqrt(Math.sqrt(COLD / HOT))));
  const fields = new Float64Array(variables);
  const counts = new Map<number, number>();
  for (let shot = 0; shot < shots; shot++) {
    let state = start;
    fields.set(firstFields);
    for (let sweep = 0, temperature = HOT; sweep < SWEEPS; sweep++, temperature *= cooling) {
      for (const { qubits } of groups) {
        for (const on of qubits) {
          if ((state >> on) & 1) continue;
          let off = on;
          while (!((state >> off) & 1)) off = pickOne(qubits, random);
          const rise = (fields[on] - fields[off] - couplings[on * variables + off]) / temperature;
          if (rise > 0 && random() >= decay(rise)) continue;
          state ^= (1 << on) | (1 << off);
          for (let other = 0; other < variables; other++)
            fields[other] += couplings[on * variables + other] - couplings[off * variables + other];
        }
      }
    }
    counts.set(state, (counts.get(state) ?? 0) + 1);
  }
  return counts;
}
