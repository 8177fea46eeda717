import { costModelOf } from "../../model/cost-model";
import type { Book } from "../../book/types";
import { valueBook } from "../../book/valuation";
import { deriveSeed } from "../../quantum/random";
import { optimize } from "../../search/optimize";
import { type QuantumOptions, WARM_STARTS } from "../../qaoa/options";
import { tallyRejections } from "../../qaoa/samples";
import type { NeighbourhoodSource } from "../../qaoa/neighbourhood";
import type { Solvers } from "../../search/workers/solvers";
import { plainStart } from "../plain-start";
import { distributionOf } from "./distribution";
import { findingsOf } from "./findings";
import { resolveStudyOptions, type StudyOptions } from "./options";
import {
  type AblationRow,
  METHOD_LABELS,
  type MethodRow,
  SAMPLING_METHODS,
  type SamplingMethod,
  type StudyHooks,
  type StudyResult,
} from "./result";
import { samplerOf, sizeFor } from "./samplers";
import { sweepWeights } from "./sweep";
import { type StudySetup, excessOver, rowOf, rowOfPlan, runTrial, sharedSource, type Trial } from "./trial";

const GRID = [8, 12, 16].flatMap((n) => [2, 3, 4].map((k) => ({ n, k })));
const USUALLY_GRADED = 4;
const PAUSE_EVERY_MS = 50;

type Changes = Partial<Pick<QuantumOptions, "neighbourhoodSize" | "order" | "warmStart">>;
type TrialsOf = (method: SamplingMethod, changes?: Changes) => readonly Trial[];

interface Variant {
  readonly method: SamplingMethod;
  readonly settings: QuantumOptions;
  readonly label: string;
  readonly trials: Trial[];
}

/** Runs every variant from every seed. Variants that come to the same settings are run once. */
async function runTrials(
  setup: StudySetup,
  options: StudyOptions,
  report: (label: string, done: number, total: number) => void,
): Promise<TrialsOf> {
  const variantOf = (method: SamplingMethod, changes?: Changes): Variant => {
    const settings = { ...options, neighbourhoodSize: sizeFor(method, options), ...changes };
    const label = `${METHOD_LABELS[method]}, N = ${settings.neighbourhoodSize}`;
    return {
      method,
      settings,
      label: method === "cr-ho-qaoa" ? `${label}, K = ${settings.order}, ${settings.warmStart} start` : label,
      trials: [],
    };
  };
  const variants = new Map(
    [
      ...SAMPLING_METHODS.map((method) => variantOf(method)),
      ...WARM_STARTS.map((warmStart) => variantOf("cr-ho-qaoa", { warmStart })),
      ...GRID.map(({ n, k }) => variantOf("cr-ho-qaoa", { neighbourhoodSize: n, order: k })),
    ].map((variant) => [variant.label, variant]),
  );
  let done = 0;
  for (let index = 0; index < options.seeds; index++) {
    const seed = deriveSeed(options.seed, index);
    const sources = new Map<number, NeighbourhoodSource>();
    for (const { method, settings, label, trials } of variants.values()) {
      const sampler = samplerOf(method, settings, setup.shouldStop);
      if (setup.shouldStop()) continue;
      report(`Seed ${index + 1} of ${options.seeds}: ${label}`, done++, options.seeds * variants.size);
      const size = settings.neighbourhoodSize;
      if (!sources.has(size)) sources.set(size, sharedSource(setup, settings));
      const trial = await runTrial(setup, sources.get(size)!, sampler, seed, options.cvarAlpha);
      if (!setup.shouldStop()) trials.push(trial);
    }
  }
  return (method, changes) => variants.get(variantOf(method, changes).label)!.trials;
}

function ablationOf(trialsOf: TrialsOf, { evaluationCharge, gateCharge }: StudyOptions): AblationRow[] {
  const rows = GRID.map(({ n, k }) => ({ n, k, ...rowOf(trialsOf("cr-ho-qaoa", { neighbourhoodSize: n, order: k })) }))
    .filter(({ certified }) => certified)
    .map((row) => ({
      ...row,
      resourceScore:
        row.evaluations === null
          ? null
          : row.gap! + (evaluationCharge * row.evaluations + gateCharge * row.twoQubitGates!) / 1000,
    }));
  const [best] = rows
    .filter(({ resourceScore }) => resourceScore !== null)
    .sort((a, b) => a.resourceScore! - b.resourceScore!);
  return rows.map((row) => ({ ...row, chosen: row === best }));
}

