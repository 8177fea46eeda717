/**
 * The book as it was solved, declared once for both writing and rebuilding. A field of `Book` is one line here, and
 * a table is one `table`. Rebuilding is strict, and shares nothing with the reader of users' sheets.
 */
import {
  type Override,
  OVERRIDE_RULES,
  type PendingTransfer,
  type Reserve,
  type SettlementAccount,
} from "../../book/desk-tables";
import { COST_TERMS } from "../../rules/terms";
import type {
  Agreement,
  Allocation,
  Book,
  HaircutRule,
  Limit,
  ListCondition,
  MaturityEdge,
  Position,
  PostedLine,
  RoundingDirection,
  Settings,
} from "../../book/types";
import { accountIndex } from "../../book/valuation";
import { type MarginRequirement, ROUTES, SIDES } from "../../margin/requirement";
import { yesNo } from "../../report/table";
import { PROXY_LABEL } from "../../report/verdict";
import { rowsOf } from "../container/fields";
import { findTable, type StoredSheet } from "../container/stored";
import {
  agreementIndex,
  choice,
  conditions,
  currency,
  date,
  type Field,
  flag,
  ifGiven,
  labelled,
  list,
  notStored,
  number,
  numberOr,
  optional,
  orBlank,
  positionIndex,
  positive,
  rating,
  ratings,
  record,
  sourceCell,
  text,
  textByKey,
} from "./input-fields";
import { ifAny, type InputTable, itemsTable, type Stored, storedInputs, table } from "./input-tables";

export const GROUP_PREFIX = "Group: ";

const side = choice("Side", SIDES);
const direction = (header: string): Field<RoundingDirection> => choice(header, ["Up", "Down", "Nearest"]);
const edge = (end: string): Field<MaturityEdge> =>
  record<MaturityEdge>({ years: number(`${end} Years`), inclusive: flag(`Includes ${end}`) });

const SETTINGS = record<Settings>({
  valuationDate: date("Valuation Date"),
  reportingCurrency: text("Reporting Currency"),
  maxTickets: optional(number("Max Tickets")),
  costBasis: choice("Cost Basis", ["Market Value", "Collateral Value"]),
  horizonDays: number("Horizon Days"),
  ticketCost: number("Ticket Cost"),
  batchCost: number("Batch Cost"),
  substitutionCost: number("Substitution Cost"),
  reviewCost: number("Review Cost"),
  overshootVmBps: number("Overshoot VM bps"),
  overshootImBps: number("Overshoot IM bps"),
  concentrationBps: number("Concentration bps"),
  weights: record(Object.fromEntries(COST_TERMS.map(({ key, label }) => [key, number(`${label} Weight`)]))),
  scope: ifGiven(choice("Scope", ["Full", "Calls Only"])),
  reuseRecalls: ifGiven(flag("Reuse Recalls")),
  excludedIssuers: ifGiven(list("Excluded Issuers")),
  failedToday: ifGiven(number("Failed Today")),
  scenario: ifGiven(text("Scenario")),
});

const FX = table(
  { title: "FX", hash: "Settings and FX" },
  record<{ currency: string; rate: number }>({ currency: text("Currency"), rate: positive("Rate") }),
);

/** What changes from day to day is kept apart from the terms, so that the hash of the terms does not change with it. */
type Daily = "requirement" | "call";

const REQUIREMENTS = table(
  { title: "Requirements", hash: "Requirements" },
  record<{ agreement: number } & Pick<Agreement, Daily>>({
    agreement: agreementIndex,
    call: ifGiven(
      record<NonNullable<Agreement["call"]>>({
        VM: ifGiven(number("VM Call", "money")),
        IM: ifGiven(number("IM Call", "money")),
      }),
    ),
    requirement: record<MarginRequirement>({
      route: choice("Route", ROUTES),
      required: record({ VM: optional(number("VM Required", "money")), IM: optional(number("IM Required", "money")) }),
      standing: labelled("Standing", {
        official: "Official",
        unofficial: "Not official",
        unstated: "Not stated",
        proxy: PROXY_LABEL,
      }),
      source: text("Source"),
      version: text("Version"),
      valuationDate: orBlank(date("Valuation Date"), ""),
      hashes: record<MarginRequirement["hashes"]>({
        crif: orBlank(text("CRIF Hash"), undefined),
        simm: orBlank(text("SIMM Hash"), undefined),
      }),
      // The Audit sheet lists it.
      attribution: notStored<MarginRequirement["attribution"]>([]),
    }),
  }),
);

