/** The optional tables of a working day. `agreement` and `position` are indexes into the book. */
import type { Side } from "../margin/requirement";
import type { Place } from "../tables/problem";

/** A transfer that was instructed. Those that failed or were cancelled are left out. */
export interface PendingTransfer {
  readonly agreement: number;
  readonly side: Side;
  readonly position: number;
  /** Negative for a recall. */
  readonly quantity: number;
  readonly instructed: string | null;
  readonly settleDate: string | null;
  /**
   * It is in Posted already. Such a row is kept only where it was instructed on the valuation date,
   * because it then met a part of today's agreed call.
   */
  readonly settled: boolean;
  readonly reference: string;
  readonly place: Place;
}

export const OVERRIDE_RULES = ["Keep", "No More", "Never", "At Least", "Exactly"] as const;

/** A blank or null condition matches every line. `At Least` and `Exactly` match one line, and have a quantity. */
export interface Override {
  readonly agreement: number | null;
  readonly side: Side | null;
  readonly assetId: string;
  readonly custodian: string;
  readonly rule: (typeof OVERRIDE_RULES)[number];
  readonly quantity: number | null;
  readonly reason: string;
  readonly place: Place;
}

/** A row of Accounts: where transfers settle. A blank or null condition matches all, and the most specific row wins. */
export interface SettlementAccount {
  readonly agreement: number | null;
  readonly side: Side | null;
  readonly custodian: string;
  readonly ourAccount: string;
  readonly ourBic: string;
  readonly theirAccount: string;
  readonly theirBic: string;
  readonly placeOfSettlement: string;
  readonly place: Place;
}

/** What must stay free. */
export interface Reserve {
  readonly name: string;
  /** In the reporting currency. */
  readonly minAmount: number;
  /** A key of `Position.groups`. Blank: everything. */
  readonly groupBy: string;
  /** A list, with `;` between its items. Blank: every position that has any value in that column. */
  readonly value: string;
  readonly measure: "Market Value" | "HQLA";
  readonly place: Place;
}
