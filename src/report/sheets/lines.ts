/** An allocation line by line: as Posted, with the rule behind each value, and against each limit. */
import { type Line, linesOf } from "../../book/allocation";
import { explainQuote, placeOfRule } from "../../book/explain-quote";
import type { Allocation, Book, Limit } from "../../book/types";
import { collateralValue, marketValue, unsettled, type ValuedBook } from "../../book/valuation";
import type { LimitUse } from "../../rules/assessment";
import { describeLimit } from "../../rules/limits";
import type { Plan } from "../../search/result";
import type { OutputTable } from "../../tables/layout";
import { accountColumns, type Column, exactly, positionColumns, sharedBy, tableOf, whereUsed } from "../table";

function lineColumns({ book, accounts }: ValuedBook): Column<Line>[] {
  return [
    ...accountColumns((line: Line) => accounts[line.account]),
    ...positionColumns((line: Line) => book.positions[line.position]),
  ];
}

/** What Allocation is, and what else must change in the book when its rows replace those of Posted. */
export function allocationNotes(book: Book): string[] {
  if (book.settings.scenario !== undefined)
    return ["All that would be posted in this scenario. Do not copy it to Posted."];
  const hasCalls = book.agreements.some(({ call }) => call?.VM || call?.IM);
  return [
    unsettled(book).length
      ? "All that is posted once every ticket and every pending transfer has settled. Its rows can then replace those of Posted. Mark what is pending as Settled when you do, or it counts twice."
      : "All that is posted once every ticket has settled. Its rows can then replace those of Posted.",
    ...(hasCalls ? ["Clear or update the agreed calls at the same time, or they are asked for again."] : []),
  ];
}

/** It has the columns of Posted, and no other. */
export function holdingsTable(title: string, valued: ValuedBook, allocation: Allocation): OutputTable {
  return tableOf(title, linesOf(allocation, allocation), [
    ...lineColumns(valued),
    ["Quantity", "quantity", (line) => exactly(line.after)],
  ]);
}

export function linesTable(valued: ValuedBook, { allocation }: Plan): OutputTable {
  const { book, accounts, today } = valued;
  const numbers = new Map(book.haircuts.map((rule, index) => [rule, index + 1]));
  const lines = linesOf(today, allocation).map((line) => ({
    ...line,
    quote: accounts[line.account].quote(line.position),
  }));
  return tableOf("Lines", lines, [
    ...lineColumns(valued),
    ["Before", "quantity", (line) => exactly(line.before)],
    ["After", "quantity", (line) => exactly(line.after)],
    ["Market Value", "money", (line) => marketValue(book, line.position, line.after).toNumber()],
    ["Haircut", "percent", ({ quote }) => (quote.eligible ? quote.haircut : null)],
    ["FX Haircut", "percent", ({ quote }) => (quote.eligible ? quote.fxHaircut : null)],
    ["Collateral Value", "money", (l) => collateralValue(book, accounts[l.account], l.position, l.after).toNumber()],
    ["Rule", "integer", ({ quote }) => quote.rule && numbers.get(quote.rule)!],
    ["Rule Source", "text", ({ quote }) => quote.rule && placeOfRule(quote.rule)],
    ["Note", "text", (line) => (line.quote.eligible ? null : explainQuote(accounts[line.account], line.position))],
  ]);
}

/** A pooled limit has a row for the pool, with a blank Agreement or Side where its accounts differ in that. */
export function headroomTable(model: ValuedBook, { assessment }: Plan): OutputTable {
  const limitOf = (use: LimitUse): Limit => model.book.limits[use.limit];
  return tableOf("Headroom", assessment.limits, [
    ["Agreement", "text", (use) => sharedBy(model, use.accounts).agreement],
    ["Side", "text", (use) => sharedBy(model, use.accounts).side],
    ["Limit", "integer", (use) => use.limit + 1],
    ["Group", "text", (use) => use.group],
    ["Collateral Value", "money", (use) => use.value],
    ["Share", "percent", (use) => (use.base > 0 ? use.value / use.base : 0)],
    ["Cap", "money", (use) => use.cap],
    ["Headroom", "money", (use) => (use.cap === null ? null : use.cap - use.value)],
    ["Above Soft %", "money", (use) => use.aboveSoft],
    ["Description", "text", (use) => describeLimit(limitOf(use), use.group)],
    ...whereUsed(assessment.limits, [
      ["Floor", "money", (use) => use.floor],
      ["Above Floor", "money", (use) => (use.floor === null ? null : use.value - use.floor)],
      ["Scope", "text", (use) => limitOf(use).scope ?? null],
      ["Counterparty", "text", (use) => sharedBy(model, use.accounts).counterparty ?? null],
      ["Base", "text", (use) => limitOf(use).base ?? null],
    ]),
  ]);
}
