/** Notices rows that an unread column marks as not ours, not live or not today's. */
import { daysBetween } from "../../tables/calendar";
import { placeIn } from "../../tables/finding/sources";
import { groupBy } from "../../tables/group";
import { headerWords } from "../../tables/finding/headers";
import { nameKey } from "../../tables/names";
import type { ProblemLog } from "../../tables/problem-log";
import type { Choice } from "../../tables/question";
import type { Row, Table } from "../../tables/records";
import type { Columns } from "../../tables/spec";
import { cellText, isBlank, quoted } from "../../tables/values/cells";
import { looksNumeric } from "../../tables/values/number-types";
import { countOf } from "../../tables/wording";
import { DATE, REMARK, type UnreadColumn, unreadColumns } from "./columns";

/** What differs from table to table. */
export interface ScopeRules<C extends Columns> {
  /** Equal for two rows about the same thing. */
  readonly keyOf: (row: Row<C>) => string;
  /** What the row adds to the book, such as "1,000,000 of X1 is posted to A VM". */
  readonly describe: (row: Row<C>) => string;
  /** What leaving the row out means, where that is more than dropping it. */
  readonly leftOut?: string;
  /** The table lists holdings, where "Held" means ours and one position may come as lots. */
  readonly isHoldings?: true;
  /** A row counts only from the day that it settles until the day that it is returned. */
  readonly isSettled?: true;
}

const any = (words: string): RegExp => new RegExp(`\\b(?:${words})\\b`);

const NOT_OURS = any(
  "receiv\\w*|rec(?:ei)?vd|rcvd?|recv|collect(?:ed)?|incoming|inbound|borrow(?:ed)?|taken|taker|they|theirs?|to us|(?:our|my) favou?r|(?:from|by) (?:counterparty|cpty|client)|(?:counterparty|cpty) (?:posts?|posted|pays|owes|delivers)|secured party|pledgee|^(?:client|customer|third party)(?: assets?| owned)?$",
);
const NOT_LIVE = any(
  "cancel\\w*|canc|cxl\\w*|fail(?:ed)?|reject\\w*|void\\w*|revers(?:ed|al)|deleted|terminated|expired|inactive|superseded|withdrawn|pending|unsettled|not settled|in transit|instructed|proposed|draft|returned|recalled|released|sold|on loan|lent|blocked|frozen",
);
/** These say that a row is not ours only under a header about direction or status. */
const NEGATED = any("not|no|non|un\\w+ed");
const ORDINARY = any(
  "post(?:ed)?|pledg(?:ed?|or)|deliver(?:ed|y)?|given?|giver|pay|paid|payable|owe|out|outgoing|outbound|sent|ours?|own(?:ed)?|us|we|settled|active|live|open|current|confirmed|agreed|approved|accepted|matched|complete[d]?|done|final|valid|ok|in force|effective|signed|executed|booked|issued",
);
const ORDINARY_HOLDING = any("held|long|l|available|free|unencumbered|unpledged|unrestricted|encumbered|eligible");
const SCOPE_HEADER = any(
  "direction|dir|role|capacity|debtor|due from|status|stat|way|flow|ownership|lifecycle|payer|poster|giver|pledgor|(?:posted|pledged|held|owed|paid) (?:by|to)|in out|long short|pay rec\\w*|p r|dr cr",
);
/** Says something about another matter than the row itself, as "Rating Status" does. */
const OTHER_MATTER = any("rating|price|pricing|tax|listing|review|coupon|outlook|watch|index|issuer|lei|kyc");
const FLAG = /^(?:y|yes|true|x|1|(n|no|false|0))$/;
const MOST_VALUES = 12;

const countOrLeave = (leftOut: string, counted: string): Choice<"Leave out" | "Count">[] => [
  { value: "Leave out", label: "Leave them out", outcome: leftOut },
  { value: "Count", label: "Count them", outcome: counted },
];

