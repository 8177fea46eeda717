/** One factor of the cost as terms of order K at most. */
import { type Choice, energyAt, expand, lowerOrder, parabolaOf, setCount } from "../quantum/expansion";
import { mergeTerms, type Term } from "../quantum/polynomial";
import type { Factor } from "./factors";
import { type ActionGroup, actionQubits, chancesOf } from "./groups";

interface Context {
  readonly groups: readonly ActionGroup[];
  readonly order: number;
  readonly penalty: number;
  /** The set qubits of some random choices. */
  readonly draws: readonly (readonly number[])[];
}

interface Expansion {
  readonly exact: readonly Term[];
  /** They stand in for the factor's higher terms. */
  readonly projected: readonly Term[];
  /** What the two together miss where some actions are taken. Left out where they miss nothing. */
  readonly error?: (taken: readonly number[]) => number;
}

/** A factor is expanded over at most this many sets of actions, so the time is polynomial in N. Five groups have 1,024. */
const MOST_SETS = 1024;

/** Each action's own term is exact. What the actions add together is taken from a parabola in the factor's level. */
function expandWide({ qubits, valueAt, levelAt }: Factor, choices: readonly Choice[], { draws }: Context): Expansion {
  const exact = mergeTerms(qubits.map((qubit) => ({ qubits: [qubit], coefficient: valueAt([qubit]) })));
  if (draws.every((taken) => Math.abs(valueAt(taken) - energyAt(exact, taken)) < 1e-6)) return { exact, projected: [] };
  const weights = new Map(qubits.map((qubit) => [qubit, levelAt([qubit]) - levelAt([])]));
  const parabola = parabolaOf(weights, valueAt, draws).filter((term) =>
    choices.every((choice) => term.qubits.filter((qubit) => choice.qubits.includes(qubit)).length <= choice.budget),
  );
  return {
    exact,
    projected: mergeTerms([...parabola, ...exact.map((term) => ({ ...term, coefficient: -term.coefficient }))]),
    error: (taken) => valueAt(taken) - energyAt(parabola, taken),
  };
}

export function expandFactor(factor: Factor, context: Context): Expansion {
  const { groups, order, penalty } = context;
  const choices = groups
    .map((group): Choice => ({
      qubits: actionQubits(group).filter((qubit) => factor.qubits.includes(qubit)),
      budget: group.budget,
    }))
    .filter(({ qubits }) => qubits.length);
  if (order < Infinity && setCount(choices) > MOST_SETS) return expandWide(factor, choices, context);
  const terms = expand(choices, (taken, fromSubsets) => {
    const value = factor.valueAt(taken);
    // Where two of three actions already break a rule, the three together need no term of their own.
    return factor.component === "penalty" && value > 0 ? Math.max(penalty, fromSubsets) : value;
  });
  const high = terms.filter(({ qubits }) => qubits.length > order);
  if (!high.length) return { exact: terms, projected: [] };
  const chances = chancesOf(groups);
  const projected = lowerOrder(high, order, (qubit) => chances.get(qubit)!);
  return {
    exact: terms.filter(({ qubits }) => qubits.length <= order),
    projected,
    error: (taken) => energyAt(high, taken) - energyAt(projected, taken),
  };
}
