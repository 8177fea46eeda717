import { setTimeout as sleep } from "node:timers/promises";
import { useBarePage } from "./bare-page";

const open = useBarePage();

const column = (header, format = "text", more = {}) => ({ header, format, ...more });
const sheetOf = (name, columns, rows, more = {}) => ({
  name,
  kind: "result",
  notes: [],
  tables: [{ title: name, columns, rows }],
  ...more,
});
const numbered = (count) => Array.from({ length: count }, (_, i) => [`line ${i}`, i]);
const LINES = [column("Line"), column("Amount", "money")];
const SUMMARY = {
  ...sheetOf("Summary", [], []),
  notes: ["Certified."],
  tables: [
    {
      title: "Cost",
      columns: [column("Term"), column("Today", "money"), column("Plan", "money")],
      rows: [
        ["Funding", 10, 8],
        ["Movement", 0, 1],
      ],
      charts: [{ type: "column", title: "Cost by term", category: 0, series: [1, 2] }],
    },
  ],
};
const RUN = [SUMMARY, sheetOf("Movements", LINES, numbered(3))];
const MINE = { Mine: [["Kept", 1]] };

describe("reading", () => {
  test("gives cells as they are, wherever they start, with formats, errors, merges and the date system", async () => {
    const { excel, run } = await open({ sheets: { Data: [], Empty: [] }, dateSystem: 1904 });
    excel.paste("Data", "C5", [
      ["'007", "2%", "1904-01-03", 12.5],
      ["#N/A", "'#N/A", null, true],
    ]);
    const area = { row: 4, column: 2, rowCount: 2, columnCount: 4 };
    const merge = { row: 5, column: 3, rowCount: 1, columnCount: 2 };
    Object.assign(excel.sheet("Data"), { tables: [{ id: "t", name: "Holdings", area }], merges: [merge] });
    excel.sheet("Data").formats[900] = ["0.00"];
    excel.sheet("Empty").visibility = "Hidden";
    expect(await run("freshWorkbook")).toEqual({
      dateSystem: 1904,
      sheets: [
        {
          name: "Data",
          hidden: false,
          origin: { row: 4, column: 2 },
          rows: [
            ["007", { value: 0.02, format: "0.00%" }, { value: 2, format: "m/d/yyyy" }, 12.5],
            [{ error: "#N/A" }, "#N/A", null, true],
          ],
          tables: [{ name: "Holdings", area }],
          merges: [merge],
        },
        { name: "Empty", hidden: true, origin: { row: 0, column: 0 }, rows: [], tables: [] },
      ],
    });
  });

  test("takes a sheet in parts where it is over the payload limit, or has more merges than Excel lists", async () => {
    const rows = numbered(3000).map(([line, i]) => [i % 2 ? null : line, i]);
    const { excel, run } = await open({ sheets: { Data: rows } });
    const merges = rows.slice(0, 1200).map((_, i) => ({ row: 2 * i, column: 0, rowCount: 2, columnCount: 1 }));
    excel.sheet("Data").merges = merges;
    excel.set({ payloadLimit: 60_000 });
    expect((await run("freshWorkbook")).sheets[0]).toMatchObject({ rows, merges });
  });

  test("takes only a glimpse of a sheet with a stray cell far away, and says so", async () => {
    const { excel, run } = await open({ sheets: MINE });
    excel.type("Mine", "XFD1048576", "stray");
    const [{ rows, partial }] = (await run("freshWorkbook")).sheets;
    expect([rows.length, rows[0][0], partial]).toEqual([100, "Kept", { rowCount: 1_048_576, columnCount: 16_384 }]);
  });

  test("for a run, sees an edit of which no event told", async () => {
    const { excel, run } = await open({ sheets: MINE });
    await run("freshWorkbook");
    excel.set({ silent: true });
    excel.type("Mine", "B1", 2);
    expect((await run("freshWorkbook")).sheets[0].rows).toEqual([["Kept", 2]]);
  });

  test("says where values may be old, but waits for a short calculation", async () => {
    const { excel, run } = await open({ sheets: MINE });
    const staleIn = async (calculationMode, calculationState) => {
      excel.set({ calculationMode, calculationState });
      return (await run("freshWorkbook")).stale;
    };
    expect(await staleIn("AutomaticExceptTables", "Done")).toBeUndefined();
    expect(await staleIn("Automatic", "Pending")).toBe("calculating");
    expect(await staleIn("Manual", "Done")).toBe("manual");
    await run("calculateWorkbook");
    expect([await staleIn("Manual", "Done"), await staleIn("Manual", "Done")]).toEqual([undefined, "manual"]);

    const asked = excel.callCount("load CalculationState");
    excel.set({ calculationMode: "Automatic", calculationState: "Calculating" });
    const reading = run("freshWorkbook");
    while (excel.callCount("load CalculationState") === asked) await sleep(5);
    excel.recalculate("Mine", "B1", 2);
    excel.set({ calculationState: "Done" });
    const { stale, sheets } = await reading;
    expect([stale, sheets[0].rows]).toEqual([undefined, [["Kept", 2]]]);
  });

  test("after an edit, fetches that sheet alone and leaves the undo history, unless a merge has moved", async () => {
    const { excel, page, run } = await open({ sheets: { Mine: [["Title"], ["Kept", 1]], Other: [[1]], Third: [[2]] } });
    const merge = { row: 0, column: 0, rowCount: 1, columnCount: 2 };
    excel.sheet("Mine").merges = [merge];
    await run("listRuns");
    await page.evaluate(() => void host.subscribeToWorkbook(({ workbook }) => (window.mine = workbook.sheets[0])));
    const seen = async (value) => {
      await page.waitForFunction((last) => window.mine?.rows.flat().includes(last), value);
      return page.evaluate(() => window.mine.merges);
    };
    await seen(1);
    const counts = () => [excel.callCount("load ValueTypes"), excel.callCount("clear undo")];
    const [reads, clearings] = counts();
    excel.type("Mine", "B2", 2);
    expect([await seen(2), counts()]).toEqual([[merge], [reads + 1, clearings]]);

    excel.sheet("Mine").merges = [{ ...merge, row: 1 }];
    excel.paste("Mine", "A1", [
      ["Kept", 3],
      ["Title", null],
    ]);
    expect(await seen(3)).toEqual([{ ...merge, row: 1 }]);
  });
});

