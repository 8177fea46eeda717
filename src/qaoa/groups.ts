/** How a register is divided into the groups that the mixers move within. */
import { pickWeighted, type Random } from "../quantum/random";

export type Family = "one-hot" | "cardinality" | "side" | "substitution" | "batch";

/** Actions of which at most `budget` are taken. Its first `budget` qubits are the keep or idle bits. */
export interface ActionGroup {
  readonly family: Family;
  readonly label: string;
  readonly budget: number;
  readonly qubits: readonly number[];
}

interface Layout {
  readonly mixer: Family | "combined" | "x";
  readonly neighbourhoodSize: number;
  readonly actionBudget: number;
}

/** "Keep" and three alternatives. */
export const GROUP_SIZE = 4;
const COMBINED: readonly Family[] = ["one-hot", "substitution", "batch", "side", "cardinality"];

export const hasBudget = (family: Family): boolean => family === "cardinality" || family === "side";

export const actionQubits = ({ qubits, budget }: ActionGroup): number[] => qubits.slice(budget);

/** By qubit: its chance of being set, where all states that the groups allow are equally likely. */
export const chancesOf = (groups: readonly ActionGroup[]): Map<number, number> =>
  new Map(groups.flatMap(({ qubits, budget }) => qubits.map((qubit) => [qubit, budget / qubits.length])));

/** The group to fill on a turn, counted from 0, where `left` qubits are unused. Null where the register is complete. */
export function plannedGroup(
  { mixer, neighbourhoodSize, actionBudget }: Layout,
  turn: number,
  left: number,
  sides: number,
): { family: Family; size: number; budget: number } | null {
  if (left < 2 || (mixer === "cardinality" && turn > 0) || (mixer === "side" && turn >= sides)) return null;
  const family = mixer === "combined" ? COMBINED[turn % COMBINED.length] : mixer === "x" ? "one-hot" : mixer;
  const usual =
    {
      combined: family === "cardinality" ? GROUP_SIZE : GROUP_SIZE - 1,
      cardinality: left,
      side: Math.max(2, Math.ceil(neighbourhoodSize / sides)),
    }[mixer as string] ?? GROUP_SIZE;
  // One qubit alone could hold no action.
  const size = left - usual < 2 ? left : usual;
  return { family, size, budget: hasBudget(family) ? Math.min(actionBudget, size >> 1) : 1 };
}

/** The set qubits of a random state that the groups allow. Within a group, a qubit's chance follows its odds. */
export function drawState(groups: readonly ActionGroup[], oddsOf: (qubit: number) => number, random: Random): number[] {
  return groups.flatMap(({ qubits, budget }) => {
    const taken: number[] = [];
    while (taken.length < budget)
      taken.push(
        pickWeighted(
          qubits.filter((qubit) => !taken.includes(qubit)),
          oddsOf,
          random,
        ),
      );
    return taken;
  });
}
