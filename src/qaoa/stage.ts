import { ticketsKey } from "../book/allocation";
import type { Allocation } from "../book/types";
import type { Prices } from "../master/prices";
import type { CostModel } from "../model/cost-model";
import { evaluated } from "../model/score";
import { circuitOf, countsOf } from "../quantum/circuit";
import { toPauli } from "../quantum/polynomial";
import { hyperedgeRecords, mixerRecords, qubitRecords } from "./describe";
import { type Neighbourhood, neighbourhoodSource } from "./neighbourhood";
import type { QuantumOptions } from "./options";
import type { NeighbourhoodRecord, QuantumReport } from "./record";
import type { QaoaRun } from "./rounds";
import { distinctChoices, meanRates, metricsOf, rejectionsOf, sampleRecord, tallyRejections } from "./samples";
import { qaoaSampler, type Visit, walk } from "./walk";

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
/** Where only the time decides. Each is a row of the Hamiltonian sheet. */
const MOST_NEIGHBOURHOODS = 100;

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

const accountsIn = ({ actions }: Neighbourhood): number[] => [
  ...new Set([...actions.values()].flatMap(({ lines }) => lines.map(({ account }) => account))),
];

function recordOf(visit: Visit<QaoaRun>, costBefore: number, options: QuantumOptions): NeighbourhoodRecord {
  const { neighbourhood, run, samples } = visit;
  const { hamiltonian, angles, scale, evaluations, leakage } = run;
  const listed = new Set([samples[0], ...samples.toSorted((a, b) => b.shots - a.shots).slice(0, LISTED_SAMPLES)]);
  return {
    number: visit.turn + 1,
    seed: visit.seed,
    accounts: accountsIn(neighbourhood).map((account) => neighbourhood.model.accounts[account].label),
    costBefore,
    costAfter: costBefore + visit.costChange,
    qubits: qubitRecords(hamiltonian),
    mixers: mixerRecords(hamiltonian),
    hyperedges: hyperedgeRecords(hamiltonian),
    pauliTerms: toPauli(hamiltonian.hyperedges),
    residual: hamiltonian.residual(),
    ...{ scale, ...angles, evaluations, leakage },
    circuit: countsOf(circuitOf(hamiltonian.ansatz, angles)),
    shots: run.shots.length,
    metrics: metricsOf(neighbourhood, samples, options.cvarAlpha, null),
    rejections: rejectionsOf(samples),
    samples: [...listed].map(sampleRecord),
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
  const startCost = evaluated(model, start).cost();
  const source = neighbourhoodSource({ model, prices, options }, start, poll);
  const records: NeighbourhoodRecord[] = [];
  const found: Found[] = [];
  const touched = new Set<number>();
  let [best, cost] = [start, startCost];
  for (const visit of walk(start, source, qaoaSampler(options, poll), {
    turns: options.neighbourhoods ?? MOST_NEIGHBOURHOODS,
    seed,
    shouldStop: poll,
  })) {
    records.push(recordOf(visit, cost, options));
    const accepted = distinctChoices(visit.samples.filter(({ rejection }) => !rejection));
    const sampled = accepted.map(({ costChange, allocation }) => ({ cost: cost + costChange, allocation }));
    const accounts = accountsIn(visit.neighbourhood);
    found.push(...cheapestDistinct(model, sampled, accounts, options.alternatives + 1));
    for (const account of accounts) touched.add(account);
    [best, cost] = [visit.after, cost + visit.costChange];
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
      bestCost: cost,
      stopped,
      rates,
      rejections,
      neighbourhoods: records,
    },
  };
}
