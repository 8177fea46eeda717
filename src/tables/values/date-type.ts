import { cellNumber, cellText, quoted } from "./cells";
import { dateFromSerial, type DateOrder, parseDate } from "./dates";
import { type ColumnContext, Fault, UNANSWERED, type ValueType } from "./value-type";
import type { Cell } from "../workbook";

const NOT_A_DATE = new Fault("is not a date. Write it as 2046-02-01.");
const SET_ORDER = 'Add the setting "Date Order" (DMY or MDY), or write dates as 2046-02-01.';
const ORDER_WORDS: Readonly<Record<DateOrder, string>> = { DMY: "day first", MDY: "month first" };

/** A serial number may reach us as text, from a CSV file. Eight digits are `yyyymmdd`. */
function serialOf(cell: Cell): number | null {
  const text = cellText(cell);
  const value = cellNumber(cell) ?? (/^\d{1,7}(?:[.,]\d+)?$/.test(text) ? Number(text.replace(",", ".")) : null);
  return value !== null && value < 10_000_000 ? value : null;
}

/** For each order, the first cell that can be read in that order alone. */
function proofsOf(cells: readonly Cell[]): Partial<Record<DateOrder, Cell>> {
  const proofs: Partial<Record<DateOrder, Cell>> = {};
  for (const cell of cells) {
    const date = typeof cell === "string" && !/^\d{4}-/.test(cell) ? parseDate(cellText(cell)) : null;
    if (date && !(date.DMY && date.MDY)) proofs[date.DMY ? "DMY" : "MDY"] ??= cell;
  }
  return proofs;
}

/** Opening day-first text in a month-first Excel converts only the dates that it can, and swaps those. */
function looksHalfConverted(cells: readonly Cell[], system: 1900 | 1904): boolean {
  const stored = cells.flatMap((cell) => dateFromSerial(cellNumber(cell) ?? -1, system) ?? []);
  const swappable = (date: string): boolean => Number(date.slice(8)) <= 12;
  return stored.every(swappable) && stored.some((date) => date.slice(5, 7) !== date.slice(8));
}

function dateReader(cells: readonly Cell[], context: ColumnContext): (cell: Cell) => string | null | Fault {
  const proofs = proofsOf(cells);
  const stated = context.hints.dateOrder ?? context.dateOrder;
  const proven = Object.keys(proofs) as DateOrder[];
  const order = proven.length === 1 ? proven[0] : (stated ?? proven[0]);
  const swapped = proven.length > 0 && looksHalfConverted(cells, context.dateSystem);

  return (cell) => {
    const [serial, text] = [serialOf(cell), cellText(cell)];
    if (serial !== null) {
      if (swapped)
        context.warn("is a real date among dates left as text, so Excel may have swapped its day and month. Check it.");
      return dateFromSerial(serial, context.dateSystem) ?? NOT_A_DATE;
    }
    const date = parseDate(text);
    if (!date) return /^(?:na|nat|none)$/i.test(text) ? null : NOT_A_DATE;
    if (date.DMY === date.MDY) return date.DMY;
    if (order) {
      const basis = stated === order ? "the stated Date Order" : quoted(proofs[order]);
      if (stated && stated !== order) {
        context.warn(
          `was read ${ORDER_WORDS[order]}, as ${basis} must be, although the stated Date Order is ${stated}.`,
        );
      }
      return (
        date[order] ??
        new Fault(`cannot be ${ORDER_WORDS[order]}, unlike ${basis}. Write the whole column in one order.`)
      );
    }
    if (!/^\d+\. ?\d+\./.test(text)) {
      const chosen = context.ask({
        topic: "Date Order",
        text: `could be ${date.DMY} or ${date.MDY}. Which is it? The setting "Date Order" (DMY or MDY) answers for the whole book.`,
        choices: [
          { value: "DMY", label: "Day first", outcome: date.DMY! },
          { value: "MDY", label: "Month first", outcome: date.MDY! },
        ],
      });
      return chosen ? date[chosen] : UNANSWERED;
    }
    context.warn(`was read day first, as dates with dots usually are. If that is wrong: ${SET_ORDER}`);
    return date.DMY;
  };
}

const TOO_EARLY = new Fault(
  "is a date before 2000. Excel puts a year such as 46 in the last century: write it in full, as 2046-02-01.",
);

const ENDLESS = /^(?:perp(?:etual|\.)?|indefinite|open(?:[ -]ended)?|until further notice)$/i;

/**
 * As `yyyy-mm-dd`. With `perpetual`, a word such as that one is the last day of the calendar. With `past`, a date may
 * well be in the last century.
 */
export function date({ perpetual = false, past = false } = {}): ValueType<string> {
  return {
    label: "Date",
    format: "date",
    reader: (cells, context) => {
      const read = dateReader(cells, context);
      return (cell) => {
        if (perpetual && typeof cell === "string" && ENDLESS.test(cellText(cell))) return "9999-12-31";
        const value = read(cell);
        return typeof value === "string" && value < "2000" && !past ? TOO_EARLY : value;
      };
    },
  };
}
