import { countOf, formatMoney, formatQuantity } from "../../src/tables/wording";

export interface FrontierPoint {
  readonly tickets: number;
  readonly cost: number;
}

/** The sentence stops once on its way to the cheapest plan: at the first that has this share of the whole saving. */
const MOST_OF_THE_SAVING = 2 / 3;

/** What more tickets buy. `points` start with the fewest tickets that meet the calls, and each is cheaper than the last. */
export function nextTicketsSentence(points: readonly FrontierPoint[], currency: string, days: number): string {
  const [first, last] = [points[0], points.at(-1)!];
  const meet = first.tickets === 1 ? "meets" : "meet";
  const calls = first.tickets ? `${countOf(first.tickets, "ticket")} ${meet} the calls` : "The calls need no ticket";
  if (first === last) return `${calls}, and no plan with more was found to cost less.`;
  const saves = (from: FrontierPoint, to: FrontierPoint): string => {
    const more = to.tickets - from.tickets;
    const count = from.tickets ? `${formatQuantity(more)} more` : countOf(more, "ticket");
    return `${count} ${more === 1 ? "saves" : "save"} ${formatMoney(from.cost - to.cost)}`;
  };
  const middle = points.find(({ cost }) => first.cost - cost >= MOST_OF_THE_SAVING * (first.cost - last.cost))!;
  const further = middle === last ? "" : ` After those, ${saves(middle, last)}.`;
  return `${calls}; ${saves(first, middle)} ${currency} over ${countOf(days, "day")}.${further}`;
}
