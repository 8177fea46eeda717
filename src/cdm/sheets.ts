/** The import's tables, laid out as sheets that the user keeps. */
import { ratingLabel } from "../book/ratings";
import type { ColumnFormat, OutputSheet } from "../tables/layout";
import { nameKey } from "../tables/names";
import { listOf } from "../tables/wording";
import type { Cells } from "./amounts";
import { lengthOf, LIST_COLUMNS } from "./criterion";
import type { ExistingBook } from "./existing-book";
import type { Band, ListCondition, Row } from "./rows";
import { termOf } from "./read-rules";

type Formats = Readonly<Record<string, ColumnFormat>>;

const as = (format: ColumnFormat, ...headers: string[]): Formats =>
  Object.fromEntries(headers.map((header) => [header, format]));

/** Each table's columns, in order. A column that no row has is left off. */
const TABLES = {
  "Import Notes": as("text", "File", "Status", "Term", "Note"),
  Agreements: {
    ...as("text", "Agreement", "Counterparty", "Route", "Currency"),
    ...as("money", "Exposure", "IM", "RQV", "IA", "VM Threshold", "IM Threshold"),
    ...as("text", "Net IA", "Hybrid Rule"),
    ...as("money", "MTA", "Rounding"),
    ...as("text", "Delivery Rounding", "Return Rounding", "Full Return"),
    "FX Haircut": "percent",
    ...as("text", "Eligible Currencies", "Substitution Allowed"),
    "Delivery Days": "integer",
    "CSA Reference": "text",
  },
  Haircuts: {
    ...as("text", "Schedule", "Asset Class", ...LIST_COLUMNS, "Min Rating", "Maturity"),
    ...as("number", "Min Original Years", "Max Original Years"),
    ...as("percent", "Haircut", "Margin %"),
    Source: "text",
  },
  Limits: {
    ...as("text", "Agreement", "Group By", "Value", "Asset Classes"),
    ...as("percent", "Max %", "Min %"),
    ...as("money", "Max Amount", "Min Amount"),
    Source: "text",
  },
  "Rating Terms": { ...as("text", "Agreement", "Min Rating"), ...as("money", "VM Threshold", "MTA", "IA") },
} satisfies Record<string, Formats>;

type ImportedTable = keyof typeof TABLES;

const listCell = ({ values, not }: ListCondition): string => (not ? "not " : "") + values.join("; ");

function bandCell({ from, to }: Band): string {
  const lower = from && `>${from.inclusive ? "=" : ""}${lengthOf(from.months)}`;
  const upper = to && `<${to.inclusive ? "=" : ""}${lengthOf(to.months)}`;
  return [lower, upper].filter(Boolean).join(" ");
}

const yearsCell = (edge?: Band["from"]): Cells[string] =>
  edge ? (edge.months % 12 ? lengthOf(edge.months) : edge.months / 12) : undefined;

export function haircutCells({ conditions, valuation, acceptedBy, valuedBy }: Row): Cells {
  const { remaining, original, minRating, ...lists } = conditions;
  const numbers = [...new Set([...acceptedBy, ...valuedBy])].sort((a, b) => a - b);
  return {
    ...Object.fromEntries(Object.entries(lists).map(([column, list]) => [column, listCell(list)])),
    "Min Rating": minRating === undefined ? undefined : ratingLabel(minRating),
    Maturity: remaining && bandCell(remaining),
    "Min Original Years": yearsCell(original?.from),
    "Max Original Years": yearsCell(original?.to),
    ...(valuation.margin ? { "Margin %": valuation.margin } : { Haircut: valuation.haircut }),
    Source: listOf(numbers.map((number) => termOf({ number }))),
  };
}

/** Beside a table of the user's, the sheet gets a name that the reader adds to that table. */
function sheetName(table: ImportedTable, book: ExistingBook): string {
  // A table called Agreements would be missing a row for each agreement that the book has already.
  const isTaken = book.tables.has(table) || (table === "Agreements" && book.inRequirements.size > 0);
  if (!isTaken && !book.sheets.has(nameKey(table))) return table;
  const stem = table === "Import Notes" ? table : `${table} Imported`;
  for (let count = 1; ; count++) {
    const name = count === 1 ? stem : `${stem} ${count}`;
    if (!book.sheets.has(nameKey(name))) return name;
  }
}

export function importSheets(
  tables: Readonly<Record<ImportedTable, readonly Cells[]>>,
  book: ExistingBook,
): OutputSheet[] {
  return (Object.keys(TABLES) as ImportedTable[])
    .filter((table) => tables[table].length > 0)
    .map((table) => {
      const columns = Object.entries<ColumnFormat>(TABLES[table])
        .filter(([header]) => tables[table].some((cells) => cells[header] !== undefined))
        .map(([header, format]) => ({ header, format }));
      const rows = tables[table].map((cells) =>
        columns.map(({ header }) => (cells[header] === "" ? null : (cells[header] ?? null))),
      );
      const name = sheetName(table, book);
      return { name, kind: "input", notes: [], tables: [{ title: name, columns, rows }] };
    });
}
