import type { DateOrder } from "./dates";
import type { ColumnFormat } from "../layout";
import type { Doubt } from "../question";
import type { DecimalMark } from "./numbers";
import type { Cell } from "../workbook";

/** Why a cell cannot be read. The text follows the column's name and the cell's content in a message. */
export class Fault {
  constructor(readonly text: string) {}
}

/** The cell cannot be read until a question is answered. The question has been reported. */
export const UNANSWERED = new Fault("awaits an answer.");

/** What a header says about the cells under it: "Haircut (%)", "Exposure (USD m)", "Maturity (dd/mm/yyyy)". */
export interface HeaderHints {
  readonly unit?: "percent" | "fraction" | "bps";
  /** A power of ten. */
  readonly power?: number;
  readonly currency?: string;
  /** In hundredths of the currency, such as pence. */
  readonly minor?: true;
  readonly dateOrder?: DateOrder;
}

/** How numbers and dates are written in a table, as far as anything outside one column can tell. */
export interface Conventions {
  readonly dateSystem: 1900 | 1904;
  readonly dateOrder: DateOrder | null;
  /** `assumed` where it is only the likelier mark. Null where both are as likely. */
  readonly decimalMark: () => { readonly mark: DecimalMark; readonly assumed: boolean } | null;
}

export interface ColumnContext extends Conventions {
  readonly header: string;
  readonly hints: HeaderHints;
  /** The user's own answer to how a bare percentage is meant. */
  readonly scale?: "percent" | "fraction";
  /** A remark on the cell being read, made once a column. The text follows its name and content, as a Fault's does. */
  readonly warn: (text: string) => void;
  /** Asks about the cell being read, for its whole column. The text follows its name and content too. */
  readonly ask: <Value extends string>(doubt: Pick<Doubt<Value>, "topic" | "text" | "choices">) => Value | undefined;
}

/** One kind of value. A reader sees all of a column's cells first, since "01/02" is settled by its neighbours. */
export interface ValueType<T> {
  /** For the reference page. */
  readonly label: string;
  readonly format: ColumnFormat;
  readonly choices?: readonly string[];
  /** Whether text is clearly of this kind, which tells a row of data from a footnote. Free text has no such test. */
  readonly recognises?: (text: string) => boolean;
  /** Neither function is given a blank cell or an error value. Null is "no value". Equal texts may be read only once. */
  readonly reader: (cells: readonly Cell[], context: ColumnContext) => (cell: Cell) => T | null | Fault;
}
