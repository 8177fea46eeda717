import { generateBook } from "../../bench/generate";
import { workbookFromFiles } from "../../src/hosts/files/read-bytes";
import { writeXlsx } from "../../src/hosts/files/write-xlsx";
import { auditPack } from "../../src/audit/pack";
import { layOut } from "../../src/report/geometry";
import { resultSheets } from "../../src/audit/result-sheets";
import { openPlan, verifyPack, verifyWorkbook } from "../../src/audit/verify";
import { optimize } from "../../src/search/optimize";
import { cellAddress } from "../../src/tables/address";
import { asWorkbook, edited, resealed, withCell } from "../support/forgery";
import { rowsOf, SIMPLE, simpleBook, solve } from "../support/results";
import { inlineSolvers } from "../support/solvers";

const BOOK = {
  Inventory: `Asset ID,Asset Class,Issuer,Sector,Currency,Rating,Maturity,Quantity,Price,Lot Size,Funding bps
    CASH,Cash,,,USD,,,10000000,,1000,60
    BOND,Government,State,Public,USD,AA,2030-01-15,10000000,99.5,100000,12
    IDLE,Corporate,Firm,Energy,EUR,BB,2031-06-30,3000000,97.25,1000,8`,
  Haircuts: "Asset Class,Min Rating,Max Years,Haircut\nCash,,,0%\nGovernment,A,5,2%\nCorporate,BBB,,12%",
  Requirements: "Agreement,Route,Exposure,IM,MTA\nA,SIMM,4000000,1500000,10000",
  Limits: "Group By,Max %,Soft %\nSector,80%,70%",
  FX: "Currency,Rate\nEUR,1.1",
};

const verify = (workbook) => verifyWorkbook(workbook, inlineSolvers);
const throughXlsx = async (sheets) => verify(workbookFromFiles([{ name: "a.xlsx", bytes: await writeXlsx(sheets) }]));
const messages = ({ problems }) => problems.map(({ message }) => message).join("\n");

let result, sheets;
beforeAll(async () => {
  result = await solve(simpleBook(BOOK));
  sheets = resultSheets(result);
});

test("a result verifies as a workbook and as a pack, at its own cost", async () => {
  for (const answer of [await throughXlsx(sheets), await verifyPack(auditPack(sheets), inlineSolvers)]) {
    expect(answer).toMatchObject({ status: "certified", intact: true, problems: [] });
    expect(answer.objective).toEqual(result.best.assessment.cost);
  }
});

test("a changed number in any column of any sheet is found, and its cell named", async () => {
  let tried = 0;
  for (const [s, sheet] of sheets.entries()) {
    for (const { table, headerRow, values } of layOut(sheet).tables) {
      for (const c of table.columns.keys()) {
        const r = values.findLastIndex((row) => typeof row[c] === "number");
        if (r < 0) continue;
        const workbook = asWorkbook(sheets);
        workbook.sheets[s].rows[headerRow + 1 + r][c] += table.columns[c].format === "date" ? 1 : 0.01;
        const answer = await verify(workbook);
        expect(answer).toMatchObject({ status: "breached", intact: false });
        expect(answer.problems[0]).toMatchObject({ sheet: sheet.name, cell: cellAddress(headerRow + 1 + r, c) });
        tried++;
      }
    }
  }
  expect(tried).toBeGreaterThan(80);
});

test("the price of an asset that nobody posts is named, in a pack too", async () => {
  const answer = await verifyPack(auditPack(sheets).replace('"Price":97.25', '"Price":97.26'), inlineSolvers);
  expect(answer.problems[0]).toMatchObject({
    cell: "Inventory[2].Price",
    message: expect.stringMatching(/Price was changed for IDLE/),
  });
  expect(messages(answer)).toMatch(/SHA-256 for Inventory/);
});

