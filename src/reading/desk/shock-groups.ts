/** What the Group By and Value of a row of Scenarios pick out. Each function gives null where it reported a problem. */
import type { MarginInputs } from "../../book/margin-inputs";
import type { Book } from "../../book/types";
import { headerKey, matchHeader } from "../../tables/finding/headers";
import { nameKey } from "../../tables/names";
import type { ProblemLog } from "../../tables/problem-log";
import type { Row, Table } from "../../tables/records";
import { cellText, isBlank, quoted } from "../../tables/values/cells";
import { meansAny } from "../../tables/values/text-types";
import type { SCENARIOS } from "../columns/liquidity";
import { REQUIREMENTS } from "../columns/requirements";
import { type GroupColumn, type GroupColumns, itemsOf } from "../group-columns";
import type { AgreementRecord } from "../join-agreements";
import { knownNames } from "../known-names";
import type { Rates } from "../read-fx";
import type { Inventory } from "../read-inventory";

export type ShockRow = Row<typeof SCENARIOS.columns>;

export interface ShockContext {
  readonly book: Book;
  readonly inventory: Inventory;
  readonly columns: GroupColumns;
  readonly agreementTables: readonly Table<typeof REQUIREMENTS.columns>[];
  /** By agreement. */
  readonly records: readonly AgreementRecord[];
  readonly margins: readonly MarginInputs[];
  readonly ownRating: number | null;
  readonly rates: Rates;
}

const isGiven = (text: string): boolean => text !== "" && !meansAny(text);

export const hasGroup = ({ values }: ShockRow): boolean => isGiven(values.groupBy) || isGiven(values.value);

/** The indexes of the texts that the row's Value names. Without a Value, of all that are filled. */
function matching(row: ShockRow, column: GroupColumn, kind: string, log: ProblemLog): number[] | null {
  const items = column.spell(itemsOf(row.values.value, column));
  const missing = items.find((item) => !column.values.has(item));
  if (missing !== undefined) {
    log.error(row.place("value"), `No ${kind} has ${column.name} ${quoted(missing)}. Correct it, or take it out.`);
    return null;
  }
  const wanted = new Set(items.map(nameKey));
  return column.texts.flatMap((text, index) => ((wanted.size > 0 ? wanted.has(nameKey(text)) : text) ? index : []));
}

function lacksGroupBy(row: ShockRow, table: string, log: ProblemLog): boolean {
  if (isGiven(row.values.groupBy)) return false;
  log.error(
    row.place("value"),
    `Value ${quoted(row.values.value)} needs a Group By: the column of ${table} that holds it.`,
  );
  return true;
}

export function positionsIn(row: ShockRow, { book, columns }: ShockContext, log: ProblemLog): number[] | null {
  if (!hasGroup(row)) return [...book.positions.keys()];
  if (lacksGroupBy(row, "Inventory", log)) return null;
  const column = columns.groupedBy(row.values.groupBy, row.place("groupBy"));
  return column && matching(row, column, "position", log);
}

/** By agreement, the texts of a column of Requirements or Agreements. Ours have their defaults applied. */
function agreementTexts(said: string, { book, records, agreementTables }: ShockContext): string[] | null {
  const key = matchHeader(REQUIREMENTS.columns, said)?.key;
  if (key === "agreement") return book.agreements.map(({ name }) => name);
  if (key === "route") return book.agreements.map(({ requirement }) => requirement.route);
  if (key === "counterparty" || key === "currency" || key === "schedule")
    return book.agreements.map((each) => each[key]);
  const cells = agreementTables.flatMap(({ located, rows }) => {
    const header = located.headers.find(({ label }) => headerKey(label) === headerKey(said));
    return header ? rows.map((row) => [row, row.cells[header.index]] as const) : [];
  });
  const filled = cells.filter(([, cell]) => !isBlank(cell));
  const byName = new Map(filled.map(([row, cell]) => [nameKey(row.values.agreement ?? ""), cellText(cell)]));
  return cells.length > 0 ? records.map(({ name }) => byName.get(nameKey(name)) ?? "") : null;
}

export function agreementsIn(row: ShockRow, context: ShockContext, log: ProblemLog): number[] | null {
  if (!hasGroup(row)) return [...context.book.agreements.keys()];
  if (lacksGroupBy(row, "Requirements", log)) return null;
  const name = row.values.groupBy;
  const texts = agreementTexts(name, context);
  if (!texts) {
    log.error(
      row.place("groupBy"),
      `Group By ${quoted(name)} is not a column of Requirements. Name one, such as Agreement or Counterparty.`,
    );
    return null;
  }
  const values = knownNames(texts);
  return matching(row, { name, texts, values, spell: values.resolve }, "agreement", log);
}

/** Without a Value, every currency but the reporting one. */
export function currenciesIn(row: ShockRow, { book }: ShockContext, log: ProblemLog): string[] | null {
  const { groupBy, value } = row.values;
  if (isGiven(groupBy) && matchHeader(REQUIREMENTS.columns, groupBy)?.key !== "currency") {
    log.error(
      row.place("groupBy"),
      "An FX shock moves a currency, so its Group By is Currency or blank. Name the currency under Value.",
    );
    return null;
  }
  const texts = Object.keys(book.fx);
  if (!isGiven(value)) return texts.filter((code) => code !== book.settings.reportingCurrency);
  const values = knownNames(texts);
  const indexes = matching(
    row,
    { name: "Currency", texts, values, spell: values.resolve },
    "position or agreement",
    log,
  );
  return indexes && indexes.map((index) => texts[index]);
}
