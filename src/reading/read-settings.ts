import { cellText, quoted } from "../tables/values/cells";
import { likeliest, matchHeader } from "../tables/finding/headers";
import type { DecimalMark } from "../tables/values/numbers";
import type { Place } from "../tables/problem";
import type { ProblemLog } from "../tables/problem-log";
import { holdsItsType, readColumn } from "../tables/read-column";
import type { Row, Table } from "../tables/records";
import type { ColumnSpec, Values } from "../tables/spec";
import type { Conventions, HeaderHints } from "../tables/values/value-type";
import type { Cell } from "../tables/workbook";
import { byTerm } from "../rules/terms";
import type { Settings } from "../book/types";
import { SETTING_ROWS, SETTINGS } from "./columns/settings";
import { checkCurrencyMark } from "./currency-marks";

type Key = keyof typeof SETTING_ROWS;
type SettingRow = Row<typeof SETTINGS.columns>;

export interface StatedSettings extends Pick<Conventions, "dateOrder"> {
  /** The reporting currency is left null where it is not stated, since its default depends on the other tables. */
  readonly values: Omit<Settings, "reportingCurrency"> & { readonly reportingCurrency: string | null };
  readonly decimalMark: DecimalMark | null;
  /** Null where we are unrated, and undefined where the book does not say. */
  readonly ownRating?: number | null;
}

const valueCell = (row: SettingRow): Cell => row.cells[row.header("value")!.index] ?? null;

function rowsByKey(rows: readonly SettingRow[], log: ProblemLog): Map<string, { row: SettingRow; hints: HeaderHints }> {
  const found = new Map<string, { row: SettingRow; hints: HeaderHints }>();
  for (const row of rows.filter(({ values }) => values.setting && values.value !== null)) {
    const name = row.values.setting!;
    const match = matchHeader(SETTING_ROWS, name);
    const earlier = match && found.get(match.key)?.row;
    if (!match) {
      const alike = likeliest(name, Object.values(SETTING_ROWS));
      const remedy = alike ? `If it is ${alike.name}, rename it.` : "Check its spelling against the list of settings.";
      log.warning(row.place("setting"), `${quoted(name)} is not a setting, and was ignored. ${remedy}`);
    } else if (!earlier) found.set(match.key, { row, hints: match.hints });
    else if (cellText(valueCell(earlier)) !== cellText(valueCell(row))) {
      log.error(row.place("value"), `${name} has another value in ${earlier.place("value").cell}. Keep only one.`);
    }
  }
  return found;
}

/** The costs are in the reporting currency, which is known only once the other tables are read. */
export function checkSettingCurrencies(rows: readonly SettingRow[], currency: string, log: ProblemLog): void {
  for (const row of rows) {
    const match = matchHeader(SETTING_ROWS, row.values.setting ?? "");
    const header = row.header("value");
    if (!match || !header || SETTING_ROWS[match.key as Key].type.format !== "money") continue;
    const named = { ...header, text: row.values.setting!, hints: { ...header.hints, ...match.hints } };
    checkCurrencyMark(row, "value", currency, log, named);
  }
}

/** `conventions` holds what is known before any setting is read. */
export function readSettings(
  table: Table<typeof SETTINGS.columns> | undefined,
  conventions: Conventions,
  today: string,
  log: ProblemLog,
): StatedSettings {
  const tablePlace: Place = { table: SETTINGS.name, sheet: table?.located.source.sheet };
  if (table?.readable && !table.used.has("value")) {
    log.error(tablePlace, "Settings has no Value column. Add it, or map a column to it in the task pane.");
  }
  const rows = rowsByKey(table?.rows ?? [], log);
  for (const [key, { row, hints }] of rows) {
    const { name, type, lenient, help }: ColumnSpec = SETTING_ROWS[key as Key];
    if (!lenient || holdsItsType(type, [valueCell(row)], { ...conventions, header: name, hints })) continue;
    log.warning(
      row.place("value"),
      `The setting ${name} was not read, since ${quoted(valueCell(row))} does not fit: it takes ${type.label}. ${help}`,
    );
    rows.delete(key);
  }
  const read = <K extends Key>(key: K, under: Conventions): Values<typeof SETTING_ROWS>[K] => {
    const { name, type, default: byDefault = null }: ColumnSpec = SETTING_ROWS[key];
    const stated = rows.get(key);
    const column = stated && {
      cells: [valueCell(stated.row)],
      name,
      placeAt: () => stated.row.place("value"),
    };
    const value = column && readColumn(type, column, { ...under, header: name, hints: stated.hints }, log)[0];
    return (value ?? byDefault) as Values<typeof SETTING_ROWS>[K];
  };

  const order = read("dateOrder", conventions);
  const dateOrder = order === "YMD" ? null : order;
  const decimalMark = (read("decimalMark", conventions)?.toLowerCase() ?? null) as DecimalMark | null;
  const settled = {
    ...conventions,
    dateOrder,
    ...(decimalMark && { decimalMark: () => ({ mark: decimalMark, assumed: false }) }),
  };
  const setting = <K extends Key>(key: K): Values<typeof SETTING_ROWS>[K] => read(key, settled);
  if (!rows.has("valuationDate")) {
    log.warning(
      tablePlace,
      `No Valuation Date is set, so today's, ${today}, was used. Add it to Settings to get the same result on another day.`,
    );
  }
  const maxTickets = setting("maxTickets");
  const excludedIssuers = setting("excludedIssuers") ?? [];
  const values = {
    valuationDate: setting("valuationDate") ?? today,
    reportingCurrency: setting("reportingCurrency"),
    maxTickets: maxTickets === Infinity ? null : maxTickets,
    costBasis: setting("costBasis"),
    horizonDays: setting("horizonDays"),
    ticketCost: setting("ticketCost"),
    batchCost: setting("batchCost"),
    substitutionCost: setting("substitutionCost"),
    reviewCost: setting("reviewCost"),
    overshootVmBps: setting("overshootVmBps"),
    overshootImBps: setting("overshootImBps"),
    concentrationBps: setting("concentrationBps"),
    weights: byTerm(setting),
    ...(setting("scope") === "Calls Only" && { scope: "Calls Only" as const }),
    ...(setting("reuseRecalls") === "No" && { reuseRecalls: false }),
    ...(excludedIssuers.length > 0 && { excludedIssuers }),
  };
  return { values, dateOrder, decimalMark, ownRating: rows.has("ownRating") ? setting("ownRating") : undefined };
}
