/** A column of Haircuts or Limits that is not read may narrow its rules, and reading them without it would widen them. */
import { type Header, headerKey, matchHeader } from "../../tables/finding/headers";
import { groupBy } from "../../tables/group";
import { nameKey } from "../../tables/names";
import type { ProblemLog } from "../../tables/problem-log";
import { readAs } from "../../tables/question";
import type { Table } from "../../tables/records";
import type { Columns } from "../../tables/spec";
import { cellText, quoted } from "../../tables/values/cells";
import { looksNumeric } from "../../tables/values/number-types";
import { meansAny } from "../../tables/values/text-types";
import type { KnownNames } from "../known-names";
import { askMeaning, DATE, holds, isNamesake, missingColumns, type UnreadColumn, unreadColumns } from "./columns";
import { REMARK } from "./headers";
import { isStatusColumn } from "./scope-words";

export interface ConditionContext {
  readonly valuationDate: string;
  /** Inventory and Requirements: what a rule can be about. */
  readonly subjects: readonly Table[];
}

interface Twins {
  readonly rows: readonly number[];
  readonly contradict: boolean;
}

interface RuleTable<C extends Columns> {
  readonly table: Table<C>;
  /** Headers that were read although they are none of our columns. */
  readonly alsoRead: readonly Header[];
  /** The keys of the columns that say what a rule applies to. */
  readonly conditions: readonly string[];
  /** Those of `alsoRead` that are conditions too. */
  readonly furtherConditions?: readonly UnreadColumn[];
}

const RESTRICTS =
  /\b(?:only|except|exclud\w+|excl|other than|unless|must|at least|at most|or better|issued by|listed|rated|years?|months?)\b/i;
const CITES =
  /\b(?:see|per|agreed|amended|added|checked|reviewed|letter|e-?mail|para\w*|clause|annex|article|section)\b/i;
/** A remark of this kind repeats other tables' words without being a condition. */
const DESCRIBES = /desc|comment|note|remark|label|title|source|memo/;
const ENDS = /\b(?:to|until|till|thru|through|end\w*|expir\w*|terminat\w*|sunset)\b/;
const STARTS = /\b(?:from|start\w*|effective|since|begin\w*|commence\w*|as of)\b/;
const ABOUT_ASSETS = /matur|issue/;

/** Sentences are remarks, unless they restrict. "Senior unsecured debt" is too short to be one. */
export function isProse({ distinct }: UnreadColumn): boolean {
  const isSentence = (text: string): boolean => text.split(" ").length >= 5 || CITES.test(text);
  return distinct.filter(isSentence).length > distinct.length / 2 && !distinct.some((text) => RESTRICTS.test(text));
}

/** Each row has its own code, such as R1 and R2, or the rows are numbered from 1. */
function isNumbering({ texts, distinct, words }: UnreadColumn): boolean {
  if (distinct.length < texts.length || /min|max|bound|year|tenor|matur|step|tier|level|qual|grade/.test(words))
    return false;
  const isCode = distinct.every((text) => /^(?:§ ?|\p{L}+[-_/.]?)\d[\w./()-]*$/u.test(text) && text.length < 12);
  return texts.length > 1 && (isCode || texts.every((text, row) => text === String(row + 1)));
}

/** The row of a rule that is not in force on the valuation date if this column is its period, or -1. */
function rowOutOfForce(column: UnreadColumn, valuationDate: string): number {
  const [ends, starts] = [ENDS.test(column.words), STARTS.test(column.words)];
  const isPeriod = (ends || starts) && !ABOUT_ASSETS.test(column.words);
  const isPast = (day: string): boolean => day < valuationDate;
  const bites = (day: string): boolean => !isPeriod || (ends ? isPast(day) : day > valuationDate);
  return column.read(DATE).findIndex((day) => day === undefined || (day !== null && bites(day)));
}

/** The table whose words this column repeats, or with `byHeader` one of whose columns it names. */
function subjectOf(column: UnreadColumn, subjects: readonly Table[], byHeader: boolean): string | undefined {
  const isWord = (text: string): boolean => !looksNumeric(text) && !meansAny(text) && !/^(?:y|n|yes|no)$/i.test(text);
  const own = new Set(
    column.distinct
      .flatMap((text) => text.split(/ ?[;,] ?/))
      .filter(isWord)
      .map(nameKey),
  );
  return subjects.find(({ located: { spec, headers }, rows }) => {
    if (byHeader && matchHeader(spec.columns, column.text)) return true;
    if (byHeader && headers.some(({ text }) => headerKey(text) === headerKey(column.text))) return true;
    const repeats = (cell: unknown): boolean => typeof cell === "string" && own.has(nameKey(cellText(cell)));
    return own.size > 0 && rows.some(({ cells }) => cells.some(repeats));
  })?.located.spec.name;
}

