import { bitCount, maskOf, masksOfWeight } from "../quantum/bits";
import { statisticsOf } from "../quantum/vectors";
import { type Judge, judgeOf, type Verdict } from "./judge";
import type { Neighbourhood } from "./neighbourhood";

/** Every choice that a neighbourhood's blocks allow, judged at its true cost: the yardstick for each sampler. */
export interface Enumeration {
  readonly neighbourhood: Neighbourhood;
  readonly judge: Judge;
  /** Masks of action qubits. The first is no action. */
  readonly choices: readonly number[];
  readonly verdicts: readonly Verdict[];
  readonly energies: Float64Array;
  /** The lowest energy, and that of a bitstring outside the blocks' subspace, which no choice exceeds. */
  readonly lowest: number;
  readonly highest: number;
  /** The index of a measured state's choice, or null where it is outside the subspace. */
  indexOf(state: number): number | null;
}

// A choice that breaks a rule lies just above the worst valid one, and rises with its shortfall to a cap.
// Both are shares of the range of valid costs: a larger penalty would leave the phase too little range to rank those.
const [PENALTY_STEP, PENALTY_SLOPE] = [0.25, 0.25];

/** Null where it was told to stop. */
export function enumerate(neighbourhood: Neighbourhood, shouldStop: () => boolean): Enumeration | null {
  const { start, blocks, actions } = neighbourhood;
  const judge = judgeOf(start, new Map([...actions].map(([qubit, { lines }]) => [qubit, lines])));
  let choices = [0];
  for (const { qubits, budget } of blocks) {
    const own = Array.from({ length: budget + 1 }, (_, taken) => masksOfWeight(qubits.slice(budget), taken)).flat();
    choices = own.flatMap((mask) => choices.map((choice) => choice | mask));
  }
  const verdicts: Verdict[] = [];
  for (const choice of choices) {
    if (verdicts.length % 64 === 0 && shouldStop()) return null;
    verdicts.push(judge.verdict(choice));
  }

  const { min, max } = statisticsOf(verdicts.filter(({ rejection }) => !rejection).map(({ costChange }) => costChange));
  const range = max - min || 1;
  const deepest = verdicts.reduce((most, { shortfall }) => Math.max(most, shortfall), 0) || 1;
  const penalty = (share: number): number => max + range * (PENALTY_STEP + PENALTY_SLOPE * share);
  const indexes = new Map(choices.map((choice, index) => [choice, index]));
  const actionMask = maskOf([...actions.keys()]);
  const blockMasks = blocks.map(({ qubits }) => maskOf(qubits));
  return {
    neighbourhood,
    judge,
    choices,
    verdicts,
    energies: Float64Array.from(verdicts, ({ rejection, costChange, shortfall }) =>
      rejection ? penalty(shortfall / deepest) : costChange,
    ),
    lowest: min,
    highest: penalty(1),
    indexOf(state) {
      for (let at = 0; at < blocks.length; at++)
        if (bitCount(state & blockMasks[at]) !== blocks[at].budget) return null;
      return indexes.get(state & actionMask)!;
    },
  };
}
