/** A neighbourhood as a problem on qubits, built factor by factor (the paper's Eq. 20 and 21). No choice is enumerated. */
import { energyAt } from "../quantum/expansion";
import { byOrder, type Term } from "../quantum/polynomial";
import { randomOf } from "../quantum/random";
import { type Ansatz, bitstringOf, edgesOf, freeGroup, type Group, weightPenalty } from "../quantum/register";
import { dot, statisticsOf } from "../quantum/vectors";
import { groupBy } from "../tables/group";
import { expandFactor } from "./expand-factor";
import { type Cause, type Contribution, factorsOf } from "./factors";
import { chancesOf, drawState } from "./groups";
import { type Ladder, laddersOf } from "./ladder";
import type { Neighbourhood } from "./neighbourhood";
import type { QuantumOptions } from "./options";
import { warmOdds } from "./warm-start";

export interface Hyperedge extends Term {
  readonly contributions: readonly Contribution[];
}

export interface Hamiltonian {
  readonly neighbourhood: Neighbourhood;
  /** In money. Under the X mixer they include the penalties that stand in for the groups. */
  readonly hyperedges: readonly Hyperedge[];
  readonly ladders: readonly Ladder[];
  /** The groups of actions, whatever the mixer. */
  readonly constraints: readonly Group[];
  /** The bitstring that takes no action. */
  readonly unchanged: string;
  /** Its first state leans to `unchanged`. */
  readonly ansatz: Ansatz;
  /** The root mean square of what the hyperedges miss of the factors, over the energy's standard deviation. */
  residual(): number;
}

/** Random choices, on which a wide factor is projected, and the residual is measured. */
const DRAWS = 256;
/** A broken rule costs this many times the largest saving of one action. */
const PENALTY_FACTOR = 1.5;

function hyperedgesOf(contributions: readonly Contribution[]): Hyperedge[] {
  return [...groupBy(contributions, ({ qubits }) => qubits.join()).values()]
    .map((own) => ({
      qubits: own[0].qubits,
      coefficient: own.reduce((sum, part) => sum + part.coefficient, 0),
      contributions: own,
    }))
    .sort(byOrder);
}

function usualPenalty({ actions }: Neighbourhood): number {
  const costs = [...actions.values()].map(({ costChange }) => costChange);
  const typical = costs.map(Math.abs).sort((a, b) => a - b)[costs.length >> 1];
  return PENALTY_FACTOR * Math.max(1, typical, -Math.min(...costs));
}

/** More than all the terms together can gain, so that a bitstring which pays it is never the lowest. */
export const safePenalty = (terms: readonly Term[]): number =>
  terms.reduce((sum, { qubits, coefficient }) => (qubits.length ? sum - Math.min(0, coefficient) : sum), 1);

/** For a sampler that does not keep the groups' weights. Setting one bit too many costs more than any one bit gains. */
export function groupPenalties({ groups }: Neighbourhood, terms: readonly Term[]): Contribution[] {
  const gains = new Map<number, number>();
  for (const { qubits, coefficient } of terms) {
    for (const qubit of qubits) gains.set(qubit, (gains.get(qubit) ?? 0) - Math.min(0, coefficient));
  }
  const strength = 1.1 * Math.max(1, ...gains.values());
  return groups.flatMap(({ qubits, budget, label }) => {
    const words = `set other than ${budget} of the bits of "${label}"`;
    const cause: Cause = {
      component: "penalty",
      raises: words,
      lowers: `avoid the penalty for an empty group "${label}"`,
    };
    return weightPenalty([{ qubits, weight: budget, edges: [] }], strength).map((term) => ({
      ...term,
      cause,
      projected: false,
    }));
  });
}

/**
 * An `order` of Infinity keeps every order, and the energy of each valid choice is then its cost.
 * `penalty` is what a broken rule costs. By default it is small, which leaves the phase its range to rank valid choices.
 */
export function hamiltonianOf(
  neighbourhood: Neighbourhood,
  options: QuantumOptions,
  penalty = usualPenalty(neighbourhood),
): Hamiltonian {
  const { groups } = neighbourhood;
  const { order, maxHyperedges } = options;
  const random = randomOf(1);
  const draws = Array.from({ length: DRAWS }, () => drawState(groups, () => 1, random));
  const context = { groups, order, penalty, draws };

  const all = factorsOf(neighbourhood, penalty);
  const ladders = laddersOf(neighbourhood, all, options.slackBits, penalty);
  // A shortfall that a ladder penalises is not penalised twice.
  const factors = all.filter((factor) => !ladders.some(({ replaces }) => replaces === factor));
  const expansions = factors.map((factor) => expandFactor(factor, context));
  const errors = expansions.flatMap(({ error }) => error ?? []);
  const built = expansions.flatMap(({ exact, projected }, at) => [
    ...exact.map((term): Contribution => ({ ...term, cause: factors[at], projected: false })),
    ...projected.map((term): Contribution => ({ ...term, cause: factors[at], projected: true })),
  ]);

  const chances = chancesOf(groups);
  const weightOf = ({ qubits, coefficient }: Term): number =>
    qubits.length
      ? qubits.reduce((square, qubit) => square * chances.get(qubit)!, coefficient * coefficient)
      : Number.MAX_VALUE;
  const ranked = hyperedgesOf(built).sort((a, b) => weightOf(b) - weightOf(a));
  const cut = ranked.splice(maxHyperedges + Number(ranked[0]?.qubits.length === 0));
  const kept = [...ranked.flatMap((edge) => edge.contributions), ...ladders.flatMap((ladder) => ladder.contributions)];
  const free = options.mixer === "x";
  const hyperedges = hyperedgesOf(free ? [...kept, ...groupPenalties(neighbourhood, hyperedgesOf(kept))] : kept);

  const constraints = groups.map(({ qubits, budget }) => ({
    qubits,
    weight: budget,
    edges: edgesOf(qubits, options.topology),
  }));
  const mixers = [
    ...(free ? groups.map(({ qubits }) => freeGroup(qubits)) : constraints),
    ...ladders.map(({ qubits }) => freeGroup(qubits)),
  ];
  const width = mixers.reduce((count, { qubits }) => count + qubits.length, 0);
  const unchanged = bitstringOf(
    groups.flatMap(({ qubits, budget }) => qubits.slice(0, budget)),
    width,
  );

  function residual(): number {
    if (!errors.length && !cut.length) return 0;
    const misses = draws.map((taken) => errors.reduce((sum, error) => sum + error(taken), energyAt(cut, taken)));
    const { deviation } = statisticsOf(draws.map((taken, at) => energyAt(ranked, taken) + misses[at]));
    return Math.sqrt(dot(misses, misses) / DRAWS) / (deviation || 1);
  }

  const ansatz = { groups: mixers, odds: warmOdds(neighbourhood, options, unchanged), phase: hyperedges };
  return { neighbourhood, hyperedges, ladders, constraints, unchanged, ansatz, residual };
}
