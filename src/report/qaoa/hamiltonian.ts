import {
  type NeighbourhoodRecord,
  type QuantumReport,
  type QubitRecord,
  type Rejection,
  rejectionLabel,
  type SampleRecord,
} from "../../qaoa/record";
import type { RunResult } from "../../search/result";
import type { OutputSheet, OutputTable } from "../../tables/layout";
import { countOf, formatMoney, formatPercent } from "../../tables/wording";
import { termText } from "../../quantum/polynomial";
import { WARNING_MARK } from "../geometry";
import { type Column, resultSheet, tableOf } from "../table";

// Each neighbourhood has hundreds of terms, and a reader needs a few.
const MOST_DETAILED = 3;

export const QUBIT_COLUMNS: readonly Column<QubitRecord>[] = [
  ["Qubit", "text", ({ qubit }) => termText("x", [qubit])],
  ["Group", "integer", ({ group }) => group + 1],
  ["Kind", "text", ({ kind }) => kind],
  ["Cost Change", "money", ({ costChange }) => costChange],
  ["Score", "number", ({ score }) => score],
  ["Action", "text", ({ description }) => description],
];

export const SAMPLE_COLUMNS: readonly Column<SampleRecord>[] = [
  ["Bitstring", "text", ({ bitstring }) => bitstring],
  ["Shots", "integer", ({ shots }) => shots],
  ["Cost Change", "money", ({ costChange }) => costChange],
  ["Reason Code", "text", ({ rejection }) => rejection],
];

export const REJECTION_COLUMNS: readonly Column<Rejection>[] = [
  ["Reason Code", "text", ({ code }) => code],
  ["Shots", "integer", ({ shots }) => shots],
  ["Reason", "text", ({ code }) => rejectionLabel(code)],
];

const OVERVIEW: readonly Column<NeighbourhoodRecord>[] = [
  ["Neighbourhood", "integer", ({ number }) => number],
  ["Seed", "text", ({ seed }) => String(seed)],
  ["Cost Before", "money", ({ costBefore }) => costBefore],
  ["Cost After", "money", ({ costAfter }) => costAfter],
  ["Shots", "integer", ({ shots }) => shots],
  ["Feasible", "percent", ({ metrics }) => metrics.feasibleRate],
  ["Accepted", "percent", ({ metrics }) => metrics.acceptanceRate],
  ["Unchanged", "percent", ({ metrics }) => metrics.unchangedRate],
  ["Cheaper", "percent", ({ metrics }) => metrics.improvedRate],
  ["Best Energy", "money", ({ metrics }) => metrics.bestEnergy],
  ["Exact Minimum", "money", ({ metrics }) => metrics.exactEnergy],
  ["CVaR Energy", "money", ({ metrics }) => metrics.cvarEnergy],
  ["Approximation Ratio", "number", ({ metrics }) => metrics.approximationRatio],
  ["Accounts", "text", ({ accounts }) => accounts.join("; ")],
];

const CIRCUITS: readonly Column<NeighbourhoodRecord>[] = [
  OVERVIEW[0],
  ["Qubits", "integer", ({ circuit }) => circuit.qubits],
  ["Order", "integer", ({ hyperedges }) => hyperedges.reduce((most, { qubits }) => Math.max(most, qubits.length), 0)],
  ["Hyperedges", "integer", ({ hyperedges }) => hyperedges.length],
  ["Pauli Terms", "integer", ({ pauliTerms }) => pauliTerms.length],
  ["Residual", "percent", ({ residual }) => residual],
  ["Scale", "number", ({ scale }) => scale],
  ["Circuit Depth", "integer", ({ circuit }) => circuit.depth],
  ["Two-Qubit Gates", "integer", ({ circuit }) => circuit.twoQubitGates],
  ["Leakage", "percent", ({ leakage }) => leakage],
  ["Evaluations", "integer", ({ evaluations }) => evaluations],
];

/** One table for a list that each neighbourhood has. */
function across<T>(
  title: string,
  records: readonly NeighbourhoodRecord[],
  itemsOf: (record: NeighbourhoodRecord) => readonly T[],
  columns: readonly Column<T>[],
): OutputTable {
  const entries = records.flatMap((record) => itemsOf(record).map((item) => ({ record, item })));
  return tableOf(title, entries, [
    ["Neighbourhood", "integer", ({ record }) => record.number],
    ...columns.map(([header, format, cell]): Column<{ item: T }> => [header, format, ({ item }) => cell(item)]),
  ]);
}

