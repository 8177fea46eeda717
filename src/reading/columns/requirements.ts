import { RATING_FLOOR } from "../../book/ratings";
import type { Route } from "../../margin/requirement";
import type { HybridRule } from "../../margin/routes";
import { SIDE } from "../../margin/side-type";
import { amount, BUSINESS_DAYS, COUNT, number, THRESHOLD } from "../../tables/values/number-types";
import { percentage } from "../../tables/values/percent-type";
import type { Columns, ColumnSpec, TableSpec } from "../../tables/spec";
import { choice, CURRENCY, CURRENCY_LIST, LIST, TEXT, YES_NO } from "../../tables/values/text-types";
import { AGREEMENT, COUNTERPARTY, SCHEDULE } from "./common";
import { LEAST_HAIRCUT } from "./haircuts";

const ROUTE = choice<Route>(
  {
    VM: ["Variation", "MTM", "Mark to market"],
    SIMM: ["IM", "Initial", "SIMM IM"],
    Grid: ["Schedule", "Schedule IM", "Grid IM", "Standardised", "Standardized"],
    LegacyIA: ["IA", "Legacy", "Independent", "Legacy Independent"],
    RQV: ["Tri-party", "Tri-party RQV", "Required Value"],
    Hybrid: [],
    Abstain: [],
  },
  { filler: /\b(?:margin|amount|only|call|csa|isda|reg|regulatory|model|method|approach|route)\b|\(\w+\)/gi },
);

const HYBRID_RULE = choice<HybridRule>(
  { Sum: [], Max: ["Greater Of"], Distinct: [], Allocated: [], "SIMM only": [], "Legacy only": [] },
  { filler: /\b(?:margin|flow|approach)\b|\(IM(?:\/IA)?\)/gi },
);

const money = amount("not-negative");

const DIRECTION = choice({ Up: ["Round Up"], Down: ["Round Down"], Nearest: ["Round Nearest"] });

const call = (side: string) =>
  ({
    name: `${side} Call`,
    synonyms: [`Agreed ${side} Call`],
    lenient: true,
    type: amount("any"),
    help: `The ${side} that was agreed today, negative for a return. It sets the target, and needs no Route or other figure.`,
  }) as const;

