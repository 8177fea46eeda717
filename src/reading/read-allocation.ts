import { decimalMarkOf } from "../tables/conventions";
import { isEmpty } from "../tables/values/cells";
import { locate } from "../tables/finding/header-row";
import { nameKey } from "../tables/names";
import type { Problem } from "../tables/problem";
import { createLog } from "../tables/problem-log";
import { readTable } from "../tables/records";
import type { Source } from "../tables/finding/sources";
import type { Cell } from "../tables/workbook";
import type { Allocation } from "../book/types";
import { accountIndex, type ValuedBook } from "../book/valuation";
import { indexAssets } from "./asset-index";
import { POSTED } from "./columns/optional";
import { readPostedLines } from "./read-posted";

const RANGE = { ...POSTED, name: "Allocation", fits: undefined };

/** A range without a header has Posted's columns in their order; Custodian may be left out. */
function headerFor(cells: readonly (readonly Cell[])[]): string[] {
  const width = cells.reduce((most, row) => Math.max(most, row.findLastIndex((cell) => !isEmpty(cell)) + 1), 0);
  const columns = Object.values(POSTED.columns).filter((column) => width !== 4 || column !== POSTED.columns.custodian);
  return columns.map(({ name }) => name);
}

/** The user's own allocation, from a range laid out as Posted is. Cells in problems count from the range's corner. */
export function readAllocation(
  { book, accounts }: ValuedBook,
  cells: readonly (readonly Cell[])[],
): { allocation: Allocation | null; problems: Problem[] } {
  const log = createLog();
  const source: Source = {
    name: RANGE.name,
    sheet: RANGE.name,
    kind: "sheet",
    labels: [],
    origin: { row: 0, column: 0 },
    rows: cells,
  };
  const headed = locate(RANGE, source);
  const located =
    headed.matches.size > 1
      ? headed
      : locate(RANGE, { ...source, origin: { row: -1, column: 0 }, rows: [headerFor(cells), ...cells] });
  const conventions = { dateSystem: 1900, dateOrder: null, decimalMark: decimalMarkOf(located, [], null) } as const;
  const references = {
    agreements: new Map(book.agreements.map(({ name }, index) => [nameKey(name), index])),
    assets: indexAssets(
      book.positions.map(({ assetId, custodian }, position) => ({ assetId, custodian, aliases: [], position })),
    ),
  };
  const allocation = accounts.map(() => new Map<number, number>());
  for (const line of readPostedLines(readTable(located, conventions, log).rows, references, log)) {
    allocation[accountIndex(line.agreement, line.side)].set(line.position, line.quantity);
  }
  return { allocation: log.hasErrors() ? null : allocation, problems: log.list() };
}
