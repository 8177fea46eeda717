/** A Hamiltonian in a desk's words. */
import { oncePer } from "../book/remember";
import { COST_TERMS } from "../rules/terms";
import { groupBy } from "../tables/group";
import { formatMoney } from "../tables/wording";
import { describeAction } from "./actions";
import { hasBudget } from "./groups";
import type { Contribution } from "./factors";
import type { Hamiltonian, Hyperedge } from "./hamiltonian";
import type { Component, HyperedgeRecord, MixerRecord, QubitRecord } from "./record";

export const COMPONENTS: readonly { readonly key: Component; readonly label: string }[] = [
  ...COST_TERMS,
  { key: "penalty", label: "Penalty" },
];

export function qubitRecords({ neighbourhood, ladders }: Hamiltonian): QubitRecord[] {
  const { model, groups, actions } = neighbourhood;
  const inGroups = groups.flatMap(({ qubits, family }, group) =>
    qubits.map((qubit): QubitRecord => {
      const action = actions.get(qubit);
      if (action) {
        const { kind, costChange, score } = action;
        return { qubit, kind, group, description: describeAction(model, action), costChange, score };
      }
      const description = hasBudget(family)
        ? "Leave one place of the budget unused"
        : "Take none of this group's actions";
      return { qubit, kind: hasBudget(family) ? "idle" : "keep", group, description, costChange: null, score: null };
    }),
  );
  const inLadders = ladders.flatMap(({ account, qubits, step }, at) =>
    qubits.map((qubit, rung): QubitRecord => {
      const description = `${model.accounts[account].label}: a surplus of ${formatMoney(step * (1 << rung))}`;
      return { qubit, kind: "ladder", group: groups.length + at, description, costChange: null, score: null };
    }),
  );
  return [...inGroups, ...inLadders];
}

export function mixerRecords({ neighbourhood: { model, groups }, ladders, ansatz }: Hamiltonian): MixerRecord[] {
  return ansatz.groups.map((group, at) => ({
    family: group.weight === null ? "x" : groups[at].family,
    label: groups[at]?.label ?? `Surplus ladder of ${model.accounts[ladders[at - groups.length].account].label}`,
    ...group,
  }));
}

const SUBJECTS = ["These two together", "These three together", "These four together"];
const MOST_CLAUSES = 3;

const total = (contributions: readonly Contribution[]): number =>
  contributions.reduce((sum, part) => sum + part.coefficient, 0);

const byComponent = (contributions: readonly Contribution[]): [Component, number][] =>
  [...groupBy(contributions, ({ cause }) => cause.component)].map(([component, own]) => [component, total(own)]);

const amounts = (contributions: readonly Contribution[]): string =>
  byComponent(contributions)
    .map(([component, amount]) => `${component} ${formatMoney(amount)}`)
    .join(", ");

const byCause = oncePer(({ hyperedges }: Hamiltonian) =>
  groupBy(
    hyperedges.flatMap(({ contributions }) => contributions.filter(({ projected }) => !projected)),
    ({ cause }) => cause,
  ),
);

/** Each pair of three actions in one batch saves its charge, which is once too often. The three together add it back. */
function wordsOf({ cause, coefficient, qubits }: Contribution, ofSameCause: readonly Contribution[]): string {
  const [own, opposite] = coefficient > 0 ? [cause.raises, cause.lowers] : [cause.lowers, cause.raises];
  const offsets = (other: Contribution): boolean =>
    other.qubits.length > 1 &&
    other.coefficient * coefficient < 0 &&
    other.qubits.every((qubit) => qubits.includes(qubit));
  return cause.component !== "penalty" && ofSameCause.some(offsets)
    ? `offset smaller hyperedges that ${opposite}`
    : own;
}

/** For example: These three together go past Issuer "X" soft 10% in CSA-1 VM: concentration 412.00. */
function meaningOf(
  hamiltonian: Hamiltonian,
  qubits: readonly number[],
  contributions: readonly Contribution[],
): string {
  if (!qubits.length) return "Constant";
  const exact = contributions.filter(({ projected }) => !projected);
  const kind = qubits.length === 1 && hamiltonian.neighbourhood.actions.get(qubits[0])?.kind;
  const own = exact.filter(({ cause }) => kind && cause.component !== "penalty");
  const clauses = [
    ...groupBy(
      exact.filter((part) => !own.includes(part)),
      (part) => wordsOf(part, byCause(hamiltonian).get(part.cause)!),
    ),
  ].sort(([, a], [, b]) => Math.abs(total(b)) - Math.abs(total(a)));
  const subject =
    qubits.length === 1 ? "Alone it would" : (SUBJECTS[qubits.length - 2] ?? `These ${qubits.length} together`);
  const others = clauses.slice(MOST_CLAUSES).flatMap(([, parts]) => parts);
  const projected = contributions
    .filter((part) => part.projected)
    .sort((a, b) => Math.abs(b.coefficient) - Math.abs(a.coefficient));
  return [
    own.length && `Cost of this ${kind}: ${amounts(own)}`,
    ...clauses
      .slice(0, MOST_CLAUSES)
      .map(([words, parts], at) => `${at && qubits.length > 1 ? "They also" : subject} ${words}: ${amounts(parts)}`),
    others.length && `Other effects: ${amounts(others)}`,
    projected.length &&
      `In place of higher terms, chiefly those that ${projected[0].cause.raises}: ${amounts(projected)}`,
  ]
    .filter(Boolean)
    .join(". ");
}

/** With a `component`, only that cost term's share of each hyperedge, or only the penalties'. */
export function hyperedgeRecords(hamiltonian: Hamiltonian, component?: Component): HyperedgeRecord[] {
  return hamiltonian.hyperedges.flatMap(({ qubits, contributions: all }: Hyperedge) => {
    const contributions = all.filter(({ cause }) => cause.component === (component ?? cause.component));
    if (!contributions.length) return [];
    const meaning = meaningOf(hamiltonian, qubits, contributions);
    return {
      qubits,
      coefficient: total(contributions),
      meaning,
      components: Object.fromEntries(byComponent(contributions)),
    };
  });
}
