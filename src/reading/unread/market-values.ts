/** An unread column of Inventory may be the custodian's own valuation, and so show that a price was misread. */
import type { ProblemLog } from "../../tables/problem-log";
import { readAs } from "../../tables/question";
import { formatMoney } from "../../tables/wording";
import { type InventoryRow, type UnitValue, worth } from "../price-basis";
import { askMeaning, FIGURE, type UnreadColumn } from "./columns";
import { isUnfamiliar } from "./headers";

/** A security that was valued by its price. */
export interface PricedRow {
  readonly row: InventoryRow;
  /** Counted among the table's rows. */
  readonly at: number;
  readonly value: UnitValue;
  /** What one unit of its currency is worth in the reporting currency. */
  readonly rate: number;
}

/** Each is tested on a header's `headerWords`. */
const MARKET_VALUE =
  /^(?:(?:market|mkt|fair|position|holding|total) )?(?:val(?:ue|uation)?|mv|mtm)(?: local| lcl)?$|^(?:kurs|markt)(?:wert|waarde)|^valeur (?:de march|bours)|^valor de mercado|^controvalore/;
const ANY_VALUE = /\b(?:value|val|valuation|mv|mtm|worth)\b/;
const OTHER_VALUE = /book|cost|par\b|face|nominal|collateral|haircut|lend|%|prior|prev|change|\bbp|basis|gain/;

/** A figure this near to Quantity × Price was worked out from them. */
const SAME = 0.001;
/** A valuation may hold accrued interest, or be of another hour. */
const NEAR = 0.1;

function checkColumn(column: UnreadColumn, priced: readonly PricedRow[], log: ProblemLog): void {
  const figures = column.read(FIGURE);
  const stated = priced.filter(({ at, row, value }) => figures[at] && row.values.quantity && value.amount);
  /** Whether the row's figure is that many times our value, in the row's currency or in the reporting one. */
  const isTimes = ({ at, row, value, rate }: PricedRow, times: number, within: number): boolean => {
    const ratio = (figures[at]! * value.per) / (row.values.quantity! * value.amount * times);
    return Math.abs(ratio - 1) <= within || Math.abs(ratio / rate - 1) <= within;
  };
  const isHundredfold = (each: PricedRow, within: number): boolean =>
    isTimes(each, 100, within) || isTimes(each, 0.01, within);
  // A copy of Quantity is near the value of every bond at par, and shows nothing.
  const telling = stated.filter(({ at, row }) => figures[at] !== row.values.quantity);
  const tied = telling.filter((each) => isTimes(each, 1, SAME) || isHundredfold(each, SAME));
  const isValuation = MARKET_VALUE.test(column.words) || (tied.length > 0 && tied.length >= telling.length / 2);
  const off = stated.find((each) =>
    isValuation ? !isTimes(each, 1, NEAR) : ANY_VALUE.test(column.words) && isHundredfold(each, 0.03),
  );
  if (!off) return;
  const { assetId, currency } = off.row.values;
  const why = isHundredfold(off, NEAR)
    ? `it is 100 times off Quantity × Price for ${assetId}. The price may be in pence or cents, or on another basis.`
    : `it does not agree with Quantity × Price for ${assetId}. The price may lack a factor.`;
  const choices = [readAs("Market Value", column.label, `${formatMoney(figures[off.at]!)} ${currency}`)];
  const ignored = worth(off.row, off.value);
  askMeaning(column, { row: off.at, why: `${why} Is this the Market Value?`, choices, ignored }, log);
}

/**
 * For an Inventory without a Market Value. A column is taken for a valuation by its header, or because it is
 * Quantity × Price in at least half of its rows. It is asked about where it then differs in any row.
 */
export function askAboutMarketValues(
  unread: readonly UnreadColumn[],
  priced: readonly PricedRow[],
  log: ProblemLog,
): void {
  const mayBeValue = ({ words }: UnreadColumn): boolean =>
    !OTHER_VALUE.test(words) &&
    (isUnfamiliar(words) || [MARKET_VALUE, ANY_VALUE, /amount|amt|total|balance/].some((kind) => kind.test(words)));
  for (const column of unread) if (mayBeValue(column) && column.holdsFigures()) checkColumn(column, priced, log);
}
