import { byTerm } from "../../src/rules/terms";
import { randomOf } from "../../src/quantum/random";

const place = { table: "Test" };

export const position = (assetId, quantity, own = {}) => {
  const base = {
    assetId,
    custodian: "",
    assetClass: "Bond",
    currency: "USD",
    issuer: "",
    rating: null,
    maturity: null,
    ...own,
  };
  return {
    quantity,
    price: { amount: 1, per: 1 },
    lotSize: 1,
    minQuantity: 0,
    fundingBps: 0,
    liquidityBps: 0,
    crossCurrencyBps: 0,
    segregationBps: 0,
    nonReuseBps: 0,
    review: false,
    groups: { "Asset ID": assetId, Issuer: base.issuer, "Asset Class": base.assetClass, Custodian: base.custodian },
    place,
    ...base,
  };
};

export const rule = (haircut, own = {}) => ({
  ...{ schedule: "", side: null, assetClass: "", currency: "", issuer: "", assetId: "" },
  ...{ minRating: null, from: null, to: null, haircut, extraBps: 0, place },
  ...own,
});

export const agreement = (name, vm, { im = null, mta = 0, ...own } = {}) => ({
  name,
  counterparty: "",
  currency: "USD",
  schedule: name,
  requirement: {
    ...{ route: im === null ? "VM" : "SIMM", required: { VM: vm, IM: im }, source: "", version: "" },
    ...{ valuationDate: "2026-12-18", standing: "unstated", hashes: {}, attribution: [] },
  },
  mta: { VM: mta, IM: mta },
  ...{ rounding: 0, fxHaircut: 0, eligibleCurrencies: [], excludedIssuers: [], substitutionAllowed: true },
  ...{ maxTickets: null, priority: null, csaReference: "", place },
  ...own,
});

export const limit = (groupBy, own) => ({
  ...{ groupBy, value: "", assetClasses: [], agreement: null, side: null },
  ...{ maxShare: null, allowance: null, maxAmount: null, softShare: null, place },
  ...own,
});

export const line = (agreement, position, quantity, side = "VM") => ({ agreement, side, position, quantity });

/** A book with the specification's defaults, in which everything is eligible at no haircut unless `haircuts` says otherwise. */
export const bookOf = ({ settings = {}, ...own }) => ({
  haircuts: [rule(0)],
  posted: [],
  limits: [],
  fx: { USD: 1, EUR: 1.25, JPY: 0.0066 },
  settings: {
    ...{ valuationDate: "2026-12-18", reportingCurrency: "USD", maxTickets: null, costBasis: "Market Value" },
    ...{ horizonDays: 30, ticketCost: 25, batchCost: 50, substitutionCost: 100, reviewCost: 250 },
    ...{ overshootVmBps: 50, overshootImBps: 100, concentrationBps: 25, weights: byTerm(() => 1) },
    ...settings,
  },
  ...own,
});

/** An allocation from `{ account: { position: quantity } }`. */
export const allocationOf = (book, holdings) =>
  Array.from(
    { length: 2 * book.agreements.length },
    (_, account) => new Map(Object.entries(holdings[account] ?? {}).map(([p, quantity]) => [Number(p), quantity])),
  );

/** A book that brute force can search, drawing on every rule. About a third cannot be covered. */
export function tinyBook(seed) {
  const random = randomOf(seed);
  const pick = (...items) => items[Math.floor(random() * items.length)];
  const sometimes = (chance, value, otherwise = null) => (random() < chance ? value : otherwise);
  const positions = [0, 1, 2].map((p) => {
    const lotSize = pick(500_000, 1_000_000);
    return position(`P${p}`, lotSize * pick(2, 3, 3, 4) + sometimes(0.3, 250_000, 0), {
      lotSize,
      minQuantity: sometimes(0.2, 1.5 * lotSize, 0),
      price: { amount: pick(88.5, 100, 104.25), per: 100 },
      assetClass: p === 0 ? pick("Cash", "Bond") : "Bond",
      ...{ issuer: pick("X", "Y", "Z", ""), custodian: pick("A", "B"), currency: sometimes(0.25, "EUR", "USD") },
      ...{ fundingBps: pick(3, 20, 45, 90), liquidityBps: pick(0, 8), crossCurrencyBps: 6 },
      ...{ segregationBps: pick(0, 10), nonReuseBps: 2, review: random() < 0.15 },
    });
  });
  const amount = () => sometimes(0.1, 0, pick(400_000, 730_000, 1_000_000, 1_650_000, 2_100_000));
  const terms = () => ({
    ...{ mta: sometimes(0.3, 250_000, 0), rounding: sometimes(0.3, 100_000, 0), fxHaircut: pick(0, 0.08) },
    ...{ substitutionAllowed: random() > 0.25, maxTickets: sometimes(0.2, pick(1, 2, 3)), priority: pick(1, 2, null) },
    currency: sometimes(0.2, "EUR", "USD"),
  });
  const agreements = pick(
    [agreement("G0", amount(), { im: amount(), ...terms() })],
    [agreement("G0", amount(), terms()), agreement("G1", amount(), terms())],
    [agreement("G0", amount(), { im: sometimes(0.7, amount()), ...terms() }), agreement("G1", amount(), terms())],
  );
  const haircuts = agreements.flatMap(({ name }) =>
    positions.flatMap(({ assetId }) =>
      sometimes(
        0.88,
        [rule(pick(0, 0.02, 0.15), { schedule: name, assetId, extraBps: sometimes(0.15, pick(-160, 12), 0) })],
        [],
      ),
    ),
  );
  const posted = positions.flatMap(({ lotSize }, p) =>
    [0, 1].flatMap((turn) =>
      sometimes(
        0.4,
        [
          line(
            turn % agreements.length,
            p,
            lotSize * pick(1, 1, 0.7),
            turn && agreements.length > 1 ? "VM" : ["VM", "IM"][turn],
          ),
        ],
        [],
      ),
    ),
  );
  const limits = [
    sometimes(0.3, limit("Issuer", { maxShare: pick(0.5, 0.7), allowance: sometimes(0.5, pick(600_000, 1_200_000)) })),
    sometimes(0.2, limit("Asset ID", { value: "P1", maxAmount: 900_000 })),
    sometimes(0.3, limit("Custodian", { softShare: 0.5 })),
  ].filter(Boolean);
  const settings = {
    maxTickets: sometimes(0.2, pick(2, 3, 4)),
    costBasis: sometimes(0.2, "Collateral Value", "Market Value"),
  };
  return bookOf({ positions, agreements, haircuts, posted, limits, settings });
}
