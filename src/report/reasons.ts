/**
 * Why each ticket is in a plan, in the desk's words. Each kind of reason is a function that speaks only where its
 * words are true, and a ticket gets the first that speaks. What a rule forces comes before what merely saves.
 */
import { explainQuote } from "../book/explain-quote";
import { groupingOf } from "../book/groups";
import { HALF_CENT } from "../book/money";
import { remember } from "../book/remember";
import { freeQuantity, quantitiesUsed } from "../book/stock";
import type { Account } from "../book/valuation";
import type { Ticket } from "../day/tickets";
import type { CostModel } from "../model/cost-model";
import type { Assessment, LimitUse } from "../rules/assessment";
import { describeLimit } from "../rules/limits";
import type { Plan } from "../search/result";
import { formatMoney, listOf } from "../tables/wording";
import { lookupBy } from "./lookup";

/** A plan's tickets and limits, sorted for looking up by account or by position. */
interface Context {
  readonly model: CostModel;
  readonly before: Assessment;
  readonly after: Assessment;
  readonly pledgesTo: (account: number) => Ticket[];
  readonly pledgesOf: (position: number) => Ticket[];
  readonly recallsFrom: (account: number) => Ticket[];
  /** Only those that today breaks, soft limits too. */
  readonly limitsBefore: (account: number) => LimitUse[];
  readonly limitsAfter: (account: number) => LimitUse[];
  /** The rows that keep the reserves, each with how much more it would let be posted. */
  readonly reserveRows: readonly { readonly cause: string; readonly weights: Float64Array; readonly room: number }[];
}

type Reason = (ticket: Ticket, account: Account, context: Context) => string | false | undefined;

const NO_SINGLE_REASON = "Part of the plan as a whole: no one call, rule or saving accounts for it.";

const isOverCap = ({ value, cap }: LimitUse): boolean => cap !== null && value - cap > HALF_CENT;
const isUnderFloor = ({ value, floor }: LimitUse): boolean => floor !== null && floor - value > HALF_CENT;
const isCrowded = ({ aboveSoft }: LimitUse): boolean => aboveSoft > HALF_CENT;
const describe = ({ book }: CostModel, use: LimitUse): string => describeLimit(book.limits[use.limit], use.group);

function inGroup({ book }: CostModel, use: LimitUse, position: number): boolean {
  const { groupOf, names } = groupingOf(book, book.limits[use.limit]);
  return names[groupOf[position]] === use.group;
}

/** The share of what is held that a level is, so that other collateral moves it. 0 where it is a fixed amount. */
function shareOfHeld({ book }: CostModel, use: LimitUse, level: "maxShare" | "minShare" | "softShare"): number {
  const limit = book.limits[use.limit];
  return limit.base === "Target" ? 0 : (limit[level] ?? 0);
}

/** Yearly carry on each unit of collateral value. */
function bpsOf({ unitOf, book }: CostModel, tickets: readonly Ticket[]): number {
  const carry = tickets.reduce((sum, t) => sum + unitOf(t.account, t.position).carry * t.quantity, 0);
  return (carry * 3_600_000) / book.settings.horizonDays / tickets.reduce((sum, t) => sum + t.value, 0);
}

function assetsOf({ book }: CostModel, tickets: readonly Ticket[]): string {
  return listOf(
    tickets.map(({ position }) => book.positions[position].assetId),
    2,
  );
}

const replacedIn = (account: Account, { recallsFrom }: Context): Ticket[] =>
  recallsFrom(account.index).filter(({ position }) => account.quote(position).eligible);

const isOnlyPledge = ({ index }: Account, { pledgesTo, after }: Context): boolean =>
  pledgesTo(index).length === 1 && !after.accounts[index].shortfall;

const followsOverride: Reason = ({ account, position, before }, _, { model }) => {
  const { least, most, floor, ceiling } = model.rangeOf(account, position);
  const bound = before < least ? floor : before > most ? ceiling : undefined;
  if (bound?.code !== "override") return false;
  const own = model.book.overrides?.find(({ place }) => place === bound.place)?.reason.replace(/\.$/, "");
  return `Follows ${bound.cause}${own ? `: ${own}` : ""}.`;
};

const floorFilledBy = ({ account, position }: Ticket, { model, limitsBefore }: Context): LimitUse | undefined =>
  limitsBefore(account).find((use) => isUnderFloor(use) && inGroup(model, use, position));

