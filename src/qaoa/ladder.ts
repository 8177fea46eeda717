import { scoreAccount } from "./score";
import { SIDES } from "../margin/requirement";
import { qubitsOf } from "../quantum/bits";
import { squareOf, type Term } from "../quantum/polynomial";
import { statisticsOf } from "../quantum/vectors";
import type { Enumeration } from "./enumeration";

/** Slack bits worth `step`, twice that and so on, which absorb one account's surplus and cannot absorb a shortfall. */
export interface Ladder {
  readonly account: number;
  readonly qubits: readonly number[];
  readonly step: number;
  /** λ (target − cover + slack)². */
  readonly terms: readonly Term[];
}

/** For each of VM and IM, a ladder on the account that most actions touch. Its qubits follow the actions'. */
export function laddersOf({ neighbourhood, choices, lowest, highest }: Enumeration, bits: number): Ladder[] {
  const { start, actions, blocks } = neighbourhood;
  const { model, allocation } = start;
  const touched = [...actions.values()].flatMap(({ lines }) => [...new Set(lines.map(({ account }) => account))]);
  const touches = (account: number): number => touched.filter((other) => other === account).length;
  let next = blocks.reduce((count, { qubits }) => count + qubits.length, 0);
  return (bits ? SIDES : []).flatMap((side) => {
    const [account] = touched
      .filter((other) => model.accounts[other].side === side)
      .sort((a, b) => touches(b) - touches(a));
    if (account === undefined) return [];
    const { value } = model.ratesOf(account);
    const surplus = scoreAccount(model, account, allocation[account]).covered - model.accounts[account].target;
    const gains = new Map(
      [...actions].map(([qubit, { lines }]) => [
        qubit,
        lines.reduce(
          (sum, line) => (line.account === account ? sum + (line.after - line.before) * value[line.position] : sum),
          0,
        ),
      ]),
    );
    const { min, max } = statisticsOf(
      choices.map((choice) => qubitsOf(choice).reduce((sum, qubit) => sum + gains.get(qubit)!, surplus)),
    );
    const step = Math.max(max, -min, 1) / ((1 << bits) - 1);
    const qubits = Array.from({ length: bits }, () => next++);
    // A shortfall of the whole ladder's height weighs twice the range of the other energies.
    const height = step * (1 << bits);
    const terms = squareOf((2 * (highest - lowest)) / (height * height), -surplus, [
      ...[...gains].map(([qubit, gain]) => [qubit, -gain] as const),
      ...qubits.map((qubit, rung) => [qubit, step * (1 << rung)] as const),
    ]);
    return [{ account, qubits, step, terms }];
  });
}
