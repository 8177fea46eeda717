import { type Line, linesOfAccount } from "../book/allocation";
import type { CostModel } from "../book/cost-model";
import { pickWeighted } from "../quantum/random";
import { formatQuantity } from "../tables/wording";
import { judgeOf } from "./judge";
import { type Brief, type RecipeName, RECIPES } from "./recipes";
import type { ActionKind } from "./record";
import type { Workbench } from "./workbench";

/** A change in whole lots that is valid when it is the only one made. Its lines' `before` is the neighbourhood's start. */
export interface Action {
  readonly kind: ActionKind;
  readonly lines: readonly Line[];
  readonly costChange: number;
  /** The neighbourhood score of what it recalls. */
  readonly score: number;
}

type Menu = readonly (readonly [RecipeName, weight: number])[];

const FOR_ACCOUNT: Menu = [
  ["swap", 7],
  ["replace", 3],
  ["bringIn", 3],
  ["dropTicket", 2],
  ["restart", 1],
  ["closeBatch", 1],
  ["slack", 1],
  ["pair", 1],
  ["recall", 0.5],
  ["pledge", 0.5],
];
const FOR_POSITION: Menu = [
  ["replace", 1],
  ["pair", 1],
];
const FOR_BATCH: Menu = [
  ["bringIn", 4],
  ["closeBatch", 1],
  ["pledge", 1],
];

// Each place in the register goes to the best of this many actions, where that many can be found in so many tries.
const [CHOICE, TRIES] = [2, 6];

function kindOf(recipe: RecipeName, brief: Brief, lines: readonly Line[]): ActionKind {
  if (lines.some(({ account }) => account !== lines[0].account)) return "swap";
  if (recipe === "closeBatch" || brief.custodian !== undefined) return "batch";
  if (lines.every(({ before, after }) => after > before)) return "pledge";
  if (lines.every(({ before, after }) => after < before)) return "recall";
  return recipe === "slack" ? "slack" : "substitution";
}

function actionOf(bench: Workbench, recipe: RecipeName, brief: Brief): Action | null {
  const { start } = bench;
  const lines = (RECIPES[recipe](bench, brief)?.allocation ?? []).flatMap((holdings, account) =>
    holdings === start.allocation[account]
      ? []
      : linesOfAccount(account, start.allocation[account], holdings).filter(({ before, after }) => before !== after),
  );
  if (!lines.length) return null;
  const { rejection, costChange } = judgeOf(start, new Map([[0, lines]])).verdict(1);
  if (rejection) return null;
  const released = ({ account, position, before, after }: Line): number =>
    after < before ? bench.outlookOf(account).scores.get(position)! * (1 - after / before) : 0;
  return {
    kind: kindOf(recipe, brief, lines),
    lines,
    costChange,
    score: lines.reduce((sum, line) => sum + released(line), 0),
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

/** Up to `count` actions for a brief, cheapest first, none of them among those `taken`. */
export function findActions(
  bench: Workbench,
  brief: Brief,
  count: number,
  taken: readonly Action[],
  shouldStop: () => boolean,
): Action[] {
  const menu = brief.position !== undefined ? FOR_POSITION : brief.custodian !== undefined ? FOR_BATCH : FOR_ACCOUNT;
  const seen = new Set(taken.map(keyOf));
  const found: Action[] = [];
  // The first try competes with the other groups for the best stock. The rest leave it to them, so that savings add up.
  const yielding = { ...bench, claimed: claimsOf(taken) };
  for (let tried = 0; tried < TRIES * count && found.length < CHOICE * count && !shouldStop(); tried++) {
    const recipe =
      tried === 0 && menu === FOR_ACCOUNT ? "improve" : pickWeighted(menu, ([, weight]) => weight, bench.random)[0];
    const action = actionOf(tried ? yielding : bench, recipe, brief);
    if (action && seen.size < seen.add(keyOf(action)).size) found.push(action);
  }
  return found.sort((a, b) => a.costChange - b.costChange).slice(0, count);
}

export function positionLabel({ book }: CostModel, position: number): string {
  const { assetId, custodian } = book.positions[position];
  return custodian ? `${assetId} at ${custodian}` : assetId;
}

/** For example "CSA-1 VM: recall 1,000,000 UST-A; pledge 990,000 CASH". */
export function describeAction(model: CostModel, { lines }: Action): string {
  const words = ({ position, before, after }: Line): string =>
    `${after > before ? "pledge" : "recall"} ${formatQuantity(Number(Math.abs(after - before).toPrecision(14)))} ${positionLabel(model, position)}`;
  return [...new Set(lines.map(({ account }) => account))]
    .map((account) => {
      const own = lines
        .filter((line) => line.account === account)
        .sort((a, b) => Number(a.after > a.before) - Number(b.after > b.before));
      return `${model.accounts[account].label}: ${own.map(words).join("; ")}`;
    })
    .join(". ");
}