test.each([
  ["a total", "Audit", "Cost", withCell(8, "Value", (x) => x - 1), /Value for Total is/],
  ["a KPI", "Summary", "KPIs", withCell(1, "CR-HO-QAOA", (x) => x - 1), /CR-HO-QAOA for Total cost/],
  ["a saving", "Summary", "Saving", withCell(0, "Against current", (x) => x + 1), /Total saving/],
  [
    "a bound",
    "Summary",
    "Distance from the best possible",
    withCell(0, "Value", (x) => x + 500),
    /above the allocation's own cost/,
  ],
  ["a ticket", "Movements", "Movements", withCell(0, "Quantity", (x) => x * 2), /Movements: Quantity for A/],
  ["a direction", "Movements", "Movements", withCell(0, "Action", () => "Recall"), /Movements: Action/],
  ["a holding", "Allocation", "Allocation", withCell(0, "Quantity", (x) => x / 2), /short of its target/],
  [
    "a line's haircut",
    "Audit Lines",
    "Lines",
    withCell(1, "Haircut", () => 0.01),
    /Haircut for A VM BOND is 0.01, and recomputes to 0.02/,
  ],
  ["a rule", "Audit Inputs", "Haircuts", withCell(1, "Haircut", () => 0.01), /SHA-256 for CSA terms/],
  ["a price", "Audit Inputs", "Inventory", withCell(1, "Price", () => 101), /SHA-256 for Inventory/],
  ["a price as words", "Audit Inputs", "Inventory", withCell(1, "Price", () => "par"), /Price should be a number/],
  ["a lot of 0", "Audit Inputs", "Inventory", withCell(1, "Lot Size", () => 0), /Lot Size should be above 0/],
  ["an unknown asset", "Allocation", "Allocation", withCell(0, "Asset ID", () => "GOLD"), /Asset ID should be listed/],
  ["a line twice", "Allocation", "Allocation", (t) => ({ ...t, rows: [...t.rows, t.rows[0]] }), /should not be there/],
  ["a ticket left out", "Movements", "Movements", (t) => ({ ...t, rows: t.rows.slice(1) }), /lacks a row/],
])("%s forged under fresh checksums is found by recomputing", async (_, name, title, change, message) => {
  const answer = await verify(asWorkbook(resealed(edited(sheets, name, title, change))));
  expect(answer).toMatchObject({ status: "breached", intact: false });
  expect(messages(answer)).toMatch(message);
  expect(messages(answer)).not.toMatch(/was changed/);
});

test("a lost row, column, table or sheet is named, and so is changed prose", async () => {
  const without = (change) => verify(asWorkbook(edited(sheets, "Audit", "Options", change)));
  expect(messages(await without((t) => ({ ...t, rows: t.rows.slice(1) })))).toMatch(/Options has lost 1 row/);
  expect(messages(await without((t) => ({ ...t, columns: t.columns.slice(0, 1) })))).toMatch(/lost its column Value/);
  expect(messages(await without((t) => ({ ...t, title: "Other" })))).toMatch(/The table Options is missing/);
  for (const { name } of sheets) {
    const answer = await verify(asWorkbook(sheets.filter((sheet) => sheet.name !== name)));
    expect(answer.status).toBe("breached");
    expect(messages(answer)).toContain(`${name} is missing`);
  }
  const boastful = sheets.with(0, { ...sheets[0], notes: [...sheets[0].notes, "It saves a million."] });
  expect(messages(await verify(asWorkbook(boastful)))).toMatch(/text above the tables was changed/);
});

test("sorted tables, renamed tabs and the 1904 date system change nothing", async () => {
  const reverse = (table) => ({ ...table, rows: table.rows.toReversed() });
  const sorted = sheets.map((sheet) => ({ ...sheet, tables: sheet.tables.map(reverse) })).reverse();
  const answer = await verify(asWorkbook(sorted, { suffix: " (2)", dateSystem: 1904 }));
  expect(answer).toMatchObject({ status: "certified", problems: [] });
});

test("a column that the desk adds is reported, and does not fail the file", async () => {
  const ticked = (t) => ({ ...t, columns: [...t.columns, { header: "Done", format: "text" }] });
  const answer = await verify(asWorkbook(edited(sheets, "Movements", "Movements", ticked)));
  expect(answer).toMatchObject({ status: "certified", problems: [{ severity: "warning" }] });
});

test("a true figure in a second column of the same name does not cover for a false one", async () => {
  const workbook = asWorkbook(sheets);
  const rows = workbook.sheets[1].rows.filter((row) => row.length > 1);
  const c = rows[0].indexOf("Quantity");
  for (const row of rows) row.push(row[c]);
  rows[1][c] *= 2;
  expect(messages(await verify(workbook))).toMatch(/Quantity was changed/);
});

test.each([1, 2, 3, 4, 5, 6])(
  "a run on a generated book that is stopped at once verifies as what it is (seed %d)",
  async (seed) => {
    const knobs = { scarce: seed % 2 === 0, tightLimits: seed % 3 === 0, largeLots: seed > 4, cashInCents: seed < 4 };
    const book = generateBook({ seed, positions: 30, agreements: 4, ...knobs });
    const run = await optimize(book, {}, inlineSolvers, { signal: AbortSignal.abort() });
    const status = run.status === "certified" ? "certified" : "breached";
    expect(await throughXlsx(resultSheets(run))).toMatchObject({
      status,
      intact: true,
      objective: run.best.assessment.cost,
    });
  },
);

