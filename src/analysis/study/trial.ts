import type { Highs } from "highs";
import { allocationKey } from "../../book/allocation";
import { HALF_CENT } from "../../book/money";
import { remember } from "../../book/remember";
import { certify, type Plan } from "../../master/certificate";
import type { Prices } from "../../master/prices";
import type { CostModel } from "../../model/cost-model";
import { type Judge, judgeOf } from "../../qaoa/judge";
import { type Neighbourhood, type NeighbourhoodSource, neighbourhoodSource } from "../../qaoa/neighbourhood";
import type { QuantumOptions } from "../../qaoa/options";
import type { Rejection } from "../../qaoa/record";
import { costChangeOf, isUnchanged, metricsOf, rejectionsOf } from "../../qaoa/samples";
import { walk } from "../../qaoa/walk";
import { deriveSeed, randomOf } from "../../quantum/random";
import { lowestCostChange } from "./enumeration";
import { type Figure, FIGURES, type Figures, type StudyRow } from "./result";
import type { StudySampler } from "./samplers";

/** What every sampler of a study has in common. */
export interface StudySetup {
  readonly highs: Highs;
  readonly model: CostModel;
  readonly prices: Prices | null;
  readonly start: Plan;
  readonly referenceCost: number;
  /** Neighbourhoods in each sampler's walk. */
  readonly turns: number;
  /** Neighbourhoods around the start, on which the samplers are graded. */
  readonly graded: number;
  readonly shouldStop: () => boolean;
  /** Lets the host's messages in, such as Cancel. */
  readonly pause: () => Promise<void>;
}

/** One sampler's run from one seed. */
export interface Trial {
  readonly figures: Figures;
  readonly rejections: readonly Rejection[];
  /** Those of its first neighbourhood, which is the same for every sampler. */
  readonly firstSamples: readonly {
    readonly shots: number;
    readonly unchanged: boolean;
    readonly costChange: number | null;
  }[];
}

/** The cost over the reference's, less 1. A certificate's gap is a share of the cost instead. */
export const excessOver = (cost: number, reference: number): number =>
  (cost - reference) / Math.max(Math.abs(reference), 1);

const figuresOf = (value: (figure: Figure) => number | null | undefined): Figures =>
  Object.fromEntries(FIGURES.map((figure) => [figure, value(figure) ?? null])) as Figures;

const known = (all: readonly Partial<Figures>[], figure: Figure): number[] =>
  all.flatMap((figures) => figures[figure] ?? []);
const meanOf = (values: readonly number[]): number | null =>
  values.length ? values.reduce((sum, value) => sum + value) / values.length : null;

/** Samplers that stand at the same allocation meet the very same neighbourhood, which is built and enumerated once. */
export function sharedSource(
  { model, prices, start, shouldStop }: StudySetup,
  options: QuantumOptions,
): NeighbourhoodSource {
  const source = neighbourhoodSource({ model, prices, options }, start.allocation, shouldStop);
  const built = new Map<string, Neighbourhood | null>();
  return (allocation, turn, seed) =>
    remember(built, `${seed} ${allocationKey(allocation)}`, () => source(allocation, turn, seed));
}

/** How many shots it took to draw the cheapest valid choice, before any repair. Null where none did. */
export function shotsToOptimum(judge: Judge, shots: readonly string[], lowest: number): number | null {
  const at = shots.findIndex(
    (shot) => !judge.verdict(shot).rejection && judge.verdict(shot).costChange <= lowest + HALF_CENT,
  );
  return at < 0 ? null : at + 1;
}

/** Where nothing is cheaper than the start, changing nothing would count as finding the optimum. */
const holdsSaving = (lowest: number): boolean => lowest < -HALF_CENT;

