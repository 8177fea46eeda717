import { readFileSync } from "node:fs";
import path from "node:path";
import fc from "fast-check";
import { readOwnSheet } from "../../src/audit/container/read-sheet";
import { unescapeSheets } from "../../src/audit/format-2/escapes";
import { hashesTable } from "../../src/audit/format-2/hashes";
import { inputTables, rebuild } from "../../src/audit/format-2/inputs";
import { sealSheets } from "../../src/audit/format-2/seal";
import { auditPack, readPack } from "../../src/audit/pack";
import { resultSheets } from "../../src/audit/result-sheets";
import { verifyPack, verifyWorkbook } from "../../src/audit/verify";
import { workbookFromFiles } from "../../src/hosts/files/read-bytes";
import { writeXlsx } from "../../src/hosts/files/write-xlsx";
import { resultSheet } from "../../src/report/table";
import { optimize } from "../../src/search/optimize";
import { inlineSolvers } from "../support/solvers";
import { bookWith } from "../support/typed-book";
import { anyBook } from "./any-book";
import { awkwardBook } from "./awkward-text";

const savedAsXlsx = async (sheets) => workbookFromFiles([{ name: "a.xlsx", bytes: await writeXlsx(sheets) }]);
const hashesOf = (book) => hashesTable(book, inputTables(book)).rows;

/** The order of a rule's conditions means nothing. */
const normal = (book) =>
  JSON.parse(JSON.stringify(book), (key, value) =>
    key === "conditions" ? value.map(({ column, not, values }) => JSON.stringify([column, not, values])).sort() : value,
  );

test("every field of a book comes back from a workbook and from a pack, with the same hashes", () =>
  fc.assert(
    fc.asyncProperty(anyBook, async (book) => {
      const sheets = sealSheets([resultSheet("Audit Inputs", [], inputTables(book))], "");
      const workbook = await savedAsXlsx(sheets);
      for (const stored of [
        readPack(auditPack(sheets), [2]),
        workbook.sheets.map((sheet) => readOwnSheet(sheet, workbook.dateSystem)),
      ]) {
        const rebuilt = rebuild(unescapeSheets(stored)).book;
        expect(normal(rebuilt)).toEqual(normal(book));
        expect(hashesOf(rebuilt)).toEqual(hashesOf(book));
      }
    }),
    { seed: 1, numRuns: 12, endOnFailure: true },
  ));

async function expectToVerify(book) {
  const run = await optimize(book, {}, inlineSolvers, { signal: AbortSignal.abort() });
  const sheets = resultSheets(run);
  const answers = [
    await verifyWorkbook(await savedAsXlsx(sheets), inlineSolvers),
    await verifyPack(auditPack(sheets), inlineSolvers),
  ];
  for (const answer of answers) {
    expect(answer.problems.filter(({ table, sheet }) => sheet || table !== "Allocation")).toEqual([]);
    expect(answer).toMatchObject({
      status: run.status === "certified" ? "certified" : "breached",
      intact: true,
      objective: run.best.assessment.cost,
    });
  }
  return answers;
}

test("any book that optimises also verifies", () =>
  fc.assert(
    fc.asyncProperty(awkwardBook, async (book) => void (await expectToVerify(book))),
    { seed: 1, numRuns: 10, endOnFailure: true },
  ));

test.each([
  ["a control character at the end", "B", "B\x1a"],
  ["which control character", "B\x1aC", "B\x1bC"],
  ["half a surrogate pair", "B\ud83d", "B\ude00"],
  ["what lies past a cell's length", `${"B".repeat(33_000)}1`, `${"B".repeat(33_000)}2`],
  ["being the other's stored form", "B\x1a", "B⟨U+001A⟩"],
])("two assets whose names differ only in %s stay two", async (_, ...names) => {
  const book = bookWith({
    Inventory: [
      ["Asset ID", "Asset Class", "Currency", "Quantity"],
      ...names.map((name) => [name, "Cash", "USD", 250_000]),
    ],
    Posted: [
      ["Agreement", "Side", "Asset ID", "Quantity"],
      ["CSA", "VM", names[0], 250_000],
    ],
  });
  for (const { status, allocation } of await expectToVerify(book)) {
    expect([status, ...allocation.map(({ assetId }) => assetId)]).toEqual(["certified", ...names]);
  }
});

test.each(["audit", "certified", "margin-files", "breaches"])(
  "the book in %s.json keeps the hashes that release 1.0.0 gave it",
  (name) => {
    const text = readFileSync(path.resolve(__dirname, `../fixtures/format-1/${name}.json`), "utf8");
    const { book } = rebuild(readPack(text, [1]));
    expect(hashesOf(book)).toEqual(JSON.parse(text).sheets.Audit.tables.Hashes.map(Object.values));
  },
);
