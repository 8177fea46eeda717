/** The relaxation of a whole book. A large one is first solved in blocks, which is far quicker than starting cold. */
import type { Allocation } from "../../book/types";
import { accountsOf } from "../../book/valuation";
import { noPrices, type Prices } from "../../master/prices";
import type { Priced } from "../../master/relaxation";
import { type CostModel, countTickets, openAccounts, openAgreements } from "../../model/cost-model";
import { type Subproblem, withAgreements } from "../../model/subproblem";
import { randomOf } from "../../quantum/random";
import type { WorkerPool } from "../workers/pool";
import { disjointSubproblems, groupAgreements, shuffled } from "./partition";
import { partWay, variantOf } from "./passes";

/** In accounts × positions. Past the second, HiGHS needs minutes and a gigabyte for the whole book, so the blocks must do. */
const LINES = { inBlocks: 300_000, onlyInBlocks: 4_000_000 };
const ACCOUNTS_IN_A_BLOCK = 80;

/** Each account's prices from its own block, and each position's averaged over the blocks that had some of it. */
function joined(
  model: CostModel,
  start: Allocation,
  blocks: readonly { subproblem: Subproblem; solved: Priced }[],
): Omit<Priced, "bound"> {
  const { account, position, agreementCaps } = noPrices(model);
  const [rows, short, quantity] = [new Map<number, Float64Array>(), account.slice(), position.slice()];
  let [flows, runCap] = [start, 0];
  for (const { subproblem, solved } of blocks) {
    const { agreements, stock } = subproblem;
    flows = withAgreements(flows, solved.flows, agreements);
    runCap += solved.prices.runCap / blocks.length;
    for (const own of agreements) agreementCaps[own] = solved.prices.agreementCaps[own];
    for (const own of openAccounts(model, agreements))
      [account[own], short[own]] = [solved.prices.account[own], solved.short[own]];
    for (const [family, own] of solved.prices.rows)
      rows.set(
        family,
        own.map((price, group) => Math.max(price, rows.get(family)?.[group] ?? 0)),
      );
    stock.forEach((amount, p) => {
      position[p] += Math.max(0, amount) * solved.prices.position[p];
      quantity[p] += Math.max(0, amount);
    });
  }
  const prices: Prices = {
    account,
    position: position.map((sum, p) => sum && sum / quantity[p]),
    rows,
    runCap,
    agreementCaps,
  };
  return {
    prices,
    flows,
    short,
    misses: new Map(),
    least: -Infinity,
    cautiousPrices: null,
    exhausted: blocks.some(({ solved }) => solved.exhausted),
  };
}

/** Each sweep cuts the book into other blocks, so that stock finds its way between them. Null where time ran out in the first. */
async function relaxInBlocks(
  pool: WorkerPool,
  model: CostModel,
  start: Allocation,
  sweeps: number,
  deadline: number,
): Promise<Omit<Priced, "bound"> | null> {
  const random = randomOf(1);
  const count = 2 * Math.ceil(model.open.length / ACCOUNTS_IN_A_BLOCK / 2);
  let last: Omit<Priced, "bound"> | null = null;
  for (let sweep = 0; sweep < sweeps; sweep++) {
    const flows: Allocation = last?.flows ?? start;
    const agreements = shuffled(openAgreements(model), random);
    const groups = groupAgreements(model, flows, agreements.length / count, agreements, random);
    const subproblems = disjointSubproblems(model, flows, groups, Infinity, random).map((subproblem) => {
      const share =
        (1 + countTickets(model, start, subproblem.agreements.flatMap(accountsOf))) /
        (count + countTickets(model, start, model.open));
      return { ...subproblem, ticketCap: share * model.ticketCap };
    });
    const solved = await Promise.all(
      subproblems.map((subproblem) => pool.run("relaxBlock", { subproblem }, variantOf(model), deadline)),
    );
    if (solved.includes(null)) break;
    last = joined(
      model,
      flows,
      subproblems.map((subproblem, index) => ({ subproblem, solved: solved[index]! })),
    );
  }
  return last;
}

export interface Pricing {
  readonly relaxed: Omit<Priced, "bound"> | null;
  /** It may take longer than the prices, and the search need not wait for it. */
  readonly bound: Promise<number>;
}

export async function priceBook(
  pool: WorkerPool,
  model: CostModel,
  start: Allocation,
  deadline: number,
): Promise<Pricing> {
  const lines = model.open.length * model.stock.length;
  const until = partWay(deadline, lines > LINES.onlyInBlocks ? 0.6 : 0.45);
  const sweeps = lines > LINES.onlyInBlocks ? 4 : lines > LINES.inBlocks && model.ticketCap === Infinity ? 2 : 0;
  const inBlocks = await relaxInBlocks(pool, model, start, sweeps, until);
  // A block may be short only because another has its stock, so that is for the whole book to say.
  const isWholeNeeded = lines <= LINES.onlyInBlocks || !inBlocks || inBlocks.short.some((amount) => amount >= 0.01);
  const whole = isWholeNeeded
    ? await pool.run("relax", { start: inBlocks?.flows ?? start }, variantOf(model), until)
    : null;
  if (whole || !inBlocks) return { relaxed: whole, bound: Promise.resolve(whole?.bound ?? -Infinity) };
  return {
    relaxed: inBlocks,
    bound: pool.run("bound", { prices: inBlocks.prices, raise: true }, variantOf(model), deadline),
  };
}
