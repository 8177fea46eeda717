import { exactQuantity, roundDown, roundUp, stepsOf } from "../book/lots";
import { remember } from "../book/remember";
import type { Allocation } from "../book/types";
import { accountsOf, agreementOf, type ValuedBook } from "../book/valuation";
import { Exact } from "../margin/exact";
import { type LineRange, namedPositions, type Origin, type Parts, rangeUnder } from "../rules/parts";
import { type BreachCode, RULES } from "../rules/rules";
import { COST_TERMS, type CostTerm } from "../rules/terms";
import { type Family, isMissedToday, type Outside, outsideOf } from "./rows";
import { type Unit, type UnitRates, unitRatesOf } from "./unit-rates";

type AllParts = Required<Parts<BreachCode>>;

/**
 * What the rules and cost terms compile to: floating point, with weights applied, for searching. Whatever is found
 * with it is judged again by the exact check, which does not read it. `Parts` says what each kind of part means.
 */
export interface CostModel extends ValuedBook {
  /** The agreements that it may change, and those of their accounts that are active and not frozen. */
  readonly agreements: readonly number[];
  readonly open: readonly number[];
  /** The carry of frozen accounts. */
  readonly fixedCost: number;

  unitOf(account: number, position: number): Unit;
  /** The same for every position at once. */
  ratesOf(account: number): UnitRates;
  /** Rounded to quantities that the line can end at. */
  rangeOf(account: number, position: number): LineRange<BreachCode>;
  /** The positions that an account holds today or has to take. Every other line may stay at 0. */
  linesOf(account: number): readonly number[];

  /** By position: what the open accounts may use in all. */
  readonly stock: Float64Array;
  /** By position: 0 where a line uses the greater of its old and new quantity, so that a recall frees nothing. */
  readonly reusable: Uint8Array;
  /** By account: the cost of one unit of collateral value above target. */
  readonly surplusRate: Float64Array;
  readonly families: readonly Family[];
  familiesOf(account: number): readonly Family[];
  /** By family: what accounts that are not open add to its rows. */
  readonly outside: ReadonlyMap<number, Outside>;
  /** By account: 1 where today's allocation misses one of its hard rows. */
  readonly overLimit: Uint8Array;

  /** By position: the charge for changing a line, and the number of its batch. */
  readonly ticketCost: Float64Array;
  readonly batchOf: Int32Array;
  readonly batchCost: number;
  /** By account: the charge for both pledging and recalling. Infinity where that is barred. */
  readonly twoWayCost: Float64Array;
  /** Infinity where there is none. */
  readonly ticketCap: number;
  readonly agreementCaps: readonly number[];

  /** The rules behind the parts that have no code of their own. */
  readonly origins: Pick<AllParts, "cover" | "refusal" | "steps" | "oneWay" | "ticketCaps"> & {
    stock(position: number): Origin<BreachCode>;
  };
}

export const openAccounts = ({ accounts }: ValuedBook, agreements: readonly number[]): number[] =>
  agreements.flatMap(accountsOf).filter((account) => accounts[account].active && !accounts[account].frozen);

/** With `only`, every other cost term is left out, so that a cost can be split by term. */
export function costModelOf(valued: ValuedBook, only?: CostTerm): CostModel {
  const { book, accounts, today } = valued;
  const { positions, settings } = book;
  const parts: (Parts<BreachCode> & { term?: CostTerm })[] = [
    ...RULES.map((rule) => rule.parts(valued)),
    ...COST_TERMS.map(({ key, parts }) => ({
      ...parts(valued, key === (only ?? key) ? settings.weights[key] : 0),
      term: key,
    })),
  ];
  const all = <K extends keyof AllParts>(kind: K): AllParts[K][] =>
    parts.map((part) => part[kind]).filter((part) => part !== undefined) as AllParts[K][];
  const sum = <T>(charges: readonly ((of: T) => number)[], of: T): number =>
    charges.reduce((total, charge) => total + charge(of), 0);
  const [cover, steps, oneWay, ticketCaps] = [all("cover")[0], all("steps")[0], all("oneWay")[0], all("ticketCaps")[0]];
  const [batch, noReuse] = [all("batch")[0], all("noReuse").at(0)];

  const boundSources = all("bounds");
  const bounds = accounts.map((account) => boundSources.flatMap((source) => source(account)));
  const { unitOf, ratesOf } = unitRatesOf(valued, all("carryBps"), bounds);
  const lines = accounts.map(({ index }) => namedPositions(bounds[index], today[index]));

  function rangeOf(account: number, p: number): LineRange<BreachCode> {
    const before = today[account].get(p) ?? 0;
    const range = rangeUnder(bounds[account], p, before);
    const most = accounts[account].quote(p).eligible ? range.most : Math.min(range.most, before);
    const line = stepsOf(positions[p], before);
    const rounded = (quantity: number, round: typeof roundUp): number =>
      [0, before, Infinity].includes(quantity) ? quantity : exactQuantity(line, round(line, quantity));
    return { ...range, least: rounded(range.least, roundUp), most: rounded(most, roundDown) };
  }

  const stocks = all("stock");
  const tightest = (p: number): AllParts["stock"] => stocks.reduce((a, b) => (b.most[p] < a.most[p] ? b : a));
  const stock = Float64Array.from(positions, (_, p) => tightest(p).most[p]);
  let fixedCost = 0;
  for (const { index } of accounts.filter(({ frozen }) => frozen)) {
    for (const [p, quantity] of today[index]) {
      stock[p] = new Exact(stock[p]).minus(quantity).toNumber();
      fixedCost += unitOf(index, p).carry * quantity;
    }
  }

  const families = parts
    .flatMap(({ rows = [], term }) => rows.map((family) => ({ ...family, term })))
    .map((family, index): Family => ({ ...family, index }));
  const familiesByAccount = accounts.map((): Family[] => []);
  const overLimit = new Uint8Array(accounts.length);
  for (const family of families) {
    const missed = family.kind.is === "hard" && isMissedToday({ unitOf, today }, family);
    for (const account of family.accounts) {
      familiesByAccount[account].push(family);
      if (missed) overLimit[account] = 1;
    }
  }

  const agreements = [...book.agreements.keys()];
  const open = openAccounts(valued, agreements);
  const batches = new Map<string, number>();
  const [surplusRates, ticketCharges] = [all("surplusRate"), all("ticketCharge")];
  const twoWayCharge = all("twoWayCharge").reduce((total, charge) => total + charge, 0);
  return {
    ...{ book, accounts, today, agreements, open, fixedCost, unitOf, ratesOf, rangeOf, stock, families, overLimit },
    linesOf: (account) => lines[account],
    reusable: Uint8Array.from(positions, (_, p) => (noReuse?.positions.has(p) ? 0 : 1)),
    surplusRate: Float64Array.from(accounts, (account) => sum(surplusRates, account)),
    familiesOf: (account) => familiesByAccount[account],
    outside: outsideOf({ unitOf }, families, today, new Set(open)),
    ticketCost: Float64Array.from(positions, (position) => sum(ticketCharges, position)),
    batchOf: Int32Array.from(positions, (position) => remember(batches, batch.keyOf(position), () => batches.size)),
    batchCost: batch.charge,
    twoWayCost: Float64Array.from(accounts, (account) => (oneWay.applies(account) ? Infinity : twoWayCharge)),
    ticketCap: ticketCaps.run,
    agreementCaps: ticketCaps.agreements,
    origins: {
      cover,
      refusal: all("refusal")[0],
      steps,
      oneWay,
      ticketCaps,
      stock: (p) => (noReuse?.positions.has(p) ? noReuse : tightest(p)),
    },
  };
}

