import { type MarginFiles, marginFilesOf } from "../margin/margin-files";
import { CRIF, SIMM } from "../margin/margin-tables";
import type { ProblemLog } from "../tables/problem-log";
import { listOf } from "../tables/wording";
import type { BookTables } from "./book-tables";
import type { AgreementRecord } from "./join-agreements";

/** Null where a margin file cannot be read. A file without portfolios is for the one agreement that could need it. */
export function readMarginFiles(
  tables: BookTables,
  records: readonly AgreementRecord[],
  log: ProblemLog,
): MarginFiles | null {
  const [crif, simm] = [tables.read(CRIF), tables.read(SIMM)];
  if (![...crif, ...simm].every(({ readable }) => readable)) return null;
  const [trades, results] = [crif.flatMap(({ rows }) => rows), simm.flatMap(({ rows }) => rows)];
  const takers = records.filter(
    ({ values }) => values.im === null && /^(?:SIMM|Grid|Hybrid)$/.test(values.route ?? "SIMM"),
  );
  const unnamed = [...trades, ...results].find(({ values }) => values.portfolio === null && takers.length > 1);
  if (unnamed?.sound) {
    const names = listOf(takers.map(({ name }) => name));
    log.error(
      unnamed.place(),
      `These rows name no Portfolio, and could be for any of ${names}. Add a Portfolio column.`,
    );
    return null;
  }
  return marginFilesOf(trades, results, takers.length === 1 ? (takers[0].values.portfolio ?? takers[0].name) : "");
}