describe("writing", () => {
  test("lays out tables, a frozen header, widths and a chart, and shows the first sheet", async () => {
    const { excel, run, errors } = await open({ sheets: MINE });
    expect(await run("writeSheets", RUN)).toEqual(["Summary", "Movements"]);
    expect(excel.cells("Summary")).toEqual([
      ["CRHO · Summary", null, null],
      ["Certified.", null, null],
      [null, null, null],
      ["Cost", null, null],
      ["Term", "Today", "Plan"],
      ["Funding", 10, 8],
      ["Movement", 0, 1],
    ]);
    const { tables, charts, frozenRows, widths, formats } = excel.sheet("Summary");
    expect(tables).toMatchObject([{ name: "CRHO_Cost", area: { row: 4, column: 0, rowCount: 3, columnCount: 3 } }]);
    const cells = (column) => ({ row: 5, column, rowCount: 2, columnCount: 1 });
    const series = ["Today", "Plan"].map((name, i) => ({ name, values: cells(i + 1), categories: cells(0) }));
    expect(charts).toMatchObject([{ type: "ColumnClustered", title: "Cost by term", series }]);
    expect([frozenRows, widths.length, formats[5]]).toEqual([5, 3, ["@", "#,##0.00", "#,##0.00"]]);
    expect([excel.selection().sheet, excel.cells("Mine"), errors]).toEqual(["Summary", MINE.Mine, []]);
    expect((await run("freshWorkbook")).sheets.map(({ name }) => name)).toEqual(["Mine"]);
  });

  test("keeps text as text", async () => {
    const texts = ["=1+1", "+44", "-x", "@A1", "037833100", "34540E71", "1-5", "TRUE", "#N/A", "2%", "'quoted", " 7 "];
    const { excel, run } = await open();
    const rows = texts.map((text) => [text, text]);
    await run("writeSheets", [
      sheetOf("Text", [column("=A"), column("1", "money")], rows, { notes: ["=HYPERLINK(1)"] }),
    ]);
    expect(excel.cells("Text")[1][0]).toBe("=HYPERLINK(1)");
    expect(excel.cells("Text").slice(4)).toEqual([["=A", "1"], ...rows]);
  });

  test.each([
    [1900, 46_374],
    [1904, 44_912],
  ])("writes a date in the %i system as %i", async (dateSystem, serial) => {
    const { excel, run } = await open({ dateSystem });
    await run("writeSheets", [sheetOf("Dates", [column("Day", "date")], [["2026-12-18"]])]);
    expect(excel.cells("Dates").at(-1)).toEqual([serial]);
  });

  test("makes a template ready for typing, with its help and lists", async () => {
    const { excel, run } = await open();
    const columns = [
      column("Asset ID", "text", { help: "x".repeat(300) }),
      column("Side", "text", { choices: ["VM", "IM"] }),
    ];
    expect(await run("writeSheets", [sheetOf("Posted", columns, [], { kind: "input" })])).toEqual(["Posted"]);
    excel.type("Posted", "A500", "037833100");
    expect([excel.cells("Posted")[0], excel.cells("Posted")[499][0]]).toEqual([["Asset ID", "Side"], "037833100"]);
    expect(excel.sheet("Posted").validations).toEqual(
      expect.arrayContaining([
        expect.objectContaining({ property: "Prompt", value: expect.objectContaining({ title: "Asset ID" }) }),
        expect.objectContaining({ property: "Rule", value: { list: { inCellDropDown: true, source: "VM,IM" } } }),
      ]),
    );
    expect(await run("listRuns")).toEqual([]);
  });

  test("gives a result one suffix where a name is taken, and refuses a second input sheet", async () => {
    const { excel, run } = await open({ sheets: { movements: MINE.Mine } });
    expect(await run("writeSheets", RUN)).toEqual(["Summary (2)", "Movements (2)"]);
    expect(await run("writeSheets", RUN)).toEqual(["Summary (3)", "Movements (3)"]);
    const refused = await run("writeSheets", [sheetOf("Movements", LINES, [], { kind: "input" })]);
    expect(refused).toEqual({ reason: "name-taken", message: expect.stringContaining('"Movements"') });
    expect([excel.sheetNames().length, excel.cells("movements")]).toEqual([5, MINE.Mine]);
  });

  test("sends a result over the payload limit in parts", async () => {
    const { excel, run } = await open();
    excel.set({ payloadLimit: 100_000 });
    const rows = numbered(20_000);
    await run("writeSheets", [sheetOf("Long", LINES, rows)]);
    expect(excel.cells("Long").slice(4)).toEqual(rows);
  });

  test("leaves no sheet behind wherever it fails, and then writes the same result", async () => {
    const { excel, run } = await open({ sheets: MINE });
    const faults = [
      ...[1, 2, 4].map((after) => ({ action: "Add", after })),
      ...[0, 4].map((after) => ({ action: "Values", after })),
      // The first two names are the tables'; the last fails with one sheet already renamed.
      ...[0, 2, 3].map((after) => ({ action: "Name", after })),
      ...["FreezeRows", "SetXAxisValues", "Activate"].map((action) => ({ action })),
    ];
    for (const fault of faults) {
      excel.failOn(fault);
      const outcome = await run("writeSheets", RUN);
      expect([fault, outcome.message, excel.sheetNames()]).toEqual([
        fault,
        expect.stringMatching(/Nothing was changed/),
        ["Mine"],
      ]);
    }
    expect(await run("writeSheets", RUN)).toEqual(["Summary", "Movements"]);
  });

  test("says so where even the clearing up fails, never reads the drafts, and removes them next time", async () => {
    const { excel, run } = await open({ sheets: MINE });
    const input = [sheetOf("Inventory", LINES, numbered(2), { kind: "input" })];
    excel.failOn({ action: "FreezeRows" });
    excel.failOn({ action: "Delete", times: Infinity });
    expect((await run("writeSheets", input)).message).toMatch(/"CRHO writing …" are unfinished/);
    expect(excel.sheetNames()).toHaveLength(2);
    expect((await run("freshWorkbook")).sheets).toHaveLength(1);
    excel.clearFaults();
    await run("writeSheets", input);
    expect(excel.sheetNames()).toEqual(["Mine", "Inventory"]);
  });

  test("leaves a co-author's drafts alone, whether it succeeds or fails, unless they are over a day old", async () => {
    const [unstamped, running, abandoned] = ["a", "b", "c"].map((digit) => `CRHO writing ${digit.repeat(8)} 1`);
    const { excel, run } = await open({ sheets: { ...MINE, [unstamped]: [], [running]: [["half"]], [abandoned]: [] } });
    const hoursAgo = (hours) => new Date(Date.now() - hours * 3_600_000).toISOString();
    excel.sheet(running).properties.set("CRHO.draft", hoursAgo(23));
    excel.sheet(abandoned).properties.set("CRHO.draft", hoursAgo(25));
    excel.failOn({ action: "FreezeRows" });
    expect((await run("writeSheets", RUN)).message).toMatch(/Nothing was changed/);
    await run("writeSheets", RUN);
    await run("saveMapping", { Inventory: { source: "Mine" } });
    expect(excel.sheetNames()).toEqual(["Mine", unstamped, running, "Summary", "Movements", "CRHO Mapping"]);
    expect(Date.parse(excel.sheet("Summary").properties.get("CRHO.draft"))).toBeGreaterThan(Date.parse(hoursAgo(1)));
  });

  test("hides sheets, shows the first that is not hidden, and links to sheets by the names that they get", async () => {
    const { excel, run } = await open({ sheets: { ...MINE, Summary: [] } });
    const links = [
      { from: { note: 0 }, to: "Movements" },
      { from: { table: 0, row: 1, column: 0 }, to: "Mine" },
    ];
    await run("writeSheets", [{ ...sheetOf("Audit", LINES, []), hidden: true }, { ...SUMMARY, links }, RUN[1]]);
    const [{ id, sheets }] = await run("listRuns");
    expect(sheets.map((name) => excel.sheet(name).visibility)).toEqual(["Hidden", "Visible", "Visible"]);
    expect(excel.selection().sheet).toBe("Summary (2)");
    const shown = excel.cells("Summary (2)");
    expect(
      excel.sheet("Summary (2)").links.map(({ area, reference }) => [shown[area.row][area.column], reference]),
    ).toEqual([
      ["Certified.", "'Movements (2)'!A1"],
      ["Movement", "'Mine'!A1"],
    ]);
    expect((await run("readRun", id)).sheets).toHaveLength(3);
  });

  test("names the remedy in a protected workbook", async () => {
    const { excel, run } = await open({ sheets: MINE });
    excel.set({ protected: true });
    expect(await run("writeSheets", RUN)).toEqual({
      reason: "protected",
      message: expect.stringMatching(/Protect Workbook/),
    });
  });

  test("waits for a cell being edited, and says that it is waiting", async () => {
    const { excel, page, run } = await open({ sheets: MINE });
    await run("listRuns");
    await page.evaluate(() => void host.whenWaitingForEdit((waiting) => (window.waiting = waiting)));
    excel.set({ editing: true });
    const writing = run("writeSheets", RUN);
    await page.waitForFunction(() => window.waiting);
    expect(excel.sheetNames()).toEqual(["Mine"]);
    excel.set({ editing: false });
    expect([await writing, await page.evaluate(() => window.waiting)]).toEqual([["Summary", "Movements"], false]);
  });
});

