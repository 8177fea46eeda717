/** Scenarios to start from. They are no regulatory calculation. */
import type { Shock } from "../../book/scenarios";
import type { Book } from "../../book/types";
import { INVENTORY } from "../../reading/columns/inventory";
import { SCENARIOS } from "../../reading/columns/liquidity";
import { readBook } from "../../reading/read-book";
import { nameKey } from "../../tables/names";
import type { Problem } from "../../tables/problem";
import { listOf } from "../../tables/wording";
import type { Workbook } from "../../tables/workbook";

/** A row of Scenarios, in the order of its columns. */
type ReadyRow = readonly [scenario: string, shock: Shock["kind"], size: string, groupBy: string, value: string];

export interface ReadyScenarios {
  /** A name for Scenarios that none of the workbook's sheets has. */
  readonly sheet: string;
  /** Those that the book can take. */
  readonly rows: readonly ReadyRow[];
  /** Sentences on the others. */
  readonly leftOut: readonly string[];
}

const EQUITY = /\b(?:equit(?:y|ies)|shares?|stocks?)\b/i;
const { assetClass, currency, rating } = INVENTORY.columns;

/** Each with the reason why a book cannot take it, where that shows without reading the row. */
function candidatesFor({ positions, fx, settings }: Book): { row: ReadyRow; lack: string | false }[] {
  const equities = [...new Set(positions.map((position) => position.assetClass))].filter((name) => EQUITY.test(name));
  const own = settings.reportingCurrency;
  return [
    ...["+100 bps", "-100 bps", "+250 bps"].map((size) => ({
      row: [`Yields ${size}`, "Yield", size, "", ""] as const,
      lack: false as const,
    })),
    {
      row: ["Equities -30%", "Price", "-30%", assetClass.name, equities.join("; ")],
      lack: equities.length === 0 && "No Asset Class is one of equities.",
    },
    ...["+10%", "-10%"].map((size) => ({
      row: [`${own} ${size}`, "FX", size, currency.name, own] as const,
      lack: Object.keys(fx).length === 1 && "The book has one currency.",
    })),
    { row: ["Haircuts +5 points", "Haircut", "+5 points", "", ""], lack: false },
    { row: ["Own rating down 3 notches", "Downgrade", "3 notches", "", ""], lack: false },
    {
      row: ["Assets down 3 notches", "Downgrade", "3 notches", rating.name, ""],
      lack: positions.every((position) => position.rating === null) && "No asset has a rating.",
    },
  ];
}

export function withScenarios(workbook: Workbook, { sheet, rows }: Omit<ReadyScenarios, "leftOut">): Workbook {
  const header = Object.values(SCENARIOS.columns).map(({ name }) => name);
  const added = { name: sheet, origin: { row: 0, column: 0 }, rows: [header, ...rows] };
  return { ...workbook, sheets: [...workbook.sheets, added] };
}

/** Why the reader refuses a row. Only a Yield shock reads further columns, so a fault on another sheet is its own. */
function refusalOf([, shock]: ReadyRow, line: number, sheet: string, errors: readonly Problem[]): string | false {
  if (errors.some((error) => error.sheet === sheet && Number(error.cell?.replace(/\D/g, "")) === line)) {
    if (shock === "Downgrade") return "The book has no Own Rating with Rating Terms.";
    return shock === "Yield" ? "The book has no bond and no DV01." : "The book holds only cash.";
  }
  return shock === "Yield" && (errors.find((error) => error.sheet !== sheet)?.message ?? false);
}

/** For a book without scenarios of its own. `book` is what `workbook` reads as. */
export function readyScenarios(workbook: Workbook, book: Book): ReadyScenarios {
  const taken = new Set(workbook.sheets.map(({ name }) => nameKey(name)));
  const sheet = [SCENARIOS.name, ...SCENARIOS.synonyms].find((name) => !taken.has(nameKey(name))) ?? SCENARIOS.name;
  const candidates = candidatesFor(book);
  const tried = candidates.filter(({ lack }) => !lack).map(({ row }) => row);
  const errors = readBook(withScenarios(workbook, { sheet, rows: tried })).book?.stress?.errors ?? [];
  const judged = candidates.map(({ row, lack }) => ({
    row,
    reason: lack || refusalOf(row, tried.indexOf(row) + 2, sheet, errors),
  }));
  const reasons = new Set(judged.flatMap(({ reason }) => reason || []));
  return {
    sheet,
    rows: judged.filter(({ reason }) => !reason).map(({ row }) => row),
    leftOut: [...reasons].map((why) => {
      const names = judged.filter(({ reason }) => reason === why).map(({ row }) => `"${row[0]}"`);
      return `Left out: ${listOf(names)}. ${why}`;
    }),
  };
}