test("rules that conflict are named, and that file is intact too", async () => {
  const run = await solve(simpleBook({ Requirements: "Agreement,Route,Exposure,Max Tickets\nA,VM,0,0" }));
  const written = resultSheets(run);
  expect(written[0].notes.join("\n")).toMatch(/Warning: No allocation to recommend[^]*Max Tickets/);
  expect(await throughXlsx(written)).toMatchObject({ status: "breached", intact: true });
});

test("every run in a user's workbook is checked, a second copy of one too", async () => {
  const other = resultSheets(await solve(simpleBook()));
  const own = { name: "Inventory", origin: { row: 0, column: 0 }, rows: [["Asset ID"]] };
  const joined = (...runs) => ({
    dateSystem: 1900,
    sheets: [own, ...runs.flatMap((run, i) => asWorkbook(run, { suffix: ` (${i + 1})` }).sheets)],
  });
  expect(await verify(joined(sheets, other))).toMatchObject({ status: "certified", objective: { total: 700 } });
  const spoiled = edited(
    sheets,
    "Movements",
    "Movements",
    withCell(0, "Quantity", (x) => x + 1),
  );
  const answer = await verify(joined(sheets, spoiled, other));
  expect(answer.status).toBe("breached");
  expect(answer.problems[1].sheet).toBe("Movements (2)");
});

test("a plan is given only for one intact run", async () => {
  const { plan, runs } = await openPlan(auditPack(sheets), inlineSolvers);
  expect(plan.allocation).toEqual(result.best.allocation);
  expect(plan.book.positions[2].place).toMatchObject({ sheet: "Inventory", cell: "A4" });
  expect((await openPlan(auditPack(sheets).replace("97.25", "97.26"), inlineSolvers)).plan).toBeNull();

  const both = asWorkbook([...sheets, ...resultSheets(result, { plan: result.baselines.greedy })]);
  expect(await openPlan(both, inlineSolvers)).toMatchObject({ plan: null, runs: [runs[0], expect.any(String)] });
  expect((await openPlan(both, inlineSolvers, runs[0])).plan).toEqual(plan);
  expect(await openPlan(both, inlineSolvers, "00000000")).toMatchObject({
    plan: null,
    verification: { status: "invalid" },
  });
});

test("figures of more than 15 digits, and awkward text, come back exactly", async () => {
  const book = simpleBook({ Inventory: SIMPLE.Inventory.replace("BOND,", "=1+1 _x000D_ é,") });
  const positions = book.positions.with(1, {
    ...book.positions[1],
    price: { amount: 100 / 3, per: 100 },
    minQuantity: 0.1 + 0.2,
  });
  const run = await solve({ ...book, positions }, { gap: 0.01 });
  const written = resultSheets(run);
  expect(rowsOf(written, "Audit Inputs", "Inventory")[1].Price).toBe("33.333333333333336");
  const answer = await throughXlsx(written);
  expect(answer).toMatchObject({ status: "certified", objective: run.best.assessment.cost });
  expect(answer.allocation.map(({ assetId }) => assetId)).toContain("=1+1 _x000D_ é");
});

test("an intact shortfall is breached, and is told from a changed file", async () => {
  const short = await solve(simpleBook({ Requirements: "Agreement,Route,Exposure\nA,VM,19000000", Posted: null }));
  expect(await throughXlsx(resultSheets(short))).toMatchObject({ status: "breached", intact: true, shortfall: 1e6 });
});

test("a run with nothing to move, and a plan past the run's cap on tickets, verify", async () => {
  const capped = await solve(simpleBook(), { maxTickets: 0 });
  expect(await throughXlsx(resultSheets(capped))).toMatchObject({ status: "certified", tickets: 0 });
  const plan = (await solve(simpleBook())).best;
  const written = resultSheets(capped, { plan });
  expect(written[0].notes.join()).toMatch(/more than the Max Tickets of 0/);
  expect(await throughXlsx(written)).toMatchObject({ status: "certified", tickets: 2 });
});

test.each([
  ["{", /not JSON/],
  ['{"status": "certified"}', /not an audit pack/],
  ['{"format": "crho-audit", "formatVersion": 3}', /format 3.*later release/],
  ['{"format": "crho-audit", "formatVersion": 1, "sheets": {"Audit": 3}}', /damaged at sheets.Audit/],
])("%s is refused as invalid", async (text, headline) => {
  expect(await verifyPack(text, inlineSolvers)).toMatchObject({
    status: "invalid",
    headline: expect.stringMatching(headline),
  });
});
