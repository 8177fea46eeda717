/** Compares a run's sheets with their checksums. Where a changed row meets a changed column lies the changed cell. */
import type { Problem } from "../../tables/problem";
import { checksumsOf, NOTES, notesAsTable } from "./checksums";
import { AUDIT_SHEETS, fault, findTable, type StoredRow, type StoredSheet, type StoredTable } from "./stored";
import { countOf, listOf, lookupBy } from "./text";

/** A row by its first few words, for messages. */
function describeRow({ headers, rows }: StoredTable, row: number, except: readonly string[]): string {
  const cells = headers.filter((header) => !except.includes(header)).map((header) => rows[row][header]);
  const words = cells.filter((value): value is string => typeof value === "string" && value.length < 50);
  return words.slice(0, headers.includes("Agreement") ? 5 : 2).join(" ") || `row ${row + 1}`;
}

interface Sealed {
  readonly whole: string;
  readonly columns: ReadonlyMap<string, string>;
  readonly rows: readonly string[];
}

function changesIn(table: StoredTable, sealed: Sealed): Problem[] {
  const { title, placeOf } = table;
  const headers = [...sealed.columns.keys()];
  const lost = table.rows.length ? headers.filter((header) => !table.headers.includes(header)) : [];
  if (lost.length) return [fault(placeOf(), `${title} has lost its column ${listOf(lost)}.`)];
  const now = checksumsOf(table.rows, headers);
  const left = lookupBy(sealed.rows, (checksum) => checksum);
  const strangers = now.rows.flatMap((checksum, row) => (left(checksum).pop() ? [] : [row]));
  const changed = now.columns.filter((c) => c.checksum !== sealed.columns.get(c.header)).map((c) => c.header);
  const grown = table.rows.length - sealed.rows.length;
  const problems = strangers.map((row) => {
    if (title === NOTES) return fault(placeOf(), "The text above the tables was changed.");
    const name = describeRow(table, row, grown ? [] : changed);
    if (grown || changed.length === 0)
      return fault(placeOf(row), `${title}: the row for ${name} was changed or added.`);
    if (changed.length > 1) return fault(placeOf(row), `${title}: ${changed.join(" or ")} was changed for ${name}.`);
    const value = table.rows[row][changed[0]] ?? "blank";
    return fault(placeOf(row, changed[0]), `${title}: ${changed[0]} was changed for ${name}. It is now ${value}.`);
  });
  if (grown < 0) problems.push(fault(placeOf(), `${title} has lost ${countOf(-grown, "row")}.`));
  if (!problems.length && (changed.length || now.whole !== sealed.whole)) {
    problems.push(fault(placeOf(), `${title} does not match its entry on ${AUDIT_SHEETS.checksums}.`));
  }
  const added = table.headers.filter((header) => !sealed.columns.has(header));
  const message = `${title}: the column ${listOf(added)} was added later, and is not verified.`;
  return added.length ? [...problems, { ...placeOf(), severity: "warning", message }] : problems;
}

/** Everything on the sheets that is not as it was written. */
export function brokenSeals(sheets: readonly StoredSheet[]): Problem[] {
  const [tables, columns, rows] = ["Tables", "Columns", "Rows"].map((t) =>
    findTable(sheets, AUDIT_SHEETS.checksums, t),
  );
  if (!tables || !columns || !rows) {
    return [fault({ table: AUDIT_SHEETS.checksums }, `${AUDIT_SHEETS.checksums} is missing or damaged.`)];
  }
  const keyOf = (row: StoredRow): string => `${row.Sheet}\n${row.Table}`;
  const [wholeOf, columnsOf, rowsOf] = [tables, columns, rows].map((table) => lookupBy(table.rows, keyOf));
  const names = [...new Set(tables.rows.map((row) => String(row.Sheet)))];
  const missing = names.filter((name) => !sheets.some((sheet) => sheet.name === name));
  const problems = sheets.flatMap((sheet) => {
    if (sheet.name === AUDIT_SHEETS.checksums) return [];
    const present = [notesAsTable(sheet), ...sheet.tables];
    const lost = tables.rows.filter(
      (row) => row.Sheet === sheet.name && !present.some(({ title }) => title === row.Table),
    );
    return [
      ...lost.map((row) => fault(sheet.place, `The table ${row.Table} is missing.`)),
      ...present.flatMap((table) => {
        const key = keyOf({ Sheet: sheet.name, Table: table.title });
        if (!wholeOf(key).length)
          return [fault(table.placeOf(), `"${table.title}" is not part of what the run wrote.`)];
        return changesIn(table, {
          whole: String(wholeOf(key)[0]["SHA-256"]),
          columns: new Map(columnsOf(key).map((row) => [String(row.Column), String(row.Checksum)])),
          rows: rowsOf(key).flatMap((row) => String(row.Checksums).split(" ")),
        });
      }),
    ];
  });
  return [...missing.map((name) => fault({ table: name }, `The sheet ${name} is missing.`)), ...problems];
}
