/** Rows that an unread column of dates shows to be another day's. */
import { daysBetween } from "../../tables/calendar";
import type { ProblemLog } from "../../tables/problem-log";
import { quoted } from "../../tables/values/cells";
import { countOf } from "../../tables/wording";
import { countOrLeave, DATE, type UnreadColumn } from "./columns";
import { OTHER_MATTER, REMARK } from "./headers";

/** Matches the `headerWords` of a date on which something happened to a row, rather than the day that it reports. */
const EVENT_DATE =
  /acqui|purchas|bought|trade|settle|pledg|post|book(?:ed|ing)|deliver|since|start|open|\blot\b|issue|matur|expir|coupon|call|due|review|agree|sign/;
const REPORT_DATE =
  /\bas ?(?:of|at)\b|\bcob\b|snapshot|(?:business|position|report\w*|statement|balance|valuation|holdings?) (?:date|day|dt)/;

export const isEventDate = ({ words }: UnreadColumn): boolean => EVENT_DATE.test(words) && !REPORT_DATE.test(words);

/** A weekend and a holiday may lie between two statements. */
const DAYS_BETWEEN_STATEMENTS = 4;

/** Whether the column's dates are those of several statements. `clash`: they differ between rows of one line. */
function holdsSeveralDays(column: UnreadColumn, clash: boolean, valuationDate: string): boolean {
  if (column.distinct.length < 2) return false;
  if (clash || REPORT_DATE.test(column.words)) return true;
  if ([EVENT_DATE, OTHER_MATTER, REMARK].some((other) => other.test(column.words))) return false;
  return column.read(DATE).every((day) => !day || Math.abs(daysBetween(day, valuationDate)) <= DAYS_BETWEEN_STATEMENTS);
}

/** Rows that settle after the valuation date, or were returned by then. */
export function notInPlace(
  column: UnreadColumn,
  describe: (row: number) => string,
  valuationDate: string,
  log: ProblemLog,
): number[] {
  const ends = /\b(?:end\w*|return\w*|recall\w*|releas\w*|clos\w*|cancel\w*|terminat\w*|until|to)\b/.test(column.words);
  if (!ends && !/settle|value date|start|effective|from/.test(column.words)) return [];
  const rows = column.read(DATE).flatMap((day, row) => (day && day > valuationDate !== ends ? [row] : []));
  if (rows.length === 0) return [];
  const when = ends ? "by the Valuation Date" : "after the Valuation Date";
  const answer = log.ask(column.placeAt(rows[0]), {
    topic: "Rows",
    column: column.label,
    subject: when,
    content: column.texts[rows[0]],
    text: `The column ${quoted(column.label)} has a date ${when} in ${countOf(rows.length, "row")}, so the collateral may not be in place today. Do such rows count?`,
    choices: countOrLeave("not posted today", describe(rows[0])),
  });
  return answer === "Count" ? [] : rows;
}

/** The rows of earlier statements. `lines` has the sets of rows that are about one thing. */
export function otherDays(
  column: UnreadColumn,
  lines: readonly (readonly number[])[],
  valuationDate: string,
  log: ProblemLog,
): number[] {
  const clash = lines.find((rows) => rows.some((row) => column.texts[row] !== column.texts[rows[0]]));
  if (!holdsSeveralDays(column, clash !== undefined, valuationDate)) return [];
  const dates = column.read(DATE, log);
  const days = [...new Set(dates.filter((day) => typeof day === "string"))].sort();
  if (days.length < 2) return [];
  const latest = days.findLast((day) => day <= valuationDate) ?? days[0];
  const others = dates.flatMap((day, row) => (day && day !== latest ? [row] : []));
  const shown = clash?.find((row) => dates[row] !== latest) ?? others[0];
  const answer = log.ask(column.placeAt(shown), {
    topic: "Days",
    column: column.label,
    content: dates[shown] ?? "",
    text: `The column ${quoted(column.label)} has more than one date, from ${days[0]} to ${days.at(-1)}. Is each date a day's whole balance, or do the rows of every date count?`,
    choices: [
      {
        value: "Latest",
        label: "Only the latest day",
        outcome: `${latest}, leaving out ${countOf(others.length, "row")}`,
      },
      { value: "All", label: "Every date counts", outcome: `all ${countOf(dates.length, "row")}` },
    ],
  });
  return answer === "All" ? [] : others;
}