function pauser(): () => Promise<void> {
  let last = Date.now();
  return async () => {
    if (Date.now() - last < PAUSE_EVERY_MS) return;
    await new Promise((resume) => setTimeout(resume));
    last = Date.now();
  };
}

/** Compares the samplers on a book, against HiGHS. Throws OptionError for a bad option. */
export async function runStudy(
  book: Book,
  given: Partial<StudyOptions>,
  solvers: Solvers,
  { onProgress, signal }: StudyHooks = {},
): Promise<StudyResult> {
  const started = Date.now();
  const options = resolveStudyOptions(given);
  const shouldStop = (): boolean => signal?.aborted ?? false;
  onProgress?.({ label: "The HiGHS reference", done: 0, total: 1 });
  const run = await optimize(book, { ...options, neighbourhoods: 0, frontierPoints: 0 }, solvers, { signal });
  const model = costModelOf(valueBook(run.book));
  const highs = await solvers.loadHighs();
  const referenceCost = run.status === "certified" ? run.best.assessment.cost.total : null;
  const accounts = model.accounts.filter(({ frozen, required }) => !frozen && required > 0).length;
  const turns = options.studyNeighbourhoods ?? Math.min(40, Math.max(3, 2 * accounts - 1));
  const plans = (["current", "greedy", "highs"] as const).map((method): MethodRow => ({
    method,
    n: null,
    ...rowOfPlan(run.baselines[method], referenceCost),
    rejections: [],
  }));
  const reference = { objective: run.best.assessment.cost, lowerBound: run.lowerBound, gap: run.gap };
  const finish = (
    found: Pick<StudyResult, "start" | "methods" | "ablation" | "warmStarts" | "distribution" | "sweep">,
  ): StudyResult => ({
    status: run.status,
    currency: book.settings.reportingCurrency,
    options,
    neighbourhoods: turns,
    reference,
    ...found,
    findings: findingsOf({ ...found, reference }),
    stopped: shouldStop(),
    seconds: (Date.now() - started) / 1000,
  });
  if (referenceCost === null)
    return finish({ start: null, methods: plans, ablation: [], warmStarts: [], distribution: [], sweep: [] });

  const deadline = Date.now() + (shouldStop() ? 0 : 1000 * options.timeLimit);
  const { source, plan } = plainStart(highs, model, deadline) ?? { source: "highs" as const, plan: run.best };
  const setup: StudySetup = {
    highs,
    model,
    prices: run.prices,
    start: plan,
    referenceCost,
    turns,
    graded: options.studyNeighbourhoods ?? Math.min(turns, USUALLY_GRADED),
    shouldStop,
    pause: pauser(),
  };
  let steps = 0;
  const trialsOf = await runTrials(setup, options, (label, done, total) =>
    onProgress?.({ label, done, total: (steps = total) + 1 }),
  );
  onProgress?.({ label: "The sweep of weights", done: steps, total: steps + 1 });
  const samplers = SAMPLING_METHODS.map((method): MethodRow => ({
    method,
    n: sizeFor(method, options),
    ...rowOf(trialsOf(method)),
    rejections: tallyRejections(trialsOf(method).flatMap(({ rejections }) => rejections)),
  }));
  return finish({
    start: { source, cost: plan.assessment.cost.total, gap: excessOver(plan.assessment.cost.total, referenceCost) },
    methods: [...plans, ...samplers.filter(({ certified }) => certified)],
    ablation: ablationOf(trialsOf, options),
    warmStarts: WARM_STARTS.map((warmStart) => ({ warmStart, ...rowOf(trialsOf("cr-ho-qaoa", { warmStart })) })).filter(
      ({ certified }) => certified,
    ),
    distribution: distributionOf((method) => trialsOf(method)[0]?.firstSamples ?? []),
    sweep: await sweepWeights(setup, run.best, options, options.seed),
  });
}
