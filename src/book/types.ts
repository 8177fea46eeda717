import type { MarginRequirement, Side } from "../margin/requirement";
import type { Place } from "../tables/problem";
import type { Override, PendingTransfer, Reserve, SettlementAccount } from "./desk-tables";
import type { StressInputs } from "./scenarios";

/**
 * The book after reading: plain JSON data, with defaults applied and every reference checked.
 * A number stands for its shortest decimal form. Percentages are fractions, dates are `yyyy-mm-dd`,
 * currencies are upper case, and blank text is "". An optional field is left out where it has its default.
 */
export interface Book {
  readonly settings: Settings;
  /** Matured positions are left out. */
  readonly positions: readonly Position[];
  readonly haircuts: readonly HaircutRule[];
  readonly agreements: readonly Agreement[];
  /** One entry a line. Null where the book has no Posted table. */
  readonly posted: readonly PostedLine[] | null;
  readonly limits: readonly Limit[];
  /** Reporting currency for one unit, for every currency in use, the reporting currency too. */
  readonly fx: Readonly<Record<string, number>>;
  readonly pending?: readonly PendingTransfer[];
  readonly overrides?: readonly Override[];
  /** Not business days, beside Saturday and Sunday. */
  readonly holidays?: readonly string[];
  readonly settlementAccounts?: readonly SettlementAccount[];
  readonly reserves?: readonly Reserve[];
  /** Only in a book with rows in Scenarios. It binds no allocation. */
  readonly stress?: StressInputs;
}

export interface Settings {
  readonly valuationDate: string;
  readonly reportingCurrency: string;
  readonly maxTickets: number | null;
  readonly costBasis: "Market Value" | "Collateral Value";
  readonly horizonDays: number;
  readonly ticketCost: number;
  readonly batchCost: number;
  readonly substitutionCost: number;
  readonly reviewCost: number;
  readonly overshootVmBps: number;
  readonly overshootImBps: number;
  readonly concentrationBps: number;
  /** Never negative. */
  /** By the key of a cost term. */
  readonly weights: Readonly<Record<string, number>>;
  /** By default `Full`. */
  readonly scope?: "Full" | "Calls Only";
  /** Whether a pledge may use what another ticket recalls. By default it may. */
  readonly reuseRecalls?: boolean;
  /** Our own group, which no agreement accepts. */
  readonly excludedIssuers?: readonly string[];
  /** How many of today's transfers failed or were cancelled. It gives a ticket that is instructed again another Reference. */
  readonly failedToday?: number;
  /** The scenario that shocked this book. Its plans are not to be instructed or recorded. */
  readonly scenario?: string;
}

export interface Position {
  readonly assetId: string;
  readonly custodian: string;
  readonly assetClass: string;
  readonly currency: string;
  readonly issuer: string;
  /** Notches below AAA: 0 is AAA, 1 is AA+. The lowest of its ratings, or null where unrated. */
  readonly rating: number | null;
  /** All of its ratings, best first, where it has several and an agreement has a Rating Rule. */
  readonly ratings?: readonly number[];
  /** Kept only where a haircut rule has a band of original maturity. */
  readonly issueDate?: string;
  readonly maturity: string | null;
  readonly quantity: number;
  /**
   * `per` units are worth `amount` in the asset's currency, accrued included: 98.5 per 100,
   * 1 per 1 for cash, or the Market Value per the whole Quantity.
   */
  readonly price: { readonly amount: number; readonly per: number };
  readonly lotSize: number;
  readonly minQuantity: number;
  readonly fundingBps: number;
  readonly liquidityBps: number;
  readonly crossCurrencyBps: number;
  readonly segregationBps: number;
  readonly nonReuseBps: number;
  readonly review: boolean;
  /** The part of `quantity` that is on repo, lent, sold or blocked. */
  readonly unavailable?: number;
  /** Business days that a movement takes. By default 0. */
  readonly settlementDays?: number;
  readonly hqlaLevel?: "1" | "2A" | "2B";
  /** Its text in each Inventory column that a limit, a reserve or a haircut rule names, keyed by that name. */
  readonly groups: Readonly<Record<string, string>>;
  readonly place: Place;
}

