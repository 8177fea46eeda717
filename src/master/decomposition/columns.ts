/** Pricing: each account's cheapest plans at given prices, as columns of the master program. */
import type { Term } from "../program";
import { AccountProgram, PLEDGE, type Restriction } from "./account-program";
import { AccountSearch, type Found, type SearchEffort } from "./account-search";
import type { Couplings } from "./couplings";

/** One plan for one account. Plain data. */
export interface Column {
  readonly account: number;
  /** By the book, without prices. */
  readonly cost: number;
  /** What it uses of each coupling row. */
  readonly uses: readonly Term[];
  /** By position: the change in quantity from the start. */
  readonly changes: readonly Term[];
  /** False where its tickets are only partly paid, so that it serves the prices and is no plan. */
  readonly whole: boolean;
}

export const costAt = ({ cost, uses }: Pick<Column, "cost" | "uses">, prices: Float64Array): number =>
  uses.reduce((sum, [row, amount]) => sum + prices[row] * amount, cost);

export const changeOf = ({ changes }: Column, position: number): number =>
  changes.reduce((sum, [p, change]) => (p === position ? sum + change : sum), 0);

/** What some changes to an account use of the coupling rows. */
function usesOf(
  couplings: Couplings,
  account: number,
  changes: readonly Term[],
  tickets: number,
  batches: number,
): Term[] {
  const { model, pooled } = couplings;
  const uses = new Map<number, number>();
  const add = (row: number, amount: number): unknown =>
    amount !== 0 && couplings.room[row] < Infinity && uses.set(row, amount + (uses.get(row) ?? 0));
  const shared = model.familiesOf(account).filter((family) => pooled.has(family));
  for (const [p, change] of changes) {
    if (change > 0 || model.reusable[p]) add(p, change);
    for (const family of shared.filter(({ groupOf }) => groupOf[p] >= 0)) {
      add(
        pooled.get(family)! + family.groupOf[p],
        family.sign * change * (family.weights?.[p] ?? model.unitOf(account, p).value),
      );
    }
  }
  add(couplings.runCap, tickets);
  add(couplings.agreementCap(account), tickets);
  const first = couplings.batches(account);
  for (let batch = 0; first >= 0 && batch < couplings.batchCount; batch++) add(first + batch, (batches >> batch) & 1);
  return [...uses];
}

/** Of the plans that one search meets, only the last few are worth a column. */
const COLUMNS_PER_ACCOUNT = 3;

export class Pricer {
  private readonly program: AccountProgram;
  private readonly search: AccountSearch;

  constructor(private readonly couplings: Couplings) {
    this.program = new AccountProgram(couplings);
    this.search = new AccountSearch(this.program);
  }

  /**
   * The least that an account can cost at these prices, and new columns.
   * `cutoff` is what its best known column costs at them.
   */
  price(
    account: number,
    prices: Float64Array,
    restriction: Restriction,
    cutoff: number,
    effort: SearchEffort,
  ): { least: number; columns: Column[] } {
    this.program.load(account, prices, restriction);
    const least = this.search.run(cutoff, effort);
    return {
      least,
      columns: this.search.found.slice(-COLUMNS_PER_ACCOUNT).map((found) => this.columnOf(found, prices)),
    };
  }

  private columnOf({ cost, items, amounts, tickets, batches, whole }: Found, prices: Float64Array): Column {
    const { couplings, program } = this;
    const { model, start } = couplings;
    const { account, position, way, scale } = program;
    const changes = items.map((item, k): Term => {
      const quantity = (amounts[k] * scale) / model.unitOf(account, position[item]).value;
      return [position[item], way[item] === PLEDGE ? quantity : -quantity];
    });
    const forced = model.linesOf(account).filter((p) => start[account].get(p) !== model.today[account].get(p)).length;
    const uses = usesOf(couplings, account, changes, tickets + forced, batches);
    return { account, cost: cost - costAt({ cost: 0, uses }, prices), uses, changes, whole };
  }
}