describe("a run's sheets", () => {
  test("are listed, read and removed together, but for one that the user renamed", async () => {
    const { excel, run } = await open({ sheets: MINE });
    await run("writeSheets", RUN, { label: "Monday" });
    await run("writeSheets", RUN, { label: "Tuesday" });
    const [tuesday, monday] = await run("listRuns");
    expect([tuesday, monday]).toMatchObject([
      { label: "Tuesday", sheets: ["Summary (2)", "Movements (2)"] },
      { label: "Monday", sheets: ["Summary", "Movements"] },
    ]);
    excel.sheet("Movements").name = "Sent to custodian";
    const { sheets } = await run("readRun", monday.id);
    expect(sheets.map(({ name, rows }) => [name, rows[0][0]])).toEqual([
      ["Summary", "CRHO · Summary"],
      ["Sent to custodian", "CRHO · Movements"],
    ]);
    await run("removeRun", monday.id);
    expect(excel.sheetNames()).toEqual(["Mine", "Sent to custodian", "Summary (2)", "Movements (2)"]);
  });

  test("are replaced only where they were written to be, and the book has no record of their tickets", async () => {
    const { run } = await open({ sheets: MINE });
    const write = (label, recorded) =>
      run("writeSheets", RUN, { label, marks: { reference: label }, tidy: { recorded } });
    await run("writeSheets", RUN, { label: "Kept" });
    await write("Recorded elsewhere", []);
    await write("Replaced", ["Recorded elsewhere"]);
    expect(await write("Last", ["Recorded elsewhere"])).toEqual(["Summary (3)", "Movements (3)"]);
    expect((await run("listRuns")).map(({ label }) => label)).toEqual(["Last", "Recorded elsewhere", "Kept"]);
  });

  test("can be removed where they are the only ones", async () => {
    const { excel, run } = await open({ sheets: MINE });
    await run("writeSheets", RUN);
    excel.deleteSheet("Mine");
    expect(await run("removeRun", (await run("listRuns"))[0].id)).toBeNull();
    expect(excel.sheetNames().map(excel.cells)).toEqual([[]]);
  });

  test("from a file of the command's are read, and never offered for removal", async () => {
    const { run } = await open({ sheets: { ...MINE, Summary: [["CRHO · Summary"]] } });
    expect([await run("listRuns"), (await run("readRun", null)).sheets.length]).toEqual([[], 1]);
  });
});

