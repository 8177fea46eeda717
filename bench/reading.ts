/** Reading time against the size of a book, up to the largest that we take. */
import { utils, write } from "@e965/xlsx";
import Papa from "papaparse";
import { readBook } from "../src/reading/read-book";
import { type NamedBytes, workbookFromFiles } from "../src/hosts/files/read-bytes";
import { formatQuantity } from "../src/tables/wording";
import type { Sheet } from "../src/tables/workbook";
import { generateWorkbook } from "./generate-workbook";
import type { Measurement } from "./measurement";

const UNIT = { seed: 1, positions: 500, agreements: 10 };
const [FEW, MANY] = [20, 200];
const NAMES = ["Asset ID", "Agreement"];

/** The book that many times over, with each copy's assets and agreements under names of their own. */
function repeated(sheets: readonly Sheet[], copies: number): Sheet[] {
  return sheets.map((sheet) => {
    const [header, ...rows] = sheet.rows;
    if (!["Inventory", "Requirements", "Posted"].includes(sheet.name)) return sheet;
    const copy = (n: number): Sheet["rows"] =>
      rows.map((row) => row.map((cell, c) => (n > 0 && NAMES.includes(String(header[c])) ? `${cell}-${n}` : cell)));
    return { ...sheet, rows: [header, ...Array.from({ length: copies }, (_, n) => copy(n)).flat()] };
  });
}

const SAVERS: Readonly<Record<string, (sheets: readonly Sheet[]) => NamedBytes[]>> = {
  CSV: (sheets) =>
    sheets.map(({ name, rows }) => ({ name: `${name}.csv`, bytes: Buffer.from(Papa.unparse([...rows])) })),
  ".xlsx": (sheets) => {
    const workbook = utils.book_new();
    for (const { name, rows } of sheets) {
      utils.book_append_sheet(
        workbook,
        utils.aoa_to_sheet(
          rows.map((row) => [...row]),
          { dense: true },
        ),
        name,
      );
    }
    return [{ name: "Book.xlsx", bytes: write(workbook, { type: "buffer", bookSST: true }) }];
  },
};

/** The best of a few runs, in seconds, from bytes to a checked book. */
function timeToRead(files: readonly NamedBytes[], runs: number): number {
  const times = Array.from({ length: runs }, () => {
    const start = performance.now();
    const { book, problems } = readBook(workbookFromFiles(files));
    if (!book) throw new Error(problems[0].message);
    return (performance.now() - start) / 1000;
  });
  return Math.min(...times);
}

export async function run(): Promise<Measurement[]> {
  const { sheets } = generateWorkbook(UNIT);
  const growth = Object.entries(SAVERS).map(([format, save]): Measurement => {
    const [few, many] = [FEW, MANY].map((copies) => timeToRead(save(repeated(sheets, copies)), 3));
    const perRow = many / few / (MANY / FEW);
    const [small, large] = [FEW, MANY].map((copies) => formatQuantity(copies * UNIT.positions));
    return {
      name: `Read ${large} positions and ${formatQuantity(MANY * UNIT.agreements)} agreements from ${format}`,
      measured: `${many.toFixed(1)} s, against ${few.toFixed(2)} s for ${small} positions: ${perRow.toFixed(2)} times as long a row`,
      target: { text: "linear: at most 1.5 times as long a row", met: perRow <= 1.5 },
    };
  });
  const desk = timeToRead(SAVERS.CSV(sheets), 10);
  return [{ name: `Read ${UNIT.positions} positions from CSV`, measured: `${(desk * 1000).toFixed(0)} ms` }, ...growth];
}
