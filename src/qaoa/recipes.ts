import { pickOne, pickWeighted } from "../quantum/random";
import { BROKEN, type Draft, type DraftLine, roundDown, roundUp } from "./draft";
import { ceilingOf, size } from "./sizing";
import { type Standing, withHoldings } from "./standing";
import { draftOf, type Offer, pickHeld, pickRival, type Workbench } from "./workbench";

/** What an action is to be built on. */
export interface Brief {
  readonly account: number;
  /** The accounts that it may trade with. */
  readonly rivals: readonly number[];
  /** The held position that it must release. */
  readonly position?: number;
  /** The custodian whose batch it must open, use or close. */
  readonly custodian?: number;
}

/** Makes one change, then sizes the other lines around it. Null where the account has nothing of the kind to change. */
type Recipe = (bench: Workbench, brief: Brief) => Standing | null;

const STEPS = 6;

function pin(draft: Draft, line: DraftLine, quantity: number): void {
  draft.set(line, quantity > line.stock ? roundDown(line, line.stock) : quantity);
  line.pinned = true;
}

function rework(
  bench: Workbench,
  standing: Standing,
  account: number,
  steps: number,
  change: (draft: Draft) => unknown,
  offer?: Offer,
): Standing | null {
  const draft = draftOf(bench, standing, account, offer);
  if (change(draft) === false) return null;
  size(draft, steps);
  return draft.cost() < BROKEN / 2 ? withHoldings(standing, account, draft.holdings()) : null;
}

const asItIs = (): void => undefined;

/** Recalls all of a line, a part or a lot. */
function release({ random }: Workbench, draft: Draft, position: number | undefined): boolean {
  const line = draft.lines.find((candidate) => candidate.position === position);
  if (!line) return false;
  const left = pickOne([0, 0, line.quantity * random(), line.quantity - line.lot], random);
  pin(draft, line, roundDown(line, Math.max(0, left)));
  return true;
}

/** Pledges as much of a line as fits, a part or a lot. Cheaper lines are likelier. */
function load({ random }: Workbench, draft: Draft, among: (line: DraftLine) => boolean, least = false): boolean {
  const lines = draft.lines
    .filter(
      (line) => !line.pinned && line.value > 0 && among(line) && roundUp(line, line.quantity + line.lot) <= line.stock,
    )
    .sort((a, b) => a.carry / a.value - b.carry / b.value);
  if (!lines.length) return false;
  const line = pickWeighted(lines, (candidate) => 1 / (3 + lines.indexOf(candidate)), random);
  const whole = draft.lines.reduce((sum, { quantity, value }) => sum + quantity * value, draft.need);
  const room = Math.min(ceilingOf(draft, line), whole / line.value) - line.quantity;
  const added = least ? 0 : pickOne([room, room, room * random(), 0], random);
  pin(draft, line, roundUp(line, line.quantity + Math.max(line.lot, added)));
  return true;
}

const atCustodian =
  ({ custodian }: Brief) =>
  (line: DraftLine): boolean =>
    (custodian ?? line.batch.custodian) === line.batch.custodian;

/** Takes lines back to today's quantities, which saves their tickets. */
function withdraw(draft: Draft, lines: readonly DraftLine[]): boolean {
  const moved = lines.some(({ quantity, today }) => quantity !== today);
  for (const line of lines) pin(draft, line, line.today);
  return moved;
}

const movedLines = (draft: Draft): DraftLine[] => draft.lines.filter(({ quantity, today }) => quantity !== today);

/** A recipe that stays within the brief's account. */
const within =
  (steps: number, change: (bench: Workbench, draft: Draft, brief: Brief) => unknown): Recipe =>
  (bench, brief) =>
    rework(bench, bench.start, brief.account, steps, (draft) => change(bench, draft, brief));

/** Back to today's holdings, often with a first move drawn at random, since the first can decide all that follow. */
function restart(bench: Workbench, draft: Draft): void {
  const unpin = (): void => draft.lines.forEach((line) => (line.pinned = false));
  withdraw(draft, draft.lines);
  unpin();
  draft.settle();
  if (bench.random() < 0.5 && load(bench, draft, () => true)) size(draft, 1);
  unpin();
}

