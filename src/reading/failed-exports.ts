import { type Detection, NAMING, namingOf } from "../tables/finding/detect";
import { isOwnSheet } from "../tables/finding/sources";
import type { ProblemLog } from "../tables/problem-log";
import type { TableSpec } from "../tables/spec";
import { cellText, isEmpty, quoted } from "../tables/values/cells";
import type { Sheet } from "../tables/workbook";
import type { BookTables } from "./book-tables";
import { PENDING } from "./columns/day";
import { LIMITS, POSTED } from "./columns/optional";
import { AGREEMENTS } from "./columns/requirements";
import { TABLES } from "./columns/tables";
import type { Mapping } from "./mapping";

/** The tables that a book would be optimised without, and what that would mean. */
const WITHOUT = new Map<TableSpec, string>([
  [POSTED, "nothing is posted, and every requirement is delivered anew"],
  [PENDING, "nothing is on its way, and every call is met in full"],
  [LIMITS, "no limit applies"],
  [AGREEMENTS, "the terms are those of Requirements alone"],
]);

const FAILURE = /error|fail|time[d ]*out|exception|denied|unavailable/i;

/** A failed export leaves a file with nothing in it, or with a message in the place of its rows. */
export function checkFailedExports(
  sheets: readonly Sheet[],
  { found }: Detection,
  tables: BookTables,
  mapping: Mapping,
  log: ProblemLog,
): void {
  const read = new Set([...found.values()].flat().map(({ located }) => located.source.sheet));
  for (const sheet of sheets.filter((each) => !isOwnSheet(each))) {
    const labels = [sheet.name];
    const spec = TABLES.reduce((best, each) => (namingOf(each, { labels }) > namingOf(best, { labels }) ? each : best));
    const naming = namingOf(spec, { labels });
    if (naming === NAMING.none || mapping[spec.name]?.source !== undefined) continue;
    const parts = tables.read(spec);
    if (parts.some(({ rows, readable }) => rows.length > 0 || !readable)) continue;
    const lines = sheet.rows.map((cells) => cells.filter((cell) => !isEmpty(cell))).filter((cells) => cells.length > 0);
    const lone = lines.flatMap((cells) => (cells.length === 1 ? cellText(cells[0]) : []));
    const hasFailed = read.has(sheet.name)
      ? lone.some((text) => FAILURE.test(text))
      : lines.length === 0 || (lone.length === lines.length && naming > NAMING.contains);
    if (!hasFailed) continue;
    // A sheet called Pending may be the user's own list, or a spare tab. Only a file, or a failure's message, is an export.
    const isExport = !spec.isMeant || (lines.length === 0 ? sheet.delimiter !== undefined : FAILURE.test(lone[0]));
    const outcome = isExport ? WITHOUT.get(spec) : undefined;
    // One with other text in it has had its warning, as a sheet that only has the table's name.
    if (spec.isMeant && lines.length > 0 && !outcome) continue;
    const place = { table: spec.name, sheet: sheet.name };
    const state = lone.length > 0 ? `is empty but for ${quoted(lone.at(-1))}` : "is empty";
    if (!outcome) {
      if (naming === NAMING.ours)
        log.warning(place, `"${sheet.name}" ${state}, so it was not read. Fill it in, or delete it.`);
      continue;
    }
    // The answer is for one day, so that it cannot hide tomorrow's failure.
    log.ask(place, {
      topic: "Empty",
      column: "",
      subject: tables.settings.valuationDate,
      content: lone.at(-1) ?? "",
      text: `"${sheet.name}" ${state}, as after a failed export. Export it again. If it really has no rows, give it a header alone, delete it, or say so for today.`,
      choices: [{ value: "No rows", label: "It has no rows today", outcome }],
    });
  }
}
