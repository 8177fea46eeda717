import { HAIRCUTS } from "../../reading/columns/haircuts";
import { INVENTORY } from "../../reading/columns/inventory";
import { FX, LIMITS, POSTED } from "../../reading/columns/optional";
import { REQUIREMENTS } from "../../reading/columns/requirements";
import { SETTING_ROWS, SETTINGS } from "../../reading/columns/settings";
import type { OutputColumn, OutputSheet, OutputTable, OutputValue } from "../../tables/layout";
import type { ColumnSpec, TableSpec } from "../../tables/spec";

function columnOf({ name, type, help, required, expected, default: byDefault }: ColumnSpec): OutputColumn {
  const need = required || expected ? "Required. " : "";
  const blank = byDefault === undefined || byDefault === "" ? "" : ` Blank: ${byDefault}.`;
  return { header: name, format: type.format, help: need + help + blank, choices: type.choices };
}

const blankTable = ({ name, columns }: TableSpec): OutputTable => ({
  title: name,
  columns: Object.values(columns).map(columnOf),
  rows: [],
});

function settingsTable(): OutputTable {
  const settings: ColumnSpec[] = Object.values(SETTING_ROWS);
  const meaningOf = ({ type, help }: ColumnSpec): string => (type.choices ? `${type.label}. ${help}` : help);
  return {
    title: SETTINGS.name,
    columns: [...blankTable(SETTINGS).columns, { header: "Meaning", format: "text" }],
    rows: settings.map((setting) => [setting.name, (setting.default as OutputValue) ?? null, meaningOf(setting)]),
    rowFormats: settings.map(({ type }) => type.format),
  };
}

/** A blank book, with help on each header and a drop-down list wherever a column has fixed words. */
export function templateSheets(): OutputSheet[] {
  const tables = [...[INVENTORY, HAIRCUTS, REQUIREMENTS, POSTED, LIMITS, FX].map(blankTable), settingsTable()];
  return tables.map((table) => ({ name: table.title, kind: "input", notes: [], tables: [table] }));
}
