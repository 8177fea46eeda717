import type { OutputSheet } from "../../tables/layout";
import { ExcelError } from "./excel-error";

const LONGEST_NAME = 31;

export function nameTaken(names: readonly string[]): ExcelError {
  const listed = names.map((name) => `"${name}"`).join(", ");
  const [sheets, them] = names.length === 1 ? ["a sheet", "it"] : ["sheets", "them"];
  const message = `This workbook already has ${sheets} named ${listed}, which CRHO will not overwrite. Use a new workbook, or rename ${them}.`;
  return new ExcelError("name-taken", message);
}

/**
 * Result sheets that would clash all get one suffix, so that a run's sheets are known by it.
 * An input sheet is refused instead: a second Inventory would leave the book ambiguous.
 */
export function tabNames(sheets: readonly Pick<OutputSheet, "name" | "kind">[], existing: readonly string[]): string[] {
  const taken = new Set(existing.map((name) => name.toLowerCase()));
  const isTaken = (name: string): boolean => taken.has(name.toLowerCase());
  const clashes = sheets.filter(({ name, kind }) => kind === "input" && isTaken(name));
  if (clashes.length) throw nameTaken(clashes.map(({ name }) => name));
  for (let count = 1; ; count++) {
    const suffix = count === 1 ? "" : ` (${count})`;
    const names = sheets.map(({ name, kind }) =>
      kind === "input" ? name : name.slice(0, LONGEST_NAME - suffix.length) + suffix,
    );
    if (!names.some(isTaken)) return names;
  }
}
