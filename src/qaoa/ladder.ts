import { SIDES } from "../margin/requirement";
import { squareOf } from "../quantum/polynomial";
import type { Cause, Contribution, Factor } from "./factors";
import { actionQubits } from "./groups";
import type { Neighbourhood } from "./neighbourhood";

/** Slack bits worth `step`, twice that and so on, which absorb one account's surplus and cannot absorb a shortfall. */
export interface Ladder {
  readonly account: number;
  readonly qubits: readonly number[];
  readonly step: number;
  /** The account's own penalty for a shortfall. */
  readonly replaces: Factor;
  /** λ (target − cover + slack)². */
  readonly contributions: readonly Contribution[];
}

/** For each of VM and IM, a ladder on the account that most actions touch. Its qubits follow the actions'. */
export function laddersOf(
  { model, groups }: Neighbourhood,
  factors: readonly Factor[],
  bits: number,
  penalty: number,
): Ladder[] {
  let next = groups.reduce((count, { qubits }) => count + qubits.length, 0);
  return (bits ? SIDES : []).flatMap((side) => {
    const [cover] = factors
      .filter(({ coverOf }) => coverOf !== undefined && model.accounts[coverOf].side === side)
      .sort((a, b) => b.qubits.length - a.qubits.length);
    if (!cover) return [];
    const account = cover.coverOf!;
    const missing = cover.levelAt([]);
    const losses = new Map(cover.qubits.map((qubit) => [qubit, cover.levelAt([qubit]) - missing]));
    const reach = (sign: number): number =>
      groups.reduce(
        (sum, group) =>
          sum + group.budget * Math.max(0, ...actionQubits(group).map((qubit) => sign * (losses.get(qubit) ?? 0))),
        sign * missing,
      );
    const step = Math.max(reach(1), reach(-1), 1) / ((1 << bits) - 1);
    const qubits = Array.from({ length: bits }, () => next++);
    // A shortfall of the whole ladder's height weighs twice the usual penalty.
    const height = step * (1 << bits);
    const terms = squareOf((2 * penalty) / (height * height), missing, [
      ...losses,
      ...qubits.map((qubit, rung) => [qubit, step * (1 << rung)] as const),
    ]);
    const ladder = `the surplus of ${model.accounts[account].label}`;
    const cause: Cause = {
      component: "penalty",
      raises: `take ${ladder} away from its slack bits`,
      lowers: `bring ${ladder} nearer its slack bits`,
    };
    return {
      account,
      qubits,
      step,
      replaces: cover,
      contributions: terms.map((term) => ({ ...term, cause, projected: false })),
    };
  });
}
