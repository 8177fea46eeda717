import { whyNot } from "../../src/analysis/why-not";
import { agreement, allocationOf, bookOf, limit, position, rule } from "../support/tiny-book";

const assets = {
  Used: { fundingBps: 12 },
  Junk: {},
  Slow: { settlementDays: 3 },
  Banned: {},
  Taken: {},
  Lent: { unavailable: 1e6 },
  Capped: {},
  Dear: { fundingBps: 36 },
  Cheap: {},
};
const book = bookOf({
  positions: Object.entries(assets).map(([name, own]) => position(name, 1e6, { lotSize: 1e6, ...own })),
  agreements: [agreement("G", 1e6, { deliveryDays: 1 }), agreement("H", 1e6)],
  haircuts: [rule(0), rule("Ineligible", { assetId: "Junk" })],
  limits: [limit("Asset ID", { value: "Capped", maxShare: 0.5 })],
  overrides: [
    {
      agreement: 0,
      side: null,
      assetId: "Banned",
      custodian: "",
      rule: "Never",
      quantity: null,
      place: { table: "Overrides", cell: "A2" },
    },
  ],
});
const allocation = allocationOf(book, { 0: { 0: 1e6 }, 2: { 4: 1e6 } });

test.each([
  ["Used", "used", "1,000,000 of it in G VM"],
  ["Junk", "ineligible", "calls it ineligible"],
  ["Slow", "too-slow", "takes 3 business days"],
  ["Banned", "barred", 'the override "Never" at Overrides!A2'],
  ["Taken", "used-elsewhere", "by H VM (1,000,000)"],
  ["Lent", "unavailable", "Unavailable"],
  ["Capped", "barred", 'Asset ID "Capped" at most 50%'],
  // 24 bps more on a million, for 30 days of 360.
  ["Dear", "dearer", "would add 200.00 USD over 30 days"],
  ["Cheap", "cheaper", "would save 100.00 USD"],
])("%s: %s", (name, verdict, words) => {
  const answer = whyNot({ book }, { allocation }, 0, Object.keys(assets).indexOf(name));
  expect(answer).toEqual({ verdict, sentence: expect.stringContaining(words) });
});
