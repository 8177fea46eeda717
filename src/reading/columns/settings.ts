import { date } from "../../tables/values/date-type";
import { matchHeader } from "../../tables/finding/headers";
import { amount, basisPoints, COUNT, looksNumeric, number } from "../../tables/values/number-types";
import type { Columns, ColumnSpec, TableSpec } from "../../tables/spec";
import { choice, CURRENCY, LIST, TEXT, YES_NO } from "../../tables/values/text-types";
import { RATING } from "../../book/ratings";
import { byTerm, COST_TERMS } from "../../rules/terms";

const price = (name: string, byDefault: number, help: string) =>
  ({ name, type: amount("not-negative"), default: byDefault, help }) as const;
const rate = (name: string, byDefault: number, help: string) =>
  ({ name, type: basisPoints("not-negative"), default: byDefault, help }) as const;

/** Each setting is declared as a column is, and its value is read in the same way. */
export const SETTING_ROWS = {
  valuationDate: {
    name: "Valuation Date",
    synonyms: ["As Of Date", "As Of", "Date"],
    type: date(),
    help: "The day of the book. Blank: today, with a warning.",
  },
  reportingCurrency: {
    name: "Reporting Currency",
    synonyms: ["Reporting Ccy", "Base Currency", "Base Ccy", "Currency"],
    type: CURRENCY,
    help: "The currency of results and of the costs below. Blank: the book's only currency, or else USD.",
  },
  dateOrder: {
    name: "Date Order",
    synonyms: ["Date Format"],
    type: choice({
      DMY: ["Day first", "Day", "DD/MM/YYYY", "DD/MM/YY", "DD/MM", "Day Month Year", "UK"],
      MDY: ["Month first", "Month", "MM/DD/YYYY", "MM/DD/YY", "MM/DD", "Month Day Year", "US"],
      YMD: ["ISO", "YYYY-MM-DD"],
    }),
    help: "How to read 01/02/2046, where no other date in its column shows it.",
  },
  decimalMark: {
    name: "Decimal Mark",
    synonyms: ["Decimal Separator"],
    type: choice({ Point: [".", "Dot", "Period"], Comma: [","] }),
    help: "How to read 1,234 or 1.234, where no other number in its column shows it.",
  },
  maxTickets: {
    name: "Max Tickets",
    synonyms: ["Maximum Tickets", "Ticket Limit"],
    type: COUNT,
    help: "The most movements in the whole run. Blank: no cap.",
  },
  scope: {
    name: "Scope",
    lenient: true,
    type: choice({ Full: [], "Calls Only": ["Only Calls"] }),
    default: "Full",
    help: "Calls Only: an account below its target only pledges, one above only recalls, and one at it stays.",
  },
  reuseRecalls: {
    name: "Reuse Recalls",
    lenient: true,
    type: YES_NO,
    default: "Yes",
    help: "No: pledges come only from what is free today, so that no ticket waits for another.",
  },
  excludedIssuers: {
    name: "Excluded Issuers",
    type: LIST,
    help: "Our own group, whose assets nobody accepts. Separate the names with ;.",
  },
  ownRating: {
    name: "Own Rating",
    synonyms: ["Our Rating"],
    lenient: true,
    type: RATING,
    help: "Our credit rating, for Rating Terms. NR where we have none.",
  },
  costBasis: {
    name: "Cost Basis",
    type: choice({ "Market Value": [], "Collateral Value": [] }),
    default: "Market Value",
    help: "What carry is charged on.",
  },
  horizonDays: {
    name: "Horizon Days",
    synonyms: ["Horizon"],
    type: number("not-negative"),
    default: 30,
    help: "The days of carry that are weighed against one-off costs, in a year of 360.",
  },
  ticketCost: price("Ticket Cost", 25, "For each movement."),
  batchCost: price("Batch Cost", 50, "For each agreement and custodian with a movement."),
  substitutionCost: price("Substitution Cost", 100, "For each account that both recalls and pledges."),
  reviewCost: price("Review Cost", 250, "For each movement of an asset marked Review."),
  overshootVmBps: rate("Overshoot VM bps", 50, "Yearly, on collateral value above a VM account's target."),
  overshootImBps: rate("Overshoot IM bps", 100, "Yearly, on collateral value above an IM account's target."),
  concentrationBps: rate("Concentration bps", 25, "Yearly, on a group's collateral value above its Soft %."),
  ...byTerm((term) => {
    const { label } = COST_TERMS.find(({ key }) => key === term)!;
    const help = `Multiplies the ${label.toLowerCase()} term of the cost.`;
    return { name: `${label} Weight`, type: number("not-negative"), default: 1, help } satisfies ColumnSpec<number>;
  }),
} as const satisfies Columns;

export const SETTINGS = {
  name: "Settings",
  synonyms: ["Parameters", "Config", "Configuration"],
  help: "One row for each setting that is not to have its default.",
  optional: true,
  columns: {
    setting: {
      name: "Setting",
      synonyms: ["Settings", "Parameter", "Key", "Name"],
      type: { ...TEXT, recognises: (text) => matchHeader(SETTING_ROWS, text) !== null },
      required: true,
      help: "The name of a setting.",
    },
    // Each value is read later, as its own setting's kind.
    value: {
      name: "Value",
      synonyms: ["Values"],
      type: { ...TEXT, format: "number", recognises: looksNumeric },
      help: "Blank: the default.",
    },
  },
  fits: (has, others) => has("value") && others.length <= 2,
} as const satisfies TableSpec;
