import type { Reserve } from "../../book/desk-tables";
import { nameKey } from "../../tables/names";
import type { ProblemLog } from "../../tables/problem-log";
import type { Row } from "../../tables/records";
import { quoted } from "../../tables/values/cells";
import { meansAny } from "../../tables/values/text-types";
import type { RESERVES } from "../columns/liquidity";
import { checkCurrencyMark } from "../currency-marks";
import { type GroupColumns, itemsOf } from "../group-columns";

type ReserveRow = Row<typeof RESERVES.columns>;

interface ReserveContext {
  readonly columns: GroupColumns;
  readonly reportingCurrency: string;
  readonly hasHqlaLevels: boolean;
}

function groupOf(row: ReserveRow, columns: GroupColumns, log: ProblemLog): Pick<Reserve, "groupBy" | "value"> | null {
  const { groupBy, value } = row.values;
  if (!groupBy || meansAny(groupBy)) {
    if (!value || meansAny(value)) return { groupBy: "", value: "" };
    log.error(row.place("value"), `Value ${quoted(value)} needs a Group By: the column of Inventory that holds it.`);
    return null;
  }
  const column = columns.groupedBy(groupBy, row.place("groupBy"));
  if (!column) return null;
  const items = column.spell(itemsOf(value, column));
  for (const item of items.filter((each) => !column.values.has(each))) {
    log.warning(
      row.place("value"),
      `No position has ${column.name} ${quoted(item)}, so it adds nothing to this reserve. Check the spelling.`,
    );
  }
  return { groupBy: column.name, value: items.join("; ") };
}

export function readReserves(rows: readonly ReserveRow[], context: ReserveContext, log: ProblemLog): Reserve[] {
  const seen = new Map<string, ReserveRow>();
  return rows
    .filter(({ sound }) => sound)
    .flatMap((row): Reserve[] => {
      const [name, { minAmount, measure }] = [row.values.reserve!, row.values];
      const earlier = seen.get(nameKey(name));
      if (earlier) {
        log.error(
          row.place("reserve"),
          `The reserve ${quoted(name)} is also in ${earlier.place("reserve").cell}. Give each its own name. One reserve of several values lists them under Value, with ; between them.`,
        );
      } else seen.set(nameKey(name), row);
      checkCurrencyMark(row, "minAmount", context.reportingCurrency, log);
      if (measure === "HQLA" && !context.hasHqlaLevels) {
        log.error(
          row.place("measure"),
          "This reserve is measured as HQLA, but no position has an HQLA Level. Add that column to Inventory, with 1, 2A or 2B.",
        );
      }
      const group = groupOf(row, context.columns, log);
      return group ? [{ name, minAmount: minAmount!, ...group, measure, place: row.place("reserve") }] : [];
    });
}