const COLUMNS = {
  agreement: { ...AGREEMENT, required: true, help: "Its name, as used in Posted and Limits." },
  counterparty: {
    ...COUNTERPARTY,
    type: TEXT,
    default: "",
    help: "Assets that it issued are ineligible.",
  },
  route: {
    name: "Route",
    synonyms: ["Margin Route"],
    type: ROUTE,
    expected: true,
    help: "How the requirement is worked out from the amounts. Without this column, the amounts that are stated show it.",
  },
  currency: {
    name: "Currency",
    synonyms: ["Ccy", "Curr", "Base Currency", "Base Ccy", "Agreement Currency", "CSA Currency", "Currency Code"],
    resembles: /./,
    type: CURRENCY,
    help: "The currency of this row's amounts. Blank: the reporting currency.",
  },
  schedule: { ...SCHEDULE, type: TEXT, help: "Its schedule in Haircuts. Blank: the agreement's name." },
  exposure: {
    name: "Exposure",
    synonyms: ["Net Exposure", "VM Exposure", "Exposure Amount"],
    type: amount("any"),
    help: "Positive when we owe.",
  },
  vmThreshold: {
    name: "VM Threshold",
    synonyms: ["Variation Margin Threshold", "Threshold", "Threshold Amount"],
    resembles: /^(?!.*\b(?:im|initial|their|cpty|counterparty)\b).*(?:th?resh|\bthr?e?sh?ld|unsecured)/,
    type: THRESHOLD,
    default: 0,
    help: "Exposure up to this needs no collateral.",
  },
  rqv: { name: "RQV", synonyms: ["Required Value"], type: money, help: "The required value, on the RQV route." },
  rqvSide: {
    name: "RQV Side",
    type: SIDE,
    default: "VM",
    help: "The account that an RQV is for: IM for segregated tri-party.",
  },
  im: {
    name: "IM",
    synonyms: ["Initial Margin", "IM Amount", "IM Requirement"],
    type: money,
    help: "Before its threshold. Blank: taken from the SIMM and CRIF tables.",
  },
  imThreshold: {
    name: "IM Threshold",
    synonyms: ["Initial Margin Threshold"],
    resembles: /\b(?:im|initial)\b.*th?resh|th?resh.*\b(?:im|initial)\b/,
    type: THRESHOLD,
    default: 0,
    help: "IM up to this needs no collateral.",
  },
  ia: {
    name: "IA",
    synonyms: ["Independent Amount"],
    resembles: /\bindep/,
    type: money,
    help: "The independent amount, on the LegacyIA and Hybrid routes.",
  },
  netIa: {
    name: "Net IA",
    type: YES_NO,
    default: "No",
    help: "Yes nets the IA with Exposure and VM Threshold, as the 1994 CSA does.",
  },
  hybridRule: {
    name: "Hybrid Rule",
    synonyms: ["Margin Approach"],
    type: HYBRID_RULE,
    default: "Sum",
    help: "How the Hybrid route combines IM and IA.",
  },
  mta: {
    name: "MTA",
    synonyms: ["Minimum Transfer Amount", "Min Transfer Amount", "Minimum Transfer", "Min Transfer", "VM MTA"],
    resembles: /\bmta\b|\bmin\w* (?:tr|xfer|call|move)/,
    type: money,
    default: 0,
    help: "A smaller call or return is not made.",
  },
  imMta: {
    name: "IM MTA",
    synonyms: ["IM Minimum Transfer Amount"],
    type: money,
    help: "Replaces MTA on the IM account.",
  },
  rounding: {
    name: "Rounding",
    synonyms: ["Rounding Amount"],
    resembles: /\bround/,
    type: money,
    default: 0,
    help: "A delivery or return is a multiple of this.",
  },
  fxHaircut: {
    name: "FX Haircut",
    synonyms: ["Currency Haircut", "FX Mismatch Haircut"],
    resembles: /\b(?:fx|ccy|currency)\b.*(?:haircut|\bhc\b|add ?on)|mismatch/,
    type: percentage(LEAST_HAIRCUT),
    default: 0,
    help: "Added for an asset outside the Eligible Currencies, or the agreement's own if none is listed. Cash as VM is exempt.",
  },
  eligibleCurrencies: {
    name: "Eligible Currencies",
    synonyms: ["Eligible Currency", "Eligible Ccy", "Eligible Ccys"],
    type: CURRENCY_LIST,
    help: "Such as USD; EUR. Cash in any other currency is ineligible.",
  },
  excludedIssuers: {
    name: "Excluded Issuers",
    synonyms: ["Excluded Issuer"],
    type: LIST,
    help: "Their assets are ineligible. Separate them with ;.",
  },
  substitutionAllowed: {
    name: "Substitution Allowed",
    synonyms: ["Substitution", "Allow Substitution"],
    type: YES_NO,
    default: "Yes",
    help: "No: an account may pledge or recall, but not both.",
  },
  maxTickets: {
    name: "Max Tickets",
    synonyms: ["Maximum Tickets", "Ticket Limit"],
    type: COUNT,
    help: "The most movements for this agreement. Blank: no cap.",
  },
  priority: {
    name: "Priority",
    type: number("any", "integer"),
    help: "In a shortfall the lowest number is covered first. Blank: last.",
  },
  portfolio: {
    name: "Portfolio",
    synonyms: ["Portfolio ID", "Netting Set", "Netting Set ID"],
    type: TEXT,
    help: "Its portfolio in the SIMM and CRIF tables. Blank: the agreement's name.",
  },
  source: {
    name: "Source",
    synonyms: ["Margin Source"],
    type: TEXT,
    help: 'Where the figures came from. "Demo proxy" makes up an IM from the CRIF table, which is not official SIMM.',
  },
  official: { name: "Official", type: YES_NO, help: "Whether the IM is an official figure." },
  version: {
    name: "Version",
    synonyms: ["SIMM Version"],
    type: TEXT,
    help: "The version of the margin method, for the audit.",
  },
  csaReference: {
    name: "CSA Reference",
    synonyms: ["CSA Ref"],
    type: TEXT,
    default: "",
    help: "The legal document, for the audit.",
  },
  vmCall: call("VM"),
  imCall: call("IM"),
  deliveryDays: {
    name: "Delivery Days",
    lenient: true,
    type: BUSINESS_DAYS,
    help: "A call takes no pledge that needs more Settlement Days than this. Blank: no deadline.",
  },
  deliveryRounding: {
    name: "Delivery Rounding",
    lenient: true,
    type: DIRECTION,
    default: "Up",
    help: "How the amount of a delivery is rounded.",
  },
  returnRounding: {
    name: "Return Rounding",
    lenient: true,
    type: DIRECTION,
    default: "Down",
    help: "How the amount of a return is rounded.",
  },
  fullReturn: {
    name: "Full Return",
    lenient: true,
    type: YES_NO,
    default: "Yes",
    help: "No: MTA and rounding also apply where the requirement is 0, and what is left may stay.",
  },
  ratingRule: {
    name: "Rating Rule",
    lenient: true,
    type: choice({
      Lowest: ["Lower", "Worst"],
      Highest: ["Higher", "Best"],
      "Second Best": ["Second Highest", "2nd Best"],
    }),
    default: "Lowest",
    help: "Which of an asset's ratings counts.",
  },
  dv01: {
    name: "DV01",
    synonyms: ["PV01"],
    onDemand: true,
    type: amount("any"),
    help: "What Exposure gains when yields rise by one basis point. Read where a scenario shocks yields.",
  },
} as const satisfies Columns;

