import type { Highs } from "highs";
import { allocationKey } from "../../book/allocation";
import type { CostModel } from "../../book/cost-model";
import { HALF_CENT } from "../../book/rules";
import { certify, type Plan } from "../../master/certificate";
import type { Prices } from "../../master/prices";
import type { Enumeration } from "../../qaoa/enumeration";
import { guideOf } from "../../qaoa/guide";
import type { QuantumOptions } from "../../qaoa/options";
import type { Rejection } from "../../qaoa/record";
import { costChangeOf, metricsOf, rejectionsOf, type Sample } from "../../qaoa/sampling";
import { standingOf } from "../../qaoa/standing";
import { type Source, sourceOf, walk } from "../../qaoa/walk";
import { type Figure, FIGURES, type Figures, type StudyRow } from "./result";
import type { StudySampler } from "./samplers";

/** What every sampler of a study has in common. */
export interface Arena {
  readonly highs: Highs;
  readonly model: CostModel;
  readonly prices: Prices | null;
  readonly start: Plan;
  readonly referenceCost: number;
  readonly rounds: number;
  readonly shouldStop: () => boolean;
  /** Lets the host's messages in, such as Cancel. */
  readonly breathe: () => Promise<void>;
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

/** Samplers that have made the same choices so far meet the very same neighbourhood, which is built once. */
export function sharedSource({ model, prices, start, shouldStop }: Arena, options: QuantumOptions): Source {
  const source = sourceOf(guideOf(model, prices, options), start.allocation, shouldStop);
  const built = new Map<number, { key: string; enumeration: Enumeration | null }>();
  return (standing, round, seed) => {
    const key = `${seed} ${allocationKey(standing.allocation)}`;
    if (built.get(round)?.key !== key) built.set(round, { key, enumeration: source(standing, round, seed) });
    return built.get(round)!.enumeration;
  };
}

const foundOptimum = ({ lowest }: Enumeration, [best]: readonly Sample[]): boolean =>
  (costChangeOf(best) ?? Infinity) <= lowest + HALF_CENT;

/** Rates and energies are means over the neighbourhoods; the cost is that of the last allocation, once certified. */
export async function runTrial(
  arena: Arena,
  source: Source,
  sampler: StudySampler,
  seed: number,
  cvarAlpha: number,
): Promise<Trial> {
  const { highs, model, start, rounds, shouldStop } = arena;
  const steps: Partial<Figures>[] = [];
  const rejections: Rejection[] = [];
  const path = [start.allocation];
  let firstSamples: Trial["firstSamples"] | undefined;
  for (const { enumeration, run, samples, after } of walk(standingOf(model, start.allocation), source, sampler, {
    rounds,
    seed,
    shouldStop,
  })) {
    // Where nothing is cheaper, a shot that changes nothing would count as finding the optimum.
    const optimumFoundRate = enumeration.lowest < -HALF_CENT ? Number(foundOptimum(enumeration, samples)) : null;
    steps.push({ ...metricsOf(enumeration, samples, cvarAlpha), ...run.figures, optimumFoundRate });
    rejections.push(...rejectionsOf(samples));
    firstSamples ??= samples.map((sample) => ({
      shots: sample.shots,
      unchanged: sample.choice === 0,
      costChange: costChangeOf(sample),
    }));
    if (after.allocation !== path.at(-1)) path.push(after.allocation);
    await arena.breathe();
  }

  let plan = certify(highs, model, path.pop()!);
  while (!plan.certificate.certified) plan = certify(highs, model, path.pop()!);
  const means = figuresOf((figure) => meanOf(known(steps, figure)));
  const unchanged = means.unchangedRate ?? 1;
  const ofChanged = (rate: number | null): number | null =>
    unchanged < 1 ? (rate! - unchanged) / (1 - unchanged) : null;
  const cost = plan.assessment.cost.total;
  return {
    figures: {
      ...means,
      cost,
      gap: excessOver(cost, arena.referenceCost),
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
