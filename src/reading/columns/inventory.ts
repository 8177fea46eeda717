import { date } from "../../tables/values/date-type";
import { amount, basisPoints, number, PRICE } from "../../tables/values/number-types";
import type { TableSpec } from "../../tables/spec";
import { choice, TEXT, YES_NO } from "../../tables/values/text-types";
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

export const INVENTORY = {
  name: "Inventory",
  synonyms: ["Holdings", "Positions", "Assets", "Securities", "Collateral Inventory", "Collateral Pool"],
  help: "What we hold: one row for each asset at each custodian.",
  columns: {
    assetId: { ...ASSET_ID, required: true, help: "An ISIN, a CUSIP or any name of your own." },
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
    currency: { ...CURRENCY_COLUMN, required: true, help: "The currency of its price." },
    rating: {
      name: "Rating",
      synonyms: ["Credit Rating", "S&P", "Standard & Poor's", "Moody's", "Moody", "Fitch", "DBRS"],
      pattern:
        /^(?!.*(?:date|outlook|watch|agency|source|short|\bst\b|esg|prior|previous|internal|scale|score))(?:.*[^a-z])?(?:rating|rtg)/,
      several: "all",
      type: RATING,
      help: "On the scale of S&P, Fitch or Moody's. Of several rating columns the lowest counts, NR aside.",
    },
    maturity: {
      name: "Maturity",
      synonyms: ["Maturity Date", "Mat Date", "Final Maturity", "Redemption Date", "Matures"],
      type: date({ perpetual: true }),
      help: "Blank for cash and equities.",
    },
    custodian: { ...CUSTODIAN, help: "Where it is held. Movements are batched by custodian." },
    quantity: { ...QUANTITY, help: "All that we hold, including what is posted. The face amount of a bond." },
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
      ],
      type: PRICE,
      help: "In the asset's currency. Give this or Market Value; cash needs neither.",
    },
    priceBasis: {
      name: "Price Basis",
      synonyms: ["Quote Basis", "Price Type", "Quotation"],
      type: choice({
        "Per 100": ["100", "%", "Percent", "Pct", "Per Hundred", "% of Par"],
        Unit: ["1", "Per Unit", "Units", "Per Share", "Per 1"],
      }),
      help: "Blank: Per 100 where there is a Maturity, otherwise Unit.",
    },
    accrued: {
      name: "Accrued",
      synonyms: ["Accrued Interest", "Accrued Per 100"],
      type: number("any"),
      default: 0,
      help: "Accrued interest on the price's basis, which is added to the price.",
    },
    marketValue: {
      name: "Market Value",
      synonyms: ["MV", "Mkt Value", "Mkt Val", "Market Val", "Local Market Value", "Market Value Local"],
      type: amount("not-negative"),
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
  },
  misplaced: {
    headers: /^(?:haircut|valuation ?(?:%|perc)|eligib)/i,
    remedy: "Haircuts and eligibility come from the Haircuts table alone.",
  },
  fits: (_, others) =>
    !(others.some((header) => /^agreement/i.test(header)) && others.some((header) => /^side$/i.test(header))),
} as const satisfies TableSpec;
