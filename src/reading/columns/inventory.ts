import { cellText } from "../../tables/values/cells";
import { date } from "../../tables/values/date-type";
import { amount, basisPoints, BUSINESS_DAYS, number, PRICE } from "../../tables/values/number-types";
import { percentage } from "../../tables/values/percent-type";
import type { TableSpec } from "../../tables/spec";
import { choice, PRICE_CURRENCY, TEXT, YES_NO } from "../../tables/values/text-types";
import { Fault, type ValueType } from "../../tables/values/value-type";
import { nameKey } from "../../tables/names";
import { oncePerText } from "../../tables/once-per-text";
import { RATING } from "../../book/ratings";
import { ASSET_CLASS, ASSET_ID, CURRENCY_COLUMN, CUSTODIAN, ISSUER, QUANTITY } from "./common";

const cost = (term: string, help: string) =>
  ({
    name: `${term} bps`,
    synonyms: [`${term} Cost bps`, `${term} Spread bps`],
    type: basisPoints("any"),
    default: 0,
    help,
  }) as const;

/** A number that multiplies a bond's face amount. */
function factor(most: number): ValueType<number> {
  const outside = new Fault(`is not between 0 and ${most}. Enter a factor such as 0.4 or 1.25.`);
  const plain = number("not-negative");
  return {
    ...plain,
    reader: (cells, context) => {
      const read = plain.reader(cells, context);
      return (cell) => {
        const value = read(cell);
        return typeof value === "number" && value > most ? outside : value;
      };
    },
  };
}

const LEVELS = choice({
  "1": ["Level 1", "L1"],
  "2A": ["Level 2A", "L2A"],
  "2B": ["Level 2B", "L2B"],
});

const HQLA_LEVEL: typeof LEVELS = {
  ...LEVELS,
  reader: (cells, context) => {
    const read = LEVELS.reader(cells, context);
    return (cell) => (/^(?:(?:non|not)[ -]?HQLA|none|no|0)$/i.test(cellText(cell)) ? null : read(cell));
  },
};

/** The smallest coupon, 0 aside, that a bond is likely to have. */
const LEAST_COUPON = 0.00125;

const isCashName = oncePerText((name) => nameKey(name) === "cash");
export const isCashClass = (assetClass: string | null): boolean => isCashName(assetClass ?? "");

/** Matches the `headerWords` of a price that holds its accrued interest. */
export const DIRTY = /\b(?:dirty|full|all in|invoice|(?:incl\w*|with) accr\w*)\b/;

/** Matches the `headerWords` of a rating that is not today's long-term credit rating. */
export const OTHER_RATING =
  /date|outlook|watch|source|short|\bst\b|esg|sustain|prior|prev|\bold\b|orig|internal|scale|score/;

