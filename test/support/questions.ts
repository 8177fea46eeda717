import { valueBook } from "../../src/book/valuation";
import { read } from "./typed-book";

export const questionsOf = ({ problems }) => problems.flatMap(({ question }) => question ?? []);

/**
 * Reads a book, giving these answers in turn by adding each one's row to the mapping's sheet. Every answer must be
 * asked for, and nothing may be left to ask.
 */
export function answering(tables, ...labels) {
  const rows = [["Table", "Column", "Property", "Value"]];
  const reading = () => read({ ...tables, "CRHO Mapping": rows });
  for (const label of labels) {
    const answers = questionsOf(reading())[0]?.answers ?? [];
    expect(answers.map((answer) => answer.label)).toContain(label);
    const { table, column, property, value } = answers.find((answer) => answer.label === label).entry;
    rows.push([table, column, property, value]);
  }
  const { book, errors } = reading();
  expect(errors).toEqual([]);
  return book;
}

/** The first agreement's VM account. */
export const vmAccountOf = (book) => valueBook(book).accounts[0];

/** A table from records, with the first one's keys as its header. */
export const tableOf = (...records) => [
  Object.keys(records[0]),
  ...records.map((record) => Object.keys(records[0]).map((key) => record[key] ?? "")),
];
