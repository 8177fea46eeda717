/** An account with a call takes no pledge that needs more Settlement Days than its Delivery Days. */
import { HALF_CENT } from "../book/money";
import { remember } from "../book/remember";
import type { Account } from "../book/valuation";
import { countOf } from "../tables/wording";
import { lineBreaches, type Rule } from "./rule";

/** Infinity where it has no call, or no deadline. */
const daysToDeliver = ({ agreement, exactTarget, held }: Account): number =>
  agreement.deliveryDays !== undefined && exactTarget.minus(held).gt(HALF_CENT) ? agreement.deliveryDays : Infinity;

export const deadline: Rule<"too-slow"> = {
  breaches: { "too-slow": { rule: 8, label: "A pledge would settle after the call's deadline" } },

  check: (checked) =>
    lineBreaches<"too-slow">(checked, "tickets", ({ position, before, after }, account) => {
      const { settlementDays = 0 } = checked.valued.book.positions[position];
      if (after < before || settlementDays <= daysToDeliver(account)) return false;
      const [needed, allowed] = [settlementDays, daysToDeliver(account)].map((days) => countOf(days, "business day"));
      return ["too-slow", `it takes ${needed} to settle, and the call must be met within ${allowed}.`];
    }),

  parts({ book }) {
    const slowerThan = new Map<number, Set<number>>();
    return {
      bounds(account) {
        const days = daysToDeliver(account);
        if (days === Infinity) return [];
        const tooSlow = (p: number): boolean => (book.positions[p].settlementDays ?? 0) > days;
        const positions = remember(slowerThan, days, () => new Set([...book.positions.keys()].filter(tooSlow)));
        const cause = `the call's deadline of ${countOf(days, "business day")}`;
        return positions.size ? [{ code: "too-slow", cause, positions, most: "today" }] : [];
      },
    };
  },
};
