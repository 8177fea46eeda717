import { cellText, isBlank, isEmpty } from "../values/cells";
import { dissect, type Header, headersOf, type Match, matchHeader } from "./headers";
import { nameKey } from "../names";
import type { Source } from "./sources";
import type { Columns, ColumnSpec, TableMapping, TableSpec } from "../spec";

/** A source seen as one kind of table: where its header is, and which of its columns are ours. */
export interface Located<C extends Columns = Columns> {
  readonly spec: TableSpec<C>;
  readonly source: Source;
  readonly mapping: TableMapping;
  /** Counted from the source's first row. */
  readonly headerRow: number;
  readonly headers: readonly Header[];
  /** By column key, best first. */
  readonly matches: ReadonlyMap<string, readonly Match[]>;
  readonly unmatched: readonly Header[];
  /** Its columns alone show that it is this table. */
  readonly fits: boolean;
}

/** How many rows with content may stand above a header. */
const SEARCH_DEPTH = 40;

/** A table cannot be read without this column. */
export const isNeeded = ({ required, implied }: ColumnSpec): boolean => Boolean(required && !implied);

function locateAt<C extends Columns>(
  spec: TableSpec<C>,
  source: Source,
  mapping: TableMapping,
  row: number,
  cells = source.rows[row] ?? [],
): Located<C> {
  const headers = headersOf(cells, source.origin.column);
  const matches = new Map<string, Match[]>();
  const taken = new Set<Header>();
  const chosen = (key: string): string | null | undefined => mapping.columns?.[spec.columns[key].name]?.header;

  for (const key of mapping.columns ? Object.keys(spec.columns) : []) {
    const wanted = chosen(key);
    const header = wanted ? headers.find(({ label }) => nameKey(label) === nameKey(wanted)) : undefined;
    if (!header) continue;
    const own = matchHeader(spec.columns, header.text);
    matches.set(key, [{ ...header, rank: 0, hints: own?.key === key ? own.hints : dissect(header.text).hints }]);
    taken.add(header);
  }
  for (const header of headers) {
    const match = taken.has(header) ? null : matchHeader(spec.columns, header.text);
    if (!match || chosen(match.key) !== undefined) continue;
    if (!matches.has(match.key)) matches.set(match.key, []);
    matches.get(match.key)!.push({ ...header, rank: match.rank, hints: match.hints });
    taken.add(header);
  }
  for (const list of matches.values()) list.sort((a, b) => a.rank - b.rank);

  const unmatched = headers.filter((header) => !taken.has(header));
  const has = (key: string): boolean => matches.has(key);
  const complete = Object.keys(spec.columns).every((key) => !isNeeded(spec.columns[key]) || has(key));
  const others = unmatched.map(({ text }) => text);
  const fits = complete && matches.size > 0 && (spec.fits?.(has, others) ?? true);
  return { spec, source, mapping, headerRow: row, headers, matches, unmatched, fits };
}

/** A header of two rows, as a matrix has, may name a column in the upper row and leave the lower one empty. */
function locateWithUpperRow<C extends Columns>(
  spec: TableSpec<C>,
  source: Source,
  mapping: TableMapping,
  row: number,
): Located<C> {
  const plain = locateAt(spec, source, mapping, row);
  const [cells = [], upper = []] = [source.rows[row], source.rows[row - 1]];
  if (plain.fits || !isEmpty(cells[upper.findIndex((cell) => !isEmpty(cell))] ?? null) || upper.every(isEmpty))
    return plain;
  const joined = locateAt(
    spec,
    source,
    mapping,
    row,
    cells.map((cell, index) => (isEmpty(cell) ? (upper[index] ?? null) : cell)),
  );
  return joined.fits ? joined : plain;
}

/** The header is the first row that fits; failing that, the one that names most columns, and then the widest. */
export function locate<C extends Columns>(spec: TableSpec<C>, source: Source, mapping: TableMapping = {}): Located<C> {
  if (mapping.headerRow !== undefined)
    return locateWithUpperRow(spec, source, mapping, mapping.headerRow - 1 - source.origin.row);
  if (source.kind === "table") return locateAt(spec, source, mapping, 0);
  const merit = ({ matches, headers }: Located<C>): number =>
    (headers.length > 1 ? matches.size : matches.size / 2) +
    headers.filter(({ text }) => /\p{L}/u.test(text)).length / 1e5;
  let best: Located<C> | undefined;
  for (let row = 0, tried = 0; row < source.rows.length && tried < SEARCH_DEPTH; row++) {
    if (source.rows[row].every(isEmpty)) continue;
    tried++;
    const candidate = locateWithUpperRow(spec, source, mapping, row);
    // Data can look like a header: an agreement called "CSA" on the route "RQV".
    const isDataOfBest =
      best &&
      best.matches.size >= Math.max(2, candidate.matches.size) &&
      best.headers.length >= candidate.headers.length;
    if (candidate.fits && !isDataOfBest) return candidate;
    if (!best || merit(candidate) > merit(best)) best = candidate;
  }
  return best ?? locateAt(spec, source, mapping, 0);
}

/** Adds the columns that no header names but whose cells leave no doubt, such as currency pairs beside their rates. */
export function withColumnsKnownByCells(located: Located): Located {
  const { spec, source, headerRow, mapping } = located;
  const passes = ({ knownByCells }: ColumnSpec, { index }: Header): boolean => {
    const filled = knownByCells ? source.rows.slice(headerRow + 1).filter((cells) => !isBlank(cells[index])) : [];
    return filled.length > 0 && filled.every((cells) => knownByCells!(cellText(cells[index])));
  };
  return Object.entries(spec.columns).reduce((known, [key, column], position, all) => {
    if (known.matches.has(key) || mapping.columns?.[column.name]?.header !== undefined) return known;
    const [only, ...rivals] = known.unmatched.filter((header) => passes(column, header));
    // Of two columns of currencies, the second is left for the next of ours that takes currencies.
    const isClaimed = (rival: Header): boolean =>
      all.slice(position + 1).some(([later, other]) => !known.matches.has(later) && passes(other, rival));
    if (!only || rivals.length > 1 || (rivals.length === 1 && !(column.required && isClaimed(rivals[0])))) return known;
    const matches = new Map(known.matches).set(key, [{ ...only, rank: 0, hints: dissect(only.text).hints }]);
    return { ...known, matches, unmatched: known.unmatched.filter((header) => header !== only) };
  }, located);
}
