/** Synthetic books of any size, the same for the same seed. */
import { uniformFloat64 } from "pure-rand/distribution/uniformFloat64";
import { xoroshiro128plus } from "pure-rand/generator/xoroshiro128plus";
import { byTerm } from "../src/rules/terms";
import type { Agreement, Book, HaircutRule, Limit, Position, PostedLine } from "../src/book/types";
import { agreementOf, collateralValue, marketValue, valueBook } from "../src/book/valuation";
import { addMonths } from "../src/tables/calendar";

export interface BookRecipe {
  readonly seed: number;
  readonly positions: number;
  readonly agreements: number;
  /** False: no Posted table. */
  readonly posted?: boolean;
  /** Requirements take 72% of the inventory's market value, instead of 35%. A small book may then fall short. */
  readonly scarce?: boolean;
  /** A security comes in 3 to 12 lots. */
  readonly largeLots?: boolean;
  /** Low caps on issuers, classes and currencies, and some agreements that allow no substitution. */
  readonly tightLimits?: boolean;
  /** Cash moves in lots of 0.01. */
  readonly cashInCents?: boolean;
}

const VALUATION_DATE = "2026-12-18";
const FX: Readonly<Record<string, number>> = { USD: 1, EUR: 1.09, GBP: 1.27, JPY: 0.0066 };
const CURRENCY_MIX = ["USD", "USD", "USD", "USD", "EUR", "EUR", "GBP", "JPY"];
const CUSTODIANS = ["Custodian North", "Custodian South", "Custodian West"];

/** `share` of the securities; `bps` is the range of funding cost; haircuts are for up to 1, 1 to 5 and over 5 years. */
const CLASSES = [
  { name: "Government", share: 0.4, bps: [14, 42], worstRating: 3, haircuts: [0.005, 0.02, 0.04] },
  { name: "Agency", share: 0.15, bps: [10, 30], worstRating: 3, haircuts: [0.01, 0.04, 0.08] },
  { name: "Corporate", share: 0.3, bps: [5, 22], worstRating: 10, haircuts: [0.02, 0.06, 0.12] },
  { name: "Equity", share: 0.15, bps: [3, 16], worstRating: null, haircuts: [0.15] },
];
/** Each takes cash and this many of the classes. */
const SCHEDULES = { Sovereign: 1, Public: 2, Credit: 3, Wide: 4 };

function diceOf(seed: number) {
  const generator = xoroshiro128plus(seed);
  // Small seeds start alike.
  generator.jump();
  const between = (low: number, high: number): number => low + (high - low) * uniformFloat64(generator);
  return {
    between,
    rounded: (low: number, high: number, decimals: number): number => Number(between(low, high).toFixed(decimals)),
    chance: (probability: number): boolean => between(0, 1) < probability,
    pick: <T>(items: readonly T[]): T => items[Math.floor(between(0, items.length))],
  };
}
type Dice = ReturnType<typeof diceOf>;

const numbered = (prefix: string, index: number): string => `${prefix}${String(index + 1).padStart(4, "0")}`;

function cash(recipe: BookRecipe, dice: Dice, currency: string): Omit<Position, "groups"> {
  const worth = recipe.positions * dice.between(0.8e6, 1.2e6) * (currency === "USD" ? 2 : 0.4);
  const lotSize = recipe.cashInCents ? 0.01 : 10_000;
  const quantity = Number((Math.round(worth / FX[currency] / lotSize) * lotSize).toFixed(2));
  return {
    ...{ assetId: `CASH-${currency}`, assetClass: "Cash", issuer: "", rating: null, maturity: null, review: false },
    ...{ currency, quantity, lotSize, minQuantity: 0, price: { amount: 1, per: 1 }, custodian: CUSTODIANS[0] },
    ...{ fundingBps: dice.rounded(48, 62, 1), liquidityBps: 14, crossCurrencyBps: 4, segregationBps: 9 },
    ...{ nonReuseBps: 3, place: { table: "Inventory" } },
  };
}

