import { setLine } from "../book/allocation";
import { roundUp, stepsOf } from "../book/lots";
import { remember } from "../book/remember";
import type { Allocation, Holdings } from "../book/types";
import { agreementOf } from "../book/valuation";
import type { CostModel } from "../model/cost-model";
import type { Family } from "../model/rows";
import { faultLevels } from "../model/score";
import { groupBy } from "../tables/group";
import { addBatches, addTicketCap, addTwoWay } from "./changed-lines";
import { addLine, changeTerms, type LineColumns, type OfferedLine, quantityAfter, setQuantity } from "./line-columns";
import { addColumn, addRow, type Program, unitNear } from "./program";
import { addCover, addFamily, type Cover, type RowContext } from "./rows";

/** Which lines of a model go into a program, and how. */
export interface Scope {
  /** They must include the model's own `linesOf`. */
  readonly linesOf: (account: number) => readonly OfferedLine[];
  readonly fineShare: number;
  readonly ticketPrice?: number;
  /** The entries of `Score.faults` that may be above 0. */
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

/** An account's own lines and the given positions, each free to hold from nothing up to what could be of use. */
export function openLines(model: CostModel, account: number, positions: Iterable<number>): OfferedLine[] {
  const { target } = model.accounts[account];
  // Collateral past the target can be worth posting to dilute a group, or to reach a floor.
  const surplusHelps = model.familiesOf(account).some(({ share, sign }) => share > 0 || sign < 0);
  return [...new Set([...model.linesOf(account), ...positions])].map((p) => {
    const { value, carry } = model.unitOf(account, p);
    const steps = stepsOf(model.book.positions[p], model.today[account].get(p) ?? 0);
    const surplusCosts = !surplusHelps && value > 0 && carry + model.surplusRate[account] * value >= 0;
    const enough = surplusCosts ? roundUp(steps, steps.before + Math.max(target / value, steps.lot)) : Infinity;
    const useful = Math.max(enough, model.rangeOf(account, p).least);
    return { position: p, least: 0, most: Math.max(0, Math.min(model.stock[p], useful)) };
  });
}

/** The positions with stock that an account may take more of. */
export function growingPositions(model: CostModel, account: number): number[] {
  const { grows } = model.ratesOf(account);
  return [...grows.keys()].filter((p) => grows[p] && model.stock[p] > 0);
}

/** Every line of every account. */
export function wholeBook(model: CostModel, fineShare = FINE_SHARE): Scope {
  return { linesOf: (account) => openLines(model, account, growingPositions(model, account)), fineShare };
}

function addStock({ model, program }: RowContext, p: number, lines: readonly LineColumns[]): void {
  const terms = lines.flatMap((line) => changeTerms(line, 1)).filter(([, step]) => step > 0 || model.reusable[p]);
  const upper = lines.reduce((left, line) => left - line.before, model.stock[p]);
  const sizes = terms.map(([column, step]) => Math.abs(step) * program.columns[column].unit);
  const unit = unitNear(Math.max(Math.min(...sizes), Math.max(...sizes) / 1e6));
  addRow(program, `stock_p${p}`, terms, { upper: upper + 1e-15 * model.book.positions[p].quantity, unit });
}

export function formulate(model: CostModel, scope: Scope): Master {
  const program: Program = { columns: [], rows: [], offset: model.fixedCost };
  const levels = Array.from({ length: faultLevels(model).count }, () => new Map<string, number>());
  const context: RowContext = {
    model,
    program,
    fineShare: scope.fineShare,
    ticketPrice: scope.ticketPrice ?? 0,
    faultColumn: (level, name, unit) =>
      scope.mayFault?.(level) ? remember(levels[level], name, () => addColumn(program, name, { unit })) : null,
  };

  const coversByFamily = new Map<number, { family: Family; covers: Cover[] }>();
  const lines = model.open.flatMap((account) => {
    const own = scope.linesOf(account).map((offered) => addLine(context, account, offered));
    const cover = addCover(context, account, own);
    for (const family of model.familiesOf(account)) {
      remember(coversByFamily, family.index, () => ({ family, covers: [] })).covers.push(cover);
    }
    addTwoWay(context, account, own);
    return own;
  });
  for (const { family, covers } of coversByFamily.values()) addFamily(context, family, covers);
  for (const [agreement, own] of groupBy(lines, (line) => agreementOf(line.account))) {
    addBatches(context, agreement, own);
    addTicketCap(context, `tickets_g${agreement}`, own, model.agreementCaps[agreement]);
  }
  addTicketCap(context, "tickets", lines, model.ticketCap);
  for (const [p, own] of groupBy(lines, (line) => line.position)) addStock(context, p, own);
  // HiGHS does not solve a model without columns.
  if (program.columns.length === 0) addColumn(program, "nothing", { upper: 0 });
  return { program, lines, levels: levels.filter(({ size }) => size > 0).map((level) => [...level.values()]) };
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
