import { date } from "../tables/values/date-type";
import { amount } from "../tables/values/number-types";
import type { Row } from "../tables/records";
import type { TableSpec } from "../tables/spec";
import { choice, CURRENCY, TEXT } from "../tables/values/text-types";

const PORTFOLIO = {
  name: "Portfolio",
  synonyms: ["Portfolio ID", "Netting Set", "Netting Set ID", "Agreement"],
  several: "first",
  type: TEXT,
  required: true,
  implied: true,
  help: "Matches the Portfolio of an agreement, which is its name unless it states another. Not needed where only one agreement takes its IM from a file.",
} as const;

const AS_OF = {
  name: "Valuation Date",
  synonyms: ["As Of Date", "As Of", "Date"],
  type: date(),
  help: "The day that the figures are for. A day other than the book's gets a warning.",
} as const;

export const CRIF = {
  name: "CRIF",
  synonyms: ["Sensitivities"],
  help: "Trades in the Common Risk Interchange Format, for the Grid and the demo proxy. Used where IM is blank.",
  optional: true,
  inParts: true,
  columns: {
    portfolio: PORTFOLIO,
    tradeId: {
      name: "Trade ID",
      synonyms: ["Trade"],
      type: TEXT,
      default: "",
      help: "Joins a trade's Notional and PV rows.",
    },
    productClass: {
      name: "Product Class",
      type: TEXT,
      default: "",
      help: "For the Grid: Rates, Credit, FX, Equity, Commodity or Other.",
    },
    riskType: {
      name: "Risk Type",
      type: TEXT,
      required: true,
      help: "Notional, PV, or a sensitivity such as Risk_IRCurve.",
    },
    qualifier: {
      name: "Qualifier",
      type: TEXT,
      default: "",
      help: "The currency, issuer or commodity of a sensitivity.",
    },
    bucket: { name: "Bucket", type: TEXT, default: "", help: "Counts only towards the hash." },
    label1: { name: "Label1", type: TEXT, default: "", help: "Counts only towards the hash." },
    label2: { name: "Label2", type: TEXT, default: "", help: "Counts only towards the hash." },
    amount: { name: "Amount", type: amount("any"), help: "In Amount Currency. A PV is positive when we are owed." },
    currency: {
      name: "Amount Currency",
      synonyms: ["Currency", "Ccy"],
      type: CURRENCY,
      help: "The currency of Amount.",
    },
    amountUsd: {
      name: "Amount USD",
      type: amount("any"),
      help: "The same in US dollars, which saves giving FX rates.",
    },
    model: {
      name: "IM Model",
      synonyms: ["Model"],
      type: choice({ SIMM: ["SIMM-R", "SIMM-P"], Schedule: ["Grid"] }),
      help: "Blank: SIMM for a trade with sensitivities, unless the route is Grid; otherwise Schedule.",
    },
    endDate: {
      name: "End Date",
      synonyms: ["Maturity", "Maturity Date"],
      type: date(),
      help: "Needed for Rates and Credit on the Grid.",
    },
    regulations: {
      name: "Post Regulations",
      type: TEXT,
      default: "",
      help: "The regulations under which we post for this trade. The worst one sets the figure.",
    },
    valuationDate: AS_OF,
  },
  fits: (has) => has("amount") || has("amountUsd"),
} as const satisfies TableSpec;

const dimension = (name: string) =>
  ({ name, type: TEXT, default: "", help: "All, or blank, marks a subtotal." }) as const;

export const SIMM = {
  name: "SIMM",
  synonyms: ["SIMM Results", "IM Results"],
  help: "The result of an external SIMM engine. Used where IM is blank.",
  optional: true,
  inParts: true,
  columns: {
    portfolio: PORTFOLIO,
    productClass: dimension("Product Class"),
    riskClass: dimension("Risk Class"),
    marginType: dimension("Margin Type"),
    bucket: dimension("Bucket"),
    side: {
      name: "SIMM Side",
      synonyms: ["Side", "Direction"],
      type: choice({ Post: ["Pledgor", "Pay", "Deliver"], Call: ["Collect", "Secured", "Receive"] }),
      help: "Only Post rows are used.",
    },
    regulation: {
      name: "Regulation",
      synonyms: ["Regulations", "Regime"],
      type: TEXT,
      default: "",
      help: "The largest total is used.",
    },
    amount: {
      name: "Initial Margin",
      synonyms: ["IM", "SIMM", "IM Amount", "SIMM Amount"],
      type: amount("any"),
      required: true,
      help: "Before any threshold.",
    },
    currency: {
      name: "Currency",
      synonyms: ["Ccy", "Result Currency"],
      type: CURRENCY,
      help: "Blank: the agreement's.",
    },
    version: { name: "Version", synonyms: ["SIMM Version"], type: TEXT, default: "", help: "Recorded for the audit." },
    valuationDate: AS_OF,
  },
  fits: (has, others) =>
    has("portfolio")
      ? ["riskClass", "productClass", "side", "regulation"].some(has) ||
        !others.some((header) => /route|exposure/i.test(header))
      : ["riskClass", "productClass", "regulation"].some(has),
} as const satisfies TableSpec;

export type CrifRow = Row<typeof CRIF.columns>;
export type SimmRow = Row<typeof SIMM.columns>;
