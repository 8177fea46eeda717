import { SIDE, SIDE_OR_BOTH } from "../../margin/side-type";
import { amount } from "../../tables/values/number-types";
import { percentage } from "../../tables/values/percent-type";
import type { TableSpec } from "../../tables/spec";
import { choice, LIST, TEXT } from "../../tables/values/text-types";
import {
  AGREEMENT,
  ASSET_ID,
  COUNTERPARTY,
  CUSTODIAN,
  GROUP_BY,
  GROUP_VALUE,
  MIN_AMOUNT,
  QUANTITY,
  SIDE_COLUMN,
} from "./common";
import { READY_SHEETS } from "./ready-sheets";

export const POSTED = {
  name: "Posted",
  synonyms: [
    "Pledged",
    "Posted Collateral",
    "Collateral Posted",
    "Pledges",
    "Current Allocation",
    "Balances",
    "Collateral Balances",
  ],
  help: "What is posted today. Without this table every requirement is delivered anew.",
  optional: true,
  openEnded: true,
  columns: {
    agreement: { ...AGREEMENT, required: true, help: "As in Requirements." },
    side: { ...SIDE_COLUMN, type: SIDE, required: true, help: "The account that holds it." },
    assetId: { ...ASSET_ID, required: true, help: "As in Inventory." },
    custodian: { ...CUSTODIAN, help: "Needed where the asset is at several." },
    quantity: {
      ...QUANTITY,
      synonyms: [...QUANTITY.synonyms, "Posted Quantity", "Pledged Quantity"],
      help: "Repeated lines add up.",
    },
  },
  // A list of movements has these columns too.
  fits: (_, others) => !others.some((header) => /^(?:action|movement|wave)$/i.test(header)),
} as const satisfies TableSpec;

const share = percentage(0.01);

export const BOUNDS = ["maxShare", "maxAmount", "softShare", "minShare", "minAmount"] as const;

export const LIMITS = {
  name: "Limits",
  synonyms: ["Concentration Limits", "Concentration"],
  help: "Caps and floors on what an account may hold of a group, in collateral value.",
  optional: true,
  addOns: [READY_SHEETS.euLimits],
  columns: {
    agreement: { ...AGREEMENT, default: "", help: "Blank: each agreement." },
    side: { ...SIDE_COLUMN, type: SIDE_OR_BOTH, help: "Blank: each side." },
    counterparty: { ...COUNTERPARTY, lenient: true, type: TEXT, default: "", help: "Blank: each counterparty." },
    groupBy: { ...GROUP_BY, required: true, help: "Any column of Inventory, such as Issuer." },
    value: {
      ...GROUP_VALUE,
      help: "One value of that column, or a list that makes one group. Blank: each value apart.",
    },
    assetClasses: {
      name: "Asset Classes",
      synonyms: ["Asset Class", "Asset Types"],
      type: LIST,
      help: "Only these count towards the group. Separate them with ;.",
    },
    maxShare: {
      name: "Max %",
      synonyms: ["Maximum %", "Limit %", "Hard %", "Cap %", "Max Share"],
      type: share,
      help: "The cap, as a share of all that the account holds.",
    },
    allowance: {
      name: "Allowance",
      type: amount("not-negative"),
      help: "With Max %, the cap is the greater of the two. In the agreement's currency.",
    },
    maxAmount: {
      name: "Max Amount",
      synonyms: ["Maximum Amount", "Limit Amount"],
      type: amount("not-negative"),
      help: "The cap, in the agreement's currency.",
    },
    softShare: {
      name: "Soft %",
      synonyms: ["Soft Limit %", "Soft Limit"],
      type: share,
      help: "Holding more than this share is allowed, at a cost.",
    },
    minShare: {
      name: "Min %",
      synonyms: ["Minimum %", "Floor %"],
      lenient: true,
      type: share,
      help: "A floor for the group, as a share, where something is required.",
    },
    minAmount: {
      ...MIN_AMOUNT,
      lenient: true,
      type: amount("not-negative"),
      help: "A floor for the group, where something is required.",
    },
    scope: {
      name: "Scope",
      lenient: true,
      type: choice({
        Account: ["Per Account"],
        Agreement: ["Per Agreement"],
        Counterparty: ["Per Counterparty"],
        Book: ["Whole Book"],
      }),
      default: "Account",
      help: "How the selected accounts are pooled. Counterparty and Book have amounts in the reporting currency.",
    },
    base: {
      name: "Base",
      lenient: true,
      type: choice({ Held: [], Target: [] }),
      default: "Held",
      help: "Percentages are of what is held afterwards, or of the target.",
    },
  },
  // A table of reserves has a Group By and a Min Amount too.
  fits: (has, others) => BOUNDS.some(has) && !others.some((header) => /^reserve$/i.test(header)),
} as const satisfies TableSpec;

export { FX } from "./fx";
