import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import path from "node:path";
import { unzipSync } from "fflate";
import { workbookFromFiles } from "../../src/hosts/files/read-bytes";
import { writeXlsx } from "../../src/hosts/files/write-xlsx";
import { sampleSheets } from "../../src/report/new-book/sample-sheets";
import { DESK } from "../day/books";
import { crho, useFolders, writeBook } from "../support/command";
import { csvFiles } from "../support/results";

const folder = useFolders()();
const at = (...parts) => path.join(folder, ...parts);
const run = (...args) => crho(args, folder);
let movements;

beforeAll(() => {
  writeBook(at("book"), DESK);
  ({ movements } = run("optimize", "book", "--out", "result.xlsx", "--audit", "result.json", "--json").json);
});

test("calls lists what is to move", () => {
  expect(run("calls", "book").stdout).toMatch(/B VM +Beta & Co +Call +USD +500,000.00/);
});

test("instruct gives the same files from the workbook and from the pack, and keeps plans apart", () => {
  const first = run("instruct", "result.xlsx", "--format", "csv", "--out", "out/a");
  expect([first.status, first.stdout]).toEqual([0, expect.stringContaining("No custodian or bank has accepted")]);
  const { json } = run("instruct", "result.json", "--format", "csv", "--out", "out/b", "--json");
  const contents = (name) =>
    readdirSync(at("out", name)).map((file) => [file, readFileSync(at("out", name, file), "utf8")]);
  expect(contents("a")).toEqual(contents("b"));
  expect(json.files.flatMap(({ references }) => references)).toHaveLength(movements.length);

  mkdirSync(at("used"));
  writeFileSync(at("used", "C261217AAAAAAAAA-North.csv"), "");
  const mixed = run("instruct", "result.json", "--format", "iso20022", "--out", "used");
  expect([mixed.status, mixed.stderr, readdirSync(at("used")).length]).toEqual([
    2,
    expect.stringContaining("other instructions"),
    1,
  ]);
});

test("a changed result, one of format 1, and a bad account give no file", () => {
  writeFileSync(at("changed.json"), readFileSync(at("result.json"), "utf8").replace("A-777", "A-666"));
  writeBook(at("bad"), { ...DESK, Accounts: DESK.Accounts.replace("BNPAFRPP", "BNPA") });
  run("optimize", "bad", "--out", "bad.xlsx");
  for (const [file, message] of [
    ["changed.json", "Not verified"],
    [path.resolve(__dirname, "../fixtures/format-1/audit.json"), "release 1.0"],
    ["bad.xlsx", "Accounts!G3: Their BIC"],
  ]) {
    const { status, stderr } = run("instruct", file, "--format", "iso20022", "--out", "never");
    expect([status, stderr, existsSync(at("never"))]).toEqual([2, expect.stringContaining(message), false]);
  }
});

test("after record a run asks for nothing, and next morning for what failed", () => {
  writeBook(at("desk"), DESK);
  expect(run("record", "result.json", "desk", "--json").json.added).toBe(movements.length);
  expect(run("record", "result.xlsx", "desk", "--json").json.added).toBe(0);
  expect(run("optimize", "desk", "--json").json).toMatchObject({ status: "certified", movements: [] });

  writeBook(at("desk"), { Settings: DESK.Settings.replace("12-18", "12-21") });
  const asked = run("settle", "desk", "--json");
  expect([asked.status, asked.json.pending.map(({ due }) => due)]).toEqual([1, movements.map(() => true)]);
  expect(run("settle", "desk", "--all-due", "failed")).toMatchObject({ status: 0, stderr: "" });
  expect(run("optimize", "desk", "--json").json.movements).toHaveLength(movements.length);
});

test("in a workbook only our sheet changes, and never while the workbook is open", async () => {
  writeFileSync(at("book.xlsx"), await writeXlsx(sampleSheets(workbookFromFiles(csvFiles(DESK)))));
  const before = readFileSync(at("book.xlsx"));
  writeFileSync(at("~$open.xlsx"), "");
  writeFileSync(at("open.xlsx"), before);
  expect(run("record", "result.json", "open.xlsx").stderr).toContain("is open in another program");

  expect(run("record", "result.json", "book.xlsx").status).toBe(0);
  const { pending } = run("settle", "book.xlsx", "--json").json;
  const settled = run("settle", "book.xlsx", "--settled", pending[0].reference, "--json").json;
  expect([settled.pending, settled.problems[0].message]).toEqual([
    pending.slice(1),
    expect.stringContaining("Posted has not moved"),
  ]);
  const theirs = (bytes) => Object.entries(unzipSync(bytes)).filter(([name]) => /worksheets|tables|Strings/.test(name));
  expect(theirs(readFileSync(at("book.xlsx")))).toEqual(expect.arrayContaining(theirs(before)));
});

test("settle names a row that it cannot read, and keeps it", () => {
  const rows = ["B,VM,JPY,lots,2026-12-17,Pending,R1", "B,VM,EUR,5,2026-12-17,Pending,R2"];
  const pending = ["Agreement,Side,Asset ID,Quantity,Settle Date,Status,Reference", ...rows].join("\n");
  writeBook(at("typo"), { ...DESK, "CRHO Pending": pending });
  expect(run("settle", "typo", "--all-due", "failed")).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('"lots"'),
  });
  expect(readFileSync(at("typo", "CRHO Pending.csv"), "utf8")).toMatch(/lots.*Pending,R1,\s+.*Failed,R2/);
});
