import { cellAddress } from "../tables/address";
import type { OutputSheet } from "../tables/layout";
import type { ProblemLog } from "../tables/problem-log";
import { MAPPING_HEADERS, MAPPING_SHEET, type MappingEntry } from "../tables/question";
import { cellText } from "../tables/values/cells";
import { wordKey } from "../tables/values/text-types";
import type { Cell, Sheet } from "../tables/workbook";
import type { Mapping } from "./mapping";
import { entriesOf, withEntry } from "./mapping-entries";
import { readFormat1Row } from "./mapping-format-1";

export { MAPPING_SHEET };

type RowReader = (row: MappingEntry) => MappingEntry;

/** Format 2 has format 1's rows, and also answers to questions. */
const readCurrentRow: RowReader = (row) => row;

/** By the sheet's Format. A user may add an answer to an older sheet, so rows unknown to its format are current ones. */
const READERS = new Map<string, RowReader>([
  ["1", (row) => readFormat1Row(row) ?? readCurrentRow(row)],
  ["2", readCurrentRow],
]);

export const isMappingSheet = ({ name }: Pick<Sheet, "name">): boolean => wordKey(name) === wordKey(MAPPING_SHEET);

/** Written in the oldest format that holds it, so that a colleague's older release opens it where it can. */
export function mappingSheet(mapping: Mapping): OutputSheet {
  const entries = entriesOf(mapping);
  const format = entries.every(readFormat1Row) ? "1" : "2";
  const rows = entries.map(({ table, column, property, value }) => [table, column || null, property, value]);
  return {
    name: MAPPING_SHEET,
    kind: "result",
    notes: [
      "Where this book's tables and columns are, and your answers about them. Change it in the task pane, or delete this sheet to start again.",
    ],
    tables: [
      {
        title: "Mapping",
        columns: MAPPING_HEADERS.map((header) => ({ header, format: "text" })),
        rows: [[null, null, "Format", format], ...rows],
      },
    ],
  };
}

/** A row that was pasted from a message lands in one cell, commas and all. */
function fieldsOf(cells: readonly Cell[]): string[] {
  const texts = MAPPING_HEADERS.map((_, index) => cellText(cells[index]));
  if (texts.slice(1).some(Boolean)) return texts;
  const pasted = Array.from(`${texts[0]},`.matchAll(/(?:"((?:[^"]|"")*)"|([^,]*)),/g), ([, inQuotes, bare]) =>
    cellText(inQuotes?.replaceAll('""', '"') ?? bare),
  );
  return pasted.length === texts.length ? pasted : texts;
}

export function readMappingSheet(sheet: Sheet | undefined, log: ProblemLog): Mapping {
  if (!sheet) return {};
  const fail = (row: number, cause: string): Mapping => {
    const cell = cellAddress(sheet.origin.row + row, sheet.origin.column);
    log.error(
      { table: MAPPING_SHEET, sheet: sheet.name, cell },
      `${cause} Map the tables again in the task pane, or delete this sheet.`,
    );
    return {};
  };
  const fields = sheet.rows.map(fieldsOf);
  const headerRow = fields.findIndex((row) => wordKey(row.join("")) === wordKey(MAPPING_HEADERS.join("")));
  if (headerRow < 0) return fail(0, `The mapping has lost its header: ${MAPPING_HEADERS.join(", ")}.`);

  const rows = fields
    .map(([table, column, property, value], index) => ({ index, entry: { table, column, property, value } }))
    .filter(({ index }) => index > headerRow && fields[index].some(Boolean));
  const formats = rows.filter(({ entry }) => wordKey(entry.property) === "format");
  const later = formats.find(({ entry }) => !READERS.has(entry.value));
  if (later) return fail(later.index, `The mapping is in format ${later.entry.value}, from a later version of CRHO.`);

  // Release 1.0.0 read a sheet without a Format row as format 1.
  const readRow = READERS.get(formats[0]?.entry.value ?? "1")!;
  let mapping: Mapping = {};
  for (const { index, entry } of rows.filter((row) => !formats.includes(row))) {
    const changed = withEntry(mapping, readRow(entry));
    if (changed) mapping = changed;
    else fail(index, "This row of the mapping is not understood.");
  }
  return mapping;
}