test("a mapping replaces the one before, which a failed save keeps", async () => {
  const { excel, run } = await open({ sheets: MINE });
  const saved = () => [excel.sheetNames(), excel.cells("CRHO Mapping").flat()];
  await run("saveMapping", { Inventory: { source: "First" } });
  await run("saveMapping", { Inventory: { source: "Second" } });
  const second = saved();
  expect(second).toEqual([["Mine", "CRHO Mapping"], expect.arrayContaining(["Second"])]);
  excel.failOn({ action: "Delete" });
  expect(await run("saveMapping", { Inventory: { source: "Third" } })).toMatchObject({ reason: "failed" });
  expect([saved(), await run("listRuns")]).toEqual([second, []]);
  expect((await run("freshWorkbook")).sheets.map(({ name }) => name)).toEqual(["Mine", "CRHO Mapping"]);
});

test("settings stay with the workbook, on no sheet", async () => {
  const { excel, page, run } = await open({ sheets: MINE });
  expect(await run("readSettings")).toEqual({});
  await run("saveSettings", { seed: "1", gap: "0.1" });
  await run("saveSettings", { seed: "7", notText: 3 });
  await page.reload();
  expect([await run("readSettings"), excel.sheetNames()]).toEqual([{ seed: "7" }, ["Mine"]]);
});

