import { HAIRCUTS } from "../../reading/columns/haircuts";
import { INVENTORY } from "../../reading/columns/inventory";
import { FX, LIMITS, POSTED } from "../../reading/columns/optional";
import { REQUIREMENTS } from "../../reading/columns/requirements";
import { SETTING_ROWS, SETTINGS } from "../../reading/columns/settings";
import { TABLES } from "../../reading/columns/tables";
import type { OutputColumn, OutputSheet, OutputTable, OutputValue } from "../../tables/layout";
import type { ColumnSpec, TableSpec } from "../../tables/spec";

function columnOf({ name, type, help, required, expected, default: byDefault }: ColumnSpec): OutputColumn {
  const need = required || expected ? "Required. " : "";
  const blank = byDefault === undefined || byDefault === "" ? "" : ` Blank: ${byDefault}.`;
  return { header: name, format: type.format, help: need + help + blank, choices: type.choices };
}

/** Most books do without the others. */
const isBasic = ({ lenient, onDemand }: ColumnSpec): boolean => !lenient && !onDemand;

const blankTable = ({ name, columns }: TableSpec, full: boolean): OutputTable => ({
  title: name,
  columns: Object.values(columns)
    .filter((column) => full || isBasic(column))
    .map(columnOf),
  rows: [],
});

function settingsTable(): OutputTable {
  const settings: ColumnSpec[] = Object.values(SETTING_ROWS);
  const meaningOf = ({ type, help }: ColumnSpec): string => (type.choices ? `${type.label}. ${help}` : help);
  return {
    title: SETTINGS.name,
    columns: [...blankTable(SETTINGS, true).columns, { header: "Meaning", format: "text" }],
    rows: settings.map((setting) => [setting.name, (setting.default as OutputValue) ?? null, meaningOf(setting)]),
    rowFormats: settings.map(({ type }) => type.format),
  };
}

const sheetOf = (table: OutputTable): OutputSheet => ({ name: table.title, kind: "input", notes: [], tables: [table] });

/** One table with all its columns and no rows, to add to a book that has come to need it. */
export const blankSheet = (spec: TableSpec): OutputSheet => sheetOf(blankTable(spec, true));

/**
 * A blank book, with help on each header and a drop-down list wherever a column has fixed words. With `full` it has
 * every column, and the tables of a working day, of ratings and of liquidity.
 */
export function templateSheets({ full = false } = {}): OutputSheet[] {
  const basic = [INVENTORY, HAIRCUTS, REQUIREMENTS, POSTED, LIMITS, FX].map((spec) => blankTable(spec, full));
  const further = full ? TABLES.filter(({ isMeant }) => isMeant).map(blankSheet) : [];
  return [...[...basic, settingsTable()].map(sheetOf), ...further];
}