/** Whether this cell gives cause to ask. `tellsApart`: the column is all that differs between two rows of one line. */
function isDoubtful(column: UnreadColumn, text: string, isHoldings: boolean, tellsApart: () => boolean): boolean {
  const header = column.words;
  // A name or a reference, as most cells of a wide table are.
  if (text.length > 1 && /\d/.test(text) && !SCOPE_HEADER.test(header)) return false;
  const words = headerWords(text);
  const flag = FLAG.exec(words);
  if (flag && (NOT_OURS.test(header) || NOT_LIVE.test(header))) return !flag[1];
  if (
    flag &&
    /^(?:is )?(?:settled|active|live|current|valid|posted|ours|in force|included?|enabled)(?: flag)?$/.test(header)
  )
    return Boolean(flag[1]) && !(isHoldings && header.includes("posted"));
  const isAboutScope = SCOPE_HEADER.test(header) || (!isHoldings && header === "state");
  const mostWords = isAboutScope ? Infinity : REMARK.test(header) || /name|party|cpty/.test(header) ? 1 : 3;
  if (words.split(" ").length <= mostWords && (NOT_OURS.test(words) || NOT_LIVE.test(words)) && words !== "receivables")
    return isAboutScope || !isHoldings || words.split(" ").length <= 2;
  if (isHoldings && ORDINARY_HOLDING.test(words)) return false;
  if (ORDINARY.test(words) && !NEGATED.test(words)) return false;
  if (isAboutScope) return !looksNumeric(text) || !header.includes("flow");
  if (isHoldings || REMARK.test(header) || /\d/.test(text) || column.distinct.length > MOST_VALUES) return false;
  return /^(?:in|(?:collateral )?held|hold|rec|r|h)$/.test(words) || tellsApart();
}

/** Matches the `headerWords` of a date on which something happened to a row, rather than the day that it reports. */
const EVENT_DATE =
  /acqui|purchas|bought|trade|settle|pledg|post|book(?:ed|ing)|deliver|since|start|open|\blot\b|issue|matur|expir|coupon|call|due|review|agree|sign/;
const REPORT_DATE =
  /\bas ?(?:of|at)\b|\bcob\b|snapshot|(?:business|position|report\w*|statement|balance|valuation|holdings?) (?:date|day|dt)/;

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
function notInPlace(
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

function otherDays(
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
    if (words.split(" ").length > 5 || /\d/.test(words) || !(NOT_OURS.test(words) || NOT_LIVE.test(words))) return [];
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

/** The rows that do not count. While a question is open its rows are among them, so that they raise nothing more. */
export function rowsOutOfScope<C extends Columns>(
  table: Table<C>,
  { keyOf, describe, leftOut = "it does not count", isHoldings, isSettled }: ScopeRules<C>,
  valuationDate: string,
  log: ProblemLog,
): Set<Row<C>> {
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
  for (const column of unread.filter((each) => !dated.includes(each) && !OTHER_MATTER.test(each.words))) {
    if (column.distinct.length > 3 && column.distinct.slice(0, MOST_VALUES).every(looksNumeric)) continue;
    let splitLines: number[] | undefined;
    const tellsApart = (text: string) => (): boolean =>
      (splitLines ??= repeatedLines()
        .filter((line) => line.some((row) => column.texts[row] !== column.texts[line[0]]))
        .flat()).some((row) => column.texts[row] === text);
    const doubtful = column.distinct.filter((text) => isDoubtful(column, text, Boolean(isHoldings), tellsApart(text)));
    const rowsByText = groupBy(doubtful.length > 0 ? rows.keys() : [], (row) => column.texts[row]);
    for (const text of doubtful) {
      const marked = rowsByText.get(text)!.filter((row) => !out.has(row));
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
    const isEvent = EVENT_DATE.test(column.words) && !REPORT_DATE.test(column.words);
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

/** Whether the column only says that rows are in force, or is one that `inScope` asks about row by row. */
export const isStatusColumn = ({ words, distinct }: UnreadColumn): boolean =>
  /^(?:(?:rule|limit|record) )?(?:status|state)$|^(?:is )?(?:active|live|in force|enabled)$/.test(words) &&
  !distinct.some(looksNumeric);

/** Whether the cell says that we are the party that pays. */
export const saysWePay = (text: string): boolean =>
  /^(?:we )?(?:pay(?:able)?|post|deliver|owe|pledge)$/.test(headerWords(text));
