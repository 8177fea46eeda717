import { placeIn } from "../tables/finding/sources";
import type { ProblemLog } from "../tables/problem-log";
import { readAs } from "../tables/question";
import { type Table, withValues } from "../tables/records";
import { cellText } from "../tables/values/cells";
import { majorCurrencyOf } from "../tables/values/minor-units";
import { isCurrencyCode, parseNumber } from "../tables/values/numbers";
import { listOf } from "../tables/wording";
import { INVENTORY, isCashClass } from "./columns/inventory";
import { CURRENCY_OF_SIGN } from "./currency-marks";
import type { InventoryRow } from "./price-basis";
import { unreadColumns } from "./unread/columns";

type InventoryTable = Table<typeof INVENTORY.columns>;

/** The currency that the row gives in another way: cash called "EUR", "Price (EUR)", or "€98.50". */
function currencyShown(row: InventoryRow): string | undefined {
  const { assetId, assetClass } = row.values;
  const named = isCashClass(assetClass) ? (assetId?.match(/(?<![A-Z])[A-Z]{3}(?![A-Z])/g) ?? []) : [];
  const marks = (["price", "marketValue"] as const).flatMap((key) => {
    const header = row.header(key);
    return header ? [parseNumber(cellText(row.cells[header.index]))?.currency, header.hints.currency] : [];
  });
  return [...named, ...marks].map((mark = "") => CURRENCY_OF_SIGN[mark] ?? mark).find(isCurrencyCode);
}

/** Gives an Inventory without currencies the book's only one. `others` are those that the rest of the book names. */
export function withImpliedCurrency(table: InventoryTable, others: readonly string[], log: ProblemLog): InventoryTable {
  const { rows, located } = table;
  if (rows.length === 0 || rows.some((row) => row.states("currency"))) return table;
  const shown = rows.map(currencyShown);
  const columns = unreadColumns(table).filter(({ distinct }) =>
    distinct.every((text) => isCurrencyCode(text.toUpperCase()) || majorCurrencyOf(text)),
  );
  const inColumns = columns.flatMap(({ distinct }) =>
    distinct.map((text) => majorCurrencyOf(text) || text.toUpperCase()),
  );
  const candidates = [...new Set([...others, ...inColumns, ...shown.flatMap((code) => code ?? [])])];
  const place = placeIn(INVENTORY.name, located.source, located.headerRow, columns[0]?.index ?? 0);
  let currency: string | undefined = candidates[0] ?? "USD";
  if (shown.includes(undefined) && candidates.length > 1) {
    currency = log.ask<string>(place, {
      topic: "Currency",
      column: "",
      subject: candidates.toSorted().join(" "),
      content: columns[0]?.text ?? "",
      text: `Inventory has no Currency column, and the book names ${listOf(candidates)}. What are its figures in? If they are in several, add the column.`,
      choices: [
        ...columns.map(({ label, distinct }) => readAs("Currency", label, listOf(distinct), `As in ${label}`)),
        ...candidates.slice(0, 6).map((code) => ({ value: code, label: code, outcome: `every figure is in ${code}` })),
      ],
    });
  } else if (shown.includes(undefined)) {
    log[candidates.length > 0 ? "info" : "warning"](
      place,
      `Inventory has no Currency column, so its figures were read as ${currency}. If they are not, add the column.`,
    );
  }
  return { ...table, rows: rows.map((row, n) => withValues(row, { currency: shown[n] ?? currency ?? candidates[0] })) };
}