/** Adds to `used`, by position, `sign` times the stock that these accounts take. */
export function addStockUse(
  model: CostModel,
  allocation: Allocation,
  accounts: readonly number[],
  used: Float64Array,
  sign: 1 | -1,
): Float64Array {
  for (const account of accounts) {
    const after = allocation[account];
    for (const [p, quantity] of after) used[p] += sign * quantity;
    for (const [p, before] of model.today[account]) {
      if (!model.reusable[p]) used[p] += sign * Math.max(0, before - (after.get(p) ?? 0));
    }
  }
  return used;
}

/** By position: what an allocation leaves unused. Negative where it uses too much. */
export const freeStock = (model: CostModel, allocation: Allocation): Float64Array =>
  addStockUse(model, allocation, model.open, model.stock.slice(), -1);

/** Today's allocation with each line moved just inside its bounds. */
export function forcedStart(model: CostModel): Allocation {
  const start = [...model.today];
  for (const account of model.open) {
    const lines = model.linesOf(account).map((p): [number, number] => {
      const { least, most } = model.rangeOf(account, p);
      return [p, Math.max(least, Math.min(most, model.today[account].get(p) ?? 0))];
    });
    start[account] = new Map(lines.filter(([, quantity]) => quantity > 0));
  }
  return start;
}

/** The changed lines of these accounts. */
export function countTickets({ today }: ValuedBook, allocation: Allocation, accounts: readonly number[]): number {
  let tickets = 0;
  for (const account of accounts) {
    for (const [p, quantity] of allocation[account]) if (quantity !== today[account].get(p)) tickets++;
    for (const p of today[account].keys()) if (!allocation[account].has(p)) tickets++;
  }
  return tickets;
}

/** What the run's cap leaves. Negative where the allocation is over it. */
export const spareTickets = (model: CostModel, allocation: Allocation): number =>
  model.ticketCap - countTickets(model, allocation, model.open);

/** The agreements that have an account to change. */
export const openAgreements = ({ open }: CostModel): number[] => [...new Set(open.map(agreementOf))];

/** The same model with another cap on the run's tickets. */
export function withTicketCap(model: CostModel, ticketCap: number): CostModel {
  const settings = { ...model.book.settings, maxTickets: ticketCap === Infinity ? null : ticketCap };
  return { ...model, ticketCap, book: { ...model.book, settings } };
}

/** What a search aims at where the book is short: lower targets, and rows that may be missed by so much. */
export interface Goals {
  /** By account. */
  readonly targets: Float64Array;
  /** By the `miss` of a yielding row. */
  readonly misses: ReadonlyMap<string, number>;
}

export const fullGoals = ({ accounts }: CostModel): Goals => ({
  targets: Float64Array.from(accounts, ({ target }) => target),
  misses: new Map(),
});

/** A book that is short, as one that can be covered. */
export function withGoals(model: CostModel, { targets, misses }: Goals): CostModel {
  const families = model.families.map((family) => {
    const allowed = family.kind.is === "yielding" && misses.get(family.kind.miss);
    return allowed ? { ...family, amount: family.amount + family.sign * allowed } : family;
  });
  return {
    ...model,
    accounts: model.accounts.map((account) => ({ ...account, target: targets[account.index] })),
    families,
    familiesOf: misses.size
      ? (account) => model.familiesOf(account).map(({ index }) => families[index])
      : model.familiesOf,
  };
}
