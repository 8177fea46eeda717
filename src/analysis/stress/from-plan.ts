/** A stress test of the book as it will be once a plan has settled. */
import type { Allocation, Book } from "../../book/types";
import { accountIndex, agreementOf, valueBook } from "../../book/valuation";
import { type Side, SIDES } from "../../margin/requirement";
import { nameKey } from "../../tables/names";
import type { Problem } from "../../tables/problem";
import { createLog } from "../../tables/problem-log";
import { countOf } from "../../tables/wording";
import { withAgreedCallsCarried } from "./agreed-calls";

/** The plan's allocation has the pending transfers in it, so they count as settled too. */
export function withPlanSettled(book: Book, allocation: Allocation): Book {
  const posted = allocation.flatMap((holdings, account) =>
    [...holdings].map(([position, quantity]) => ({
      agreement: agreementOf(account),
      side: SIDES[account % SIDES.length],
      position,
      quantity,
    })),
  );
  return withAgreedCallsCarried(book, { ...book, posted, pending: undefined });
}

/** A plan as a result lists it: by names, with every line that is held before or after. */
export interface NamedPlan {
  readonly valuationDate: string;
  readonly lines: readonly {
    readonly agreement: string;
    readonly side: Side;
    readonly assetId: string;
    readonly custodian: string;
    readonly before: number;
    readonly after: number;
  }[];
}

const PLAN = { table: "Allocation" };

const assetKey = ({ assetId, custodian }: { assetId: string; custodian: string }): string =>
  `${nameKey(assetId)}\n${nameKey(custodian)}`;

/** The plan in the book's own indexes, or null with errors. An account in which the plan has no line stays as it is today. */
export function allocationIn(book: Book, plan: NamedPlan): { allocation: Allocation | null; problems: Problem[] } {
  const log = createLog();
  const { today } = valueBook(book);
  const agreements = new Map(book.agreements.map(({ name }, g) => [nameKey(name), g]));
  const positions = new Map(book.positions.map((position, p) => [assetKey(position), p]));
  const planned = new Map<number, Map<number, number>>();
  const listed = new Set<string>();
  let changed = 0;
  for (const line of plan.lines) {
    const [g, p] = [agreements.get(nameKey(line.agreement)), positions.get(assetKey(line))];
    if (g === undefined || p === undefined) {
      const lacking = g === undefined ? line.agreement : line.assetId + (line.custodian && ` at ${line.custodian}`);
      log.error(PLAN, `The plan has ${lacking}, which this book lacks. Give the book that the plan was made from.`);
      continue;
    }
    const account = accountIndex(g, line.side);
    const holdings = planned.get(account) ?? new Map<number, number>();
    planned.set(account, line.after > 0 ? holdings.set(p, line.after) : holdings);
    listed.add(`${account} ${p}`);
    // Once the plan is recorded, the book has its quantities already.
    if (![line.before, line.after].includes(today[account].get(p) ?? 0)) changed++;
  }
  today.forEach(
    (holdings, account) => (changed += [...holdings.keys()].filter((p) => !listed.has(`${account} ${p}`)).length),
  );
  if (changed > 0)
    log.warning(PLAN, `Posted or Pending has changed on ${countOf(changed, "line")} since the plan was made.`);
  const { valuationDate } = book.settings;
  if (plan.valuationDate !== valuationDate)
    log.warning(PLAN, `The plan is for ${plan.valuationDate}, and the book's valuation date is ${valuationDate}.`);
  const allocation = today.map((holdings, account) => planned.get(account) ?? holdings);
  return { allocation: log.hasErrors() ? null : allocation, problems: log.list() };
}
