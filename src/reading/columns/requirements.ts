import type { Route } from "../../margin/requirement";
import type { HybridRule } from "../../margin/routes";
import { SIDE } from "../../margin/side-type";
import { amount, COUNT, number, THRESHOLD } from "../../tables/values/number-types";
import { percentage } from "../../tables/values/percent-type";
import type { Columns, TableSpec } from "../../tables/spec";
import { choice, CURRENCY, CURRENCY_LIST, LIST, TEXT, YES_NO } from "../../tables/values/text-types";
import { AGREEMENT, SCHEDULE } from "./common";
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

const COLUMNS = {
  agreement: { ...AGREEMENT, required: true, help: "Its name, as used in Posted and Limits." },
  counterparty: {
    name: "Counterparty",
    synonyms: ["Cpty", "Counterparty Name", "Cpty Name", "Ctpy", "CP"],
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
    help: "Deliveries round up to a multiple of this, and returns down.",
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
} as const satisfies Columns;

const FIGURES = ["exposure", "rqv", "im"];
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
} as const satisfies TableSpec;

export const AGREEMENTS = {
  name: "Agreements",
  synonyms: ["CSAs", "CSA Terms", "Terms", "Agreement Terms"],
  help: "Any columns of Requirements that you keep apart, such as legal terms. The two are joined on Agreement.",
  optional: true,
  columns: COLUMNS,
  fits: (has, others) => TERMS.some(has) && !others.some((header) => /haircut|asset|isin|cusip/i.test(header)),
} as const satisfies TableSpec;
