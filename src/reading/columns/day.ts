/** The optional tables of a working day. */
import { ACCOUNT_DETAILS, type ListedTransfer, type Override } from "../../book/desk-tables";
import { SIDE, SIDE_OR_BOTH } from "../../margin/side-type";
import type { TableSpec } from "../../tables/spec";
import { date } from "../../tables/values/date-type";
import { number } from "../../tables/values/number-types";
import { choice, IDENTIFIER, TEXT } from "../../tables/values/text-types";
import { AGREEMENT, ASSET_ID, CUSTODIAN, QUANTITY, SIDE_COLUMN, VALID_TO } from "./common";

export const PENDING = {
  name: "Pending",
  synonyms: ["Pending Transfers", "In Transit", "In Flight", "Unsettled"],
  help: "Transfers that are instructed and not yet in Posted. They count as done, so no call is met twice.",
  optional: true,
  columns: {
    agreement: { ...AGREEMENT, required: true, help: "As in Requirements." },
    side: { ...SIDE_COLUMN, type: SIDE, required: true, help: "The account that it goes to or comes from." },
    assetId: { ...ASSET_ID, required: true, help: "As in Inventory." },
    custodian: { ...CUSTODIAN, help: "Needed where the asset is at several." },
    action: {
      name: "Action",
      synonyms: ["Direction", "Movement", "Movement Type", "Transfer Type"],
      type: choice({
        Pledge: ["Deliver", "Delivery", "DELI", "Post"],
        Recall: ["Return", "Withdraw", "Withdrawal", "Release"],
      }),
      knownByCells: (text) => /^(?:pledge|deliver|delivery|recall|return|withdraw|withdrawal|release)$/i.test(text),
      help: "Blank: a negative Quantity is a recall.",
    },
    quantity: { ...QUANTITY, type: number("any", "quantity"), help: "What moves, in Inventory's units." },
    instructed: {
      name: "Instructed",
      synonyms: ["Instructed On", "Instructed Date", "Instruction Date", "Trade Date"],
      type: date(),
      help: "The day on which it was instructed. One instructed today meets a part of today's agreed call.",
    },
    settleDate: {
      name: "Settle Date",
      synonyms: ["Settlement Date", "Value Date", "Due Date", "Settles"],
      type: date(),
      help: "The day on which it is due. After that day its Status must say whether it settled.",
    },
    status: {
      name: "Status",
      synonyms: ["Settlement Status", "State"],
      type: choice<ListedTransfer["status"]>({
        Pending: ["Open", "Instructed", "Sent", "Matched", "Unmatched", "Unsettled", "In Transit", "In Flight"],
        Settled: ["Complete", "Completed"],
        Failed: ["Fail"],
        Cancelled: ["Canceled", "Rejected"],
      }),
      knownByCells: (text) => /^(?:pending|settled|failed|cancell?ed)$/i.test(text),
      default: "Pending",
      help: "Only Pending counts. Settled means that it is in Posted.",
    },
    reference: {
      name: "Reference",
      synonyms: ["Ref", "Instruction ID", "Transfer ID"],
      type: TEXT,
      default: "",
      help: "Names one transfer, which counts once however often it is listed.",
    },
    postedBefore: {
      name: "Posted Before",
      type: number("not-negative", "quantity"),
      help: "The line's quantity in Posted when the transfer was recorded, to check its Status against. CRHO fills it in.",
    },
  },
  // Trades that wait to settle have a side, an asset and a quantity too, and a list of queries has no quantity.
  isMeant: ({ has, holds }) =>
    ["agreement", "side", "assetId", "quantity"].filter(has).length >= 3 &&
    (has("agreement") || holds("side")) &&
    (has("quantity") || holds("quantity")),
} as const satisfies TableSpec;

