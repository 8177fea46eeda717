/** What a bitstring comes to at its true cost. The model's evaluator does the scoring. */
import { roundDown, roundUp } from "../book/lots";
import { remember } from "../book/remember";
import type { Allocation } from "../book/types";
import { anyBreachOf, shortfallOf } from "../model/score";
import { setQubitsOf } from "../quantum/register";
import { movedLines, quantityAfter } from "./changes";
import type { Neighbourhood } from "./neighbourhood";
import type { RejectionCode } from "./record";

export interface Verdict {
  readonly costChange: number;
  /** Null where it is valid for the whole book. */
  readonly rejection: RejectionCode | null;
}

/** A verdict after repair. */
export interface Outcome extends Verdict {
  /** The qubits of the actions that it takes. Null where a group has the wrong number of bits set. */
  readonly taken: readonly number[] | null;
  /** It was valid without repair. */
  readonly feasible: boolean;
  allocation(): Allocation;
}

export interface Judge {
  /** Quicker than a verdict, since it looks at no rule. */
  costChange(taken: readonly number[]): number;
  verdictOn(taken: readonly number[]): Verdict;
  verdict(bitstring: string): Verdict;
  outcome(bitstring: string): Outcome;
}

const OUTSIDE: Verdict = { costChange: 0, rejection: "subspace" };

export function judgeOf(neighbourhood: Neighbourhood): Judge {
  const { start, groups, actions } = neighbourhood;
  const { evaluator, lines } = movedLines(neighbourhood);
  const linesOf = new Map([...actions.keys()].map((qubit) => [qubit, lines.filter(({ after }) => after.has(qubit))]));
  const startCost = evaluator.cost();
  const verdicts = new Map<string, Verdict>();

  function takenIn(bitstring: string): number[] | null {
    const keepsWeights = groups.every(
      ({ qubits, budget }) => qubits.filter((qubit) => bitstring[qubit] === "1").length === budget,
    );
    return keepsWeights ? setQubitsOf(bitstring).filter((qubit) => actions.has(qubit)) : null;
  }

  /** Reads the evaluator with these actions taken. */
  function after<T>(taken: readonly number[], read: () => T): T {
    for (const qubit of taken)
      for (const moved of linesOf.get(qubit)!) evaluator.set(moved.line, quantityAfter(moved, taken));
    const found = read();
    evaluator.undo();
    return found;
  }

  function verdictNow(): Verdict {
    let rejection: RejectionCode | null = lines.some(({ line }) => line.quantity < 0) ? "double-recall" : null;
    for (const account of evaluator.accounts) rejection ??= anyBreachOf(evaluator, account)?.code ?? null;
    return { costChange: evaluator.cost() - startCost, rejection };
  }

  /** One more lot, for the one account that is short, of the finest-lot line that the sample already moves there. */
  function repair(): void {
    const short = evaluator.accounts.filter(shortfallOf);
    const [finest] = lines
      .filter(({ line, start }) => short.length === 1 && line.account === short[0] && line.quantity !== start)
      .map(({ line }) => line)
      .sort((a, b) => a.lot * a.value - b.lot * b.value || a.position - b.position);
    const more = finest && finest.quantity + finest.lot;
    if (finest && roundUp(finest, more) === roundDown(finest, more)) evaluator.set(finest, roundUp(finest, more));
  }

  function verdictOn(taken: readonly number[]): Verdict {
    // Summing afresh keeps the binary error of earlier verdicts out of this one.
    evaluator.refresh();
    return after(taken, verdictNow);
  }

  const verdict = (bitstring: string): Verdict =>
    remember(verdicts, bitstring, () => {
      const taken = takenIn(bitstring);
      return taken ? verdictOn(taken) : OUTSIDE;
    });

  return {
    costChange: (taken) => after(taken, () => evaluator.cost() - startCost),
    verdictOn,
    verdict,
    outcome(bitstring) {
      const [taken, plain] = [takenIn(bitstring), verdict(bitstring)];
      const isShort = plain.rejection === evaluator.model.origins.cover.code;
      const repaired = <T>(read: () => T): T =>
        after(taken!, () => {
          if (isShort) repair();
          return read();
        });
      const mended = isShort ? repaired(verdictNow) : plain;
      return {
        ...(mended.rejection ? plain : mended),
        taken,
        feasible: !plain.rejection,
        allocation: () => repaired(() => evaluator.allocation(start)),
      };
    },
  };
}
