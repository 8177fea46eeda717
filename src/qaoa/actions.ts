import type { Line } from "../book/allocation";
import { exactQuantity } from "../book/lots";
import type { ValuedBook } from "../book/valuation";
import { anyBreachOf } from "../model/score";
import { pickWeighted } from "../quantum/random";
import { groupBy } from "../tables/group";
import { formatQuantity } from "../tables/wording";
import type { Candidates } from "./candidates";
import { type RecipeName, RECIPES, type Theme } from "./recipes";
import type { ActionKind } from "./record";

/**
 * A change in whole lots. Made alone it keeps every rule, except that it may need tickets which another action frees
 * under the run's cap. Its lines' `before` is the neighbourhood's start.
 */
export interface Action {
  readonly kind: ActionKind;
  readonly lines: readonly Line[];
  readonly costChange: number;
  /** The neighbourhood score of what it recalls. */
  readonly score: number;
}

/** With the change that it makes to the number of tickets. */
type Found = Action & { readonly tickets: number };

type Menu = readonly (readonly [RecipeName, weight: number])[];

const FOR_ACCOUNT: Menu = [
  ["swap", 5],
  ["replace", 3],
  ["bringIn", 3],
  ["improve", 2],
  ["dropTicket", 2],
  ["restart", 2],
  ["closeBatch", 1],
  ["slack", 1],
  ["recall", 0.5],
  ["pledge", 0.5],
];
const FOR_POSITION: Menu = [["replace", 1]];
const FOR_BATCH: Menu = [
  ["bringIn", 4],
  ["closeBatch", 1],
  ["pledge", 1],
];

// Each place in the register goes to the best of this many actions, where that many can be found in so many tries.
const [CHOICE, TRIES] = [3, 8];
/** Where the run's cap leaves fewer tickets than this, tries take turns to stay within it, go past it, and free some. */
const SCARCE_TICKETS = 8;
const EXTRA_TICKETS = [0, 1, -1, 2, -1, 0, 1, -2];

function kindOf(recipe: RecipeName, theme: Theme, lines: readonly Line[]): ActionKind {
  if (lines.some(({ account }) => account !== lines[0].account)) return "swap";
  if (recipe === "closeBatch" || theme.batch !== undefined) return "batch";
  if (lines.every(({ before, after }) => after > before)) return "pledge";
  if (lines.every(({ before, after }) => after < before)) return "recall";
  return recipe === "slack" ? "slack" : "substitution";
}

function keepsTheme({ evaluator }: Candidates, { position, batch }: Theme, lines: readonly Line[]): boolean {
  if (position !== undefined) return lines.some((line) => line.position === position && line.after < line.before);
  return lines.some((line) => batch === undefined || evaluator.model.batchOf[line.position] === batch);
}

/** Null where the recipe changes nothing or breaks a rule. */
function tryRecipe(
  candidates: Candidates,
  recipe: RecipeName,
  theme: Theme,
  moreTickets: number,
  claimed: ReadonlyMap<number, number>,
): Found | null {
  const { evaluator, start, random } = candidates;
  evaluator.refresh();
  const [cost, tickets] = [evaluator.cost(), evaluator.tickets];
  RECIPES[recipe](candidates, { evaluator, random, claimed, ticketCap: tickets + moreTickets }, theme);
  const lines = [...new Set(evaluator.changed.slice(0, evaluator.changes))]
    .map((line): Line => {
      const [account, { position }] = [line.account.index, line];
      evaluator.set(line, exactQuantity(line, line.quantity));
      return { account, position, before: start[account].get(position) ?? 0, after: line.quantity };
    })
    .filter(({ before, after }) => before !== after)
    .sort((a, b) => a.account - b.account || a.position - b.position);
  const change = { costChange: evaluator.cost() - cost, tickets: evaluator.tickets - tickets };
  const isValid = !evaluator.accounts.some((account) => anyBreachOf(evaluator, account));
  evaluator.undo();
  const hasTickets = change.tickets <= Math.max(moreTickets, candidates.ticketRoom);
  // One lot of surplus can make up for another action's shortfall. Any more is only a cost.
  const onlyAddsSurplus =
    recipe !== "pledge" && change.costChange > 0 && lines.every(({ before, after }) => after > before);
  if (!isValid || !hasTickets || onlyAddsSurplus || !keepsTheme(candidates, theme, lines)) return null;
  const released = ({ account, position, before, after }: Line): number =>
    after < before ? candidates.of(account).scores.get(position)! * (1 - after / before) : 0;
  return {
    kind: kindOf(recipe, theme, lines),
    lines,
    score: lines.reduce((sum, line) => sum + released(line), 0),
    ...change,
  };
}