const AGREEMENTS = table(
  { title: "Agreements", hash: "CSA terms" },
  record<Omit<Agreement, Daily>>({
    name: text("Agreement"),
    counterparty: text("Counterparty"),
    currency: currency("Currency"),
    schedule: text("Schedule"),
    mta: record({ VM: number("VM MTA", "money"), IM: number("IM MTA", "money") }),
    rounding: number("Rounding", "money"),
    fxHaircut: number("FX Haircut", "percent"),
    eligibleCurrencies: list("Eligible Currencies"),
    excludedIssuers: list("Excluded Issuers"),
    substitutionAllowed: flag("Substitution Allowed"),
    maxTickets: optional(number("Max Tickets", "integer")),
    priority: optional(number("Priority")),
    csaReference: text("CSA Reference"),
    deliveryDays: ifGiven(number("Delivery Days", "integer")),
    deliveryRounding: ifGiven(direction("Delivery Rounding")),
    returnRounding: ifGiven(direction("Return Rounding")),
    fullReturn: ifGiven(flag("Full Return")),
    ratingRule: ifGiven(choice("Rating Rule", ["Lowest", "Highest", "Second Best"])),
    place: sourceCell,
  }),
);

const LIMITS = table(
  { title: "Limits", hash: "CSA terms", numberedAs: "Limit" },
  record<Limit>({
    groupBy: text("Group By"),
    value: text("Value"),
    assetClasses: list("Asset Classes"),
    agreement: optional(agreementIndex),
    side: optional(side),
    maxShare: optional(number("Max %", "percent")),
    allowance: optional(number("Allowance", "money")),
    maxAmount: optional(number("Max Amount", "money")),
    softShare: optional(number("Soft %", "percent")),
    minShare: ifGiven(number("Min %", "percent")),
    minAmount: ifGiven(number("Min Amount", "money")),
    counterparty: ifGiven(text("Counterparty")),
    scope: ifGiven(choice("Scope", ["Account", "Agreement", "Counterparty", "Book"])),
    base: ifGiven(choice("Base", ["Held", "Target"])),
    place: sourceCell,
  }),
);

const HAIRCUTS = table(
  { title: "Haircuts", hash: "CSA terms", numberedAs: "Rule" },
  record<HaircutRule>({
    schedule: text("Schedule"),
    side: optional(side),
    assetClass: text("Asset Class"),
    currency: text("Currency"),
    issuer: text("Issuer"),
    assetId: text("Asset ID"),
    minRating: optional(rating("Min Rating")),
    from: optional(edge("Min")),
    to: optional(edge("Max")),
    originalFrom: ifGiven(edge("Min Original")),
    originalTo: ifGiven(edge("Max Original")),
    conditions,
    counterparty: ifGiven(record<ListCondition>({ values: list("Counterparties"), not: flag("Except Those") })),
    haircut: numberOr("Ineligible", "Haircut", "percent"),
    extraBps: number("Extra bps"),
    margin: ifGiven(positive("Margin %", "percent")),
    place: sourceCell,
  }),
);

const INVENTORY = table(
  { title: "Inventory", hash: "Inventory" },
  record<Position>({
    assetId: text("Asset ID"),
    custodian: text("Custodian"),
    assetClass: text("Asset Class"),
    issuer: text("Issuer"),
    currency: currency("Currency"),
    rating: optional(rating("Rating")),
    ratings: ifGiven(ratings("All Ratings")),
    issueDate: ifGiven(date("Issue Date")),
    maturity: optional(date("Maturity")),
    quantity: number("Quantity", "quantity"),
    price: record({ amount: number("Price"), per: positive("Per") }),
    lotSize: positive("Lot Size"),
    minQuantity: number("Min Quantity"),
    fundingBps: number("Funding bps"),
    liquidityBps: number("Liquidity bps"),
    crossCurrencyBps: number("Cross-Currency bps"),
    segregationBps: number("Segregation bps"),
    nonReuseBps: number("Non-Reuse bps"),
    review: flag("Review"),
    unavailable: ifGiven(number("Unavailable", "quantity")),
    settlementDays: ifGiven(number("Settlement Days", "integer")),
    hqlaLevel: ifGiven(choice("HQLA Level", ["1", "2A", "2B"])),
    groups: textByKey(GROUP_PREFIX),
    place: sourceCell,
  }),
);

const LINE = record<PostedLine>({
  agreement: agreementIndex,
  side,
  position: positionIndex,
  quantity: positive("Quantity"),
});
const POSTED = table({ title: "Posted", hash: "Posted" }, LINE);

const PENDING = table(
  { title: "Pending", hash: "Pending", numberedAs: "Transfer" },
  record<PendingTransfer>({
    agreement: agreementIndex,
    side,
    position: positionIndex,
    quantity: number("Quantity", "quantity"),
    instructed: optional(date("Instructed Date")),
    settleDate: optional(date("Settle Date")),
    settled: flag("Settled"),
    reference: text("Reference"),
    place: sourceCell,
  }),
);

