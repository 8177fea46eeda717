import { cellText, isBlank, isEmpty, quoted } from "../values/cells";
import { parseDate } from "../values/dates";
import { type RowSplit, type SkipReason, splitRows } from "./data-rows";
import { isNeeded, type Located } from "./header-row";
import { isSlipFor, likeliest } from "./headers";
import { MAX_ROWS } from "../limits";
import type { Place } from "../problem";
import type { ProblemLog } from "../problem-log";
import { placeIn } from "./sources";
import { formatQuantity, listOf } from "../wording";
import type { Cell } from "../workbook";

const placeOf = ({ spec, source }: Located, row: number, column = 0): Place => placeIn(spec.name, source, row, column);

/** Says which columns are missing, and which headers were not understood. False where the table cannot be read. */
export function checkHeaders(located: Located, log: ProblemLog): boolean {
  const { spec, matches, unmatched, headerRow, mapping, source } = located;
  const missing = Object.entries(spec.columns).flatMap(([key, column]) => (matches.has(key) ? [] : column));
  const lookalikes = new Map(unmatched.slice(0, 200).map((header) => [likeliest(header.text, missing), header]));
  let readable = true;
  for (const column of missing) {
    const chosen = mapping.columns?.[column.name]?.header;
    const alike = chosen === undefined ? lookalikes.get(column) : undefined;
    const place = placeOf(located, headerRow, alike?.index);
    const isSlip = alike !== undefined && isSlipFor(alike.text, [column.name]);
    const rename = alike ? `If ${quoted(alike.text)} is meant, rename it` : "Add it";
    if (chosen) {
      log.error(
        place,
        `The mapping takes ${column.name} from "${chosen}", but "${source.name}" has no such header. Map it again.`,
      );
    } else if (isNeeded(column)) {
      log.error(place, `${spec.name} has no ${column.name} column. ${rename}, or map a column to it in the task pane.`);
    } else if (alike && isSlip && spec.isMeant) {
      log.error(
        place,
        `The column ${quoted(alike.text)} looks like ${column.name}. Rename it, or map ${column.name} in the task pane.`,
      );
    } else if (alike && !column.resembles && (isSlip || !(column.lenient || column.onDemand || spec.isMeant))) {
      log.warning(
        place,
        `The column ${quoted(alike.text)} was not read. If it is ${column.name}, rename it or map it in the task pane.`,
      );
    }
    readable &&= !chosen && !isNeeded(column);
  }
  for (const { text, index } of unmatched.filter((header) => spec.misplaced?.headers.test(header.text))) {
    log.warning(
      placeOf(located, headerRow, index),
      `The column ${quoted(text)} was not read. ${spec.misplaced!.remedy}`,
    );
  }
  return readable;
}

/** The table's rows, or null where there are more than we take, which is reported. */
export function splitWithinLimit(located: Located, log: ProblemLog): RowSplit | null {
  const { spec, source, headerRow } = located;
  const refuse = (message: string): null => (log.error(placeOf(located, headerRow), message), null);
  const most = formatQuantity(MAX_ROWS);
  if (source.partial) {
    const [rows, columns] = [source.partial.rowCount, source.partial.columnCount].map(formatQuantity);
    const strays = source.delimiter ? "" : " Stray cells far below or to the right count, so delete those.";
    return refuse(
      `"${source.sheet}" is too large to read: it spans ${rows} rows and ${columns} columns, and a table may have ${most} rows.${strays}`,
    );
  }
  // A table far over the limit is refused without telling its data from its totals.
  const filled = source.rows.filter((cells, row) => row > headerRow && !cells.every(isEmpty)).length;
  const split = filled > 1.2 * MAX_ROWS ? null : splitRows(located);
  const count = split?.data.length ?? filled;
  if (count <= MAX_ROWS) return split;
  return refuse(
    `${spec.name} has ${formatQuantity(count)} rows, and the limit is ${most}. Remove the rows that are not needed, or split the book.`,
  );
}

const SKIP_WORDS: Readonly<Record<Exclude<SkipReason, "remark">, string>> = {
  title: "above the header",
  units: "units",
  empty: "empty",
  "repeated header": "the header again",
  total: "a total",
  footer: "a footer",
};