/** Walks part ways as soon as one sampler misses an optimum. These neighbourhoods lie around the start, so all meet them. */
async function gradeAroundStart(
  setup: StudySetup,
  source: NeighbourhoodSource,
  sampler: StudySampler,
  firstSeed: number,
  alreadyDrawn: ReadonlyMap<Neighbourhood, readonly string[]>,
): Promise<Partial<Figures>[]> {
  const grades: Partial<Figures>[] = [];
  for (let turn = 0; turn < setup.graded && !setup.shouldStop(); turn++) {
    const seed = deriveSeed(firstSeed, turn);
    const neighbourhood = source(setup.start.allocation, turn, seed);
    if (!neighbourhood || !holdsSaving(lowestCostChange(neighbourhood))) continue;
    const judge = judgeOf(neighbourhood);
    const drawn = alreadyDrawn.get(neighbourhood) ?? sampler(neighbourhood, judge, randomOf(deriveSeed(seed, 5))).shots;
    const shots = shotsToOptimum(judge, drawn, lowestCostChange(neighbourhood));
    grades.push({ optimumRate: Number(shots !== null), shotsToOptimum: shots });
    await setup.pause();
  }
  return grades;
}

/** Rates and energies are means over the neighbourhoods; the cost is that of the last allocation, once certified. */
export async function runTrial(
  setup: StudySetup,
  source: NeighbourhoodSource,
  sampler: StudySampler,
  seed: number,
  cvarAlpha: number,
): Promise<Trial> {
  const { highs, model, start, turns, shouldStop } = setup;
  const visits: Partial<Figures>[] = [];
  const rejections: Rejection[] = [];
  const drawn = new Map<Neighbourhood, readonly string[]>();
  const path = [start.allocation];
  let firstSamples: Trial["firstSamples"] | undefined;
  for (const { neighbourhood, run, samples, after, costChange } of walk(start.allocation, source, sampler, {
    turns,
    seed,
    shouldStop,
  })) {
    const lowest = lowestCostChange(neighbourhood);
    visits.push({
      ...metricsOf(neighbourhood, samples, cvarAlpha, lowest),
      ...run.figures,
      optimumFoundRate: holdsSaving(lowest) ? Number(costChange <= lowest + HALF_CENT) : null,
      costEvaluations: run.shots.length,
    });
    drawn.set(neighbourhood, run.shots);
    rejections.push(...rejectionsOf(samples));
    firstSamples ??= samples.map((sample) => ({
      shots: sample.shots,
      unchanged: isUnchanged(sample),
      costChange: costChangeOf(sample),
    }));
    if (after !== path.at(-1)) path.push(after);
    await setup.pause();
  }
  visits.push(...(await gradeAroundStart(setup, source, sampler, seed, drawn)));

  let plan = certify(highs, model, path.pop()!);
  while (!plan.certificate.certified) plan = certify(highs, model, path.pop()!);
  const means = figuresOf((figure) => meanOf(known(visits, figure)));
  const unchanged = means.unchangedRate ?? 1;
  const ofChanged = (rate: number | null): number | null =>
    unchanged < 1 ? (rate! - unchanged) / (1 - unchanged) : null;
  const cost = plan.assessment.cost.total;
  return {
    figures: {
      ...means,
      cost,
      gap: excessOver(cost, setup.referenceCost),
      changedFeasibleRate: ofChanged(means.feasibleRate),
      changedAcceptanceRate: ofChanged(means.acceptanceRate),
    },
    rejections,
    firstSamples: firstSamples ?? [],
  };
}

/** Means over the seeds, with the sample standard deviation where there are two or more. */
export function rowOf(trials: readonly Trial[]): StudyRow {
  const all = trials.map(({ figures }) => figures);
  const spread = figuresOf((figure) => {
    const values = known(all, figure);
    const mean = meanOf(values)!;
    return values.length > 1
      ? Math.sqrt(values.reduce((sum, value) => sum + (value - mean) * (value - mean), 0) / (values.length - 1))
      : null;
  });
  return { certified: trials.length > 0, ...figuresOf((figure) => meanOf(known(all, figure))), spread };
}

/** A method that gives one allocation has one shot. */
export function rowOfPlan({ certificate, assessment }: Plan, referenceCost: number | null): StudyRow {
  const { certified } = certificate;
  const cost = assessment.cost.total;
  const gap = certified && referenceCost !== null ? excessOver(cost, referenceCost) : null;
  const blank = figuresOf(() => null);
  return {
    certified,
    ...blank,
    cost,
    gap,
    feasibleRate: Number(assessment.valid),
    acceptanceRate: Number(certified),
    spread: blank,
  };
}
