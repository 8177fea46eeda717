import { date } from "../../tables/values/date-type";
import { number } from "../../tables/values/number-types";
import { CURRENCY, IDENTIFIER, TEXT } from "../../tables/values/text-types";

/** Columns that several tables have, under the same names. */

export const ASSET_ID = {
  name: "Asset ID",
  synonyms: [
    "ISIN",
    "ISIN Code",
    "CUSIP",
    "SEDOL",
    "Security ID",
    "Instrument ID",
    "Identifier",
    "FIGI",
    "Ticker",
    "Symbol",
    "Asset",
    "Security",
    "ID",
  ],
  several: "first",
  type: IDENTIFIER,
} as const;

export const ASSET_CLASS = {
  name: "Asset Class",
  synonyms: ["Asset Type", "Collateral Type", "Security Type", "Instrument Type", "Collateral Class", "Class", "Type"],
} as const;

export const ISSUER = { name: "Issuer", synonyms: ["Issuer Name", "Obligor"] } as const;

export const CURRENCY_COLUMN = {
  name: "Currency",
  synonyms: ["Ccy", "Curr", "Cur", "Crncy", "Currency Code", "Local Currency", "Asset Currency"],
  type: CURRENCY,
} as const;

export const CUSTODIAN = {
  name: "Custodian",
  synonyms: ["Custodian Name", "Custody", "Depot", "Depository", "Location", "Held At"],
  type: TEXT,
  default: "",
} as const;

export const QUANTITY = {
  name: "Quantity",
  synonyms: [
    "Qty",
    "Par Value",
    "Par",
    "Par Amount",
    "Nominal",
    "Nominal Value",
    "Nominal Amount",
    "Face",
    "Face Value",
    "Face Amount",
    "Original Face",
    "Shares",
    "Units",
    "Shares/Par",
    "Notional",
    "Position",
    "Holding",
  ],
  type: number("not-negative", "quantity"),
  required: true,
} as const;

export const AGREEMENT = {
  name: "Agreement",
  synonyms: ["Agreement ID", "Agreement Name", "CSA", "CSA ID", "CSA Name", "Margin Agreement"],
  several: "first",
  type: TEXT,
} as const;

export const SIDE_COLUMN = { name: "Side", synonyms: ["Margin Type", "Margin Side", "VM/IM", "IM/VM"] } as const;

export const SCHEDULE = {
  name: "Schedule",
  synonyms: ["Haircut Schedule", "Eligibility Schedule", "Collateral Schedule", "Schedule Name"],
} as const;

export const COUNTERPARTY = {
  name: "Counterparty",
  synonyms: ["Cpty", "Counterparty Name", "Cpty Name", "Ctpy", "CP"],
} as const;

export const GROUP_BY = { name: "Group By", synonyms: ["Group", "Grouping", "Dimension"], type: TEXT } as const;

export const GROUP_VALUE = { name: "Value", synonyms: ["Group Value"], type: TEXT, default: "" } as const;

export const MIN_AMOUNT = { name: "Min Amount", synonyms: ["Minimum Amount"] } as const;

export const VALID_TO = {
  name: "Valid To",
  synonyms: ["Valid Until", "Effective To"],
  type: date({ perpetual: true }),
} as const;
