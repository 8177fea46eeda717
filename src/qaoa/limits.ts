import { limitPoolsOf, type LimitPool } from "../book/limit-pools";
import { oncePer } from "../book/remember";
import { valueBook } from "../book/valuation";
import type { CostModel } from "../model/cost-model";
import { groupBy } from "../tables/group";

const byAccount = oncePer(({ book }: CostModel) =>
  groupBy(
    limitPoolsOf(valueBook(book)).filter(({ accounts }) => accounts.length === 1),
    ({ accounts }) => accounts[0].index,
  ),
);

export const limitsOf = (model: CostModel, account: number): readonly LimitPool[] =>
  byAccount(model).get(account) ?? [];

export const concentrationRate = ({ book: { settings } }: CostModel): number =>
  (settings.weights.concentration * settings.concentrationBps * settings.horizonDays) / 3_600_000;
