import type { StressInputs } from "../../book/scenarios";
import type { AssetIndex } from "../asset-index";
import type { BookTables, Logs } from "../book-tables";
import { SCENARIOS } from "../columns/liquidity";
import { groupColumnsOf } from "../group-columns";
import type { ReadAgreement } from "../read-agreements";
import type { Inventory } from "../read-inventory";
import { readScenarios } from "./read-scenarios";
import type { ShockContext } from "./shock-groups";

interface StressContext extends Pick<ShockContext, "book" | "agreementTables" | "rates"> {
  readonly inventory: Inventory | null;
  readonly assets: AssetIndex | null;
  readonly agreements: readonly ReadAgreement[];
}

/** Null where the book has no scenarios. Their errors are kept for a stress test, and are warnings for anything else. */
export function readStress(tables: BookTables, context: StressContext, { log, stressLog }: Logs): StressInputs | null {
  const { inventory, assets, agreements } = context;
  const rows = tables.read(SCENARIOS).flatMap((table) => table.rows);
  if (rows.length === 0 && !stressLog.hasErrors()) return null;
  const [margins, ownRating] = [agreements.map(({ inputs }) => inputs), tables.ownRating ?? null];
  const records = agreements.map(({ record }) => record);
  // Groups are resolved only in a whole book, where a name that is missing is really missing.
  const columns = inventory && assets && !log.hasErrors() && groupColumnsOf(inventory, assets, stressLog);
  const scenarios = columns
    ? readScenarios(rows, { ...context, inventory, columns, records, margins, ownRating }, stressLog)
    : [];

  const problems = stressLog.list();
  for (const problem of problems) {
    if (problem.severity !== "error") log[problem.severity](problem, problem.message);
    else log.warning(problem, `No stress test can run until this is put right. ${problem.message}`);
  }
  const errors = problems.filter(({ severity }) => severity === "error");
  return { scenarios: errors.length > 0 ? [] : scenarios, errors, margins, ownRating };
}