export const INVENTORY = {
  name: "Inventory",
  synonyms: ["Holdings", "Positions", "Assets", "Securities", "Collateral Inventory", "Collateral Pool"],
  help: "What we hold: one row for each asset at each custodian.",
  columns: {
    assetId: {
      ...ASSET_ID,
      required: true,
      help: "An ISIN, a CUSIP or any name of your own. Cash without one goes by its currency.",
    },
    assetClass: {
      ...ASSET_CLASS,
      type: TEXT,
      required: true,
      help: "Your own word, as used in Haircuts. Only Cash is special.",
    },
    issuer: {
      ...ISSUER,
      type: TEXT,
      default: "",
      help: "For issuer limits, and to keep a counterparty's own paper from it.",
    },
    currency: {
      ...CURRENCY_COLUMN,
      type: PRICE_CURRENCY,
      required: true,
      implied: true,
      help: "The currency of its price. GBp, GBX, ZAc and ILA are hundredths. A book in one currency needs no such column.",
    },
    rating: {
      name: "Rating",
      synonyms: ["Credit Rating", "S&P", "Standard & Poor's", "Moody's", "Moody", "Fitch", "DBRS"],
      pattern: new RegExp(`^(?!.*(?:agency|${OTHER_RATING.source}))(?:.*[^a-z])?(?:rating|rtg)`),
      several: "all",
      type: RATING,
      help: "On the scale of S&P, Fitch or Moody's. Of several rating columns the lowest counts, NR aside.",
    },
    maturity: {
      name: "Maturity",
      synonyms: ["Maturity Date", "Mat Date", "Final Maturity", "Redemption Date", "Matures"],
      resembles: /matur|\bmty\b|expir|redemp|redeem|\bdue\b|\bend\b|final/,
      type: date({ perpetual: true }),
      help: "Blank for cash and equities.",
    },
    custodian: { ...CUSTODIAN, help: "Where it is held. Movements are batched by custodian." },
    quantity: {
      ...QUANTITY,
      pattern:
        /^(?:(?:total|settled|position|holding) (?:quantity|qty|nominal|units|shares)|(?:quantity|qty|nominal|units|shares) held)$/,
      type: number("any", "quantity"),
      help: "All that we hold, including what is posted. The original face amount of a bond. A negative holding cannot be posted.",
    },
    price: {
      name: "Price",
      synonyms: [
        "Clean Price",
        "Market Price",
        "Mkt Price",
        "Unit Price",
        "Last Price",
        "Px Last",
        "Px",
        "Bid Price",
        "Mid Price",
        "Dirty Price",
        "Full Price",
      ],
      pattern:
        /^(?:(?:clean|dirty|full|all in) (?:price|px)|(?:price|px) (?:clean|dirty|full|(?:incl\w*|with) accr.*|per (?:100|unit|share)))$/,
      prefer: DIRTY,
      type: PRICE,
      help: "In the asset's currency. Give this or Market Value; cash needs neither.",
    },
    priceBasis: {
      name: "Price Basis",
      synonyms: ["Quote Basis", "Price Type", "Quotation"],
      resembles: /quot|basis|conven|pric\w+ (?:unit|method|mode|format)/,
      type: choice({
        "Per 100": ["100", "%", "Percent", "Pct", "Per Hundred", "% of Par"],
        Unit: ["1", "Per Unit", "Units", "Per Share", "Per 1"],
      }),
      help: "Blank: Per 100 for a bond and Unit for the rest, where the row shows which it is.",
    },
    accrued: {
      name: "Accrued",
      synonyms: ["Accrued Interest", "Accrued Per 100"],
      resembles: /\baccr|^ai$/,
      type: number("any"),
      default: 0,
      help: "Accrued interest on the price's basis, which is added to the price.",
    },
    poolFactor: {
      name: "Pool Factor",
      synonyms: ["Factor", "Current Factor", "Paydown Factor"],
      pattern:
        /^(?!.*(?:date|prior|prev))(?:pool|mbs|mtg|mortgage|amorti\w+|sink\w*|principal|bond|paydown) (?:factor|fctr)$/,
      lenient: true,
      type: factor(5),
      help: "The share of the original face that is still owed, such as 0.4.",
    },
    currentFace: {
      name: "Current Face",
      pattern:
        /^(?:curr?(?:ent)?|outstanding|remaining|amorti[sz]ed|factored) (?:face|par|nominal|principal)(?: value| amount| amt)?$/,
      lenient: true,
      type: number("any", "quantity"),
      help: "Instead of Pool Factor: the face amount that is still owed.",
    },
    indexRatio: {
      name: "Index Ratio",
      pattern: /^(?:inflation|index|idx|indexation|cpi|rpi)(?: index)? (?:ratio|factor|coeff\w*)$/,
      lenient: true,
      type: factor(20),
      help: "The inflation uplift of a linked bond, such as 1.25.",
    },
    marketValue: {
      name: "Market Value",
      synonyms: ["MV", "Mkt Value", "Mkt Val", "Market Val", "Local Market Value", "Market Value Local"],
      type: amount("any"),
      help: "Of the whole Quantity, in the asset's currency. Where given, it is used instead of the price.",
    },
    lotSize: {
      name: "Lot Size",
      synonyms: ["Lot", "Increment", "Min Increment", "Minimum Increment", "Denomination"],
      type: number("positive", "quantity"),
      default: 1,
      help: "Every movement is a multiple of this.",
    },
    minQuantity: {
      name: "Min Quantity",
      synonyms: [
        "Minimum Quantity",
        "Min Qty",
        "Min Piece",
        "Minimum Piece",
        "Min Denomination",
        "Minimum Denomination",
      ],
      type: number("not-negative", "quantity"),
      default: 0,
      help: "The smallest movement.",
    },
    fundingBps: cost("Funding", "The yearly cost of funding it while it is posted."),
    liquidityBps: cost("Liquidity", "The yearly cost of not having it to hand."),
    crossCurrencyBps: cost("Cross-Currency", "A further yearly cost where its currency is not the agreement's."),
    segregationBps: cost("Segregation", "The yearly cost of keeping it in an IM account."),
    nonReuseBps: cost("Non-Reuse", "The yearly cost of not being able to reuse it as IM."),
    review: {
      name: "Review",
      synonyms: ["Manual Review", "Needs Review"],
      type: YES_NO,
      default: "No",
      help: "Yes where moving it needs a manual review.",
    },
    unavailable: {
      name: "Unavailable",
      synonyms: ["Unavailable Quantity", "Unavailable Qty"],
      lenient: true,
      type: number("not-negative", "quantity"),
      help: "The part of Quantity that is on repo, lent, sold or blocked. What is posted is not a part of it.",
    },
    available: {
      name: "Available",
      synonyms: ["Available Quantity", "Available Qty"],
      lenient: true,
      type: number("any", "quantity"),
      help: "Instead of Unavailable: the quantity that is free to pledge today.",
    },
    settlementDays: {
      name: "Settlement Days",
      synonyms: ["Settle Days", "Settlement Lag"],
      lenient: true,
      type: BUSINESS_DAYS,
      default: 0,
      help: "The business days that a movement takes.",
    },
    hqlaLevel: {
      name: "HQLA Level",
      lenient: true,
      type: HQLA_LEVEL,
      help: "Its level as a high-quality liquid asset. Blank: it is none.",
    },
    issueDate: {
      name: "Issue Date",
      synonyms: ["Issued", "Date of Issue"],
      onDemand: true,
      type: date({ past: true }),
      help: "Read where a haircut rule has Min or Max Original Years.",
    },
    duration: {
      name: "Duration",
      synonyms: ["Modified Duration", "Mod Duration", "Effective Duration"],
      onDemand: true,
      type: number("any"),
      help: "Modified duration in years. Read where a scenario shocks yields.",
    },
    coupon: {
      name: "Coupon",
      synonyms: ["Coupon Rate", "Cpn"],
      onDemand: true,
      type: percentage(LEAST_COUPON),
      help: "A fixed yearly coupon, to work out a blank Duration from.",
    },
  },
  misplaced: {
    headers: /^(?:haircut|valuation ?(?:%|perc)|eligib)/i,
    remedy: "Haircuts and eligibility come from the Haircuts table alone.",
  },
  // A custodian's row of cash often has a value and nothing else.
  fill: ({ assetId, assetClass, currency, quantity, marketValue }) =>
    /\bcash\b/i.test(String(assetClass))
      ? { assetId: assetId ?? currency ?? "Cash", quantity: quantity ?? marketValue }
      : null,
  fits: (has, others) =>
    ["currency", "price", "marketValue"].some(has) &&
    !(others.some((header) => /^agreement/i.test(header)) && others.some((header) => /^side$/i.test(header))),
} as const satisfies TableSpec;
