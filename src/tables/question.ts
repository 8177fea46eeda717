import { nameKey } from "./names";

/** The sheet, or CSV file, that holds a book's mapping. */
export const MAPPING_SHEET = "CRHO Mapping";
export const MAPPING_HEADERS = ["Table", "Column", "Property", "Value"] as const;

/** What a question can be about. Saved answers hold these words, so a topic is never renamed or removed. */
export const TOPICS = [
  "Accrued For",
  "Blank Cells",
  "Cash",
  "Currency",
  "Date Order",
  "Days",
  "Decimal Mark",
  "Empty",
  "Header",
  "Meaning",
  "Price Basis",
  "Quoted As",
  "Repeats",
  "Route",
  "Rows",
  "Scale",
  "Sign",
  "Valued By",
] as const;
export type Topic = (typeof TOPICS)[number];

/** One row of the mapping's sheet. `column` is "" where the row is about the whole table. */
export interface MappingEntry {
  readonly table: string;
  readonly column: string;
  readonly property: string;
  readonly value: string;
}

/** One way to read a cell. */
export interface Answer {
  /** A few words, for a button. */
  readonly label: string;
  /** What this reading makes of the cell, such as "4,925,000.00 USD". */
  readonly outcome: string;
  /** The row that saves this answer in the mapping. */
  readonly entry: MappingEntry;
}

/** What a problem carries where the user can settle it by choosing. Plain JSON data. */
export interface Question {
  readonly topic: Topic;
  /** What the problem's cell holds. */
  readonly content: string;
  /** The question alone. The problem's message adds the answers and their rows. */
  readonly text: string;
  readonly answers: readonly Answer[];
}

/** An answer as the reader offers it. */
export interface Choice<Value extends string> extends Omit<Answer, "entry"> {
  readonly value: Value;
  /** Saved instead of the question's own row, by an answer that says which header one of our columns has. */
  readonly saves?: Omit<MappingEntry, "table">;
}

/** A question as the reader puts it. Its table, column, topic and subject together name it in the mapping. */
export interface Doubt<Value extends string> extends Omit<Question, "answers"> {
  /** Our name for a column that is read, the user's header for one that is not, or "" for the whole table. */
  readonly column: string;
  /** Narrows the answer to some of the column's cells, such as those that say "Received". */
  readonly subject?: string;
  readonly choices: readonly Choice<Value>[];
}

/** The answer that takes one of our columns from the user's header. */
export function readAs(column: string, header: string, outcome: string, label = `Read as ${column}`): Choice<"Header"> {
  return { value: "Header", label, outcome, saves: { column, property: "Header", value: header } };
}

export const propertyOf = ({ topic, subject }: Pick<Doubt<string>, "topic" | "subject">): string =>
  subject === undefined ? topic : `${topic}: ${subject}`;

/** Equal for two entries that answer the same question. */
export const entryKey = ({ table, column, property }: Omit<MappingEntry, "value">): string =>
  [table, column, property].map(nameKey).join("\n");

export function questionOf(table: string, doubt: Doubt<string>): Question {
  const { topic, content, text, column } = doubt;
  const answers = doubt.choices.map(({ value, label, outcome, saves }) => ({
    label,
    outcome,
    entry: { table, ...(saves ?? { column, property: propertyOf(doubt), value }) },
  }));
  return { topic, content, text, answers };
}

/** The apostrophe keeps a spreadsheet from running the user's text as a formula. Reading drops it again. */
function csvField(text: string): string {
  const inert = /^[=+@-]/.test(text) ? `'${text}` : text;
  return /[",;]/.test(inert) ? `"${inert.replaceAll('"', '""')}"` : inert;
}

/** The question for someone without buttons: each answer with its row, and how to start the sheet. */
export function messageOf({ text, answers }: Question): string {
  const lines = answers.flatMap(({ label, outcome, entry: { table, column, property, value } }) => [
    `  ${label}: ${outcome}`,
    `    ${[table, column, property, value].map(csvField).join(",")}`,
  ]);
  return [
    text,
    `Answer in the task pane, or add the row of your answer to the sheet "${MAPPING_SHEET}" (in a folder, the file "${MAPPING_SHEET}.csv").`,
    ...lines,
    `If the book has no such sheet or file, make one with this first row: ${MAPPING_HEADERS.join(",")}`,
  ].join("\n");
}
