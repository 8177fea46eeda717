/** The charges and caps of a program that are on sets of changed lines. */
import { TICKET_FAULT } from "../model/score";
import { groupBy } from "../tables/group";
import type { LineColumns, Move } from "./line-columns";
import { addFlag, addRow, type Term } from "./program";
import type { RowContext } from "./rows";

const flagsOf = (moves: readonly Move[]): Term[] => moves.map(({ flag }) => [flag, 1]);

export function addTicketCap(context: RowContext, name: string, lines: readonly LineColumns[], cap: number): void {
  if (cap === Infinity) return;
  const terms = lines.flatMap((line) => flagsOf(line.moves));
  const excess = context.faultColumn(TICKET_FAULT, `excess_${name}`, 1);
  addRow(context.program, name, excess === null ? terms : [...terms, [excess, -1]], { upper: cap });
}

export function addBatches({ model, program }: RowContext, agreement: number, lines: readonly LineColumns[]): void {
  if (model.batchCost === 0) return;
  const moving = lines.filter((line) => line.moves.length > 0);
  for (const [key, own] of groupBy(moving, (line) => model.batchOf[line.position])) {
    const batch = addFlag(program, `batch_g${agreement}_c${key}`, model.batchCost);
    for (const { account, position, moves } of own) {
      addRow(program, `in_batch_a${account}_p${position}`, [...flagsOf(moves), [batch, -1]], { upper: 0 });
    }
  }
}

export function addTwoWay({ model, program }: RowContext, account: number, lines: readonly LineColumns[]): void {
  const cost = model.twoWayCost[account];
  const moves = lines.flatMap((line) => (line.eligible ? line.moves : []));
  const ways = { pledges: moves.filter((m) => m.kind === "pledge"), recalls: moves.filter((m) => m.kind !== "pledge") };
  if (!ways.pledges.length || !ways.recalls.length || cost === 0) return;
  const terms = Object.entries(ways).map(([way, own]): Term => {
    const any = addFlag(program, `${way}_a${account}`);
    for (const move of own) addRow(program, `${way}_c${move.flag}`, [...flagsOf([move]), [any, -1]], { upper: 0 });
    return [any, 1];
  });
  if (cost < Infinity) terms.push([addFlag(program, `substitutes_a${account}`, cost), -1]);
  addRow(program, `substitution_a${account}`, terms, { upper: 1 });
}
