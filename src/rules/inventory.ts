/** No position is used beyond its Quantity, nor beyond the part of it that is available. */
import { quantitiesUsed } from "../book/stock";
import type { Position } from "../book/types";
import { Exact } from "../margin/exact";
import { formatQuantity } from "../tables/wording";
import { lineBreaches, type Rule } from "./rule";

export const inventory: Rule<"inventory"> = {
  breaches: { inventory: { rule: 2, label: "A position is used beyond its quantity" } },

  check: (checked) => [
    ...lineBreaches<"inventory">(
      checked,
      "lines",
      ({ after }) => !(after >= 0) && ["inventory", "a holding cannot be negative."],
    ),
    ...[...quantitiesUsed(checked.allocation)].flatMap(([position, used]) => {
      const { assetId, quantity } = checked.valued.book.positions[position];
      if (!used.gt(quantity)) return [];
      const message = `${assetId}: ${formatQuantity(used.toNumber())} is posted of ${formatQuantity(quantity)} held.`;
      return { code: "inventory", position, message } as const;
    }),
  ],

  parts: ({ book }) => ({
    stock: { code: "inventory", cause: "its Quantity", most: book.positions.map(({ quantity }) => quantity) },
  }),
};

const usable = ({ quantity, unavailable = 0 }: Position): Exact => Exact.max(0, new Exact(quantity).minus(unavailable));

export const availability: Rule<"unavailable"> = {
  breaches: { unavailable: { rule: 2, label: "A position is used beyond the part that is available" } },

  check: ({ valued, allocation }) =>
    [...quantitiesUsed(allocation)].flatMap(([p, used]) => {
      const position = valued.book.positions[p];
      if (!position.unavailable || !used.gt(usable(position))) return [];
      const [posted, available] = [used, usable(position)].map((quantity) => formatQuantity(quantity.toNumber()));
      const message = `${position.assetId}: ${posted} is posted, and only ${available} is available.`;
      return { code: "unavailable", position: p, message };
    }),

  parts: ({ book }) => ({
    stock: {
      code: "unavailable",
      cause: "what is Unavailable",
      most: book.positions.map((position) => (position.unavailable ? usable(position).toNumber() : Infinity)),
    },
  }),
};