/** One of a rival's lines for nothing, or at a share of the relaxation's prices all its lines or all its new pledges. */
function offerOf({ start, random }: Workbench, account: number, rival: number): Offer {
  const { value } = start.model.ratesOf(account);
  const wanted = [...start.allocation[rival]].filter(([p]) => value[p] > 0);
  const kind = random();
  if (kind < 0.45 && wanted.length) return { quantities: new Map([pickOne(wanted, random)]), priceShare: 0 };
  const kept = (p: number): number => (kind < 0.7 ? 0 : (start.model.today[rival].get(p) ?? 0));
  return {
    quantities: new Map(wanted.map(([p, quantity]) => [p, Math.max(0, quantity - kept(p))])),
    priceShare: 1.2 * random(),
  };
}

/** The account takes from a rival, which covers itself with what that set free, or by taking from a third. */
const swap: Recipe = (bench, { account, rivals }) => {
  const { random } = bench;
  const chain = [account];
  do {
    const rival = pickRival(
      bench,
      chain.at(-1)!,
      rivals.filter((other) => !chain.includes(other)),
    );
    if (rival === undefined) break;
    chain.push(rival);
  } while (chain.length < 3 && random() < 0.3);
  if (chain.length < 2) return null;

  let standing: Standing | null = bench.start;
  for (const [at, taker] of chain.entries()) {
    const offer = at + 1 < chain.length ? offerOf(bench, taker, chain[at + 1]) : undefined;
    const change = (draft: Draft): void => {
      if (random() < 0.4) restart(bench, draft);
      else if (offer?.quantities.size === 1 && random() < 0.5)
        load(bench, draft, (line) => offer.quantities.has(line.position));
    };
    standing &&= rework(bench, standing, taker, STEPS, change, offer);
  }
  // Those that chose first may do better with what the later ones gave up.
  for (const taker of chain.slice(0, -1).reverse()) standing &&= rework(bench, standing, taker, STEPS / 2, asItIs);
  return standing;
};

export const RECIPES = {
  /** The best few substitutions as the account stands. */
  improve: within(STEPS, asItIs),
  pledge: within(0, (bench, draft, brief) => load(bench, draft, atCustodian(brief), true)),
  /** Recalls what one line can spare of the surplus. */
  recall: within(0, (bench, draft, { account }) => {
    const position = pickHeld(bench, account);
    const line = draft.lines.find((candidate) => candidate.position === position);
    if (line) draft.set(line, roundUp(line, line.quantity + draft.need / line.value));
  }),
  /** Trades a lot of one line against finer lots of others, which leaves less surplus. */
  slack: within(1, (bench, draft) => {
    const lines = draft.lines.filter(({ quantity, lot, value }) => quantity > 0 && lot * value > -draft.need);
    if (!lines.length) return false;
    const line = pickOne(lines, bench.random);
    pin(draft, line, roundDown(line, Math.max(0, line.quantity - line.lot)));
  }),
  replace: within(STEPS, (bench, draft, brief) =>
    release(bench, draft, brief.position ?? pickHeld(bench, brief.account)),
  ),
  bringIn: within(STEPS, (bench, draft, brief) => load(bench, draft, atCustodian(brief))),
  pair: within(
    1,
    (bench, draft, brief) =>
      release(bench, draft, brief.position ?? pickHeld(bench, brief.account)) && load(bench, draft, () => true),
  ),
  dropTicket: within(
    STEPS,
    (bench, draft) => movedLines(draft).length > 0 && withdraw(draft, [pickOne(movedLines(draft), bench.random)]),
  ),
  closeBatch: within(STEPS, (bench, draft, brief) => {
    const custodian = brief.custodian ?? pickOne(movedLines(draft), bench.random)?.batch.custodian;
    return withdraw(
      draft,
      draft.lines.filter(({ batch }) => batch.custodian === custodian),
    );
  }),
  restart: within(2 * STEPS, restart),
  swap,
} satisfies Record<string, Recipe>;

export type RecipeName = keyof typeof RECIPES;
