import { decimalMarkOf } from "../tables/conventions";
import type { Detection } from "../tables/finding/detect";
import { type Located, withColumnsKnownByCells } from "../tables/finding/header-row";
import type { ProblemLog } from "../tables/problem-log";
import { readTable, type Table } from "../tables/records";
import type { Columns, TableSpec } from "../tables/spec";
import type { Conventions } from "../tables/values/value-type";
import { listOf } from "../tables/wording";
import { SCENARIOS } from "./columns/liquidity";
import { AGREEMENTS, REQUIREMENTS } from "./columns/requirements";
import { SETTINGS } from "./columns/settings";
import { TABLES } from "./columns/tables";
import { isOwnInput } from "./own-inputs";
import { readSettings, type StatedSettings } from "./read-settings";

/** The tables that were found, as typed rows. */
export interface BookTables {
  /** A table's own source first, then any that add rows to it. Each is read once. */
  readonly read: <C extends Columns>(spec: TableSpec<C>) => readonly Table<C>[];
  readonly settings: StatedSettings["values"];
  readonly ownRating: StatedSettings["ownRating"];
}

export interface Logs {
  readonly log: ProblemLog;
  /** For Scenarios, whose faults stop a stress test and nothing else. */
  readonly stressLog: ProblemLog;
}

/** CRHO writes a CSV file with decimal points, whatever the user's own files have. */
const isAsWritten = ({ source }: Located): boolean => isOwnInput({ name: source.sheet }) && source.delimiter === ",";

function reportMissing({ found, doubtful }: Detection, log: ProblemLog): void {
  const isThere = (name: string): boolean => found.has(name) || doubtful.has(name);
  for (const { name, synonyms, columns, optional } of TABLES) {
    if (optional || isThere(name) || (name === REQUIREMENTS.name && isThere(AGREEMENTS.name))) continue;
    const needed = Object.values(columns).flatMap((column) => (column.required || column.expected ? column.name : []));
    const withColumns = listOf(needed.length > 0 ? needed : ["Asset Class", "Haircut"]);
    log.error(
      { table: name },
      `The book has no ${name} table. Add a sheet named "${name}" or "${synonyms[0]}" with the columns ${withColumns}, or map a sheet to it in the task pane.`,
    );
  }
}

/** Settings come first, since they say how the other tables' dates and numbers are written. */
export function bookTables(
  detection: Detection,
  dateSystem: 1900 | 1904,
  today: string,
  log: ProblemLog,
  stressLog = log,
): BookTables {
  reportMissing(detection, log);
  const all = [...detection.found.values()].flat().map(({ located }) => located);
  let stated: Omit<StatedSettings, "values"> = { dateOrder: null, decimalMark: null };
  const conventionsAt = (located: Located): Conventions => ({
    dateSystem,
    dateOrder: stated.dateOrder,
    decimalMark: decimalMarkOf(located, all, isAsWritten(located) ? "point" : stated.decimalMark),
  });
  const known = new Map<string, Table[]>();
  const read = <C extends Columns>({ name }: TableSpec<C>): Table<C>[] => {
    const parts = detection.found.get(name) ?? [];
    if (!known.has(name))
      known.set(
        name,
        parts
          .map(({ located }) => withColumnsKnownByCells(located))
          .map((located) => readTable(located, conventionsAt(located), name === SCENARIOS.name ? stressLog : log)),
      );
    return known.get(name) as unknown as Table<C>[];
  };

  const [table] = read(SETTINGS);
  const conventions = table ? conventionsAt(table.located) : { dateSystem, dateOrder: null, decimalMark: () => null };
  const settings = readSettings(table, conventions, today, log);
  stated = settings;
  return { read, settings: settings.values, ownRating: settings.ownRating };
}
