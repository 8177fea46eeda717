import { cellText } from "../../tables/values/cells";
import type { ColumnFormat, OutputSheet, OutputValue } from "../../tables/layout";
import type { Workbook } from "../../tables/workbook";

const NUMBER = /^-?\d+(\.\d+)?$/;
const PERCENT = /^\d+(\.\d+)?%$/;
const DATE = /^\d{4}-\d\d-\d\d$/;

function formatOf(texts: readonly string[]): ColumnFormat {
  const filled = texts.filter(Boolean);
  const all = (pattern: RegExp): boolean => filled.length > 0 && filled.every((text) => pattern.test(text));
  if (all(NUMBER)) return filled.some((text) => Number(text) >= 1000) ? "quantity" : "number";
  return all(PERCENT) ? "percent" : all(DATE) ? "date" : "text";
}

function valueOf(text: string): OutputValue {
  return NUMBER.test(text) ? Number(text) : PERCENT.test(text) ? Number(text.replace("%", "e-2")) : text;
}

/** One of our own samples, from its CSV files to sheets with real numbers and dates. Not for users' files. */
export function sampleSheets({ sheets }: Workbook): OutputSheet[] {
  return sheets.map(({ name, rows }) => {
    const [headers, ...body] = rows.map((row) => row.map(cellText)).filter((row) => row.some(Boolean));
    const columns = headers.map((header, c) => ({ header, format: formatOf(body.map((row) => row[c] ?? "")) }));
    return {
      name,
      kind: "input",
      notes: [],
      tables: [{ title: name, columns, rows: body.map((row) => row.map(valueOf)) }],
    };
  });
}
