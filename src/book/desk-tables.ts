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

export const TRANSFER_STATUSES = ["Pending", "Settled", "Failed", "Cancelled"] as const;

/**
 * A transfer as Pending and `CRHO Pending` list it, whatever its status. It goes by names, spelt as its row has them,
 * since it is listed also where the book has errors or has lost its asset.
 */
export interface ListedTransfer {
  readonly reference: string;
  readonly agreement: string;
  readonly side: Side;
  readonly assetId: string;
  readonly custodian: string;
  /** Negative for a recall. */
  readonly quantity: number;
  readonly instructed: string | null;
  readonly settleDate: string | null;
  readonly status: (typeof TRANSFER_STATUSES)[number];
  /** Still pending, with a Settle Date before the valuation date. The book is in error until its status is given. */
  readonly overdue: boolean;
  /** The line's quantity in Posted when the transfer was recorded. */
  readonly postedBefore: number | null;
  /** The line's quantity in Posted today. Null where that is not known. */
  readonly posted: number | null;
  /** Whether Posted has moved by this transfer. Null where that cannot be told. */
  readonly inPosted: boolean | null;
  /** It has a row on `CRHO Pending`. */
  readonly recorded: boolean;
  /** Its Status cell: the one on `CRHO Pending` where it is recorded. */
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

export const ACCOUNT_DETAILS = ["ourAccount", "ourBic", "theirAccount", "theirBic", "placeOfSettlement"] as const;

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
  /** Where each detail stands on the sheet of `place`, in A1 notation. A column that the table lacks is left out. */
  readonly cells?: Readonly<Partial<Record<(typeof ACCOUNT_DETAILS)[number], string>>>;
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
