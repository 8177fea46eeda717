import { randomOf } from "../../src/quantum/random";
import { limit, tinyBook } from "./tiny-book";

const place = { table: "Test" };

/** Each adds one of the desk's optional rules to a book. */
const ADDITIONS = {
  pending(book, { pick }) {
    const posted = pick(undefined, ...book.posted);
    const position = posted?.position ?? pick(0, 1, 2);
    const quantity = posted ? -Math.min(posted.quantity, 500_000) : book.positions[position].lotSize;
    const dates = {
      instructed: pick("2026-12-17", "2026-12-18"),
      settleDate: null,
      settled: false,
      reference: "",
      place,
    };
    return { pending: [{ agreement: 0, side: "VM", ...posted, position, quantity, ...dates }] };
  },
  unavailable: (book, { pick }) => ({
    positions: book.positions.map((position) => ({ ...position, unavailable: pick(0, 0, 600_000, 1_000_000) })),
  }),
  deadline: (book, { pick }) => ({
    positions: book.positions.map((position) => ({ ...position, settlementDays: pick(0, 1, 2) })),
    agreements: book.agreements.map((agreement) => ({ ...agreement, deliveryDays: pick(0, 1, 1) })),
  }),
  call: (book, { pick }) => ({
    agreements: book.agreements.map((agreement) => ({
      ...agreement,
      call: { VM: pick(-300_000, 0, 450_000, 900_000) },
    })),
  }),
  scope: (book) => ({ settings: { ...book.settings, scope: "Calls Only" } }),
  reuse: (book) => ({ settings: { ...book.settings, reuseRecalls: false } }),
  overrides: (book, { pick }) => ({
    overrides: [0, 1].map(() => {
      const rule = pick("Keep", "No More", "Never", "At Least", "Exactly");
      const { assetId, lotSize } = pick(...book.positions);
      const line = { agreement: 0, side: "VM", assetId, custodian: "", rule, reason: "", place };
      if (rule === "At Least" || rule === "Exactly") return { ...line, quantity: lotSize };
      return { ...line, agreement: pick(0, null), side: pick("VM", null), quantity: null };
    }),
  }),
  elections: (book, { pick }) => ({
    agreements: book.agreements.map((agreement) => ({
      ...agreement,
      rounding: 400_000,
      deliveryRounding: pick("Up", "Down", "Nearest"),
      returnRounding: pick("Up", "Down", "Nearest"),
      fullReturn: false,
    })),
  }),
  pooled(book, { pick }) {
    const level = pick(
      { maxShare: 0.6 },
      { maxShare: 0.4, allowance: 1_000_000 },
      { maxAmount: 1_600_000 },
      { softShare: 0.3 },
    );
    const own = { ...level, scope: pick("Agreement", "Counterparty", "Book"), base: pick("Held", "Held", "Target") };
    return {
      agreements: book.agreements.map((agreement) => ({ ...agreement, counterparty: pick("North", "North", "South") })),
      limits: [...book.limits, limit("Asset ID", { value: pick("", "P0; P1", "P2"), ...own })],
    };
  },
  floor(book, { pick }) {
    const own = {
      ...pick({ minShare: 0.3 }, { minShare: 0.45 }, { minAmount: 400_000 }),
      base: pick("Held", "Target"),
    };
    return {
      limits: [
        ...book.limits,
        limit("Asset ID", { value: pick("P0", "P1; P2"), scope: pick(undefined, undefined, "Book"), ...own }),
      ],
    };
  },
  reserves(book, { pick }) {
    const reserve = (name, own) => ({
      name,
      minAmount: pick(0.5e6, 1.5e6, 3e6),
      groupBy: "",
      value: "",
      place,
      ...own,
    });
    return {
      positions: book.positions.map((position, p) => ({ ...position, hqlaLevel: p ? pick("1", "2A", "2B") : "1" })),
      reserves: [
        reserve("Liquid", { measure: "HQLA" }),
        reserve("First", { measure: "Market Value", groupBy: "Asset ID", value: "P1" }),
      ].slice(pick(0, 0, 1)),
    };
  },
};

export const DESK_RULES = Object.keys(ADDITIONS);

/** A `tinyBook` with the named rule, and by chance some of the others. */
export function deskBook(seed, rule = DESK_RULES[seed % DESK_RULES.length]) {
  const random = randomOf(seed + 1_000_003);
  const pick = (...items) => items[Math.floor(random() * items.length)];
  const chosen = DESK_RULES.filter((name) => random() < 0.12 || name === rule);
  return chosen.reduce((book, name) => ({ ...book, ...ADDITIONS[name](book, { pick }) }), tinyBook(seed));
}
