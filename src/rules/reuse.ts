/** Where Reuse Recalls is No, pledges come only from what is free today, so no ticket waits for another account's. */
import { availableQuantities, freeQuantity, quantitiesUsed } from "../book/stock";
import { Exact, sumOf } from "../margin/exact";
import { groupBy } from "../tables/group";
import { formatQuantity } from "../tables/wording";
import type { Rule } from "./rule";

const ORIGIN = { code: "reuse", cause: "the setting Reuse Recalls" } as const;

export const reuse: Rule<"reuse"> = {
  breaches: { reuse: { rule: 11, label: "A pledge uses what another ticket recalls" } },

  check({ valued, accounts }) {
    if (valued.book.settings.reuseRecalls ?? true) return [];
    const pledges = accounts.flatMap(({ tickets }) => tickets.filter(({ before, after }) => after > before));
    return [...groupBy(pledges, ({ position }) => position)].flatMap(([position, own]) => {
      const pledged = sumOf(own.map(({ before, after }) => new Exact(after).minus(before)));
      const free = freeQuantity(valued, valued.today, position);
      if (!pledged.gt(free)) return [];
      const [wanted, there] = [pledged, free].map((quantity) => formatQuantity(quantity.toNumber()));
      const message = `${valued.book.positions[position].assetId}: ${wanted} is pledged, and only ${there} is free today.`;
      return { code: "reuse", position, message };
    });
  },

  parts(valued) {
    if (valued.book.settings.reuseRecalls ?? true) return {};
    const available = availableQuantities(valued);
    // Recalls must make room in a position that is over-used today, so there they do count, and nobody may pledge it.
    const overUsed = new Set(
      [...quantitiesUsed(valued.today)].filter(([p, used]) => used.gt(available[p])).map(([p]) => p),
    );
    return {
      noReuse: { ...ORIGIN, positions: new Set([...available.keys()].filter((p) => !overUsed.has(p))) },
      bounds: () => (overUsed.size ? [{ ...ORIGIN, positions: overUsed, most: "today" }] : []),
    };
  },
};