const FIGURES = ["exposure", "rqv", "im", "vmCall", "imCall"];
const TERMS = [
  "route",
  "ia",
  "schedule",
  "vmThreshold",
  "imThreshold",
  "mta",
  "rounding",
  "fxHaircut",
  "eligibleCurrencies",
];

export const REQUIREMENTS = {
  name: "Requirements",
  synonyms: ["Margin Calls", "Calls", "Margin Requirements", "Exposures"],
  help: "What we must cover: one row an agreement, with amounts in its currency.",
  columns: COLUMNS,
  fits: (has) => FIGURES.some(has) || (has("route") && has("ia")),
  // An agreement may have no call today.
  nameSuffices: (has) => ["vmCall", "imCall"].some(has) && !["route", "exposure", "rqv", "im"].some(has),
} as const satisfies TableSpec;

export const AGREEMENTS = {
  name: "Agreements",
  synonyms: ["CSAs", "CSA Terms", "Terms", "Agreement Terms"],
  help: "Any columns of Requirements that you keep apart, such as legal terms. The two are joined on Agreement.",
  optional: true,
  addOns: [],
  columns: COLUMNS,
  fits: (has, others) => TERMS.some(has) && !others.some((header) => /haircut|asset|isin|cusip/i.test(header)),
} as const satisfies TableSpec;

const ratedTerm = ({ name, synonyms, type }: ColumnSpec<number>) =>
  ({ name, synonyms, type, help: `Replaces the agreement's ${name}. Blank: that stays.` }) as const;

export const RATING_TERMS = {
  name: "Rating Terms",
  synonyms: ["Rating Triggers"],
  help: "Terms that go by our own rating. For each agreement, the row with the highest Min Rating that the setting Own Rating meets is used.",
  optional: true,
  addOns: [],
  columns: {
    agreement: { ...AGREEMENT, required: true, help: "As in Requirements." },
    minRating: {
      name: "Min Rating",
      synonyms: ["Minimum Rating", "Rating"],
      type: RATING_FLOOR,
      help: "This rating or better. Blank: any rating, or none.",
    },
    vmThreshold: ratedTerm(COLUMNS.vmThreshold),
    mta: ratedTerm(COLUMNS.mta),
    ia: ratedTerm(COLUMNS.ia),
  },
  isMeant: ({ has }) => has("minRating") && ["vmThreshold", "mta", "ia"].some(has),
} as const satisfies TableSpec;