/** Rows with the same conditions. `contradict`: they also give different figures in the same columns. */
function twinsIn<C extends Columns>({ table, conditions, alsoRead, furtherConditions = [] }: RuleTable<C>): Twins[] {
  const keyOf = (row: number): string =>
    nameKey(
      JSON.stringify([
        conditions.map((key) => table.rows[row].values[key]),
        furtherConditions.map(({ texts }) => texts[row]),
      ]),
    );
  const outcomes = [
    ...alsoRead,
    ...[...table.used].flatMap(([key, headers]) => (conditions.includes(key) ? [] : headers)),
  ];
  const differ = (rows: readonly number[], { index }: Header): boolean =>
    new Set(rows.map((row) => cellText(table.rows[row].cells[index])).filter(Boolean)).size > 1;
  return [...groupBy(table.rows.keys(), keyOf).values()]
    .filter((rows) => rows.length > 1)
    .map((rows) => ({ rows, contradict: outcomes.some((header) => differ(rows, header)) }));
}

function doubtAbout(
  column: UnreadColumn,
  twins: readonly Twins[],
  repeatsOwnRow: boolean,
  { valuationDate, subjects }: ConditionContext,
): { row: number; because: string } | null {
  const first = column.texts.findIndex((text) => text && !meansAny(text) && !/^none$/i.test(text));
  if (first < 0 || isStatusColumn(column)) return null;
  const isPeriod = column.holdsDates() && (ENDS.test(column.words) || /valid|effective/.test(column.words));
  const parted = twins.filter(({ rows }) => rows.some((row) => column.texts[row] !== column.texts[rows[0]]));
  const tellsApart = ({ rows }: Twins): { row: number; because: string } => ({
    row: rows.find((row) => column.texts[row])!,
    because: "it tells apart rules that are otherwise the same",
  });
  if (isRemark(column) && !isPeriod) {
    const rivals = parted.find(({ contradict }) => contradict);
    if (rivals && !isNumbering(column)) return tellsApart(rivals);
    const mayRefer = !DESCRIBES.test(column.words) && !column.holdsDates() && !repeatsOwnRow;
    const subject = mayRefer && subjectOf(column, subjects, false);
    return subject ? { row: first, because: `its cells may refer to ${subject}` } : null;
  }
  if (column.holdsDates()) {
    const row = rowOutOfForce(column, valuationDate);
    return row < 0 ? null : { row, because: "its date may end or delay this rule" };
  }
  const subject = subjectOf(column, subjects, true);
  if (subject) return { row: first, because: `${quoted(column.texts[first])} may refer to ${subject}` };
  if (parted.length > 0) return tellsApart(parted[0]);
  return isNumbering(column) || isProse(column)
    ? null
    : { row: first, because: `${quoted(column.texts[first])} may be a condition` };
}

/** "Issuer Description" and "Reference Index" are about assets, although they have a remark's word in them. */
const subjectNamed = ({ words }: UnreadColumn): boolean =>
  /\b(?:issuer|issued|guaranteed|counterparty|country|sector|index|entity|currency|maturity|tenor)\b/.test(words);

export const isRemark = (column: UnreadColumn): boolean => REMARK.test(column.words) && !subjectNamed(column);

/** Asks about every unread column that is not plainly a remark or a reference. */
export function checkConditions<C extends Columns>(
  rules: RuleTable<C>,
  context: ConditionContext,
  log: ProblemLog,
): void {
  const unread = unreadColumns(rules.table, rules.alsoRead).filter((column) => !isNamesake(rules.table, column));
  if (unread.length === 0) return;
  const twins = twinsIn(rules);
  const { misplaced } = rules.table.located.spec;
  for (const column of unread) {
    // A rule that is named after its class, say.
    const repeatsOwnRow = rules.table.rows.some(({ cells }, row) =>
      cells.some((cell, index) => index !== column.index && column.texts[row] && cellText(cell) === column.texts[row]),
    );
    const doubt = doubtAbout(column, twins, repeatsOwnRow, context);
    if (!doubt) continue;
    const { row, because } = doubt;
    // Any text fits a column of names, so those are offered only where the header suggests them.
    const choices = missingColumns(rules.table)
      .filter(([key]) => rules.conditions.includes(key))
      .filter(([, { name, type }]) =>
        /^(?:Text|List|Identifier)$/.test(type.label)
          ? column.words.includes(name.toLowerCase())
          : !column.holdsDates() &&
            holds(column, type) &&
            (type.label !== "List of currency codes" || /cur|ccy/.test(column.words)),
      )
      .map(([, { name }]) => readAs(name, column.label, `this rule's ${name} is ${column.texts[row]}`));
    const remedy = misplaced?.headers.test(column.text)
      ? misplaced.remedy
      : "If it narrows them in another way, say that with the columns that are read, or delete the rules that do not apply.";
    const why = `${because}. Without it, rules apply more widely than they say. ${remedy}`;
    askMeaning(column, { row, why, choices, ignored: `this rule applies whatever its ${column.label}` }, log);
  }
}

/** The unread column whose every cell names an agreement or a schedule, whatever its header. */
export function columnOfNames<C extends Columns>(table: Table<C>, names: KnownNames): UnreadColumn | undefined {
  // An agreement may be called "A", and so may a rating.
  const mayName = ({ words }: UnreadColumn): boolean =>
    !/rat(?:ing|ed)|grade|qual|floor|tier|\bmin|class|comment|note/.test(words);
  return unreadColumns(table).find((column) => {
    const named = column.distinct.flatMap((text) => names.resolve(text.split(/ ?; ?/)));
    return mayName(column) && named.length > 0 && named.every((name) => names.has(name) && !/^\d{1,3}$/.test(name));
  });
}
