/** No line moves against its own pending transfer, and what a pending recall brings back cannot be pledged yet. */
import type { Line } from "../book/allocation";
import type { PendingTransfer } from "../book/desk-tables";
import { placeOfRule } from "../book/explain-quote";
import { oncePer } from "../book/remember";
import { availableQuantities, quantitiesUsed } from "../book/stock";
import { accountOfLine, unsettled, type ValuedBook } from "../book/valuation";
import { groupBy } from "../tables/group";
import { formatQuantity } from "../tables/wording";
import { lineBreaches, type Rule } from "./rule";

type Code = "pending" | "returning";

const byAccount = oncePer(({ book }: ValuedBook) => groupBy(unsettled(book), accountOfLine));

const transfersOn = (valued: ValuedBook, { account, position }: Line): PendingTransfer[] =>
  byAccount(valued)
    .get(account)
    ?.filter((transfer) => transfer.position === position) ?? [];

const nameOf = (transfer: PendingTransfer): string =>
  `the pending ${transfer.quantity > 0 ? "pledge" : "recall"} at ${placeOfRule(transfer)}`;

export const pending: Rule<Code> = {
  breaches: {
    pending: { rule: 7, label: "A line moves against its own pending transfer" },
    returning: { rule: 7, label: "A pledge uses what a pending recall has not yet brought back" },
  },

  check(checked) {
    const { valued, allocation } = checked;
    const against = lineBreaches<Code>(checked, "tickets", (line) => {
      const opposite = transfersOn(valued, line).find(({ quantity }) => quantity * (line.after - line.before) < 0);
      return opposite !== undefined && ["pending", `it moves against ${nameOf(opposite)}.`];
    });
    const recalls = groupBy(
      unsettled(valued.book).filter(({ quantity }) => quantity < 0),
      ({ position }) => position,
    );
    const tooEarly = [...recalls].flatMap(([position, [recall]]) => {
      const [used, before] = [allocation, valued.today].map((each) => quantitiesUsed(each).get(position));
      const excess = used?.minus(availableQuantities(valued)[position]);
      if (!excess?.gt(0) || !used!.gt(before ?? 0)) return [];
      const { assetId } = valued.book.positions[position];
      const message = `${assetId}: ${formatQuantity(excess.toNumber())} is pledged before ${nameOf(recall)} has brought it back.`;
      return { code: "returning", position, message } as const;
    });
    return [...against, ...tooEarly];
  },

  keeps: (valued, line) => transfersOn(valued, line).some(({ quantity }) => quantity > 0),

  parts: (valued) => ({
    bounds: ({ index }) =>
      (byAccount(valued).get(index) ?? []).map((transfer) => ({
        code: "pending",
        cause: nameOf(transfer),
        place: transfer.place,
        positions: new Set([transfer.position]),
        ...(transfer.quantity > 0 ? { least: "today" } : { most: "today" }),
      })),
    stock: { code: "returning", cause: "a pending recall", most: availableQuantities(valued) },
  }),
};