export const OVERRIDES = {
  name: "Overrides",
  synonyms: ["Manual Overrides"],
  help: "Your last word on what may move: one row a rule. A blank Agreement, Side, Asset ID or Custodian matches all.",
  optional: true,
  columns: {
    agreement: { ...AGREEMENT, default: "", help: "As in Requirements." },
    side: { ...SIDE_COLUMN, type: SIDE_OR_BOTH, help: "The only side that it applies to." },
    assetId: { ...ASSET_ID, default: "", help: "As in Inventory." },
    custodian: { ...CUSTODIAN, help: "As in Inventory." },
    rule: {
      name: "Rule",
      type: choice<Override["rule"]>({ Keep: [], "No More": [], Never: [], "At Least": [], Exactly: [] }),
      required: true,
      help: "Each line that it matches stays as it is, does not grow, ends at 0, or ends at Quantity or above, or at Quantity.",
    },
    quantity: {
      name: QUANTITY.name,
      synonyms: QUANTITY.synonyms,
      type: QUANTITY.type,
      help: "For At Least and Exactly, which name one line.",
    },
    reason: { name: "Reason", synonyms: ["Why"], type: TEXT, default: "", help: "Shown in the result and the audit." },
    validTo: { ...VALID_TO, help: "The last day on which it applies. Blank: until you delete it." },
  },
  isMeant: ({ has, holds, others }) =>
    (has("rule") && others.length === 0) || (holds("rule") && ["rule", "agreement", "assetId"].some(has)),
} as const satisfies TableSpec;

export const HOLIDAYS = {
  name: "Holidays",
  synonyms: ["Bank Holidays", "Public Holidays", "Holiday Calendar"],
  help: "Days on which nothing settles, beside Saturday and Sunday. Every row counts for every transfer.",
  optional: true,
  inParts: true,
  columns: {
    date: {
      name: "Date",
      synonyms: ["Dates", "Holiday Date"],
      type: date({ past: true }),
      required: true,
      help: "One day.",
    },
  },
  // A list of who is away has dates too.
  isMeant: ({ has, holds, others }) =>
    has("date") &&
    (others.length === 0 || holds("date")) &&
    !others.some((header) => /staff|employee|person|trader|who|leave|cover|approv/i.test(header)),
} as const satisfies TableSpec;

const detail = (name: string, synonyms: readonly string[], help: string) =>
  ({ name, synonyms, type: IDENTIFIER, default: "", help }) as const;

export const ACCOUNTS = {
  name: "Accounts",
  synonyms: ["Settlement Accounts", "Settlement Instructions", "SSI"],
  help: "Where transfers settle, for instructions. A blank Agreement, Side or Custodian matches all, and the most specific row wins.",
  optional: true,
  columns: {
    agreement: { ...AGREEMENT, default: "", help: "As in Requirements." },
    side: { ...SIDE_COLUMN, type: SIDE_OR_BOTH, help: "The only side that it applies to." },
    custodian: { ...CUSTODIAN, help: "As in Inventory." },
    ourAccount: detail(
      "Our Account",
      ["Our Account Number"],
      "Our safekeeping account, or for cash our account or IBAN.",
    ),
    ourBic: detail("Our BIC", ["Our SWIFT"], "Of the bank that keeps our account."),
    theirAccount: detail(
      "Their Account",
      ["Their Account Number", "Counterparty Account"],
      "The account that receives a pledge.",
    ),
    theirBic: detail("Their BIC", ["Their SWIFT", "Counterparty BIC"], "Of the bank that keeps their account."),
    placeOfSettlement: detail("Place of Settlement", ["PSET"], "The BIC of the depository where securities settle."),
  },
  // Requirements or Posted may be kept on a sheet of this name, with account numbers beside them.
  isMeant: ({ has, others }) =>
    ACCOUNT_DETAILS.some(has) &&
    !others.some((header) => /^(?:route|exposure|rqv|im|mta|schedule|quantity|qty|nominal)\b|threshold/i.test(header)),
} as const satisfies TableSpec;
