import fc from "fast-check";
import { SETTING_ROWS } from "../../src/reading/columns/settings";
import { TABLES } from "../../src/reading/columns/tables";
import { readBook } from "../../src/reading/read-book";
import { workbookFromFiles } from "../../src/hosts/files/read-bytes";
import { FileError } from "../../src/hosts/files/read-error";
import { workbookFromPath } from "../../src/hosts/files/read-path";
import { writeXlsx } from "../../src/hosts/files/write-xlsx";
import { sampleSheets } from "../../src/report/new-book/sample-sheets";
import { parseDate } from "../../src/tables/values/dates";
import { parseNumber } from "../../src/tables/values/numbers";
import { createLog } from "../../src/tables/problem-log";
import { readColumn } from "../../src/tables/read-column";
import { sheetOf } from "../support/typed-book";

const SCALE = Number(process.env.FUZZ_SCALE ?? 1);
const runs = (count) => ({ seed: Number(process.env.FUZZ_SEED ?? 2251), numRuns: count * SCALE });

const columns = [...TABLES.flatMap((table) => Object.values(table.columns)), ...Object.values(SETTING_ROWS)];
const words = [
  ...columns.flatMap(({ name, type }) => [name, ...(type.choices ?? [])]),
  ...[
    "Total",
    "All",
    "Cash",
    "Ineligible",
    "Infinity",
    "#N/A",
    "n/a",
    "<1y",
    "1-5",
    "5+",
    "Demo proxy",
    "EUR",
    "Notional",
    "PV",
  ],
  ...["__proto__", "constructor", "toString", "1e999", "9999-12-31", "01/02/2030", "0", "-1", "100%", ";", "1e-320"],
];
const pieces = fc.constantFrom(..."0123456789.,%$€()-+/:e <>≤", "m", "y", "000", "Feb", "AA");
const text = fc.oneof(
  fc.constantFrom(...words),
  fc.string({ unit: pieces, maxLength: 12 }),
  fc.string({ unit: "binary", maxLength: 8 }),
);
const cell = fc.oneof(
  { arbitrary: text, weight: 6 },
  fc.constantFrom(null, true, { error: "#REF!" }),
  fc.double(),
  fc.integer({ min: -2, max: 60_000 }),
  fc.record({ value: fc.double(), format: fc.oneof(fc.constantFrom("0%", "d-mmm", "0.00E+00", "00000"), text) }),
);

/** Every number that the solver is given is finite, and the book survives being sent to a worker as JSON. */
function expectSound({ book, problems, understanding }) {
  expect(book === null).toBe(problems.some(({ severity }) => severity === "error"));
  for (const { cell: address } of problems) expect(address ?? "A1").toMatch(/^[A-Z]+[1-9]\d*$/);
  expect(understanding.tables).toHaveLength(TABLES.length);
  JSON.stringify(book, (key, value) => {
    if (typeof value === "number" && !Number.isFinite(value)) throw new Error(`${key} is ${value}`);
    return value;
  });
  for (const { price, quantity, lotSize } of book?.positions ?? []) {
    if (!(price.amount >= 0 && price.per > 0 && quantity >= 0 && lotSize > 0))
      throw new Error("A position is unsound.");
  }
}

describe("cells", () => {
  it("give a value or an error at their place, whatever they hold", () => {
    const context = { dateSystem: 1900, dateOrder: null, decimalMark: () => null, header: "It", hints: {} };
    const types = fc.constantFrom(...new Set(columns.map(({ type }) => type)));
    const property = fc.property(types, fc.array(cell, { maxLength: 4 }), (type, cells) => {
      const log = createLog();
      const values = readColumn(type, { cells, name: "It", placeAt: () => ({ table: "T" }) }, context, log);
      return values.includes(undefined) === log.hasErrors() && !values.some(Number.isNaN);
    });
    fc.assert(property, runs(10_000));
  });

  it.each([
    ["en-US", "point"],
    ["en-IN", "point"],
    ["de-CH", "point"],
    ["de-DE", "comma"],
    ["fr-FR", "comma"],
  ])("give back any amount as %s writes it", (locale, mark) => {
    const styles = [
      {},
      { style: "currency", currency: "EUR" },
      { style: "currency", currency: "GBP", currencySign: "accounting", currencyDisplay: "code" },
    ];
    const formats = styles.map((style) => new Intl.NumberFormat(locale, style));
    const property = fc.property(
      fc.integer({ min: -1e14, max: 1e14 }),
      fc.constantFrom(...formats),
      (cents, format) => {
        expect(parseNumber(format.format(cents / 100))?.[mark]).toBe(cents / 100);
      },
    );
    fc.assert(property, runs(300));
  });

  it.each([
    ["en-US", "MDY"],
    ["en-GB", "DMY"],
    ["de-DE", "DMY"],
  ])("give back any date as %s writes it", (locale, order) => {
    const formats = ["short", "medium", "long"].map(
      (dateStyle) => new Intl.DateTimeFormat(locale, { dateStyle, timeZone: "UTC" }),
    );
    const days = fc.date({ min: new Date("2000-01-01"), max: new Date("2099-12-31"), noInvalidDate: true });
    const property = fc.property(days, fc.constantFrom(...formats), (day, format) => {
      expect(parseDate(format.format(day))?.[order]).toBe(day.toISOString().slice(0, 10));
    });
    fc.assert(property, runs(300));
  });
});

