import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import Papa from "papaparse";
import type { BookRecipe } from "./generate";
import { generateWorkbook } from "./generate-workbook";

const folders: string[] = [];
process.once("exit", () => folders.forEach((folder) => rmSync(folder, { recursive: true })));

/** An empty folder, which is removed when the process ends. */
export function scratchFolder(): string {
  folders.push(mkdtempSync(path.join(tmpdir(), "crho-bench-")));
  return folders.at(-1)!;
}

/** Writes a generated book as CSV files, and returns their folder. */
export function writeGenerated(recipe: BookRecipe): string {
  const folder = scratchFolder();
  for (const { name, rows } of generateWorkbook(recipe).sheets) {
    writeFileSync(path.join(folder, `${name}.csv`), Papa.unparse(rows as unknown[][]));
  }
  return folder;
}
