/** Notices rows that an unread column or a heading marks as not ours, not live or not today's. */
import { headerWords } from "../../tables/finding/headers";
import { placeIn } from "../../tables/finding/sources";
import { groupBy } from "../../tables/group";
import { nameKey } from "../../tables/names";
import type { ProblemLog } from "../../tables/problem-log";
import type { Row, Table } from "../../tables/records";
import type { Columns } from "../../tables/spec";
import { cellText, isBlank, quoted } from "../../tables/values/cells";
import { looksNumeric } from "../../tables/values/number-types";
import { countOf } from "../../tables/wording";
import { countOrLeave, type UnreadColumn, unreadColumns } from "./columns";
import { OTHER_MATTER } from "./headers";
import { isEventDate, notInPlace, otherDays } from "./scope-dates";
import { isDoubtful, MOST_VALUES, type RowKind, saysOutOfScope } from "./scope-words";

/** What differs from table to table. */
export interface ScopeRules<C extends Columns> extends RowKind {
  /** Equal for two rows about the same thing. */
  readonly keyOf: (row: Row<C>) => string;
  /** What the row adds to the book, such as "1,000,000 of X1 is posted to A VM". */
  readonly describe: (row: Row<C>) => string;
  /** What leaving the row out means, where that is more than dropping it. */
  readonly leftOut?: string;
  /** A row counts only from the day that it settles until the day that it is returned. */
  readonly isSettled?: true;
}

/** Rows under a heading such as "Collateral received", up to the next heading, and rows of an export that was pasted twice. */
function doubtfulSections<C extends Columns>({
  located,
  skipped,
  rows,
}: Table<C>): { at: number; heading: string; rows: number[] }[] {
  const textsOf = (at: number): string[] => located.source.rows[at].filter((cell) => !isBlank(cell)).map(cellText);
  const headings = skipped.filter(({ reason }) => reason === "title" || reason === "remark").map(({ row }) => row);
  const sections = headings.flatMap((at, n) => {
    const [heading, words] = [textsOf(at).join(" "), headerWords(textsOf(at).join(" "))];
    if (words.split(" ").length > 5 || /\d/.test(words) || !saysOutOfScope(words)) return [];
    const end = headings.slice(n + 1).find((next) => next > located.headerRow) ?? Infinity;
    return { at, heading, rows: rows.flatMap(({ index }, row) => (index > at && index < end ? row : [])) };
  });
  const again = skipped.find(({ reason }) => reason === "repeated header")?.row;
  if (again === undefined) return sections;
  const before = new Set(rows.filter(({ index }) => index < again).map(({ index }) => textsOf(index).join("\n")));
  const copies = rows.flatMap(({ index }, row) => (index > again && before.has(textsOf(index).join("\n")) ? row : []));
  return copies.length < before.size
    ? sections
    : [...sections, { at: again, heading: "a second copy of the table", rows: copies }];
}

/** Each text of the column that gives cause to ask, with its rows. `repeatedLines` are sets of rows about one thing. */
function doubtfulTexts(
  column: UnreadColumn,
  kind: RowKind,
  repeatedLines: () => number[][],
): [text: string, rows: number[]][] {
  const { words, texts, distinct } = column;
  if (OTHER_MATTER.test(words) || (distinct.length > 3 && distinct.slice(0, MOST_VALUES).every(looksNumeric)))
    return [];
  let splitRows: number[] | undefined;
  const tellsApart = (text: string): boolean => {
    splitRows ??= repeatedLines()
      .filter((line) => line.some((row) => texts[row] !== texts[line[0]]))
      .flat();
    return splitRows.some((row) => texts[row] === text);
  };
  const doubtful = distinct.filter((text) => isDoubtful(column, text, kind, () => tellsApart(text)));
  if (doubtful.length === 0) return [];
  const rowsByText = groupBy(texts.keys(), (row) => texts[row]);
  return doubtful.map((text) => [text, rowsByText.get(text)!]);
}

/** The rows that do not count. While a question is open its rows are among them, so that they raise nothing more. */
export function rowsOutOfScope<C extends Columns>(
  table: Table<C>,
  rules: ScopeRules<C>,
  valuationDate: string,
  log: ProblemLog,
): Set<Row<C>> {
  const { keyOf, describe, leftOut = "it does not count", isHoldings, isSettled } = rules;
  const { rows } = table;
  const unread = unreadColumns(table);
  const out = new Set<number>();
  const repeatedLines = (): number[][] =>
    [
      ...groupBy(
        [...rows.keys()].filter((row) => !out.has(row)),
        (row) => nameKey(keyOf(rows[row])),
      ).values(),
    ].filter((line) => line.length > 1);
  for (const { at, heading, rows: under } of doubtfulSections(table).filter((section) => section.rows.length > 0)) {
    const answer = log.ask(placeIn(table.located.spec.name, table.located.source, at, 0), {
      topic: "Rows",
      column: "",
      subject: heading,
      content: heading,
      text: `What follows (${countOf(under.length, "row")}) may not be ours, or not live: ${quoted(heading)}. Do such rows count?`,
      choices: countOrLeave(leftOut, describe(rows[under[0]])),
    });
    if (answer !== "Count") for (const row of under) out.add(row);
  }
  const dated = unread.filter((column) => column.holdsDates());
  for (const column of unread.filter((each) => !dated.includes(each))) {
    for (const [text, saying] of doubtfulTexts(column, rules, repeatedLines)) {
      const marked = saying.filter((row) => !out.has(row));
      if (marked.length === 0) continue;
      const answer = log.ask(column.placeAt(marked[0]), {
        topic: "Rows",
        column: column.label,
        subject: text,
        content: text,
        text: `The column ${quoted(column.label)} says ${quoted(text)} in ${countOf(marked.length, "row")}, which may mean that the row is not ours or not live. Do such rows count?`,
        choices: countOrLeave(leftOut, describe(rows[marked[0]])),
      });
      if (answer !== "Count") for (const row of marked) out.add(row);
    }
  }
  const describeAt = (row: number): string => describe(rows[row]);
  for (const column of dated) {
    if (isSettled) for (const row of notInPlace(column, describeAt, valuationDate, log)) out.add(row);
    // Lots and deliveries have dates of their own. Only the same figure twice then looks like two statements.
    const isEvent = isEventDate(column);
    if (isEvent && isHoldings) continue;
    const lines = repeatedLines().filter((line) => !isEvent || new Set(line.map(describeAt)).size < line.length);
    for (const row of otherDays(column, lines, valuationDate, log)) out.add(row);
  }
  return new Set([...out].map((row) => rows[row]));
}

/** The table without the rows that do not count. While that is asked it is not `readable`, so none is called missing. */
export function inScope<C extends Columns>(
  table: Table<C>,
  rules: ScopeRules<C>,
  valuationDate: string,
  log: ProblemLog,
): Table<C> {
  let { readable } = table;
  const ask: ProblemLog["ask"] = (place, doubt) => {
    const answer = log.ask(place, doubt);
    readable &&= answer !== undefined;
    return answer;
  };
  const out = rowsOutOfScope(table, rules, valuationDate, { ...log, ask });
  return out.size === 0 ? table : { ...table, readable, rows: table.rows.filter((row) => !out.has(row)) };
}
