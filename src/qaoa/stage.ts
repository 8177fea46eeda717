import { ticketsKey } from "../book/allocation";
import type { CostModel } from "../book/cost-model";
import { scoreAgreement } from "./score";
import type { Allocation } from "../book/types";
import type { Prices } from "../master/prices";
import { bitstringOf } from "../quantum/bits";
import { circuitOf, countsOf } from "../quantum/circuit";
import { toPauli } from "../quantum/polynomial";
import { hyperedgeRecords, mixerRecords, qubitRecords } from "./describe";
import { guideOf } from "./guide";
import type { Hamiltonian } from "./hamiltonian";
import type { QuantumOptions } from "./options";
import type { NeighbourhoodRecord, QuantumReport } from "./record";
import { costChangeOf, meanRates, metricsOf, type QaoaRun, rejectionsOf, tallyRejections } from "./sampling";
import { standingOf } from "./standing";
import { qaoaSampler, sourceOf, type Step, walk } from "./walk";

interface QuantumStageInput {
  readonly model: CostModel;
  /** A valid allocation. */
  readonly start: Allocation;
  readonly prices: Prices | null;
  readonly options: QuantumOptions;
  readonly seed: number;
  readonly shouldStop: () => boolean;
}

interface QuantumStageResult {
  /** The start, where no sample was cheaper. */
  readonly best: Allocation;
  /** Sampled, valid by the search's own score, with other tickets than `best` and each other, cheapest first. */
  readonly alternatives: Allocation[];
  readonly report: QuantumReport;
}

const LISTED_SAMPLES = 8;

interface Found {
  readonly cost: number;
  readonly allocation: () => Allocation;
}

/** The cheapest few that differ in their tickets. One that only has a lot more or less of the same assets is no real choice. */
function cheapestDistinct(
  model: CostModel,
  found: readonly Found[],
  accounts: readonly number[],
  most: number,
): Found[] {
  const byTickets = new Map<string, Found>();
  for (const { cost, allocation: make } of found.toSorted((a, b) => a.cost - b.cost)) {
    if (byTickets.size === most) break;
    const allocation = make();
    const key = ticketsKey(model.today, allocation, accounts);
    if (!byTickets.has(key)) byTickets.set(key, { cost, allocation: () => allocation });
  }
  return [...byTickets.values()];
}

const accountsIn = ({ enumeration }: Step<QaoaRun>): number[] => [
  ...new Set(
    [...enumeration.neighbourhood.actions.values()].flatMap(({ lines }) => lines.map(({ account }) => account)),
  ),
];

function recordOf(
  step: Step<QaoaRun & { hamiltonian: Hamiltonian }>,
  costBefore: number,
  options: QuantumOptions,
): NeighbourhoodRecord {
  const { enumeration, run, samples } = step;
  const { hamiltonian, angles, evaluations, leakage } = run;
  const { ansatz, residual, scale } = hamiltonian;
  const { start } = enumeration.neighbourhood;
  const listed = new Set([samples[0], ...samples.toSorted((a, b) => b.shots - a.shots).slice(0, LISTED_SAMPLES)]);
  return {
    number: step.round + 1,
    seed: step.seed,
    accounts: accountsIn(step).map((account) => start.model.accounts[account].label),
    costBefore,
    costAfter: costBefore + step.costChange,
    qubits: qubitRecords(hamiltonian),
    mixers: mixerRecords(hamiltonian),
    hyperedges: hyperedgeRecords(hamiltonian),
    pauliTerms: toPauli(hamiltonian.hyperedges),
    residual,
    scale,
    ...angles,
    evaluations,
    circuit: countsOf(circuitOf(ansatz, angles)),
    leakage,
    shots: samples.reduce((sum, { shots }) => sum + shots, 0),
    metrics: metricsOf(enumeration, samples, options.cvarAlpha),
    rejections: rejectionsOf(samples),
    samples: [...listed].map((sample) => ({
      bitstring: bitstringOf(sample.state, ansatz.odds.length),
      shots: sample.shots,
      costChange: costChangeOf(sample),
      rejection: sample.rejection,
    })),
  };
}

/** The same input gives the same result on any engine, unless `shouldStop` ends it early. */
export function runQuantumStage({
  model,
  start,
  prices,
  options,
  seed,
  shouldStop,
}: QuantumStageInput): QuantumStageResult {
  let stopped = false;
  const poll = (): boolean => (stopped ||= shouldStop());
  // On a large book this is the first use of most accounts' rates, which takes a while.
  const sum = model.book.agreements.reduce(
    (total, _, g) => (poll() ? total : total + scoreAgreement(model, g, start).cost),
    0,
  );
  const startCost = stopped ? null : sum;
  const source = sourceOf(guideOf(model, prices, options), start, poll);
  const records: NeighbourhoodRecord[] = [];
  const found: Found[] = [];
  const touched = new Set<number>();
  let [best, cost] = [start, sum];
  const course = { rounds: options.neighbourhoods, seed, shouldStop: poll };
  for (const step of walk(standingOf(model, start), source, qaoaSampler(options, poll), course)) {
    records.push(recordOf(step, cost, options));
    // Idle and slack bits give one choice several bitstrings.
    const choices = new Map(
      step.samples.flatMap(({ choice, accepted }) => (accepted ? [[choice, accepted] as const] : [])),
    );
    const sampled = [...choices.values()].map(({ verdict, allocation }) => ({
      cost: cost + verdict.costChange,
      allocation,
    }));
    const accounts = accountsIn(step);
    found.push(...cheapestDistinct(model, sampled, accounts, options.alternatives + 1));
    for (const account of accounts) touched.add(account);
    [best, cost] = [step.after.allocation, cost + step.costChange];
  }

  const withBest = [{ cost: -Infinity, allocation: () => best }, ...found];
  const alternatives = cheapestDistinct(model, withBest, [...touched], options.alternatives + 1)
    .slice(1)
    .map(({ allocation }) => allocation());
  const rates = meanRates(records.map(({ metrics }) => metrics));
  const rejections = tallyRejections(records.flatMap((record) => record.rejections));
  return {
    best,
    alternatives,
    report: {
      options,
      seed,
      startCost,
      bestCost: startCost === null ? null : cost,
      stopped,
      rates,
      rejections,
      neighbourhoods: records,
    },
  };
}