function security(recipe: BookRecipe, dice: Dice, index: number): Omit<Position, "groups"> {
  let draw = dice.between(0, 1);
  const kind = CLASSES.find(({ share }) => (draw -= share) < 0) ?? CLASSES[0];
  const currency = dice.pick(CURRENCY_MIX);
  const isBond = kind.worstRating !== null;
  const price = { amount: isBond ? dice.rounded(88, 108, 3) : dice.rounded(20, 400, 2), per: isBond ? 100 : 1 };
  const units = (2e6 * Math.exp(dice.between(0, 2.8)) * price.per) / price.amount / FX[currency];
  const ordinaryLot = isBond ? dice.pick([1000, 1000, 100_000, 500_000]) : dice.pick([1, 100]);
  const lotSize = recipe.largeLots ? Number((units / dice.between(3, 12)).toPrecision(1)) : ordinaryLot;
  const company = numbered("Company ", Math.floor(dice.between(0, 4 + recipe.positions / 8)));
  return {
    assetId: numbered(`${kind.name.slice(0, 3).toUpperCase()}-`, index),
    custodian: dice.pick(CUSTODIANS),
    assetClass: kind.name,
    currency,
    issuer: CLASSES.indexOf(kind) < 2 ? `${currency} ${kind.name}` : company,
    rating: isBond ? Math.floor(dice.between(0, kind.worstRating + 1)) : null,
    maturity: isBond ? addMonths(VALUATION_DATE, Math.ceil(dice.between(1.3, 16) ** 2)) : null,
    quantity: Math.max(1, Math.round(units / lotSize)) * lotSize,
    price,
    lotSize,
    minQuantity: isBond && dice.chance(0.2) ? 200_000 : 0,
    fundingBps: dice.rounded(kind.bps[0], kind.bps[1], 1),
    liquidityBps: dice.rounded(1, kind.bps[0], 0),
    crossCurrencyBps: 4,
    segregationBps: 2,
    nonReuseBps: dice.rounded(0, 6, 1),
    review: dice.chance(0.03),
    place: { table: "Inventory" },
  };
}

function haircutRules(): HaircutRule[] {
  const years = [null, 1, 5, null];
  return Object.entries(SCHEDULES).flatMap(([schedule, classes]) =>
    [{ name: "Cash", worstRating: null, haircuts: [0] }, ...CLASSES.slice(0, classes)].flatMap((kind) =>
      kind.haircuts.map((haircut, band): HaircutRule => {
        const [from, to] = kind.haircuts.length > 1 ? years.slice(band) : [null, null];
        return {
          ...{ schedule, side: null, assetClass: kind.name, currency: "", issuer: "", assetId: "" },
          // The worst corporate bonds are left ineligible.
          minRating: kind.worstRating && Math.min(kind.worstRating, 9),
          from: from === null ? null : { years: from, inclusive: false },
          to: to === null ? null : { years: to, inclusive: true },
          ...{ haircut, extraBps: 0, place: { table: "Haircuts" } },
        };
      }),
    ),
  );
}

function agreement(recipe: BookRecipe, dice: Dice, index: number, worth: number): Agreement {
  const currency = dice.pick(["USD", "USD", "USD", "EUR"]);
  const imShare = dice.chance(0.65) ? dice.between(0.3, 0.7) : null;
  const amount = (share: number): number => Number(((worth * share) / FX[currency]).toFixed(2));
  const mta = dice.pick([100_000, 250_000, 500_000]);
  return {
    name: numbered("CSA-", index),
    counterparty: numbered("Company ", index),
    currency,
    schedule: dice.pick(["Sovereign", "Public", "Credit", "Credit", "Wide", "Wide", "Wide"]),
    requirement: {
      route: imShare === null ? "VM" : "SIMM",
      required: { VM: amount(1 - (imShare ?? 0)), IM: imShare && amount(imShare) },
      ...{ source: "Synthetic", version: "", valuationDate: VALUATION_DATE, standing: "unstated" },
      ...{ hashes: {}, attribution: [] },
    },
    mta: { VM: mta, IM: mta },
    rounding: dice.pick([10_000, 10_000, 100_000]),
    fxHaircut: 0.08,
    eligibleCurrencies: [],
    excludedIssuers: [],
    substitutionAllowed: !dice.chance(recipe.tightLimits ? 0.15 : 0),
    ...{ maxTickets: null, priority: null, csaReference: "", place: { table: "Requirements" } },
  };
}

