import { setLine } from "../book/allocation";
import type { CostModel } from "../book/cost-model";
import { minLots } from "../book/lots";
import { faultLevels, TICKET_FAULT } from "../book/merit";
import type { Allocation, Holdings } from "../book/types";
import { accountsOf, agreementOf } from "../book/valuation";
import { groupBy } from "../tables/group";
import { type AccountContext, addAccountRows } from "./account-rows";
import { addLine, changeTerms, type LineColumns, type LineRange, quantityAfter, setQuantity } from "./line-columns";
import { addColumn, addFlag, addRow, type Program, type Term, unitNear } from "./program";

/** The part of the book that a master model covers, and how. */
export interface Scope {
  readonly agreements: readonly number[];
  /** By position: what these agreements may hold in all. */
  readonly stock: ArrayLike<number>;
  readonly ticketCap: number | null;
  /** Every line of the account that is in the model, its posted lines among them. */
  readonly linesOf: (account: number) => readonly LineRange[];
  readonly fineShare: number;
  readonly ticketPrice?: number;
  /** The entries of `Merit.faults` that may be above 0. */
  readonly mayFault?: (level: number) => boolean;
}

export interface Master {
  readonly program: Program;
  readonly lines: readonly LineColumns[];
  /** The columns of each fault that is allowed, gravest first. */
  readonly levels: readonly (readonly number[])[];
}

/** Lots below this share of an account are solved as continuous: rounding them costs less than the default gap. */
export const FINE_SHARE = 2e-5;

/** An account's posted lines and the given positions, each free to hold from nothing up to what could be of use. */
export function openLines(
  model: CostModel,
  account: number,
  positions: Iterable<number>,
  stock: ArrayLike<number>,
): LineRange[] {
  const { target, limits } = model.accounts[account];
  const { value, carry } = model.ratesOf(account);
  const today = model.today[account];
  // Under a percentage limit, collateral past the target can be worth posting to dilute a group.
  const dilutes = limits.some(({ limit }) => limit.maxShare !== null || limit.softShare !== null);
  return [...new Set([...today.keys(), ...positions])].map((p) => {
    const position = model.book.positions[p];
    const surplusCosts = !dilutes && carry[p] + model.overshootRate[account] * value[p] >= 0;
    const enough = Math.max(Math.ceil(target / (value[p] * position.lotSize)), minLots(position)) * position.lotSize;
    const most = surplusCosts && value[p] > 0 ? Math.min(stock[p], (today.get(p) ?? 0) + enough) : stock[p];
    return { position: p, least: 0, most };
  });
}

export function eligiblePositions(model: CostModel, account: number): number[] {
  const { frozen, required } = model.accounts[account];
  if (frozen || required === 0) return [];
  const { eligible } = model.ratesOf(account);
  return [...eligible.keys()].filter((p) => eligible[p] && model.stock[p] > 0);
}

/** Every eligible line of every account. */
export function wholeBook(model: CostModel, fineShare = FINE_SHARE): Scope {
  return {
    agreements: [...model.book.agreements.keys()],
    stock: model.stock,
    ticketCap: model.book.settings.maxTickets,
    linesOf: (account) => openLines(model, account, eligiblePositions(model, account), model.stock),
    fineShare,
  };
}

function addTicketCap(context: AccountContext, name: string, lines: readonly LineColumns[], cap: number | null): void {
  if (cap === null) return;
  const terms = lines.flatMap((line) => line.moves.map(({ flag }): Term => [flag, 1]));
  const excess = context.addFault(TICKET_FAULT, `excess_${name}`, 1);
  addRow(context.program, name, excess === null ? terms : [...terms, [excess, -1]], { upper: cap });
}

function addBatches({ model, program }: AccountContext, agreement: number, lines: readonly LineColumns[]): void {
  if (model.batchCost === 0) return;
  const moving = lines.filter((line) => line.moves.length > 0);
  for (const [custodian, own] of groupBy(moving, (line) => model.custodianOf[line.position])) {
    const batch = addFlag(program, `batch_g${agreement}_c${custodian}`, model.batchCost);
    for (const { account, position, moves } of own) {
      const terms = moves.map(({ flag }): Term => [flag, 1]);
      addRow(program, `in_batch_a${account}_p${position}`, [...terms, [batch, -1]], { upper: 0 });
    }
  }
}

export function formulate(model: CostModel, scope: Scope): Master {
  const program: Program = { columns: [], rows: [], offset: 0 };
  const levels = Array.from({ length: faultLevels(model).count }, (): number[] => []);
  const context: AccountContext = {
    model,
    program,
    fineShare: scope.fineShare,
    ticketPrice: scope.ticketPrice ?? 0,
    addFault(level, name, unit) {
      if (!scope.mayFault?.(level)) return null;
      levels[level].push(addColumn(program, name, { unit }));
      return levels[level].at(-1)!;
    },
  };

  const lines = scope.agreements.flatMap(accountsOf).flatMap((account) => {
    const { frozen, active } = model.accounts[account];
    if (frozen) {
      for (const [p, quantity] of model.today[account]) program.offset += model.ratesOf(account).carry[p] * quantity;
    }
    if (frozen || !active) return [];
    const own = scope.linesOf(account).map((range) => addLine(context, account, range));
    addAccountRows(context, account, own);
    return own;
  });
  for (const [agreement, own] of groupBy(lines, (line) => agreementOf(line.account))) {
    addBatches(context, agreement, own);
    addTicketCap(context, `tickets_g${agreement}`, own, model.book.agreements[agreement].maxTickets);
  }
  addTicketCap(context, "tickets", lines, scope.ticketCap);
  for (const [p, own] of groupBy(lines, (line) => line.position)) {
    const terms = own.flatMap((line) => changeTerms(line, 1));
    const upper = own.reduce((left, line) => left - line.before, scope.stock[p]);
    const sizes = terms.map(([column, step]) => Math.abs(step) * program.columns[column].unit);
    const unit = unitNear(Math.max(Math.min(...sizes), Math.max(...sizes) / 1e6));
    addRow(program, `stock_p${p}`, terms, { upper: upper + 1e-15 * model.stock[p], unit });
  }
  // HiGHS does not solve a model without columns.
  if (program.columns.length === 0) addColumn(program, "nothing", { upper: 0 });
  return { program, lines, levels: levels.filter((level) => level.length > 0) };
}

/** The holdings that a solution gives the model's accounts; the others keep those of `base`. */
export function allocationFrom(master: Master, values: ArrayLike<number>, base: Allocation): Holdings[] {
  const allocation = [...base];
  for (const [account, lines] of groupBy(master.lines, (line) => line.account)) {
    const holdings = new Map<number, number>();
    for (const line of lines) setLine(holdings, line.position, quantityAfter(line, values));
    allocation[account] = holdings;
  }
  return allocation;
}

/** The values of the lines' columns for an allocation. Null where the model has no way to reach it. */
export function valuesFor(master: Master, allocation: Allocation): Map<number, number> | null {
  const values = new Map<number, number>();
  const reached = master.lines.every((line) =>
    setQuantity(line, allocation[line.account].get(line.position) ?? 0, values),
  );
  return reached ? values : null;
}
