import { allocationKey, linesOf } from "../../book/allocation";
import { costModelOf } from "../../model/cost-model";
import { HALF_CENT } from "../../book/money";
import { COST_PARTS, COST_TERMS, costOfPart, type CostTerm } from "../../rules/terms";
import type { Allocation } from "../../book/types";
import type { ValuedBook } from "../../book/valuation";
import { certify, type Plan } from "../../master/certificate";
import { neighbourhoodSource } from "../../qaoa/neighbourhood";
import type { QuantumOptions } from "../../qaoa/options";
import { qaoaSampler, walk } from "../../qaoa/walk";
import type { NamedLine, SweepPoint } from "./result";
import type { StudySetup } from "./trial";

const FACTORS = [0.2, 5];

export function namedLines({ book, accounts, today }: ValuedBook, allocation: Allocation): NamedLine[] {
  return linesOf(today, allocation).map(({ account, position, before, after }) => {
    const { assetId, custodian } = book.positions[position];
    return {
      agreement: accounts[account].agreement.name,
      side: accounts[account].side,
      assetId,
      custodian,
      before,
      after,
    };
  });
}

async function searchWith(
  setup: StudySetup,
  term: CostTerm,
  factor: number,
  from: Allocation,
  options: QuantumOptions,
  seed: number,
): Promise<Allocation> {
  const { model: own, shouldStop } = setup;
  const { settings } = own.book;
  const weights = { ...settings.weights, [term]: factor * settings.weights[term] };
  const model = costModelOf({
    accounts: own.accounts,
    today: own.today,
    book: { ...own.book, settings: { ...settings, weights } },
  });
  // The relaxation's prices hold for the book's own weights only.
  const source = neighbourhoodSource({ model, prices: null, options }, from, shouldStop);
  let best = from;
  for (const { after } of walk(from, source, qaoaSampler(options, shouldStop), {
    turns: Math.ceil(setup.turns / 6),
    seed,
    shouldStop,
  })) {
    best = after;
    await setup.pause();
  }
  return best;
}

function dominates(a: Plan, b: Plan): boolean {
  const excess = COST_PARTS.map(({ key }) => costOfPart(a.assessment.cost, key) - costOfPart(b.assessment.cost, key));
  return excess.every((more) => more <= HALF_CENT) && excess.some((more) => more < -HALF_CENT);
}

/** Runs CR-HO-QAOA from the reference with each weight in turn lowered and raised. Distinct results, cheapest first. */
export async function sweepWeights(
  setup: StudySetup,
  reference: Plan,
  options: QuantumOptions,
  seed: number,
): Promise<SweepPoint[]> {
  const { highs, model, shouldStop } = setup;
  const found = new Map([
    [allocationKey(reference.allocation), { term: null as CostTerm | null, factor: 1, plan: reference }],
  ]);
  for (const { key: term } of COST_TERMS) {
    for (const factor of FACTORS) {
      // Raising the weight of a term that costs nothing cannot change which allocation is best.
      if (shouldStop() || !model.book.settings.weights[term] || (factor > 1 && reference.assessment.cost[term] === 0))
        continue;
      const allocation = await searchWith(setup, term, factor, reference.allocation, options, seed);
      const key = allocationKey(allocation);
      const plan = found.has(key) ? null : certify(highs, model, allocation);
      if (plan?.certificate.certified) found.set(key, { term, factor, plan });
    }
  }
  const points = [...found.values()].sort((a, b) => a.plan.assessment.cost.total - b.plan.assessment.cost.total);
  return points.map(({ term, factor, plan }) => ({
    term,
    factor,
    cost: plan.assessment.cost,
    tickets: plan.assessment.tickets,
    pareto: !points.some((other) => dominates(other.plan, plan)),
    allocation: namedLines(model, plan.allocation),
  }));
}