/** One end of a band of residual maturity. */
export interface MaturityEdge {
  readonly years: number;
  readonly inclusive: boolean;
}

/** Met by a text that is among `values`, or with `not` by any other. A blank text never meets it. */
export interface ListCondition {
  readonly values: readonly string[];
  readonly not: boolean;
}

/** A blank or null condition matches everything. */
export interface HaircutRule {
  readonly schedule: string;
  readonly side: Side | null;
  readonly assetClass: string;
  readonly currency: string;
  readonly issuer: string;
  readonly assetId: string;
  /** On the scale of `Position.rating`. */
  readonly minRating: number | null;
  readonly from: MaturityEdge | null;
  readonly to: MaturityEdge | null;
  /** A band of maturity at issue. */
  readonly originalFrom?: MaturityEdge;
  readonly originalTo?: MaturityEdge;
  /** Conditions on further columns of Inventory. `column` is a key of `Position.groups`. */
  readonly conditions?: readonly (ListCondition & { readonly column: string })[];
  readonly counterparty?: ListCondition;
  readonly haircut: number | "Ineligible";
  /** A Margin %, such as 1.02. The value is then exactly 1 / 1.02, and `haircut` is the nearest number to what that takes off. */
  readonly margin?: number;
  readonly extraBps: number;
  readonly place: Place;
}

export type RoundingDirection = "Up" | "Down" | "Nearest";

/** Amounts are in the agreement's currency. */
export interface Agreement {
  readonly name: string;
  readonly counterparty: string;
  readonly currency: string;
  readonly schedule: string;
  readonly requirement: MarginRequirement;
  readonly mta: Readonly<Record<Side, number>>;
  readonly rounding: number;
  readonly fxHaircut: number;
  /** As listed: empty where the agreement lists none. */
  readonly eligibleCurrencies: readonly string[];
  readonly excludedIssuers: readonly string[];
  readonly substitutionAllowed: boolean;
  readonly maxTickets: number | null;
  readonly priority: number | null;
  readonly csaReference: string;
  /** The amount agreed today, negative for a return. It sets the target, also where no requirement is stated. */
  readonly call?: Readonly<Partial<Record<Side, number>>>;
  /** Business days within which a call must be met. */
  readonly deliveryDays?: number;
  /** Of the amount moved. By default a delivery rounds up, and a return down. */
  readonly deliveryRounding?: RoundingDirection;
  readonly returnRounding?: RoundingDirection;
  /** Whether a requirement of 0 takes everything back, whatever the MTA and rounding. By default it does. */
  readonly fullReturn?: boolean;
  /** Which of an asset's ratings counts. By default the lowest. */
  readonly ratingRule?: "Lowest" | "Highest" | "Second Best";
  readonly place: Place;
}

/** `agreement` and `position` are indexes into the book. */
export interface PostedLine {
  readonly agreement: number;
  readonly side: Side;
  readonly position: number;
  readonly quantity: number;
}

export interface Limit {
  readonly groupBy: string;
  /** Blank: each value apart. A list, with `;` between its items, makes one group. */
  readonly value: string;
  readonly assetClasses: readonly string[];
  /** Index into the book's agreements. Null: each. */
  readonly agreement: number | null;
  readonly side: Side | null;
  readonly maxShare: number | null;
  /** Amounts are in the agreement's currency, or in the reporting currency where the scope is wider than an agreement. */
  readonly allowance: number | null;
  readonly maxAmount: number | null;
  readonly softShare: number | null;
  readonly minShare?: number;
  readonly minAmount?: number;
  /** Selects accounts, as `agreement` and `side` do. */
  readonly counterparty?: string;
  /** How the selected accounts are pooled. By default each stands alone. */
  readonly scope?: "Account" | "Agreement" | "Counterparty" | "Book";
  /** What percentages are of. By default what is held afterwards. */
  readonly base?: "Held" | "Target";
  readonly place: Place;
}

/** What one account holds: quantity by position index, with no zero entries. */
export type Holdings = ReadonlyMap<number, number>;

/** Holdings by account index. Agreement `g` has accounts `2g` (VM) and `2g + 1` (IM). */
export type Allocation = readonly Holdings[];
