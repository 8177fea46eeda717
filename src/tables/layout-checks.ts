import { isBlank, quoted } from "./cells";
import type { RowSplit, SkipReason } from "./data-rows";
import type { Located } from "./header-row";
import { resembles } from "./headers";
import type { Place } from "./problem";
import type { ProblemLog } from "./problem-log";
import { placeIn } from "./sources";
import { listOf } from "./wording";

const placeOf = ({ spec, source }: Located, row: number, column = 0): Place => placeIn(spec.name, source, row, column);

/** Says which columns are missing, and which headers were not understood. False where the table cannot be read. */
export function checkHeaders(located: Located, log: ProblemLog): boolean {
  const { spec, matches, unmatched, headerRow, mapping, source } = located;
  let readable = true;
  for (const [key, column] of Object.entries(spec.columns)) {
    if (matches.has(key)) continue;
    const chosen = mapping.columns?.[column.name]?.header;
    const alike = chosen === undefined ? unmatched.find(({ text }) => resembles(text, column)) : undefined;
    const place = placeOf(located, headerRow, alike?.index);
    const rename = alike ? `If ${quoted(alike.text)} is meant, rename it` : "Add it";
    if (chosen) {
      log.error(
        place,
        `The mapping takes ${column.name} from "${chosen}", but "${source.name}" has no such header. Map it again.`,
      );
    } else if (column.required) {
      log.error(place, `${spec.name} has no ${column.name} column. ${rename}, or map a column to it in the task pane.`);
    } else if (alike) {
      log.warning(
        place,
        `The column ${quoted(alike.text)} was not read. If it is ${column.name}, rename it or map it in the task pane.`,
      );
    }
    readable &&= !chosen && !column.required;
  }
  return readable;
}

const SKIP_WORDS: Readonly<Record<Exclude<SkipReason, "remark">, string>> = {
  title: "above the header",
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
  for (const row of data) {
    const cells = source.rows[row];
    if (cells.length <= width) continue;
    const onlyPadded = cells.slice(width).every(isBlank) && cells.length === shortest && data.length > 1;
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
