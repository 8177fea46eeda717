/**
 * HiGHS's verdict on an allocation: a linear program in which every line is fixed. The lines' amounts are summed into
 * the rows' bounds here, so that billions cancel in double precision and HiGHS's tolerances stay below a cent.
 */
import type { Highs } from "highs";
import { lookupBy } from "../container/text";
import { type Account, HALF_CENT, isTicket, type Line, linesOf } from "./accounts";
import type { Allocation, Book, Holdings } from "./book";
import { Exact } from "./quotes";
import { capOf, chargesOf, groupValues, ticketCost, unitRates } from "./rates";

interface Program {
  offset: number;
  /** By column. Each column is at least 0. */
  readonly costs: number[];
  /** Each row says `amount − column ≤ most`, and has no column where no price is put on passing `most`. */
  readonly rows: { readonly amount: number; readonly most: number; readonly column?: number }[];
}

const sum = (values: readonly number[]): number => values.reduce((total, value) => total + value, 0);

/** Whether the line can get there by whole lots, or by recalling all of it. */
function isReachable({ positions }: Book, account: Account, { p, before, after }: Line): boolean {
  if (account.frozen || !account.active) return after === before;
  if (!account.quote(p).eligible || account.required === 0 || after === 0) return after === 0;
  if (after === before) return true;
  const { lotSize, minQuantity, quantity } = positions[p];
  const lots = new Exact(after).minus(before).abs().div(lotSize);
  const fewest = Math.ceil((minQuantity / lotSize) * (1 - 1e-15));
  return lots.isInteger() && lots.gte(fewest) && lots.lte((Math.abs(after - before) + 1e-15 * quantity) / lotSize);
}

function addAccount(program: Program, book: Book, account: Account, holdings: Holdings): void {
  const lines = linesOf(account, holdings).map((line) => ({ ...line, ...unitRates(book, account, line.p) }));
  program.offset += sum(lines.map(({ carry, after }) => carry * after));
  if (account.frozen || !account.active) return;
  const charges = chargesOf(book, account);
  const charge = (amount: number, most: number, price: number): number =>
    program.rows.push({ amount, most, column: program.costs.push(price) - 1 });
  const changes = lines.map(({ value, before, after }) => value * (after - before));
  const surplus = account.held - account.target + sum(changes);
  const slack = HALF_CENT + 1e-15 * sum(changes.map(Math.abs));
  program.rows.push({ amount: -surplus, most: slack });
  charge(surplus, 0, charges.overshoot);
  const covered = account.target + surplus;
  for (const limit of account.limits) {
    for (const amount of groupValues(book, account, limit, holdings)) {
      program.rows.push({ amount, most: capOf(account, limit, covered) + slack });
      if (limit.softShare !== null) charge(amount, limit.softShare * covered, charges.concentration);
    }
  }
  const moves = lines.filter((line) => isTicket(line) && account.quote(line.p).eligible);
  const directions = new Set(moves.map(({ before, after }) => after > before)).size;
  if (account.agreement.substitutionAllowed) charge(directions, 1, charges.substitution);
  else program.rows.push({ amount: directions, most: 1 });
}

function formulate(book: Book, accounts: readonly Account[], allocation: Allocation): Program {
  const program: Program = { offset: 0, costs: [0], rows: [] };
  for (const account of accounts) addAccount(program, book, account, allocation[account.index]);
  const lines = accounts.flatMap((account) =>
    linesOf(account, allocation[account.index]).map((line) => ({ ...line, account })),
  );
  const tickets = lines.filter(isTicket);
  program.offset += sum(tickets.map(({ p }) => ticketCost(book, p)));
  program.rows.push({ amount: tickets.length, most: book.settings.maxTickets ?? Infinity });
  const ticketsOf = lookupBy(tickets, ({ account }) => account.index >> 1);
  book.agreements.forEach(({ maxTickets }, g) => {
    const custodians = new Set(ticketsOf(g).map(({ p }) => book.positions[p].custodian));
    program.offset += custodians.size * chargesOf(book, accounts[2 * g]).batch;
    program.rows.push({ amount: ticketsOf(g).length, most: maxTickets ?? Infinity });
  });
  // A position that only frozen accounts hold has no row.
  const linesOn = lookupBy(lines, ({ p }) => p);
  for (const p of new Set(lines.filter(({ account }) => !account.frozen).map(({ p }) => p))) {
    const { quantity } = book.positions[p];
    const slack = 1e-15 * (quantity + sum(linesOn(p).map(({ before, after }) => Math.abs(after - before))));
    program.rows.push({ amount: sum(linesOn(p).map(({ after }) => after)), most: quantity + slack });
  }
  return program;
}

/** Null where HiGHS finds no solution. */
export function costByHighs(
  highs: Highs,
  book: Book,
  accounts: readonly Account[],
  allocation: Allocation,
): number | null {
  const canMove = (account: Account): boolean =>
    linesOf(account, allocation[account.index]).every((line) => isReachable(book, account, line));
  if (!accounts.every(canMove)) return null;
  const { offset, costs, rows } = formulate(book, accounts, allocation);
  const indices = Int32Array.from(rows.flatMap(({ column }) => column ?? []));
  const starts = new Int32Array(rows.length + 1);
  rows.forEach(({ column }, r) => (starts[r + 1] = starts[r] + (column === undefined ? 0 : 1)));
  const size = { numCols: costs.length, numRows: rows.length };
  const rowUpper = rows.map(({ amount, most }) => most - amount);
  // A changed file can hold a figure that leaves no number at all, which HiGHS would refuse.
  if ([offset, ...costs, ...rowUpper].some(Number.isNaN)) return null;
  return highs.withModel((model) => {
    model.options.set({ output_flag: false });
    model.passModel({
      ...size,
      offset,
      colCost: costs,
      colLower: costs.map(() => 0),
      colUpper: costs.map(() => Infinity),
      rowLower: rows.map(() => -Infinity),
      rowUpper,
      matrix: { format: "csr", ...size, starts, indices, values: new Float64Array(indices.length).fill(-1) },
    });
    model.raw.run();
    return model.getModelStatus() === highs.constants.modelStatus.optimal ? model.getObjectiveValue() : null;
  });
}
