import { cellNumber, cellText, formatKind } from "./cells";
import { type DecimalMark, markProvenBy, parseNumber, shift, type WrittenNumber } from "./numbers";
import { type ColumnContext, Fault, UNANSWERED } from "./value-type";
import type { Cell } from "../workbook";

/** A cell's number with its decimal mark settled. The value is as shown: 2 for 2%. */
export interface Figure extends Omit<WrittenNumber, DecimalMark> {
  readonly value: number;
}

const NOTHING = /^(?:\D{1,3} ?[-–—]|[-–—] ?\D{1,3}|na|nan|none)$/i;
const NOT_A_NUMBER = new Fault("is not a number. Enter a figure such as 1,234.50.");
const SET_MARK = 'Add the setting "Decimal Mark" (Point or Comma)';

/** The decimal marks that cells prove by being readable in one way only. */
export function marksProvenBy(cells: Iterable<Cell>): Set<DecimalMark> {
  const marks = new Set<DecimalMark>();
  for (const cell of cells) {
    const written = typeof cell === "string" && /[.,]/.test(cell) ? parseNumber(cellText(cell)) : null;
    const mark = written && markProvenBy(written);
    if (mark) marks.add(mark);
  }
  return marks;
}

function storedFigure(cell: Cell, value: number): Figure | Fault {
  const kind = formatKind(cell);
  if (kind === "date") {
    return new Fault(
      "is shown as a date, so Excel may have changed what was typed. Format it as a number and check it.",
    );
  }
  const unit = kind === "percent" || kind === "percent-sign" ? "percent" : null;
  return { value: kind === "percent" ? shift(value, 2) : value, unit, scaled: kind === "thousands", currency: "" };
}

/** Reads one column's numbers. `1,234` follows the other cells of its column, and then the table's conventions. */
export function figureReader(cells: readonly Cell[], context: ColumnContext): (cell: Cell) => Figure | null | Fault {
  let proven: Set<DecimalMark> | undefined;
  const marks = (): Set<DecimalMark> => (proven ??= marksProvenBy(new Set(cells)));
  let firstMark: DecimalMark | undefined;

  const settle = (written: WrittenNumber): number | Fault => {
    const own = markProvenBy(written);
    if (own && (firstMark ??= own) !== own) {
      context.warn(`was read as ${written[own]}, but other cells of this column use a decimal ${firstMark}. Check it.`);
    }
    if (own || written.point === written.comma) return written[own ?? "point"]!;
    if (marks().size === 1) return written[[...marks()][0]]!;
    // No percentage in a book runs to thousands.
    if (written.unit === "percent") return Math.abs(written.point!) < 1000 ? written.point! : written.comma!;
    const doubt = `could be ${written.point} or ${written.comma}`;
    if (marks().size > 1) {
      return new Fault(`${doubt}, since this column uses both decimal marks. Write it without separators.`);
    }
    const convention = context.decimalMark();
    if (/[$£]/.test(written.currency) && (convention?.assumed ?? true)) return written.point!;
    if (!convention) {
      const chosen = context.ask({
        topic: "Decimal Mark",
        text: `${doubt}. Which is it? The setting "Decimal Mark" (Point or Comma) answers for the whole book.`,
        choices: [
          { value: "point", label: "Decimal point", outcome: String(written.point) },
          { value: "comma", label: "Decimal comma", outcome: String(written.comma) },
        ],
      });
      return chosen ? written[chosen]! : UNANSWERED;
    }
    if (convention.assumed)
      context.warn(`${doubt}, and was read as ${written[convention.mark]}. ${SET_MARK} to be sure.`);
    return written[convention.mark]!;
  };

  return (cell) => {
    const stored = cellNumber(cell);
    if (stored !== null) return Number.isFinite(stored) ? storedFigure(cell, stored) : NOT_A_NUMBER;
    const text = cellText(cell);
    const written = parseNumber(text);
    if (!written) return NOTHING.test(text) ? null : NOT_A_NUMBER;
    if (/^-?\d[.,]\d{1,5}E\+(?:0[6-9]|[1-9]\d)$/.test(text)) {
      context.warn("may have lost digits when it was saved. Format the column as Number and save it again.");
    }
    const value = settle(written);
    if (value instanceof Fault) return value;
    return { value, unit: written.unit, scaled: written.scaled, currency: written.currency };
  };
}
