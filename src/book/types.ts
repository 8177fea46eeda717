import type { MarginRequirement, Side } from "../margin/requirement";
import type { Place } from "../tables/problem";
import type { CostTerm } from "./terms";

/**
 * The book after reading: plain JSON data, with defaults applied and every reference checked.
 * A number stands for its shortest decimal form. Percentages are fractions, dates are `yyyy-mm-dd`,
 * currencies are upper case, and blank text is "".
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
  readonly weights: Readonly<Record<CostTerm, number>>;
}

export interface Position {
  readonly assetId: string;
  readonly custodian: string;
  readonly assetClass: string;
  readonly currency: string;
  readonly issuer: string;
  /** Notches below AAA: 0 is AAA, 1 is AA+. Null where unrated. */
  readonly rating: number | null;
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
  /** Its text in each Inventory column that a limit groups by, keyed by `Limit.groupBy`. */
  readonly groups: Readonly<Record<string, string>>;
  readonly place: Place;
}

/** One end of a band of residual maturity. */
export interface MaturityEdge {
  readonly years: number;
  readonly inclusive: boolean;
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
  readonly haircut: number | "Ineligible";
  readonly extraBps: number;
  readonly place: Place;
}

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
  /** Blank: each value apart. */
  readonly value: string;
  readonly assetClasses: readonly string[];
  /** Index into the book's agreements. Null: each. */
  readonly agreement: number | null;
  readonly side: Side | null;
  readonly maxShare: number | null;
  /** In the agreement's currency, as is `maxAmount`. */
  readonly allowance: number | null;
  readonly maxAmount: number | null;
  readonly softShare: number | null;
  readonly place: Place;
}

/** What one account holds: quantity by position index, with no zero entries. */
export type Holdings = ReadonlyMap<number, number>;

/** Holdings by account index. Agreement `g` has accounts `2g` (VM) and `2g + 1` (IM). */
export type Allocation = readonly Holdings[];