const OVERRIDES = table(
  { title: "Overrides", hash: "Overrides", numberedAs: "Override" },
  record<Override>({
    agreement: optional(agreementIndex),
    side: optional(side),
    assetId: text("Asset ID"),
    custodian: text("Custodian"),
    rule: choice("Rule", OVERRIDE_RULES),
    quantity: optional(number("Quantity", "quantity")),
    reason: text("Reason"),
    place: sourceCell,
  }),
);

const ACCOUNTS = table(
  { title: "Accounts", hash: "Accounts", numberedAs: "Number" },
  record<SettlementAccount>({
    agreement: optional(agreementIndex),
    side: optional(side),
    custodian: text("Custodian"),
    ourAccount: text("Our Account"),
    ourBic: text("Our BIC"),
    theirAccount: text("Their Account"),
    theirBic: text("Their BIC"),
    placeOfSettlement: text("Place of Settlement"),
    cells: ifGiven(
      record<NonNullable<SettlementAccount["cells"]>>({
        ourAccount: ifGiven(text("Source Cell of Our Account")),
        ourBic: ifGiven(text("Source Cell of Our BIC")),
        theirAccount: ifGiven(text("Source Cell of Their Account")),
        theirBic: ifGiven(text("Source Cell of Their BIC")),
        placeOfSettlement: ifGiven(text("Source Cell of Place of Settlement")),
      }),
    ),
    place: sourceCell,
  }),
);

const RESERVES = table(
  { title: "Reserves", hash: "Reserves", numberedAs: "Number" },
  record<Reserve>({
    name: text("Reserve"),
    minAmount: number("Min Amount", "money"),
    groupBy: text("Group By"),
    value: text("Value"),
    measure: choice("Measure", ["Market Value", "HQLA"]),
    place: sourceCell,
  }),
);

/** In the order of the sheet. */
const BOOK: { readonly [K in keyof Required<Book>]: Stored<Book[K]> } = {
  settings: {
    write(settings, book) {
      const entries = SETTINGS.columns([settings], book).map(([name, , cell]) => [name, cell(settings)] as const);
      const hasPosted = ["Has Posted Table", yesNo(book.posted !== null)] as const;
      return [{ ...itemsTable("Settings", "Setting", entries.toSpliced(2, 0, hasPosted)), hash: "Settings and FX" }];
    },
    read: ({ items, find }) => SETTINGS.read(items("Settings"), find),
  },
  fx: {
    write: (fx, book) =>
      FX.write(
        Object.entries(fx).map(([currency, rate]) => ({ currency, rate })),
        book,
      ),
    read: (inputs) => Object.fromEntries(FX.read(inputs).map(({ currency, rate }) => [currency, rate])),
  },
  agreements: {
    write: (agreements, book) => [
      ...REQUIREMENTS.write(
        agreements.map((daily, agreement) => ({ ...daily, agreement })),
        book,
      ),
      ...AGREEMENTS.write(agreements, book),
    ],
    read(inputs) {
      const [requirements, rows] = [REQUIREMENTS.read(inputs), inputs.rows("Agreements")];
      return AGREEMENTS.read(inputs).map((terms, g) => {
        const { requirement, call } = requirements[inputs.find(rows[g], "Requirements", ["Agreement"])];
        return { ...terms, requirement, ...(call && { call }) };
      });
    },
  },
  limits: LIMITS,
  haircuts: HAIRCUTS,
  positions: INVENTORY,
  posted: {
    write: (posted, book) =>
      POSTED.write(
        (posted ?? []).filter(({ quantity }) => quantity > 0),
        book,
      ),
    read: (inputs) => (inputs.items("Settings").flag("Has Posted Table") ? POSTED.read(inputs) : null),
  },
  pending: ifAny(PENDING),
  overrides: ifAny(OVERRIDES),
  holidays: ifAny(table({ title: "Holidays", hash: "Holidays" }, date("Date"))),
  settlementAccounts: ifAny(ACCOUNTS),
  reserves: ifAny(RESERVES),
  // Scenarios bind no allocation. A shocked book is stored as a book of its own.
  stress: { write: () => [], read: () => undefined },
};

const PARTS = Object.entries(BOOK) as [keyof Book, Stored<Book[keyof Book]>][];

export const inputTables = (book: Book): InputTable[] => PARTS.flatMap(([key, { write }]) => write(book[key], book));

/** Throws Damage. */
export function rebuild(sheets: readonly StoredSheet[]): { book: Book; allocation: Allocation } {
  const inputs = storedInputs(sheets);
  const parts = PARTS.map(([key, { read }]) => [key, read(inputs)]);
  const book = Object.fromEntries(parts.filter(([, part]) => part !== undefined)) as unknown as Book;
  const allocation = Array.from({ length: 2 * book.agreements.length }, () => new Map<number, number>());
  for (const row of rowsOf(findTable(sheets, "Allocation", "Allocation"))) {
    const line = LINE.read(row, inputs.find);
    allocation[accountIndex(line.agreement, line.side)].set(line.position, line.quantity);
  }
  return { book, allocation };
}
