/** The ways to start an action. Each makes one change on the evaluator, and most then size the other lines around it. */
import { roundDown, roundUp } from "../book/lots";
import type { LineState } from "../model/running-totals";
import { pickOne, pickWeighted } from "../quantum/random";
import { appealOf, type Candidates, linesFor, pickHeld } from "./candidates";
import { moveTo, size, type Sizing } from "./sizing";

/** What the actions of a group have in common. */
export interface Theme {
  readonly account: number;
  /** The accounts that they may trade with. */
  readonly rivals: readonly number[];
  /** The held position that they must release. */
  readonly position?: number;
  /** The number of the batch that they must open, use or close. */
  readonly batch?: number;
}

type Recipe = (candidates: Candidates, sizing: Sizing, theme: Theme) => void;

/** Changes some of the lines, and returns those that sizing is to leave alone. */
type FirstChange = (lines: readonly LineState[], ...given: Parameters<Recipe>) => readonly LineState[];

/** Random moves for each line that may change. */
const [FULL_SIZING, LIGHT_SIZING] = [25, 2];
const MOST_MOVES = 1500;

function sizeAround(sizing: Sizing, lines: readonly LineState[], fixed: readonly LineState[], effort: number): void {
  size(
    sizing,
    lines.filter((line) => !fixed.includes(line)),
    Math.min(MOST_MOVES, effort * lines.length),
  );
}

const within =
  (effort: number, change: FirstChange): Recipe =>
  (candidates, sizing, theme) => {
    const lines = linesFor(candidates, sizing, theme.account, []);
    sizeAround(sizing, lines, change(lines, candidates, sizing, theme), effort);
  };

function changeOne(
  lines: readonly LineState[],
  sizing: Sizing,
  wanted: (line: LineState) => number,
  round: typeof roundUp,
): LineState[] {
  if (!lines.length) return [];
  const line = pickOne(lines, sizing.random);
  moveTo(sizing, line, wanted(line), round);
  return [line];
}

const inBatch = (lines: readonly LineState[], { evaluator }: Sizing, batch: number | undefined): LineState[] =>
  lines.filter(({ position }) => (batch ?? evaluator.model.batchOf[position]) === evaluator.model.batchOf[position]);

const ticketsAmong = (lines: readonly LineState[]): LineState[] =>
  lines.filter(({ quantity, before }) => quantity !== before);
const withRoom = (lines: readonly LineState[]): LineState[] =>
  lines.filter(({ quantity, lot, room }) => quantity + lot <= room);
const surplusOf = ({ account, value }: LineState): number => (account.cover - account.target) / value;

/** Takes lines back to today's quantities, which saves their tickets. */
function withdraw(lines: readonly LineState[], sizing: Sizing): readonly LineState[] {
  for (const line of lines)
    if (line.before <= Math.min(line.room, line.most)) sizing.evaluator.set(line, Math.max(line.least, line.before));
  return lines;
}

/** Recalls all of a line, or a part. */
const release: FirstChange = (lines, candidates, sizing, { account, position = pickHeld(candidates, account) }) =>
  changeOne(
    lines.filter((line) => line.position === position),
    sizing,
    ({ quantity }) => quantity * pickOne([0, sizing.random()], sizing.random),
    roundDown,
  );

/** Pledges as much of a line as fits, or a part. */
const bringIn: FirstChange = (lines, _, sizing, { batch }) =>
  changeOne(
    withRoom(inBatch(lines, sizing, batch)),
    sizing,
    ({ quantity, account, value }) => quantity + (sizing.random() * account.target) / value,
    roundUp,
  );

/** The account takes some holdings from a rival, which covers itself again with what is free, or with what that set free. */
const swap: Recipe = (candidates, sizing, { account, rivals }) => {
  const { evaluator, random } = sizing;
  const { value } = evaluator.model.ratesOf(account);
  const appeal = ({ position, quantity }: LineState): number =>
    appealOf(candidates.of(account), position, value[position] * quantity);
  const held = rivals.flatMap((rival) => (rival === account ? [] : evaluator.account(rival).lines.filter(appeal)));
  if (!held.length) return;
  const given = pickWeighted(held, appeal, random);
  const offered =
    random() < 0.5
      ? [given]
      : held.filter((line) => line.account === given.account && (line === given || random() < 0.5));
  const keepsTodays = random() < 0.3;
  for (const line of offered) moveTo(sizing, line, keepsTodays ? Math.min(line.before, line.quantity) : 0, roundDown);
  const own = linesFor(
    candidates,
    sizing,
    account,
    offered.map(({ position }) => position),
  );
  if (random() < 0.3)
    changeOne(
      own.filter(({ position }) => position === given.position),
      sizing,
      () => given.stock.total,
      roundDown,
    );
  sizeAround(sizing, own, [], FULL_SIZING);
  const freed = own.filter(({ position, quantity }) => quantity < (candidates.start[account].get(position) ?? 0));
  sizeAround(
    sizing,
    linesFor(
      candidates,
      sizing,
      given.account.index,
      freed.map(({ position }) => position),
    ),
    [],
    FULL_SIZING,
  );
};

export const RECIPES = {
  /** The best few substitutions as the account stands. */
  improve: within(2 * FULL_SIZING, () => []),
  pledge: within(0, (lines, _, sizing, { batch }) =>
    changeOne(withRoom(inBatch(lines, sizing, batch)), sizing, ({ quantity, lot }) => quantity + lot, roundUp),
  ),
  /** Recalls what one line can spare of the surplus. */
  recall: within(0, (lines, _, sizing) =>
    changeOne(
      lines.filter(({ quantity }) => quantity > 0),
      sizing,
      (line) => line.quantity - surplusOf(line),
      roundUp,
    ),
  ),
  /** Trades a lot of one line against finer lots of others, which leaves less surplus. */
  slack: within(LIGHT_SIZING, (lines, _, sizing) =>
    changeOne(
      lines.filter((line) => line.quantity > 0 && line.lot > surplusOf(line)),
      sizing,
      ({ quantity, lot }) => quantity - lot,
      roundDown,
    ),
  ),
  replace: within(FULL_SIZING, release),
  bringIn: within(FULL_SIZING, bringIn),
  dropTicket: within(FULL_SIZING, (lines, _, sizing) =>
    changeOne(ticketsAmong(lines), sizing, ({ before }) => before, roundDown),
  ),
  closeBatch: within(FULL_SIZING, (lines, _, sizing, { batch }) => {
    const ticket: LineState | undefined = pickOne(ticketsAmong(lines), sizing.random);
    return ticket
      ? withdraw(inBatch(lines, sizing, batch ?? sizing.evaluator.model.batchOf[ticket.position]), sizing)
      : lines;
  }),
  /** Back to today's holdings, and from there afresh. */
  restart: within(2 * FULL_SIZING, (lines, _, sizing) => withdraw(lines, sizing).slice(0, 0)),
  swap,
} satisfies Record<string, Recipe>;

export type RecipeName = keyof typeof RECIPES;
