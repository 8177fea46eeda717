import type { Line } from "../book/allocation";
import { agreementOf } from "../book/valuation";
import type { Term } from "../quantum/polynomial";
import { formatMoney } from "../tables/wording";
import { describeAction, positionLabel } from "./actions";
import type { Hamiltonian } from "./hamiltonian";
import type { HyperedgeRecord, MixerRecord, QubitRecord } from "./record";

export function qubitRecords({ enumeration, ladders }: Hamiltonian): QubitRecord[] {
  const { start, blocks, actions } = enumeration.neighbourhood;
  const inBlocks = blocks.flatMap(({ qubits, family }, group) =>
    qubits.map((qubit): QubitRecord => {
      const action = actions.get(qubit);
      if (action)
        return {
          qubit,
          kind: action.kind,
          group,
          description: describeAction(start.model, action),
          costChange: action.costChange,
          score: action.score,
        };
      const idle = family === "cardinality" || family === "side";
      const description = idle ? "Leave one place of the budget unused" : "Take none of this group's actions";
      return { qubit, kind: idle ? "idle" : "keep", group, description, costChange: null, score: null };
    }),
  );
  const inLadders = ladders.flatMap(({ account, qubits, step }, at) =>
    qubits.map((qubit, rung): QubitRecord => {
      const description = `${start.model.accounts[account].label}: a surplus of ${formatMoney(step * (1 << rung))}`;
      return { qubit, kind: "ladder", group: blocks.length + at, description, costChange: null, score: null };
    }),
  );
  return [...inBlocks, ...inLadders];
}

export function mixerRecords({ enumeration, ladders, ansatz }: Hamiltonian): MixerRecord[] {
  const { start, blocks } = enumeration.neighbourhood;
  return ansatz.groups.map((group, at) => ({
    family: group.weight === null ? "x" : blocks[at].family,
    label: blocks[at]?.label ?? `Surplus ladder of ${start.model.accounts[ladders[at - blocks.length].account].label}`,
    ...group,
  }));
}

/** What two or more of the actions have in common, by some key of their lines. */
function sharedBy(actions: readonly (readonly Line[])[], keyOf: (line: Line) => number | string | null): Line[] {
  const keys = actions.map((lines) => new Set(lines.map(keyOf)));
  const shared = actions
    .flat()
    .filter((line) => keyOf(line) !== null && keys.filter((own) => own.has(keyOf(line))).length > 1);
  return [...new Map(shared.map((line) => [keyOf(line), line])).values()];
}

function meaningOf({ enumeration, ladders, ansatz, residual }: Hamiltonian, { qubits }: Term): string {
  const { start, actions, blocks } = enumeration.neighbourhood;
  const { model, free } = start;
  if (!qubits.length) return "Constant";
  const ladder = ladders.find((candidate) => candidate.qubits.includes(qubits[qubits.length - 1]));
  if (ladder) return `Cover of ${model.accounts[ladder.account].label} against its surplus ladder`;
  const block = blocks.find((candidate) => qubits.every((qubit) => candidate.qubits.includes(qubit)));
  const penalised = ansatz.groups[0].weight === null;
  if (block && penalised && (qubits.length > 1 || !actions.has(qubits[0])))
    return `Penalty for other than one choice in: ${block.label}`;
  const taken = qubits.map((qubit) => actions.get(qubit)!.lines);
  if (qubits.length === 1) {
    const extras = [
      penalised && "its group's penalty",
      ladders.length && "its part in the ladders",
      residual && "a share of the terms left out",
    ].filter(Boolean);
    return `Cost of this ${actions.get(qubits[0])!.kind}${extras.length ? `, with ${extras.join(" and ")}` : ""}`;
  }

  const drawn = (p: number): number =>
    taken.flat().reduce((sum, line) => (line.position === p ? sum + line.after - line.before : sum), 0);
  const scarce = sharedBy(taken, ({ position }) => (drawn(position) > free[position] ? position : null));
  const accounts = sharedBy(taken, ({ account }) => account);
  const batches = sharedBy(taken, ({ account, position }) =>
    accounts.some((line) => agreementOf(line.account) === agreementOf(account))
      ? null
      : `${agreementOf(account)} ${model.batchOf[position]}`,
  );
  const list = (lines: readonly Line[], name: (line: Line) => string): string =>
    [...new Set(lines.map(name))].join(", ");
  const meanings = [
    scarce.length && `Together they overdraw ${list(scarce, ({ position }) => positionLabel(model, position))}`,
    accounts.length &&
      `They share the cover, limits and tickets of ${list(accounts, ({ account }) => model.accounts[account].label)}`,
    batches.length &&
      `They share a custody batch of ${list(batches, ({ account }) => model.accounts[account].agreement.name)}`,
  ];
  return (
    meanings.filter(Boolean).join(". ") ||
    "Correction: a cap on tickets, a penalty that stops growing, or terms left out"
  );
}

export const hyperedgeRecords = (hamiltonian: Hamiltonian): HyperedgeRecord[] =>
  hamiltonian.hyperedges.map((term) => ({ ...term, meaning: meaningOf(hamiltonian, term) }));
