import { MAX_AGREEMENTS } from "../tables/limits";
import { nameKey } from "../tables/names";
import type { Place } from "../tables/problem";
import type { ProblemLog } from "../tables/problem-log";
import type { Row, Table } from "../tables/records";
import { isImported } from "../tables/finding/detect";
import { placeIn } from "../tables/finding/sources";
import type { Values } from "../tables/spec";
import { markFits } from "../tables/values/numbers";
import { cellOf, formatQuantity } from "../tables/wording";
import { REQUIREMENTS } from "./columns/requirements";
import { markOf } from "./currency-marks";
import type { StatedSettings } from "./read-settings";
import { askAboutMultipliers, askAboutUnknownSums } from "./unread/amounts";
import { askAboutLookalikes, unreadColumns } from "./unread/columns";
import { callsInScope } from "./unread/table-scopes";

type AgreementColumns = typeof REQUIREMENTS.columns;
type AgreementKey = keyof AgreementColumns;
type AgreementTable = Table<AgreementColumns>;

/** An agreement's rows in Requirements and Agreements, seen as one. */
export interface AgreementRecord {
  readonly name: string;
  readonly values: Values<AgreementColumns>;
  readonly sound: boolean;
  /** The row that states this column, or else the one where it would be stated. */
  readonly rowOf: (key: AgreementKey) => Row<AgreementColumns>;
  readonly place: (key: AgreementKey) => Place;
}

const KEYS = Object.keys(REQUIREMENTS.columns) as AgreementKey[];

const NO_CALL = {
  route: "Abstain",
  exposure: null,
  rqv: null,
  im: null,
  ia: null,
  vmCall: null,
  imCall: null,
  vmThreshold: 0,
  imThreshold: 0,
} as const;

const isImport = ({ located }: AgreementTable): boolean => isImported(located.spec, located.source);

function rowsByName({ rows }: AgreementTable, log: ProblemLog): Map<string, Row<AgreementColumns>> {
  const found = new Map<string, Row<AgreementColumns>>();
  for (const row of rows.filter(({ values }) => values.agreement !== null)) {
    const earlier = found.get(nameKey(row.values.agreement!));
    if (!earlier) found.set(nameKey(row.values.agreement!), row);
    else
      log.error(
        row.place("agreement"),
        `Agreement "${row.values.agreement}" is a duplicate of the one in ${earlier.place("agreement").cell}. Give each agreement one row, with its VM and IM figures side by side.`,
      );
  }
  return found;
}

function recordOf(rows: readonly Row<AgreementColumns>[], log: ProblemLog): AgreementRecord {
  const rowOf = (key: AgreementKey): Row<AgreementColumns> =>
    rows.find((row) => row.states(key)) ?? rows.find((row) => row.header(key)) ?? rows[0];
  const [first, second] = rows;
  const name = first.values.agreement!;
  for (const key of second?.sound && first.sound
    ? KEYS.filter((both) => first.states(both) && second.states(both))
    : []) {
    const [mark, other] = [first, second].map((row) => (row.values[key] ? markOf(row, key) : undefined));
    const inOneCurrency = !mark || !other || markFits(mark, other) || markFits(other, mark);
    if (inOneCurrency && nameKey(String(first.values[key])) === nameKey(String(second.values[key]))) continue;
    const { sheet, cell } = second.place(key);
    log.error(
      first.place(key),
      `${REQUIREMENTS.columns[key].name} for ${name} has another value on "${sheet}" in ${cell}. Keep only one.`,
    );
  }
  const values = second
    ? (Object.fromEntries(KEYS.map((key) => [key, rowOf(key).values[key]])) as Values<AgreementColumns>)
    : first.values;
  return { name, values, sound: rows.every(({ sound }) => sound), rowOf, place: (key) => rowOf(key).place(key) };
}

/** Joins Requirements and Agreements, of which a book has at least one. Null where they cannot be read. */
export function joinAgreements(
  found: readonly AgreementTable[],
  { valuationDate, reportingCurrency }: StatedSettings["values"],
  log: ProblemLog,
): AgreementRecord[] | null {
  if (found.length === 0 || !found.every(({ readable }) => readable)) return null;
  const scoped = found.map((table) => callsInScope(table, valuationDate, log));
  const tables = scoped.map(({ table }) => table);
  const abstaining = new Set(scoped.flatMap((each) => each.abstaining));
  const isStated = (key: string): boolean =>
    tables.some(({ used }) => used.has(key) || (key === "exposure" && (used.has("vmCall") || used.has("imCall"))));
  const matters = (key: string, _: unknown, text: string): boolean =>
    !isStated(key) && text.toUpperCase() !== (reportingCurrency ?? "USD");
  const lackingTerms = ["vmThreshold", "mta", "ia", "rounding"].filter((key) => !isStated(key));
  for (const table of tables) {
    const unread = unreadColumns(table);
    askAboutLookalikes(table, unread, matters, log);
    askAboutUnknownSums(table, unread, lackingTerms, (figure) => figure > 0, log);
    askAboutMultipliers(table, log);
  }
  const { spec, source, headerRow } = tables[0].located;
  const fail = (message: string): null => (log.error(placeIn(spec.name, source, headerRow, 0), message), null);
  const named = tables.map((table) => rowsByName(table, log));
  const keys = new Set(named.flatMap((rows) => [...rows.keys()]));
  if (keys.size > MAX_AGREEMENTS) {
    return fail(
      `The book has ${formatQuantity(keys.size)} agreements, and the limit is ${formatQuantity(MAX_AGREEMENTS)}. Split it into smaller books.`,
    );
  }
  if (tables.every(({ rows }) => rows.length === 0))
    return fail(`${spec.name} has no rows. Enter one for each agreement.`);

  return [...keys].map((key) => {
    const rows = named.flatMap((byName) => byName.get(key) ?? []);
    const having = tables.filter((_, index) => named[index].has(key));
    const twice = having.findIndex((table, n) => n > 0 && table.located.spec === having[n - 1].located.spec);
    if (twice > 0) {
      log.error(
        rows[twice].place("agreement"),
        `Agreement "${rows[0].values.agreement}" is a duplicate of the one in ${cellOf(rows[twice - 1].place("agreement"))}. Keep only one.`,
      );
    }
    // An import covers only some agreements, and they need not be on any other sheet.
    const lacking = having.some(isImport)
      ? undefined
      : tables.find((table) => table.rows.length > 0 && !having.includes(table) && !isImport(table));
    if (lacking) {
      log.warning(
        rows[0].place("agreement"),
        `${rows[0].values.agreement} has no row in ${lacking.located.spec.name}, so the columns there count as blank. Add the row, or correct the name.`,
      );
    }
    const record = recordOf(rows, log);
    return abstaining.has(key) ? { ...record, values: { ...record.values, ...NO_CALL } } : record;
  });
}
