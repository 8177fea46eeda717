import { groupBy } from "../tables/group";
import { hashRows } from "../tables/hash";
import { nameKey } from "../tables/names";
import { withValues } from "../tables/records";
import type { Place } from "../tables/problem";
import type { AdapterContext, Margin } from "./adapter";
import { byModel, isSensitivity } from "./crif";
import { proxyMargin } from "./demo-proxy";
import { sumOf } from "./exact";
import { gridMargin } from "./grid";
import type { CrifRow, SimmRow } from "./margin-tables";
import type { MarginRequirement, Route } from "./requirement";
import { postRows, simmMargin } from "./simm-result";

/** The rows of the CRIF and SIMM tables, by the `nameKey` of their portfolio. */
export interface MarginFiles {
  readonly crif: ReadonlyMap<string, readonly CrifRow[]>;
  readonly simm: ReadonlyMap<string, readonly SimmRow[]>;
}

interface MarginQuery {
  readonly agreement: string;
  readonly portfolio: string;
  readonly route: Route;
  readonly proxy: boolean;
  /** The agreement's blank IM cell. */
  readonly place: Place;
}

/** An IM figure before its threshold, and where it came from. */
interface FiledMargin extends Pick<
  MarginRequirement,
  "source" | "version" | "valuationDate" | "hashes" | "attribution"
> {
  readonly im: number;
}

type FileRow = CrifRow | SimmRow;

/** Rows that name no portfolio belong to `unnamed`. */
export function marginFilesOf(crif: readonly CrifRow[], simm: readonly SimmRow[], unnamed: string): MarginFiles {
  const byPortfolio = <R extends FileRow>(rows: readonly R[]): Map<string, R[]> =>
    groupBy(
      rows.map((row) => (row.values.portfolio ? row : (withValues(row as CrifRow, { portfolio: unnamed }) as R))),
      ({ values }) => nameKey(values.portfolio!),
    );
  return { crif: byPortfolio(crif), simm: byPortfolio(simm) };
}

/** The same trades may be in two files, so only the first sheet that has any is used. */
function fromOneSheet<R extends FileRow>(rows: readonly R[], { log }: AdapterContext): R[] {
  const [first = [], ...others] = groupBy(rows, (row) => row.place().sheet).values();
  for (const [row] of others) {
    log.warning(
      row.place(),
      `The rows for ${row.values.portfolio} here were not used: those on "${first[0].place().sheet}" were. If both count, put them in one table.`,
    );
  }
  return first;
}

const hashOf = (rows: readonly FileRow[]): string =>
  hashRows(
    rows.map(({ values }) =>
      Object.values(values).map((value) => (typeof value === "string" ? nameKey(value) : value)),
    ),
  );

/** What the files lack for this agreement, if anything. */
function lackOf(
  { portfolio, route, proxy }: MarginQuery,
  simmTrades: readonly CrifRow[],
  gridTrades: readonly CrifRow[],
  hasResult: boolean,
): string | null {
  if (proxy && route !== "Grid" && !simmTrades.some(isSensitivity)) {
    return `the CRIF table has no sensitivities for portfolio "${portfolio}" for the demo proxy. Add them, or enter IM`;
  }
  if (route === "Grid" && gridTrades.length === 0) {
    return `no CRIF table has Schedule trades for portfolio "${portfolio}". Enter IM, 0 included, or add those trades`;
  }
  if (proxy || hasResult) return null;
  if (simmTrades.length > 0) {
    return `portfolio "${portfolio}" has SIMM trades in the CRIF table but no SIMM result. CRHO does not calculate SIMM: add your engine's result as a SIMM table, or enter IM`;
  }
  if (route === "Grid" || (route === "Hybrid" && gridTrades.length > 0)) return null;
  const grid = gridTrades.length > 0 ? ". If all its trades are on the Grid, set Route to Grid" : "";
  return `no SIMM table has portfolio "${portfolio}". Enter IM, 0 included, or add the result${grid}`;
}

/** SIMM for the trades on that model, plus the Grid for the rest. Null where a problem was reported. */
export function marginFromFiles(files: MarginFiles, query: MarginQuery, context: AdapterContext): FiledMargin | null {
  const { log } = context;
  const [crif, simm] = [files.crif.get(nameKey(query.portfolio)) ?? [], files.simm.get(nameKey(query.portfolio)) ?? []];
  if (![...crif, ...simm].every(({ sound }) => sound)) return null;
  const models = byModel(crif, query.route === "Grid");
  const [simmTrades, gridTrades] = [fromOneSheet(models.SIMM, context), fromOneSheet(models.Schedule, context)];
  const lack = lackOf(query, simmTrades, gridTrades, simm.length > 0);
  if (lack) {
    log.error(query.place, `IM is blank for ${query.agreement}, and ${lack}.`);
    return null;
  }

  const usesResult = simm.length > 0 && !query.proxy && (query.route !== "Grid" || simmTrades.length > 0);
  if (simm.length > 0 && !usesResult) {
    const why = query.proxy ? "its Source is Demo proxy" : "all its trades are on the Grid";
    log.warning(
      simm[0].place(),
      `This SIMM result was not used for ${query.agreement}, since ${why}. To use it, change the agreement.`,
    );
  }
  const result = usesResult ? postRows(fromOneSheet(simm, context), context) : [];
  const sensitivities = query.proxy ? simmTrades.filter(isSensitivity) : [];
  const sources: { name: string; margin: Margin | null }[] = [
    ...(usesResult ? [{ name: "SIMM result", margin: simmMargin(result, context) }] : []),
    ...(sensitivities.length > 0 ? [{ name: "Demo proxy", margin: proxyMargin(sensitivities, context) }] : []),
    ...(gridTrades.length > 0 ? [{ name: "Grid", margin: gridMargin(gridTrades, context) }] : []),
  ];
  const margins = sources.flatMap(({ margin }) => margin ?? []);
  if (margins.length < sources.length) return null;

  const trades = [...simmTrades, ...gridTrades];
  const stale = [...result, ...trades].find(
    ({ values }) => (values.valuationDate ?? context.valuationDate) !== context.valuationDate,
  );
  if (stale) {
    log.warning(
      stale.place("valuationDate"),
      `The margin of ${query.agreement} is as of ${stale.values.valuationDate}, but the book's Valuation Date is ${context.valuationDate}. Check that the file is current.`,
    );
  }
  return {
    im: sumOf(margins.map(({ amount }) => amount))
      .toDecimalPlaces(2)
      .toNumber(),
    source: sources
      .map(({ name, margin }) => (margin!.regulation ? `${name} (${margin!.regulation})` : name))
      .join(" + "),
    version: result.find(({ values }) => values.version)?.values.version ?? "",
    valuationDate: stale?.values.valuationDate ?? context.valuationDate,
    hashes: { ...(trades.length > 0 && { crif: hashOf(trades) }), ...(usesResult && { simm: hashOf(result) }) },
    attribution: margins
      .flatMap(({ parts }) =>
        parts.map(({ label, amount }) => ({ label, amount: amount.toDecimalPlaces(2).toNumber() })),
      )
      .sort((a, b) => b.amount - a.amount || (a.label < b.label ? -1 : 1)),
  };
}