describe("tables", () => {
  const sample = workbookFromPath("samples/external-simm");
  const trades = `TradeID | PortfolioID | ProductClass | RiskType | AmountCurrency | Amount | EndDate
                  T | ${readBook(sample).book.agreements[0].name} | Rates | Notional | EUR | 1000 | 2040-01-01
                  T | ${readBook(sample).book.agreements[0].name} | Rates | PV | EUR | -10 | 2040-01-01`;
  const sheets = [...sample.sheets, sheetOf("CRIF", trades)].map((sheet) => ({ ...sheet, delimiter: undefined }));

  const EDITS = {
    set: (rows, r, c, value) => (rows[r][c] = value),
    fillColumn: (rows, _, c, value) => rows.slice(1).forEach((row) => (row[c] = value)),
    addColumn: (rows, _, c, value) => rows.forEach((row, r) => row.push(r === 0 ? value : (row[c] ?? null))),
    dropColumn: (rows, _, c) => rows.forEach((row) => row.splice(c, 1)),
    insertRow: (rows, r, _, value) => rows.splice(r, 0, [value]),
    repeatRow: (rows, r) => rows.push([...rows[r]]),
    dropRows: (rows, r) => rows.splice(r, 1 + r),
  };

  it.each([
    ["with margin files", sheets, 300],
    ["of every optional kind", workbookFromPath("test/fixtures/every-table").sheets, 80],
  ])("%s that are edited at random give a sound book or errors", (_, whole, count) => {
    expect(readBook({ sheets: whole, dateSystem: 1900 }).book).not.toBeNull();
    const edit = fc.tuple(fc.constantFrom(...Object.keys(EDITS)), fc.nat(), fc.nat(), fc.nat(), cell);
    const property = fc.property(fc.array(edit, { minLength: 1, maxLength: 4 }), (edits) => {
      const edited = whole.map((sheet) => ({
        ...sheet,
        delimiter: undefined,
        rows: sheet.rows.map((row) => [...row]),
      }));
      for (const [kind, s, r, c, value] of edits) {
        const { rows } = edited[s % edited.length];
        if (rows.length > 0) EDITS[kind](rows, r % rows.length, c % Math.max(1, rows[0].length), value);
      }
      expectSound(readBook({ sheets: edited, dateSystem: 1900 }));
    });
    fc.assert(property, runs(count));
  });

  it("of random cells, areas and mappings give errors", () => {
    const small = fc.nat(6);
    const area = fc.record({ row: small, column: small, rowCount: small, columnCount: small });
    const name = fc.constantFrom(...TABLES.map((table) => table.name), "CRHO Mapping", "Data");
    const sheet = fc.record({
      name,
      origin: fc.record({ row: fc.nat(2), column: fc.nat(2) }),
      rows: fc.array(fc.array(cell, { maxLength: 6 }), { maxLength: 6 }),
      tables: fc.array(fc.record({ name, area }), { maxLength: 2 }),
      merges: fc.array(area, { maxLength: 2 }),
    });
    const mapped = fc.record(
      {
        source: fc.option(name),
        headerRow: fc.integer({ min: 1, max: 9 }),
        columns: fc.record({ Quantity: fc.record({ header: text }) }),
      },
      { requiredKeys: [] },
    );
    const mapping = fc.option(fc.dictionary(name, mapped, { maxKeys: 2 }), { nil: undefined });
    const property = fc.property(fc.array(sheet, { maxLength: 4 }), mapping, (found, given) =>
      expectSound(readBook({ sheets: found, dateSystem: 1900 }, { mapping: given })),
    );
    fc.assert(property, runs(250));
  });

  it("in damaged files give a book, errors or a message about the file", async () => {
    const files = [
      { name: "Book.xlsx", bytes: await writeXlsx(sampleSheets(sample)) },
      { name: "Inventory.csv", bytes: Buffer.from(sheets.find(({ name }) => name === "Inventory").rows.join("\n")) },
    ];
    const damage = fc.array(fc.tuple(fc.nat(), fc.nat(255)), { minLength: 1, maxLength: 6 });
    const property = fc.property(fc.constantFrom(...files), damage, ({ name, bytes: whole }, changes) => {
      const bytes = Uint8Array.from(whole);
      for (const [at, byte] of changes) bytes[at % bytes.length] = byte;
      try {
        expectSound(readBook(workbookFromFiles([{ name, bytes }])));
      } catch (error) {
        if (!(error instanceof FileError)) throw error;
      }
    });
    fc.assert(property, runs(80));
  });
});
