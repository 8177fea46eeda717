import { oncePer } from "../book/remember";
import type { CostModel } from "../model/cost-model";
import { unitRatesOf } from "../model/unit-rates";
import type { Parts } from "../rules/parts";
import { COST_TERMS, type CostTerm } from "../rules/terms";

/** The model adds the cost terms up. This keeps each one's share apart, so that a coefficient can be split by term. */
export interface TermParts extends Parts<never> {
  readonly term: CostTerm;
  /** For one unit over the horizon. */
  carryOf(account: number, position: number): number;
}

export const termPartsOf = oncePer((model: CostModel): readonly TermParts[] =>
  COST_TERMS.map(({ key, parts }) => {
    const own = parts(model, model.book.settings.weights[key]);
    const rates = own.carryBps && unitRatesOf(model, [own.carryBps], []);
    return { ...own, term: key, carryOf: (account, position) => rates?.unitOf(account, position).carry ?? 0 };
  }),
);
