/** Results go to standard output; progress and messages go to standard error. */
import type { ColumnFormat, OutputTable, OutputValue } from "../../tables/layout";
import type { Problem } from "../../tables/problem";
import { formatMoney, formatPercent, formatQuantity } from "../../tables/wording";

// A name from a sheet must not be able to steer the terminal.
const plain = (text: string): string => text.replace(/[^\P{Cc}\n]/gu, " ");

export const say = (text: string): void => void process.stderr.write(`${plain(text)}\n`);
export const print = (text: string): void => void process.stdout.write(`${plain(text)}\n`);
export const printJson = (value: object): void => void process.stdout.write(`${JSON.stringify(value, null, 2)}\n`);

export function sayProblems(problems: readonly Problem[]): void {
  for (const { severity, table, sheet, cell, message } of problems) {
    const place = [sheet ?? table, cell].filter(Boolean).join("!");
    say(`${severity}: ${place && (cell || !message.startsWith(place)) ? `${place}: ` : ""}${message}`);
  }
}

function textOf(value: OutputValue, format: ColumnFormat): string {
  if (typeof value !== "number") return value ?? "";
  return format === "money" ? formatMoney(value) : format === "percent" ? formatPercent(value) : formatQuantity(value);
}

export function printTable({ title, columns, rows, rowFormats }: OutputTable): void {
  if (!rows.length) return;
  const lines = [
    columns.map(({ header }) => header),
    ...rows.map((row, r) => columns.map(({ format }, c) => textOf(row[c], rowFormats?.[r] ?? format))),
  ];
  const widths = columns.map((_, c) => lines.reduce((most, line) => Math.max(most, line[c].length), 0));
  const pad = (text: string, c: number): string =>
    ["text", "date"].includes(columns[c].format) ? text.padEnd(widths[c]) : text.padStart(widths[c]);
  print(`\n${title}\n${lines.map((line) => `  ${line.map(pad).join("  ")}`.trimEnd()).join("\n")}`);
}
