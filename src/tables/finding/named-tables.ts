/**
 * Tables that are known by their name and never by their columns alone, which they share with other tables. Users had
 * sheets of these names for other things first, so a sheet is taken only where its content bears the name out.
 */
import type { ProblemLog } from "../problem-log";
import type { Glance, TableMapping, TableSpec } from "../spec";
import { cellNumber, cellText, formatKind } from "../values/cells";
import { parseDate } from "../values/dates";
import { listOf } from "../wording";
import type { Cell } from "../workbook";
import { type Detected, isAddOn, locateMapped, mappedSource, NAMING, namingOf } from "./detect";
import { type Located, locate } from "./header-row";
import { isSlipFor } from "./headers";
import { placeIn, type Source } from "./sources";

type Mappings = Readonly<Record<string, TableMapping | undefined>>;

/** How many rows are looked at to tell what a sheet is. */
const SAMPLE_ROWS = 200;

const isDate = (cell: Cell): boolean =>
  formatKind(cell) === "date" || (cellNumber(cell) ?? 0) > 30_000 || parseDate(cellText(cell)) !== null;

function glanceAt({ spec, source, headerRow, matches, unmatched }: Located): Glance {
  const slips = (key: string): boolean => unmatched.some(({ text }) => isSlipFor(text, [spec.columns[key].name]));
  const names = Object.values(spec.columns).map(({ name }) => name);
  return {
    has: (key) => matches.has(key) || slips(key),
    holds: (key) => {
      const { format, recognises } = spec.columns[key].type;
      const fits = (cell: Cell): boolean => (format === "date" ? isDate(cell) : Boolean(recognises?.(cellText(cell))));
      return source.rows.slice(headerRow + 1, headerRow + SAMPLE_ROWS).some((cells) => cells.some(fits));
    },
    others: unmatched.map(({ text }) => text).filter((text) => !isSlipFor(text, names)),
  };
}

function reportRival(chosen: Located, { spec, source, headerRow }: Located, isEqual: boolean, log: ProblemLog): void {
  const place = placeIn(spec.name, source, headerRow, 0);
  const remedy = `Put all the rows in one table named "${spec.name}", or choose in the task pane.`;
  if (isEqual) log.error(place, `"${chosen.source.name}" and "${source.name}" could each be ${spec.name}. ${remedy}`);
  else
    log.warning(place, `"${source.name}" was not read as ${spec.name}, since "${chosen.source.name}" was. ${remedy}`);
}

export interface NamedTables {
  readonly found: ReadonlyMap<string, readonly Detected[]>;
  /** The sources that are left for other tables. */
  readonly rest: readonly Source[];
  /** Sources that have such a table's very name, and other content. */
  readonly namesakes: readonly Located[];
}

/** `specs` has every table. Only those with `isMeant` are looked for. */
export function findNamedTables(
  specs: readonly TableSpec[],
  sources: readonly Source[],
  mappings: Mappings,
  log: ProblemLog,
): NamedTables {
  const found = new Map<string, Detected[]>();
  const taken = new Set<Source>();
  const namesakes: Located[] = [];
  const mapped = new Set(specs.flatMap((spec) => mappedSource(sources, mappings[spec.name]) ?? []));

  const byName = (spec: TableSpec, addOns: readonly Source[]): Located[] => {
    const candidates = sources.flatMap((source) => {
      const naming = namingOf(spec, source);
      if (naming === NAMING.none || mapped.has(source) || addOns.includes(source)) return [];
      if (specs.some((other) => other !== spec && namingOf(other, source) >= naming)) return [];
      const located = locate(spec, source, mappings[spec.name]);
      if (spec.isMeant!(glanceAt(located)) && (located.fits || naming > NAMING.contains)) return [{ located, naming }];
      if (naming === NAMING.ours) namesakes.push(located);
      return [];
    });
    const [best, ...others] = candidates.sort((a, b) => b.naming - a.naming);
    if (!best || spec.inParts) return candidates.map(({ located }) => located);
    for (const { located, naming } of others) {
      taken.add(located.source);
      reportRival(best.located, located, naming === best.naming, log);
    }
    return [best.located];
  };

  for (const spec of specs.filter(({ isMeant }) => isMeant)) {
    const mapping = mappings[spec.name];
    const take = (parts: readonly Located[], foundBy: Detected["foundBy"]): void => {
      for (const located of parts) {
        found.set(spec.name, [...(found.get(spec.name) ?? []), { located, foundBy }]);
        taken.add(located.source);
      }
    };
    const addOns = sources.filter((source) => isAddOn(spec, source) && !mapped.has(source));
    const own = mapping?.source ? locateMapped(spec, sources, mapping, log) : null;
    if (own) take([own], "mapping");
    else if (mapping?.source === undefined) take(byName(spec, addOns), "name");
    take(
      addOns.map((source) => locate(spec, source)).filter(({ fits }) => fits),
      "name",
    );
  }
  return { found, rest: sources.filter((source) => !taken.has(source)), namesakes };
}

/** `read` has the sources that were read as any table. */
export function warnOfNamesakes(namesakes: readonly Located[], read: readonly Source[], log: ProblemLog): void {
  // A title beside an Excel table is a source of its own, with the sheet's name.
  const isRead = (source: Source): boolean =>
    read.some((other) => other === source || (source.kind === "sheet" && other.sheet === source.sheet));
  for (const { spec, source } of namesakes.filter((namesake) => !isRead(namesake.source))) {
    const columns = listOf(
      Object.values(spec.columns).map(({ name }) => name),
      8,
    );
    log.warning(
      { table: spec.name, sheet: source.sheet },
      `"${source.name}" was not read, since it does not look like the ${spec.name} table, whose columns are ${columns}. If it is something else, rename it or say so in the task pane's mapping.`,
    );
  }
}

/** So few of a table's columns could be any sheet's. */
const LEAST_COLUMNS = 3;

/** Such a table under another name would be passed over, and the book optimised without it. */
export function warnOfMisnamed(
  specs: readonly TableSpec[],
  unread: readonly Source[],
  mappings: Mappings,
  log: ProblemLog,
): void {
  const open = specs.filter(({ name, isMeant }) => isMeant && mappings[name]?.source === undefined);
  for (const source of unread.filter(({ hidden }) => !hidden)) {
    const alike = open
      .map((spec) => locate(spec, source))
      .find((each) => each.fits && each.matches.size >= LEAST_COLUMNS && each.spec.isMeant!(glanceAt(each)));
    if (!alike) continue;
    log.warning(
      placeIn(alike.spec.name, source, alike.headerRow, 0),
      `"${source.name}" has the columns of ${alike.spec.name}, but was not read. If it is that table, name it "${alike.spec.name}", or choose it in the task pane.`,
    );
  }
}