const meetsCall: Reason = (ticket, account, context) => {
  const call = account.target - account.held;
  if (!(call > HALF_CENT)) return false;
  const [replaced, floor] = [replacedIn(account, context), floorFilledBy(ticket, context)];
  const replaces = replaced.length ? `, and replaces ${assetsOf(context.model, replaced)}` : "";
  const counts = floor ? ` It counts towards a floor: ${describe(context.model, floor)}.` : "";
  return `${isOnlyPledge(account, context) ? "Meets" : "Helps meet"} a call of ${formatMoney(call)}${replaces}.${counts}`;
};

const fillsFloor: Reason = (ticket, _, context) => {
  const floor = floorFilledBy(ticket, context);
  return floor && `Helps meet a floor: ${describe(context.model, floor)}.`;
};

/** A pledge helps a group that is over its cap by replacing some of it, or by raising the total that its share is of. */
const dilutesExcess: Reason = ({ position }, { index }, { model, limitsBefore, recallsFrom }) => {
  const helps = (use: LimitUse): boolean =>
    shareOfHeld(model, use, "maxShare") > 0 || recallsFrom(index).some((t) => inGroup(model, use, t.position));
  const breach = limitsBefore(index).find((use) => isOverCap(use) && !inGroup(model, use, position) && helps(use));
  return breach && `Helps cure a limit: ${describe(model, breach)}.`;
};

const replaces: Reason = (_, account, context) => {
  const replaced = replacedIn(account, context);
  const verb = isOnlyPledge(account, context) ? "Replaces" : "Helps replace";
  return replaced.length > 0 && `${verb} ${assetsOf(context.model, replaced)}.`;
};

const earns: Reason = (ticket, _, { model }) => bpsOf(model, [ticket]) < 0 && "Earns more than it costs to post.";

/** The plan's other tickets would break a limit without this one. */
const keepsLimit: Reason = ({ action, position, value }, { index }, { model, limitsAfter }) => {
  const undone = action === "Pledge" ? -value : value;
  const levelsWithout = (use: LimitUse): LimitUse => {
    const { allowance, maxAmount, minAmount } = model.book.limits[use.limit];
    // A level that has an amount as well as a share is not judged, since either may be the one that counts.
    const moved = (level: number | null, share: number, hasAmount: boolean): number | null =>
      level === null || (share > 0 && hasAmount) ? null : level + share * undone;
    return {
      ...use,
      value: use.value + (inGroup(model, use, position) ? undone : 0),
      cap: moved(use.cap, shareOfHeld(model, use, "maxShare"), allowance !== null || maxAmount !== null),
      floor: moved(use.floor, shareOfHeld(model, use, "minShare"), minAmount !== undefined),
    };
  };
  const broken = limitsAfter(index)
    .map(levelsWithout)
    .find((use) => isOverCap(use) || isUnderFloor(use));
  return broken && `Keeps the plan ${isOverCap(broken) ? "within a limit" : "at a floor"}: ${describe(model, broken)}.`;
};

const spreads: Reason = ({ position }, { index }, { model, limitsBefore }) =>
  limitsBefore(index).some(
    (use) => isCrowded(use) && shareOfHeld(model, use, "softShare") > 0 && !inGroup(model, use, position),
  ) && "Spreads the account, to bring a group nearer its soft limit.";

const emptiesAccount: Reason = (_, { empties, agreement, side }) =>
  empties &&
  (agreement.call?.[side] === undefined
    ? "Collects a return: the account has no requirement."
    : "Collects a return: all that the account holds was agreed to come back.");

const takesBackIneligible: Reason = ({ position }, account) =>
  !account.quote(position).eligible && `Takes back what no longer counts. ${explainQuote(account, position)}`;

const takesBackUnavailable: Reason = ({ position }, _, { before }) => {
  const breach = before.breaches.find(
    (each) => each.position === position && (each.code === "unavailable" || each.code === "inventory"),
  );
  return breach && `Takes back what is not available. ${breach.message}`;
};

const curesLimit: Reason = ({ position }, { index }, { model, limitsBefore }) => {
  const breach = limitsBefore(index).find((use) => isOverCap(use) && inGroup(model, use, position));
  return breach && `Cures a limit: ${describe(model, breach)}.`;
};

/** Recalling something else lifts the share of a group that is under its floor. */
const liftsShare: Reason = ({ position }, { index }, { model, limitsBefore, pledgesTo }) => {
  const helps = (use: LimitUse): boolean =>
    shareOfHeld(model, use, "minShare") > 0 || pledgesTo(index).some((t) => inGroup(model, use, t.position));
  const floor = limitsBefore(index).find((use) => isUnderFloor(use) && !inGroup(model, use, position) && helps(use));
  return floor && `Makes way for a floor: ${describe(model, floor)}.`;
};