const keyOf = ({ lines }: Action): string =>
  lines.map(({ account, position, after }) => `${account} ${position} ${after}`).join();

/** By position: what the actions that save money draw from the free stock. */
function claimsOf(actions: readonly Action[]): Map<number, number> {
  const claims = new Map<number, number>();
  for (const { lines } of actions.filter(({ costChange }) => costChange < 0)) {
    for (const { position, before, after } of lines)
      claims.set(position, (claims.get(position) ?? 0) + Math.max(0, after - before));
  }
  return claims;
}

/** The cheapest few. Where tickets are scarce, first the cheapest that adds some, that frees some and that does neither. */
function bestOf(found: readonly Found[], count: number, scarce: boolean): Action[] {
  const cheapestFirst = found.toSorted((a, b) => a.costChange - b.costChange);
  const worthwhile = cheapestFirst.filter(({ tickets, costChange }) => !scarce || tickets <= 0 || costChange < 0);
  const ofEachKind = scarce
    ? [...groupBy(worthwhile, ({ tickets }) => Math.sign(tickets)).values()].map(([cheapest]) => cheapest)
    : [];
  return [...new Set([...ofEachKind, ...worthwhile])].slice(0, count).sort((a, b) => a.costChange - b.costChange);
}

/** Up to `count` actions on a theme, cheapest first, none of them among those `taken`. */
export function findActions(
  candidates: Candidates,
  theme: Theme,
  count: number,
  taken: readonly Action[],
  shouldStop: () => boolean,
): Action[] {
  const { evaluator, random, ticketRoom } = candidates;
  const menu = theme.position !== undefined ? FOR_POSITION : theme.batch !== undefined ? FOR_BATCH : FOR_ACCOUNT;
  const scarce = ticketRoom < SCARCE_TICKETS;
  const seen = new Set(taken.map(keyOf));
  const found: Found[] = [];
  const claimed = claimsOf(taken);
  for (let tried = 0; tried < TRIES * count && found.length < CHOICE * count && !shouldStop(); tried++) {
    const recipe =
      tried === 0 && menu === FOR_ACCOUNT ? "improve" : pickWeighted(menu, ([, weight]) => weight, random)[0];
    const extra = scarce ? Math.min(evaluator.tickets, EXTRA_TICKETS[tried % EXTRA_TICKETS.length]) : 0;
    // The first try competes with the other groups for the best stock. The rest leave it to them, so that savings add up.
    const action = tryRecipe(
      candidates,
      recipe,
      theme,
      extra < 0 ? extra : ticketRoom + extra,
      tried ? claimed : new Map(),
    );
    if (action && seen.size < seen.add(keyOf(action)).size) found.push(action);
  }
  return bestOf(found, count, scarce);
}

export function positionLabel({ book }: ValuedBook, position: number): string {
  const { assetId, custodian } = book.positions[position];
  return custodian ? `${assetId} at ${custodian}` : assetId;
}

/** For example "CSA-1 VM: recall 1,000,000 UST-A; pledge 990,000 CASH". */
export function describeAction(valued: ValuedBook, { lines }: Action): string {
  const words = ({ position, before, after }: Line): string =>
    `${after > before ? "pledge" : "recall"} ${formatQuantity(Number(Math.abs(after - before).toPrecision(14)))} ${positionLabel(valued, position)}`;
  return [...groupBy(lines, ({ account }) => account)]
    .map(([account, own]) => {
      const recallsFirst = own.sort((a, b) => Number(a.after > a.before) - Number(b.after > b.before));
      return `${valued.accounts[account].label}: ${recallsFirst.map(words).join("; ")}`;
    })
    .join(". ");
}
