import type { CostModel } from "../book/cost-model";
import type { Allocation } from "../book/types";
import { deriveSeed } from "../quantum/random";
import { hyperedgeRecords, qubitRecords } from "./describe";
import type { Enumeration } from "./enumeration";
import { guideOf } from "./guide";
import { hamiltonianOf } from "./hamiltonian";
import { type QuantumOptions, resolveQuantumOptions } from "./options";
import type { HyperedgeRecord, QubitRecord } from "./record";
import { standingOf } from "./standing";
import { sourceOf } from "./walk";

export const NEVER = (): boolean => false;
const ROUNDS = 8;

/** The first neighbourhood around a valid allocation. It takes no prices from HiGHS, so it is the same everywhere. */
export function firstNeighbourhood(
  model: CostModel,
  start: Allocation,
  options: QuantumOptions,
  seed: number,
): Enumeration | null {
  const source = sourceOf(guideOf(model, null, options), start, NEVER);
  const standing = standingOf(model, start);
  let found: Enumeration | null = null;
  for (let round = 0; round < ROUNDS; round++) found ??= source(standing, round, deriveSeed(seed, round));
  return found;
}

/** That neighbourhood in words, with no circuit run. Null where the book allows no action. */
export function inspectNeighbourhood(
  model: CostModel,
  start: Allocation,
  given: Partial<QuantumOptions>,
  seed: number,
): { qubits: QubitRecord[]; hyperedges: HyperedgeRecord[] } | null {
  const options = resolveQuantumOptions(given);
  const enumeration = firstNeighbourhood(model, start, options, seed);
  const hamiltonian = enumeration && hamiltonianOf(enumeration, options);
  return hamiltonian && { qubits: qubitRecords(hamiltonian), hyperedges: hyperedgeRecords(hamiltonian) };
}
