import type { HaircutRule } from "../../book/types";
import { addMonths } from "../../tables/calendar";
import type { ProblemLog } from "../../tables/problem-log";
import { readOnDemand } from "../../tables/records";
import { countOf } from "../../tables/wording";
import { INVENTORY } from "../columns/inventory";
import type { Inventory } from "../read-inventory";
import { reportLackingColumn } from "../unmet-conditions";

const goesByIssue = ({ originalFrom, originalTo }: HaircutRule): boolean => Boolean(originalFrom ?? originalTo);

/** By position. Empty where no rule has a band of original maturity. */
export function issueDates(inventory: Inventory, rules: readonly HaircutRule[], log: ProblemLog): (string | null)[] {
  if (!rules.some(goesByIssue)) return [];
  const rows = readOnDemand(inventory.table, "issueDate", inventory.rows, log);
  const dates = rows.map((row) => {
    const { issueDate, maturity } = row.values;
    if (issueDate === null || maturity === null || issueDate < maturity) return issueDate;
    // A year of two digits is read as 20yy, so 15-May-98 comes out a century late.
    const isCenturyLate = issueDate >= "2070" && !/\d{4}/.test(String(row.cells[row.header("issueDate")!.index]));
    if (isCenturyLate) return addMonths(issueDate, -1200);
    log.error(
      row.place("issueDate"),
      `Issue Date (${issueDate}) is not before Maturity (${maturity}). Correct one of them.`,
    );
    return null;
  });
  const undated = rows.filter(({ sound, values }) => sound && values.maturity !== null && values.issueDate === null);
  if (undated.length === 0) return dates;
  if (dates.every((date) => date === null))
    reportLackingColumn(INVENTORY.columns.issueDate.name, rules, goesByIssue, log);
  else {
    log.warning(
      undated[0].place("issueDate"),
      `No rule with Min or Max Original Years applies to a bond without an Issue Date. Fill it in for ${countOf(undated.length, "position")}.`,
    );
  }
  return dates;
}