function limitsOf({ tightLimits }: BookRecipe): Limit[] {
  const limit = (groupBy: string, value: string, maxShare: number, rest: Partial<Limit>): Limit => ({
    ...{ groupBy, value, maxShare, assetClasses: [], agreement: null, side: null },
    ...{ allowance: null, maxAmount: null, softShare: null, place: { table: "Limits" }, ...rest },
  });
  const assetClasses = ["Corporate", "Equity"];
  return tightLimits
    ? [
        limit("Issuer", "", 0.06, { assetClasses, softShare: 0.04 }),
        limit("Asset Class", "Equity", 0.15, {}),
        limit("Asset Class", "Corporate", 0.3, {}),
        limit("Asset Class", "Cash", 0.5, { side: "IM" }),
        limit("Currency", "JPY", 0.1, {}),
      ]
    : [
        limit("Issuer", "", 0.15, { assetClasses, side: "IM", softShare: 0.1 }),
        limit("Asset Class", "Equity", 0.4, { side: "IM" }),
        limit("Currency", "JPY", 0.3, {}),
      ];
}

/** What a desk might have posted with no eye to cost, against yesterday's figures: some calls and returns are open. */
function postedOn(book: Book, dice: Dice): PostedLine[] {
  const free = book.positions.map(({ quantity, lotSize }) => Math.round(quantity / lotSize));
  return valueBook(book).accounts.flatMap((account) => {
    const lines = new Map<number, number>();
    let open = account.required * dice.between(0.93, 1.05);
    for (let tries = 0; tries < 200 && open > 0.005 * account.required; tries++) {
      const p = Math.floor(dice.between(0, free.length));
      const lotValue = collateralValue(book, account, p, book.positions[p].lotSize).toNumber();
      const lots = Math.min(free[p], Math.floor(Math.min(open, account.required * dice.between(0.1, 0.4)) / lotValue));
      if (lotValue === 0 || lots === 0 || lines.has(p)) continue;
      lines.set(p, Number((lots * book.positions[p].lotSize).toFixed(2)));
      free[p] -= lots;
      open -= lots * lotValue;
    }
    const owner = { agreement: agreementOf(account.index), side: account.side };
    return [...lines].map(([position, quantity]) => ({ ...owner, position, quantity }));
  });
}

export function generateBook(recipe: BookRecipe): Book {
  const dice = diceOf(recipe.seed);
  const cashCurrencies = Object.keys(FX).slice(0, Math.ceil(recipe.positions / 15));
  const positions = Array.from({ length: recipe.positions }, (_, index): Position => {
    const made = cashCurrencies[index] ? cash(recipe, dice, cashCurrencies[index]) : security(recipe, dice, index);
    return { ...made, groups: { Issuer: made.issuer, "Asset Class": made.assetClass, Currency: made.currency } };
  });
  const inventory: Book = {
    settings: {
      ...{ valuationDate: VALUATION_DATE, reportingCurrency: "USD", maxTickets: null, costBasis: "Market Value" },
      ...{ horizonDays: 30, ticketCost: 25, batchCost: 50, substitutionCost: 100, reviewCost: 250 },
      ...{ overshootVmBps: 50, overshootImBps: 100, concentrationBps: 25, weights: byTerm(() => 1) },
    },
    ...{ positions, haircuts: haircutRules(), agreements: [], posted: null, limits: limitsOf(recipe), fx: FX },
  };
  const worth = positions.reduce((sum, { quantity }, p) => sum + marketValue(inventory, p, quantity).toNumber(), 0);
  const sizes = Array.from({ length: recipe.agreements }, () => Math.exp(dice.between(0, 2.3)));
  const perSize = (worth * (recipe.scarce ? 0.72 : 0.35)) / sizes.reduce((sum, size) => sum + size, 0);
  const book = { ...inventory, agreements: sizes.map((size, g) => agreement(recipe, dice, g, size * perSize)) };
  return recipe.posted === false ? book : { ...book, posted: postedOn(book, dice) };
}