function tablesOf(all: readonly NeighbourhoodRecord[], detailed: readonly NeighbourhoodRecord[]): OutputTable[] {
  return [
    tableOf("Neighbourhoods", all, OVERVIEW),
    tableOf("Circuits", all, CIRCUITS),
    across("Angles", all, ({ gammas, betas }) => gammas.map((gamma, layer) => ({ layer, gamma, beta: betas[layer] })), [
      ["Layer", "integer", ({ layer }) => layer + 1],
      ["Gamma", "number", ({ gamma }) => gamma],
      ["Beta", "number", ({ beta }) => beta],
    ]),
    across("Rejected samples", all, ({ rejections }) => rejections, REJECTION_COLUMNS),
    across("Actions", detailed, ({ qubits }) => qubits, QUBIT_COLUMNS),
    across("Mixers", detailed, ({ mixers }) => mixers.map((mixer, group) => ({ ...mixer, group })), [
      ["Group", "integer", ({ group }) => group + 1],
      ["Mixer", "text", ({ family }) => family],
      ["Bits Set", "integer", ({ weight }) => weight],
      ["Qubits", "text", ({ qubits }) => qubits.join(", ")],
      ["Edges", "text", ({ edges }) => edges.map((edge) => `(${edge.join(", ")})`).join(" ")],
      ["Meaning", "text", ({ label }) => label],
    ]),
    across("Best and commonest samples", detailed, ({ samples }) => samples, SAMPLE_COLUMNS),
    across("Hyperedges", detailed, ({ hyperedges }) => hyperedges, [
      ["Term", "text", ({ qubits }) => termText("x", qubits)],
      ["Coefficient", "number", ({ coefficient }) => coefficient],
      ["Order", "integer", ({ qubits }) => qubits.length],
      ["Meaning", "text", ({ meaning }) => meaning],
    ]),
    across("Pauli terms", detailed, ({ pauliTerms }) => pauliTerms, [
      ["Term", "text", ({ qubits }) => termText("Z", qubits)],
      ["Coefficient", "number", ({ coefficient }) => coefficient],
    ]),
  ];
}

function notesOf({ options, seed, neighbourhoods, rates, stopped }: QuantumReport, result: RunResult): string[] {
  const currency = result.book.settings.reportingCurrency;
  const saving = result.baselines.highs.assessment.cost.total - result.best.assessment.cost.total;
  const ending = stopped ? " before it was stopped" : "";
  return [
    `A simulated QAOA tried ${countOf(neighbourhoods.length, "neighbourhood")} around the HiGHS baseline${ending}. No quantum advantage is claimed.`,
    saving >= 0.005
      ? `It took ${formatMoney(saving)} ${currency} off the baseline's cost.`
      : `${WARNING_MARK}It found nothing cheaper, so the baseline stands.`,
    `${formatPercent(rates.feasibleRate)} of shots were feasible and ${formatPercent(rates.acceptanceRate)} accepted; ${formatPercent(rates.unchangedRate)} changed nothing.`,
    `Seed ${seed}, N = ${options.neighbourhoodSize}, K = ${options.order}, depth ${options.depth}, ${countOf(options.warmRounds, "round")}, ${options.mixer} mixer (${options.topology}), ${options.warmStart} start, ${options.angleObjective} tuned by ${options.angleOptimizer}.`,
    `Energies and coefficients are changes of cost in ${currency}. A bitstring has x0 on the left, and x = (1 − Z) / 2.`,
    "Exact Minimum and Approximation Ratio are blank: they need every choice to be tried, which only a study does.",
    `Actions and terms are listed for up to ${MOST_DETAILED} neighbourhoods: those that saved most, or else the first.`,
  ];
}

function whyNotRun({ options, status, quantum }: RunResult): string {
  if (options.neighbourhoods === 0) return "Neighbourhoods is set to 0";
  if (status !== "certified") return "it needs a certified allocation to start from";
  return quantum && !quantum.stopped ? "the book leaves no valid action to choose" : "the run ended first";
}

export function hamiltonianSheet(result: RunResult): OutputSheet {
  const { quantum } = result;
  if (!quantum?.neighbourhoods.length)
    return resultSheet("Hamiltonian", [`CR-HO-QAOA did not run: ${whyNotRun(result)}.`], []);
  const all = quantum.neighbourhoods;
  const saved = ({ costBefore, costAfter }: NeighbourhoodRecord): number => costBefore - costAfter;
  const savers = all.filter((record) => saved(record) > 0).sort((a, b) => saved(b) - saved(a));
  const detailed = savers.length ? savers.slice(0, MOST_DETAILED).sort((a, b) => a.number - b.number) : all.slice(0, 1);
  return resultSheet("Hamiltonian", notesOf(quantum, result), tablesOf(all, detailed));
}
