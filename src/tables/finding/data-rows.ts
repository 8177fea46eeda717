import { cellError, cellNumber, cellText, isBlank, isEmpty } from "../values/cells";
import type { Located } from "./header-row";
import { headerKey, unitHints } from "./headers";
import { looksNumeric } from "../values/number-types";
import { parseNumber } from "../values/numbers";
import type { Cell } from "../workbook";

/** `remark` is text that may have been meant as data; the other kinds plainly are not. */
export type SkipReason = "title" | "units" | "empty" | "repeated header" | "total" | "footer" | "remark";

/** Rows are counted from the source's first. */
export interface RowSplit {
  readonly data: readonly number[];
  readonly skipped: readonly { readonly row: number; readonly reason: SkipReason }[];
}

const TOTAL = /^(?:(?:grand|sub|overall)[ -]?)?(?:totals?|sum|summe|gesamt|totaal|totale)\s?:?$/i;
const NAMED_TOTAL = /^(?:(?:grand|sub)[ -]?)?totals?\b|\b(?:sub-?)?totals?:?$/i;
const NOTE =
  /^(?:[*#©†=_-]|\(\d+ rows?|\d+ (?:rows?|records?)\b|(?:source|notes?|page|end of|generated|exported|printed|created|prepared|run (?:date|on|by)|as (?:of|at)|disclaimer|confidential|copyright|rows?|records?|count)(?:[ :]|$))/i;

const COUNTER = /^(?:page|version|(?:total |number of )?(?:rows?|records?|rules)(?: count)?|count):?$/i;

const isFigure = (cell: Cell): boolean => cellNumber(cell) !== null || looksNumeric(cellText(cell));
const isSentence = (text: string): boolean => text.split(" ").length >= 4;

function figureOf(cell: Cell | undefined): number {
  const written = typeof cell === "string" ? parseNumber(cellText(cell)) : null;
  return written ? (written.point ?? written.comma!) : (cellNumber(cell ?? null) ?? 0);
}

type RowTest = "isComplete" | "isRule" | "lacksName" | "hasValue" | "givesUnits" | "repeatsHeader";

/** Tests of a row against the table's columns. */
function rowTests({ spec, matches, headers }: Located): Record<RowTest, (cells: readonly Cell[]) => boolean> {
  const bound = [...matches].map(([key, list]) => ({ column: spec.columns[key], at: list.map(({ index }) => index) }));
  const required = bound.filter(({ column }) => column.required);
  const headerKeys = headers.map(({ text }) => headerKey(text));
  // A digit settles most rows at their first cell, and is much faster to find than a key.
  const isHeader = (text: string, key: string): boolean =>
    (!/\d/.test(text) || /\d/.test(key)) && headerKey(text) === key;
  return {
    isComplete: (cells: readonly Cell[]): boolean =>
      required.length > 1 && required.every(({ at }) => at.some((index) => !isBlank(cells[index]))),
    /** It has an outcome under some header, or the same few words across a matrix. "Page, 1" is no rule. */
    isRule: (cells: readonly Cell[]): boolean => {
      if (!spec.isOutcome) return false;
      const texts = headers.flatMap(({ index }) => (isBlank(cells[index]) ? [] : cellText(cells[index])));
      if (texts.length === 2 && COUNTER.test(texts[0]) && /^\d+$/.test(texts[1])) return false;
      return texts.some(spec.isOutcome) || (texts.length > 2 && texts.at(-1) === texts.at(-2));
    },
    /** A column of words that every record fills is blank. An agreement with the oil company Total has its route. */
    lacksName: (cells: readonly Cell[]): boolean =>
      bound.some(
        ({ column, at }) => (column.required || column.expected) && at.every((index) => isBlank(cells[index])),
      ),
    /** Some cell holds what its column is for: a number under Quantity, a route under Route. */
    hasValue: (cells: readonly Cell[]): boolean =>
      bound.some(({ column, at }) => at.some((index) => column.type.recognises?.(cellText(cells[index])))),
    /** Nothing but `%`, `$` or `000s`, and only under columns of figures. */
    givesUnits: (cells: readonly Cell[]): boolean => {
      const filled = bound.filter(({ at }) => at.some((index) => !isBlank(cells[index])));
      const isUnit = (cell: Cell): boolean => isBlank(cell) || unitHints(cellText(cell)) !== null;
      return (
        filled.length > 0 &&
        filled.every(({ column, at }) => column.type.format !== "text" && at.every((index) => isUnit(cells[index])))
      );
    },
    repeatsHeader: (cells: readonly Cell[]): boolean =>
      headers.every(({ index }, n) => isHeader(cellText(cells[index]), headerKeys[n])),
  };
}

/** A last row of bare figures, each the sum of its column. */
function isUnlabelledTotal(cells: readonly Cell[], above: readonly (readonly Cell[])[]): boolean {
  const isSum = (cell: Cell, index: number): boolean => {
    const sum = above.reduce((total, row) => total + figureOf(row[index]), 0);
    return isFigure(cell) && Math.abs(sum - figureOf(cell)) <= 0.01 + 1e-9 * Math.abs(sum);
  };
  return above.length > 1 && cells.every((cell, index) => isBlank(cell) || isSum(cell, index));
}

/** Tells the rows of data from titles, empty rows, totals and footers. Whatever is in doubt is data, and so is checked. */
export function splitRows(located: Located): RowSplit {
  const { spec, source, headerRow, headers, matches } = located;
  const { isComplete, isRule, lacksName, hasValue, givesUnits, repeatsHeader } = rowTests(located);
  const reasons: (SkipReason | undefined)[] = [];
  const contentOf = (row: number): Cell[] => source.rows[row].filter((cell) => !isBlank(cell));
  const [left, right] = [headers[0]?.index ?? 0, source.delimiter ? Infinity : (headers.at(-1)?.index ?? 0)];

  const reasonFor = (cells: readonly Cell[], row: number): SkipReason | undefined => {
    const firstCell = cells.find((cell) => !isBlank(cell));
    if (firstCell === undefined) return "empty";
    if (row === headerRow + 1 && givesUnits(cells)) return "units";
    if (repeatsHeader(cells)) return "repeated header";
    if (cells.every((cell, index) => (index < left || index > right ? true : isBlank(cell)))) return "remark";
    const first = cellText(firstCell);
    if (/^[-=_ ]+$/.test(first) && contentOf(row).every((cell) => /^[-=_ ]+$/.test(cellText(cell)))) return "empty";
    if (isRule(cells)) return undefined;
    if (isComplete(cells) && !TOTAL.test(first)) return undefined;
    const content = contentOf(row);
    const words = content.filter((cell) => !isFigure(cell)).map(cellText);
    if (words.length === 1 && TOTAL.test(words[0])) return "total";
    if (isComplete(cells)) return undefined;
    const namesTotal = TOTAL.test(first) || (words.length === 1 && content.length > 1 && NAMED_TOTAL.test(words[0]));
    if (namesTotal && lacksName(cells)) return "total";
    if (content.length > 1 || hasValue(cells) || typeof content[0] !== "string") return undefined;
    // In a narrow table one word is most of a record; in a wide one it heads a section.
    const isHeading = headers.length > 3 && !/\d/.test(first) && !spec.nameSuffices?.((key) => matches.has(key));
    return !cellError(first) && (NOTE.test(first) || isSentence(first) || isHeading) ? "remark" : undefined;
  };
  source.rows.forEach((cells, row) => {
    if (row < headerRow) reasons[row] = cells.every(isEmpty) ? "empty" : "title";
    else if (row > headerRow) reasons[row] = reasonFor(cells, row);
  });

  // Below the data, a sentence may spread over cells at its commas, or carry a date beside it.
  let last = source.rows.length - 1;
  for (; last > headerRow; last--) {
    const [cells, content] = [source.rows[last], contentOf(last)];
    const first = cellText(content[0]);
    const standsApart = reasons[last - 1] !== undefined || first.split(" ").length > 2;
    const readsAsProse = NOTE.test(first) || (standsApart && content.some((cell) => isSentence(cellText(cell))));
    const isProse = readsAsProse && !hasValue(cells) && !isRule(cells) && !content.some(cellError);
    if (isProse && (reasons[last] ?? "remark") === "remark") reasons[last] = "footer";
    if (!reasons[last]) break;
  }

  const data = [...source.rows.keys()].filter((row) => row > headerRow && !reasons[row]);
  const above = (): (readonly Cell[])[] => data.slice(0, -1).map((row) => source.rows[row]);
  if (
    data.length > 0 &&
    !spec.isOutcome &&
    contentOf(last).every(isFigure) &&
    isUnlabelledTotal(source.rows[last], above())
  ) {
    reasons[data.pop()!] = "total";
  }
  const isInside = (row: number): boolean => row > headerRow && row < (data.at(-1) ?? 0);
  const skipped = [...reasons.keys()]
    .filter((row) => reasons[row] && (reasons[row] !== "empty" || isInside(row)))
    .map((row) => ({ row, reason: reasons[row]! }));
  return { data, skipped };
}