export function reportSkipped(located: Located, { skipped }: RowSplit, log: ProblemLog): void {
  const { source, spec } = located;
  const numberOf = (row: number): number => source.origin.row + row + 1;
  const parts = Object.entries(SKIP_WORDS).flatMap(([reason, words]) => {
    const rows = skipped.filter((skip) => skip.reason === reason).map(({ row }) => String(numberOf(row)));
    return rows.length > 0 ? [`row${rows.length > 1 ? "s" : ""} ${listOf(rows, 12)} (${words})`] : [];
  });
  if (parts.length > 0) log.info(placeOf(located, skipped[0].row), `Skipped in ${spec.name}: ${parts.join("; ")}.`);
  for (const { row } of skipped.filter(({ reason }) => reason === "remark")) {
    const column = source.rows[row].findIndex((cell) => !isBlank(cell));
    const text = quoted(source.rows[row][column]);
    log.warning(
      placeOf(located, row, column),
      `Row ${numberOf(row)} was skipped as a heading or note: ${text}. If it is data, fill in its other cells.`,
    );
  }
  if (source.strayRow !== undefined) {
    log.warning(
      placeOf(located, source.strayRow),
      `Row ${numberOf(source.strayRow)} lies outside the Excel table "${source.name}", so it was not read. If it is data, resize the table.`,
    );
  }
}

/** Western text has its accents one or two at a time. A longer run of odd characters is some other code page. */
export function checkEncoding(located: Located, log: ProblemLog): void {
  const { rows, encodingGuessed, name } = located.source;
  const isGarbled = (cell: Cell): boolean => /[\x80-\x9f]|[ÂÃ][\xa0-\xbf]|[^ -~\s]{3}/.test(String(cell));
  const row = encodingGuessed ? rows.findIndex((cells) => cells.some(isGarbled)) : -1;
  if (row < 0) return;
  const column = rows[row].findIndex(isGarbled);
  log.warning(
    placeOf(located, row, column),
    `"${name}" is not in UTF-8, so it was read as Windows-1252, which gives ${quoted(rows[row][column])}. If that looks wrong, save the file as CSV UTF-8.`,
  );
}

/**
 * In a CSV file, a separator inside an unquoted value moves every later value one column along.
 * Returns the rows where that has happened.
 */
export function shiftedRows(located: Located, { data }: RowSplit, log: ProblemLog): Set<number> {
  const { source, headerRow, spec } = located;
  const shifted = new Set<number>();
  if (!source.delimiter) return shifted;
  const width = source.rows[headerRow].length;
  const lengths = data.map((row) => source.rows[row].length);
  const shortest = lengths.reduce((least, length) => Math.min(least, length), Infinity);
  // A lone row has no others to show that it only ends in a separator, so its last value must be of its column's kind.
  const last =
    spec.columns[[...located.matches].find(([, list]) => list.some(({ index }) => index === width - 1))?.[0] ?? ""];
  const endsInPlace = (cells: readonly Cell[]): boolean => {
    const text = cellText(cells[width - 1]);
    const fits = last?.type.format === "date" ? parseDate(text) !== null : last?.type.recognises?.(text);
    return Boolean(fits) && !cells.some((cell) => /^ ./.test(String(cell)));
  };
  for (const row of data) {
    const cells = source.rows[row];
    if (cells.length <= width) continue;
    const onlyPadded =
      cells.slice(width).every(isBlank) && cells.length === shortest && (data.length > 1 || endsInPlace(cells));
    const splitsNumber = (cell: unknown, index: number): boolean =>
      index < width && /^\W*\d{1,3}$/.test(String(cell)) && /^\d{3}(?:\.\d+)?\)?$/.test(String(cells[index + 1]));
    const suspect = source.delimiter === "," && cells.some(splitsNumber);
    const pasted = spec.openEnded && cells.length > width + 1;
    if (!suspect && (onlyPadded || pasted || (cells.slice(width - 1).every(isBlank) && cells.length > width + 2)))
      continue;
    shifted.add(row);
    log.error(
      placeOf(located, row, width),
      `This row has ${cells.length} fields and the header has ${width}, so its values may be under the wrong columns. Put quotes around any value with ${JSON.stringify(source.delimiter)} in it.`,
    );
  }
  const short = data.filter((row) => source.rows[row].length < width);
  if (short.length === 1 && data.length > 2) {
    const { length } = source.rows[short[0]];
    log.warning(
      placeOf(located, short[0], length),
      `This row has only ${length} of the header's ${width} fields. Check that none is missing and that the file is complete.`,
    );
  }
  return shifted;
}
