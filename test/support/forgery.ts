import { sealSheets } from "../../src/audit/format-2/seal";
import { layOut } from "../../src/report/geometry";

/** The cells that a host would read back, each sheet under a name of the host's choosing. */
export function asWorkbook(sheets, { suffix = "", dateSystem = 1900 } = {}) {
  const cellsOf = (sheet) => {
    const { texts, tables } = layOut(sheet, dateSystem);
    const rows = [];
    for (const { row, text } of texts) rows[row] = [text];
    for (const { table, headerRow, values } of tables) {
      [table.columns.map(({ header }) => header), ...values].forEach((row, r) => (rows[headerRow + r] = [...row]));
    }
    return Array.from(rows, (row) => row ?? []);
  };
  const origin = { row: 0, column: 0 };
  return { dateSystem, sheets: sheets.map((sheet) => ({ name: sheet.name + suffix, origin, rows: cellsOf(sheet) })) };
}

export function edited(sheets, name, title, change) {
  const edit = (table) => (table.title === title ? change(structuredClone(table)) : table);
  return sheets.map((sheet) => (sheet.name === name ? { ...sheet, tables: sheet.tables.map(edit) } : sheet));
}

export const withCell = (row, header, change) => (table) => {
  const c = table.columns.findIndex((column) => column.header === header);
  table.rows[row][c] = change(table.rows[row][c]);
  return table;
};

/** What a forger would do: change a figure, and write fresh checksums. */
export const resealed = (sheets) =>
  sealSheets(
    sheets.slice(0, -1).map((sheet) => ({ ...sheet, notes: sheet.notes.slice(1) })),
    "",
  );
