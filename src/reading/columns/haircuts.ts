import { SIDE_OR_BOTH } from "../../margin/side-type";
import { BAND, parseBand, YEARS } from "../../tables/values/bands";
import { cellText } from "../../tables/values/cells";
import { date } from "../../tables/values/date-type";
import { basisPoints, looksNumeric, MARGIN_RATIO } from "../../tables/values/number-types";
import { percentage } from "../../tables/values/percent-type";
import type { TableSpec } from "../../tables/spec";
import { CURRENCY_CONDITION, LIST, YES_NO } from "../../tables/values/text-types";
import type { ValueType } from "../../tables/values/value-type";
import { RATING_FLOOR } from "../../book/ratings";
import {
  AGREEMENT,
  ASSET_CLASS,
  ASSET_ID,
  COUNTERPARTY,
  CURRENCY_COLUMN,
  ISSUER,
  SCHEDULE,
  SIDE_COLUMN,
  VALID_TO,
} from "./common";
import { READY_SHEETS } from "./ready-sheets";

const isIneligible = (text: string): boolean =>
  /^(?:ineligible|not eligible|non-?eligible|excluded|prohibited|banned|not (?:accepted|acceptable|permitted|allowed))$/i.test(
    text,
  );

function orIneligible(share: ValueType<number>): ValueType<number | "Ineligible"> {
  return {
    label: "Percentage or Ineligible",
    format: "percent",
    recognises: (text) => isIneligible(text) || looksNumeric(text),
    reader: (cells, context) => {
      const read = share.reader(cells, context);
      return (cell) => (isIneligible(cellText(cell)) ? "Ineligible" : read(cell));
    },
  };
}

/** The smallest haircut, 0 aside, that a schedule is likely to have. */
export const LEAST_HAIRCUT = 0.0025;

/** The columns that say what a rule applies to. */
export const CONDITIONS = [
  "schedule",
  "side",
  "assetClass",
  "currency",
  "issuer",
  "assetId",
  "minRating",
  "minYears",
  "maxYears",
  "band",
  "minOriginalYears",
  "maxOriginalYears",
  "counterparty",
  "validFrom",
  "validTo",
];

export const OUTCOMES = ["haircut", "valuation", "margin"] as const;

export const HAIRCUTS = {
  name: "Haircuts",
  synonyms: [
    "Eligibility",
    "Haircut Schedule",
    "Haircut Matrix",
    "Eligible Collateral",
    "Collateral Schedule",
    "Schedules",
  ],
  help: "What each schedule accepts, and at what haircut: one row a rule. A blank condition matches everything.",
  addOns: [READY_SHEETS.us, READY_SHEETS.eu],
  columns: {
    schedule: {
      ...SCHEDULE,
      synonyms: [...SCHEDULE.synonyms, AGREEMENT.name, ...AGREEMENT.synonyms],
      type: LIST,
      help: "The schedule that this rule belongs to.",
    },
    side: { ...SIDE_COLUMN, type: SIDE_OR_BOTH, help: "The only side that it applies to." },
    assetClass: { ...ASSET_CLASS, type: LIST, help: "As in Inventory." },
    currency: { ...CURRENCY_COLUMN, type: CURRENCY_CONDITION, help: "The asset's currency." },
    issuer: { ...ISSUER, type: LIST, help: "As in Inventory." },
    assetId: { ...ASSET_ID, help: "For a rule about one asset." },
    minRating: {
      name: "Min Rating",
      synonyms: ["Minimum Rating", "Rating Floor", "Rating", "Credit Rating"],
      type: RATING_FLOOR,
      help: "This rating or better.",
    },
    minYears: {
      name: "Min Years",
      synonyms: [
        "Minimum Years",
        "From Years",
        "Years From",
        "Min Maturity",
        "Minimum Maturity",
        "Maturity From",
        "Min Tenor",
      ],
      type: YEARS,
      help: "Residual maturity above this.",
    },
    maxYears: {
      name: "Max Years",
      synonyms: [
        "Maximum Years",
        "To Years",
        "Years To",
        "Max Maturity",
        "Maximum Maturity",
        "Maturity To",
        "Max Tenor",
      ],
      type: YEARS,
      help: "Residual maturity up to and including this.",
    },
    band: {
      name: "Maturity",
      synonyms: ["Maturity Band", "Maturity Bucket", "Residual Maturity", "Remaining Maturity", "Tenor"],
      type: BAND,
      help: "A band as text, instead of Min Years and Max Years: <1y, 1-5y, >1 ≤5, 5+.",
    },
    minOriginalYears: {
      name: "Min Original Years",
      synonyms: ["Minimum Original Years", "Min Original Maturity"],
      lenient: true,
      type: YEARS,
      help: "Maturity at issue above this, from Inventory's Issue Date.",
    },
    maxOriginalYears: {
      name: "Max Original Years",
      synonyms: ["Maximum Original Years", "Max Original Maturity"],
      lenient: true,
      type: YEARS,
      help: "Maturity at issue up to and including this.",
    },
    counterparty: { ...COUNTERPARTY, lenient: true, type: LIST, help: "As in Requirements." },
    validFrom: {
      name: "Valid From",
      synonyms: ["Effective From"],
      lenient: true,
      type: date({ past: true }),
      help: "The first day on which the rule applies.",
    },
    validTo: { ...VALID_TO, lenient: true, help: "The last day on which the rule applies." },
    haircut: {
      name: "Haircut",
      synonyms: ["HC", "Discount"],
      type: orIneligible(percentage(LEAST_HAIRCUT)),
      help: "Such as 2%, or Ineligible. Give this or Valuation %.",
    },
    valuation: {
      name: "Valuation %",
      synonyms: ["Valuation", "Advance Rate"],
      type: orIneligible(percentage(0.1)),
      help: "100% less the haircut.",
    },
    margin: {
      name: "Margin %",
      lenient: true,
      type: MARGIN_RATIO,
      help: "Instead of a haircut: 102% gives a value of 1 / 1.02.",
    },
    eligible: { name: "Eligible", type: YES_NO, help: "No is the same as a haircut of Ineligible." },
    extraBps: {
      name: "Extra bps",
      synonyms: ["Extra Cost bps"],
      type: basisPoints("any"),
      default: 0,
      help: "A further yearly cost under this schedule. It may be negative.",
    },
  },
  isOutcome: (text) => isIneligible(text) || looksNumeric(text),
  misplaced: {
    headers: /^(?:fx|currency).*(?:haircut|add.?on)/i,
    remedy: "Give each agreement its FX Haircut in Requirements.",
  },
  fits: (has, others) =>
    CONDITIONS.some(has) &&
    !others.some((header) => /quantity|qty|nominal|market value/i.test(header)) &&
    (OUTCOMES.some(has) || others.filter(parseBand).length > 1),
} as const satisfies TableSpec;
