import { mergeTerms, type Term } from "./polynomial";
import type { Edge } from "./register";

/** Terms of order 2 at most. Variables past the hypergraph's own are auxiliary. */
interface Qubo {
  readonly variables: number;
  readonly terms: readonly Term[];
  /** The two variables whose product each auxiliary stands for. */
  readonly auxiliaries: readonly Edge[];
}

function commonestPair(terms: readonly Term[]): Edge {
  const counts = new Map<string, number>();
  let [best, most]: [Edge, number] = [[0, 0], 0];
  for (const { qubits } of terms) {
    qubits.forEach((a, at) => {
      for (const b of qubits.slice(at + 1)) {
        const count = (counts.get(`${a} ${b}`) ?? 0) + 1;
        counts.set(`${a} ${b}`, count);
        if (count > most) [best, most] = [[a, b], count];
      }
    });
  }
  return best;
}

/**
 * Rosenberg's reduction: a pair ab becomes a new variable y, at a penalty M(ab − 2ay − 2by + 3y) that is 0 only where
 * y = ab. M exceeds all that a wrong y could gain, so the lowest value over the auxiliaries is the hypergraph's.
 */
export function quadratise(hyperedges: readonly Term[], qubits: number): Qubo {
  const terms = mergeTerms(hyperedges);
  const done = terms.filter((term) => term.qubits.length <= 2);
  const auxiliaries: Edge[] = [];
  for (let high = terms.filter((term) => term.qubits.length > 2); high.length;) {
    const [a, b] = commonestPair(high);
    const y = qubits + auxiliaries.push([a, b]) - 1;
    let atStake = 0;
    high = high.map((term) => {
      if (!term.qubits.includes(a) || !term.qubits.includes(b)) return term;
      atStake += Math.abs(term.coefficient);
      return { ...term, qubits: [...term.qubits.filter((qubit) => qubit !== a && qubit !== b), y] };
    });
    const penalty = (factor: number, ...on: number[]): Term => ({ qubits: on, coefficient: 2 * atStake * factor });
    done.push(
      penalty(1, a, b),
      penalty(-2, a, y),
      penalty(-2, b, y),
      penalty(3, y),
      ...high.filter((term) => term.qubits.length <= 2),
    );
    high = high.filter((term) => term.qubits.length > 2);
  }
  return { variables: qubits + auxiliaries.length, terms: mergeTerms(done), auxiliaries };
}

/** The qbsolv text format, which has no place for the constant but a comment. Each note must be one line. */
export function quboText({ variables, terms, auxiliaries }: Qubo, notes: readonly string[]): string {
  const ofOrder = (order: number): Term[] => terms.filter(({ qubits }) => qubits.length === order);
  const linear = new Map(ofOrder(1).map(({ qubits, coefficient }) => [qubits[0], coefficient]));
  return [
    ...notes.map((note) => `c ${note}`),
    ...auxiliaries.map(
      ([a, b], at) => `c Variable ${variables - auxiliaries.length + at} is the product of ${a} and ${b}`,
    ),
    `c Constant ${ofOrder(0)[0]?.coefficient ?? 0}`,
    `p qubo 0 ${variables} ${variables} ${ofOrder(2).length}`,
    ...Array.from({ length: variables }, (_, variable) => `${variable} ${variable} ${linear.get(variable) ?? 0}`),
    ...ofOrder(2).map(({ qubits, coefficient }) => `${qubits.join(" ")} ${coefficient}`),
    "",
  ].join("\n");
}