test("a cell is selected, or the reason given", async () => {
  const { excel, run } = await open({ sheets: { ...MINE, Secret: [] } });
  excel.sheet("Secret").visibility = "Hidden";
  await run("selectCell", "Mine", "H7");
  expect(excel.selection()).toEqual({ sheet: "Mine", cell: "H7" });
  expect((await run("selectCell", "Secret", "A1")).message).toMatch(/hidden/);
  expect((await run("selectCell", "Gone", "A1")).message).toMatch(/no longer a sheet named "Gone"/);
});

test("a file opens as a new workbook, byte for byte", async () => {
  const { excel, page, run } = await open();
  await run("listRuns");
  await page.evaluate(() => host.openAsNewWorkbook(Uint8Array.from({ length: 200_000 }, (_, i) => i)));
  expect(excel.openedWorkbooks()).toEqual([Buffer.from(Uint8Array.from({ length: 200_000 }, (_, i) => i))]);
});

test.each(["light", "dark"])("Office's %s theme is recognised", async (theme) => {
  expect(await (await open({ theme })).run("officeTheme")).toBe(theme);
});

test("an older Excel, or one that cannot reach office.js, is told so", async () => {
  expect((await (await open({ excelApi: "1.13" })).run("listRuns")).message).toMatch(/needs Excel 2021/);
  const offline = await open({ prepare: (page) => page.route(/office\.js$/, (route) => route.abort()) });
  expect((await offline.run("listRuns")).message).toMatch(/could not be loaded from appsforoffice/);
});

test("the stand-in refuses an API newer than the manifest asks for", async () => {
  const { page, run } = await open();
  await run("listRuns");
  const newer = () => Excel.run(async ({ workbook }) => workbook.worksheets.onMoved).catch(({ code }) => code);
  expect(await page.evaluate(newer)).toBe("ApiNotFound");
});
