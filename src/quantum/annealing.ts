import type { Term } from "./polynomial";
import type { Random } from "./random";

// With sixteen steps of cooling, the factor is a chain of square roots, which are the same everywhere.
const SWEEPS = 17;
const [HOT, COLD] = [1, 0.02];

/** Near enough exp(−x) for a Metropolis test, without Math.exp, whose last bits differ between engines. */
function decay(x: number): number {
  let power = Math.max(0, 1 - x / 64);
  for (let step = 0; step < 6; step++) power *= power;
  return power;
}

/**
 * Simulated annealing by single flips on a QUBO whose energies are of the order of 1.
 * Each shot is a run of its own from `start`. Returns how often each mask was the last state.
 */
export function anneal(
  terms: readonly Term[],
  variables: number,
  start: number,
  shots: number,
  random: Random,
): Map<number, number> {
  const couplings = new Float64Array(variables * variables);
  // By variable: what setting it adds, given the others.
  const firstFields = new Float64Array(variables);
  for (const {
    qubits: [a, b],
    coefficient,
  } of terms.filter(({ qubits }) => qubits.length)) {
    if (b === undefined) firstFields[a] += coefficient;
    else {
      couplings[a * variables + b] = couplings[b * variables + a] = coefficient;
      firstFields[a] += coefficient * ((start >> b) & 1);
      firstFields[b] += coefficient * ((start >> a) & 1);
    }
  }
  const cooling = Math.sqrt(Math.sqrt(Math.sqrt(Math.sqrt(COLD / HOT))));
  const fields = new Float64Array(variables);
  const counts = new Map<number, number>();
  for (let shot = 0; shot < shots; shot++) {
    let state = start;
    fields.set(firstFields);
    for (let sweep = 0, temperature = HOT; sweep < SWEEPS; sweep++, temperature *= cooling) {
      for (let variable = 0; variable < variables; variable++) {
        const sign = (state >> variable) & 1 ? -1 : 1;
        const rise = (sign * fields[variable]) / temperature;
        if (rise > 0 && (rise > 12 || random() >= decay(rise))) continue;
        state ^= 1 << variable;
        for (let other = 0; other < variables; other++) fields[other] += sign * couplings[variable * variables + other];
      }
    }
    counts.set(state, (counts.get(state) ?? 0) + 1);
  }
  return counts;
}
