/** Reading time against the size of a book, up to the largest that we take; and files, beside the last release. */
import { execFileSync } from "node:child_process";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import os from "node:os";
import path from "node:path";
import { utils, write } from "@e965/xlsx";
import Papa from "papaparse";
import type { NamedBytes } from "../src/hosts/files/read-bytes";
import { formatQuantity } from "../src/tables/wording";
import type { Sheet } from "../src/tables/workbook";
import { Missing, sharedPath } from "../test/support/shared";
import { generateWorkbook } from "./generate-workbook";
import { type Measurement, median, skipped } from "./measurement";
import { releaseFolder } from "./release";

// eslint-disable-next-line @typescript-eslint/no-require-imports -- the build's settings are plain JavaScript
const { dist }: { dist: string } = require("../webpack/common");

const UNIT = { seed: 1, positions: 500, agreements: 10 };
const [FEW, MANY] = [20, 200];
const TURNS = 3;
const TOO_MANY_ROWS = 1_500_000;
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

/** Gives the path by which the library opens these files. */
function saved(files: readonly NamedBytes[], folder: string): string {
  mkdirSync(folder);
  for (const { name, bytes } of files) writeFileSync(path.join(folder, name), bytes);
  return files.length === 1 ? path.join(folder, files[0].name) : folder;
}

/** `build` is a `dist` folder. */
function measure<T>(build: string, job: "read" | "write", book: string): T {
  const values = ["--expose-gc", path.join(__dirname, "timed-files.js"), path.join(build, "node"), job, book];
  return JSON.parse(execFileSync(process.execPath, values, { encoding: "utf8" }));
}

/** CPU seconds from a path to a checked book, or to the refusal that is expected. */
function timeToRead(build: string, book: string, expected?: RegExp): number {
  const { seconds, refusal } = measure<{ seconds: number; refusal: string | null }>(build, "read", book);
  if (expected ? !expected.test(refusal ?? "") : refusal) throw new Error(refusal ?? `${book} was not refused.`);
  return seconds;
}

function againstRelease(
  name: string,
  unit: "s" | "MB",
  most: number,
  figureOf: (build: string) => number,
): Measurement {
  try {
    // The two take turns, so that a slow spell of the machine falls on both.
    const builds = [path.join(releaseFolder(), "dist"), dist];
    const turns = Array.from({ length: TURNS }, () => builds.map(figureOf));
    const [release, own] = builds.map((_, at) => median(turns.map((turn) => turn[at])));
    const shown = (figure: number): string => `${figure.toFixed(unit === "s" ? 2 : 0)} ${unit}`;
    return {
      name,
      measured: `${shown(own)}, against the release's ${shown(release)}: ${(own / release).toFixed(2)} of it`,
      target: { text: `at most ${most} of the release's`, met: own <= most * release },
    };
  } catch (error) {
    if (error instanceof Missing) return skipped(name, error.message);
    throw error;
  }
}

function readingOf(format: string, sheets: readonly Sheet[], scratch: string): Measurement[] {
  const [small, large] = [FEW, MANY].map((copies) =>
    saved(SAVERS[format](repeated(sheets, copies)), path.join(scratch, `${copies} ${format} copies`)),
  );
  const [few, many] = [small, large].map((book) => timeToRead(dist, book));
  const perRow = many / few / (MANY / FEW);
  const name = `Read ${formatQuantity(MANY * UNIT.positions)} positions and ${formatQuantity(MANY * UNIT.agreements)} agreements from ${format}`;
  return [
    {
      name,
      measured: `${many.toFixed(1)} s, against ${few.toFixed(2)} s for ${formatQuantity(FEW * UNIT.positions)} positions: ${perRow.toFixed(2)} times as long a row`,
      target: { text: "linear: at most 1.5 times as long a row", met: perRow <= 1.5 },
    },
    againstRelease(name, "s", 0.5, (build) => timeToRead(build, large)),
  ];
}

/** Its Inventory has only the columns that it needs, so that the file is within the limit in bytes. */
function overlongBook(sheets: readonly Sheet[], scratch: string): string {
  const rows = Array.from({ length: TOO_MANY_ROWS }, (_, row) => `BOND-${row},Government,USD,2030-06-30,1000000,99.5`);
  const bytes = Buffer.from(["Asset ID,Asset Class,Currency,Maturity,Quantity,Price", ...rows].join("\r\n"));
  const others = SAVERS.CSV(sheets.filter(({ name }) => name !== "Inventory"));
  return saved([...others, { name: "Inventory.csv", bytes }], path.join(scratch, "overlong"));
}

export async function run(): Promise<Measurement[]> {
  const { sheets } = generateWorkbook(UNIT);
  const scratch = mkdtempSync(path.join(os.tmpdir(), "crho-reading-"));
  try {
    const desk = timeToRead(dist, saved(SAVERS.CSV(sheets), path.join(scratch, "desk")));
    const overlong = overlongBook(sheets, scratch);
    return [
      { name: `Read ${UNIT.positions} positions from CSV`, measured: `${(desk * 1000).toFixed(0)} ms` },
      ...Object.keys(SAVERS).flatMap((format) => readingOf(format, sheets, scratch)),
      againstRelease(`Refuse a CSV file of ${formatQuantity(TOO_MANY_ROWS)} rows`, "s", 0.5, (build) =>
        timeToRead(build, overlong, /1,500,00[01] rows/),
      ),
      againstRelease(
        "Memory that writing `bank`'s result as .xlsx adds",
        "MB",
        0.5,
        (build) => measure<{ megabytes: number }>(build, "write", sharedPath("books", "bank")).megabytes,
      ),
    ];
  } finally {
    rmSync(scratch, { recursive: true });
  }
}