const collectsReturn: Reason = (_, { held, target }) =>
  held - target > HALF_CENT && `Collects a return of ${formatMoney(held - target)}.`;

const onlyCollectsReturn: Reason = (ticket, account, context) =>
  context.pledgesTo(account.index).length === 0 && collectsReturn(ticket, account, context);

/** The reserve would be short, or shorter, without this recall, and no other account takes the asset. */
const freesForReserve: Reason = ({ position, quantity }, _, { reserveRows, pledgesOf }) => {
  const row = reserveRows.find(({ weights, room }) => weights[position] * quantity > Math.max(0, room) + HALF_CENT);
  return pledgesOf(position).length === 0 && row && `Frees it to keep ${row.cause}.`;
};

const freesDearer: Reason = (ticket, { index }, { model, pledgesTo }) => {
  const [own, theirs] = [bpsOf(model, [ticket]), bpsOf(model, pledgesTo(index))];
  return (
    own > theirs + 0.1 &&
    `Frees a dearer asset: ${own.toFixed(1)} bps a year, against ${theirs.toFixed(1)} for what replaces it.`
  );
};

/** Other accounts take more of the asset than is free today. */
const freesForOthers: Reason = ({ position }, _, { model, pledgesOf }) => {
  const pledged = pledgesOf(position).reduce((sum, { quantity }) => sum + quantity, 0);
  const takers = pledgesOf(position).map(({ account }) => model.accounts[account].label);
  return freeQuantity(model, model.today, position).lt(pledged) && `Frees it for ${listOf(takers, 3)}.`;
};

const easesSoftLimit: Reason = ({ position }, { index }, { model, limitsBefore }) => {
  const crowded = limitsBefore(index).find((use) => isCrowded(use) && inGroup(model, use, position));
  return crowded && `Eases a soft limit: ${describe(model, crowded)}.`;
};

const makesRoom: Reason = (_, { index }, { pledgesTo }) =>
  pledgesTo(index).length > 0 && "Makes room, so that the account's new lots fit its target and its limits.";

const REASONS: Readonly<Record<Ticket["action"], readonly Reason[]>> = {
  Pledge: [followsOverride, meetsCall, fillsFloor, dilutesExcess, replaces, earns, keepsLimit, spreads],
  Recall: [
    ...[followsOverride, emptiesAccount, takesBackIneligible, takesBackUnavailable, curesLimit, onlyCollectsReturn],
    ...[
      freesDearer,
      liftsShare,
      freesForReserve,
      freesForOthers,
      easesSoftLimit,
      collectsReturn,
      keepsLimit,
      makesRoom,
    ],
  ],
};

function byAccount(uses: readonly LimitUse[]): (account: number) => LimitUse[] {
  const known = new Map<number, LimitUse[]>();
  return (account) => remember(known, account, () => uses.filter(({ accounts }) => accounts.includes(account)));
}

function reserveRowsOf({ families }: CostModel, { allocation }: Plan): Context["reserveRows"] {
  return families.flatMap(({ kind, weights, amount, cause }) => {
    if (kind.is !== "yielding" || !weights) return [];
    const used = [...quantitiesUsed(allocation)].reduce((sum, [p, units]) => sum + weights[p] * units.toNumber(), 0);
    return { cause: cause(), weights, room: amount - used };
  });
}

/** `current` is today's allocation. */
export function reasonsFor(model: CostModel, tickets: readonly Ticket[], current: Plan, plan: Plan): string[] {
  const [pledges, recalls] = ["Pledge", "Recall"].map((action) => tickets.filter((ticket) => ticket.action === action));
  const context: Context = {
    model,
    before: current.assessment,
    after: plan.assessment,
    pledgesTo: lookupBy(pledges, ({ account }) => account),
    pledgesOf: lookupBy(pledges, ({ position }) => position),
    recallsFrom: lookupBy(recalls, ({ account }) => account),
    limitsBefore: byAccount(
      current.assessment.limits.filter((use) => isOverCap(use) || isUnderFloor(use) || isCrowded(use)),
    ),
    limitsAfter: byAccount(plan.assessment.limits),
    reserveRows: reserveRowsOf(model, plan),
  };
  function reasonFor(ticket: Ticket): string {
    for (const reason of REASONS[ticket.action]) {
      const words = reason(ticket, model.accounts[ticket.account], context);
      if (words) return words;
    }
    return NO_SINGLE_REASON;
  }
  return tickets.map(
    (ticket) => reasonFor(ticket) + (model.book.positions[ticket.position].review ? " Needs a manual review." : ""),
  );
}
