/** What the day's commands print as JSON, and the library takes and gives. It imports no type that the package does not ship. */
import type { Side } from "../margin/requirement";
import type { Problem } from "../tables/problem";

/** What is still to move on one account today. Pending transfers count as done. */
export interface CallReport {
  readonly agreement: string;
  readonly counterparty: string;
  readonly side: Side;
  /** We deliver on a call, and get a return back. */
  readonly kind: "Call" | "Return";
  /** Positive, in the reporting currency. */
  readonly amount: number;
  /** The same in the agreement's currency. */
  readonly agreementAmount: number;
  readonly agreementCurrency: string;
  /** The call that our figures give less the one agreed, in the reporting currency. Null unless both are stated. */
  readonly disputed: number | null;
  /** Null where the agreement has no Delivery Days. */
  readonly deadline: string | null;
}

export interface RunChoice {
  /** The run's name, where a workbook holds several. Each of its sheets has it in the first note. */
  readonly run?: string;
}

export interface InstructOptions extends RunChoice {
  readonly format: "csv" | "iso20022";
  /** The folder to write to. It is made where it is missing. */
  readonly out: string;
  /** Our name, as the payer in cash messages. */
  readonly party?: string;
}

export interface FileReport {
  readonly name: string;
  readonly kind: "csv" | "sese.023" | "pain.001" | "camt.057" | "notice";
  /** The custodian, or a notice's counterparty. */
  readonly recipient: string;
  /** Of the tickets in it. Empty for a notice. */
  readonly references: readonly string[];
}

export interface InstructReport {
  /** `shortfall` where the tickets leave an account or a reserve short. */
  readonly status: "certified" | "shortfall";
  readonly headline: string;
  readonly files: readonly FileReport[];
  readonly problems: readonly Problem[];
}

export interface RecordOptions extends RunChoice {
  /** Records a plan whose book has changed since the run, with warnings. For tickets that have really been sent. */
  readonly force?: boolean;
}

export interface RecordReport {
  readonly status: "recorded";
  readonly headline: string;
  /** How many tickets were added. */
  readonly added: number;
  readonly problems: readonly Problem[];
}

export interface AnswersByReference {
  readonly settled?: readonly string[];
  readonly failed?: readonly string[];
  readonly cancelled?: readonly string[];
  /** For every other transfer that is pending with a Settle Date before the valuation date. */
  readonly allDue?: "Settled" | "Failed" | "Cancelled";
}

export interface TransferReport {
  readonly reference: string;
  readonly agreement: string;
  readonly side: Side;
  readonly assetId: string;
  readonly custodian: string;
  readonly action: "Pledge" | "Recall";
  readonly quantity: number;
  readonly settleDate: string | null;
  /** Its Settle Date is before the valuation date, so the book cannot be run until it is answered for. */
  readonly due: boolean;
  /** Whether Posted has moved by it. Null where that cannot be told. */
  readonly inPosted: boolean | null;
}

export interface SettleReport {
  /** `due` while any transfer is. */
  readonly status: "answered" | "due";
  readonly headline: string;
  /** How many transfers got another status. */
  readonly changed: number;
  /** Those that are still pending. */
  readonly pending: readonly TransferReport[];
  readonly problems: readonly Problem[];
}
