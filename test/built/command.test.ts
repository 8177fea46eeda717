import { spawn } from "node:child_process";
import { once } from "node:events";
import { linkSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import path from "node:path";
import { generateWorkbook } from "../../bench/generate-workbook";
import { version } from "../../package.json";
import { COMMAND, crho, NODE_BUILD, useFolders, writeBook } from "../support/command";
import { samplePath, SIMPLE } from "../support/results";
import { inlineSolvers } from "../support/solvers";

const newFolder = useFolders();

/** A folder that holds `book`, and the command run inside it. */
function desk(changes = {}) {
  const folder = newFolder();
  writeBook(path.join(folder, "book"), { ...SIMPLE, ...changes });
  return { folder, run: (line) => crho(line.split(" "), folder), files: () => readdirSync(folder).sort() };
}

test("optimize prints one object, and writes a workbook and a pack that verify", () => {
  const { run, files } = desk();
  const { status, json } = run(
    "optimize book --json --out r.xlsx --audit r.json --seed 3 --time-limit 100 --gap 0.0001",
  );
  expect(status).toBe(0);
  expect(json).toMatchObject({
    status: "certified",
    objective: { total: 700, funding: 500, liquidity: 0, segregation: 0, movement: 100, substitution: 100 },
    accounts: [{ agreement: "A", side: "VM", required: 4e6, held: 4e6, target: 4e6, covered: 4e6, shortfall: 0 }],
    allocation: [
      { agreement: "A", side: "VM", assetId: "CASH", custodian: "", before: 4e6, after: 0 },
      { agreement: "A", side: "VM", assetId: "BOND", custodian: "", before: 0, after: 5e6 },
    ],
    seed: 3,
  });
  expect(json.lowerBound).toBeCloseTo(700, 0);
  expect(json.gap).toBeLessThanOrEqual(0.0001);
  expect(files()).toEqual(["book", "r.json", "r.xlsx"]);
  for (const file of ["r.xlsx", "r.json"]) {
    expect(run(`verify ${file} --json`)).toMatchObject({
      status: 0,
      json: { status: "certified", objective: json.objective },
    });
  }
  expect(run("optimize book --out r.xlsx").status).toBe(0);
  expect(run("verify r.xlsx").stdout).toMatch(/^Verified[^]*no signature/);
});

test("without --json the KPIs go to standard output, and the progress does not", () => {
  const { stdout, stderr } = desk().run("optimize book");
  expect(stdout).toMatch(/Current +Greedy +HiGHS +CR-HO-QAOA[^]*Total cost +2,000\.00 +2,000\.00 +700\.00 +700\.00/);
  expect(stderr).toMatch(/\d s {2}\w/);
  expect(stdout).not.toMatch(/\d s {2}\w/);
});

test("a changed pack fails with 1, and names the figure", () => {
  const { run, folder } = desk();
  run("optimize book --audit r.json");
  const file = path.join(folder, "r.json");
  writeFileSync(file, readFileSync(file, "utf8").replace('"Price":100', '"Price":101'));
  expect(run("verify r.json")).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/Price was changed for BOND/),
  });
});

test("check and optimize exit with 1 on a book that cannot be covered", () => {
  expect(desk().run("check book --json")).toMatchObject({
    status: 0,
    json: { status: "certified", objective: { total: 2000 } },
  });
  const { run } = desk({ Requirements: "Agreement,Route,Exposure\nA,VM,19000000" });
  expect(run("check book --json")).toMatchObject({
    status: 1,
    json: { status: "breached", accounts: [{ shortfall: 15e6 }] },
  });
  expect(run("optimize book --json")).toMatchObject({
    status: 1,
    json: { status: "shortfall", accounts: [{ shortfall: 1e6 }] },
  });
  expect(run("optimize book").stdout).toMatch(/A VM: Short by 1,000,000\.00\. \w/);
});

test("bad input gets every problem at once, and nothing is written", () => {
  const { run, files } = desk({
    Inventory: SIMPLE.Inventory.replace(",100,", ",par,"),
    Requirements: "Agreement,Route,Exposure\nA,VN,1",
  });
  const { status, json } = run("optimize book --json --out r.xlsx --audit r.json");
  expect([status, json.status, files()]).toEqual([2, "invalid", ["book"]]);
  const errors = json.problems
    .filter(({ severity }) => severity === "error")
    .map(({ table, cell }) => `${table}!${cell}`);
  expect(errors).toEqual(expect.arrayContaining(["Inventory!E3", "Requirements!B2"]));
});

test.each([
  ["optimize", /missing required argument/],
  ["optimise book", /unknown command[^]*optimize/],
  ["optimize book --fast", /unknown option/],
  ["optimize book --seed abc", /Seed must be a whole number.*abc/],
  ["optimize book --time-limit -1", /Time limit must be/],
  ["optimize nowhere", /nowhere does not exist/],
  ["optimize book --out r.csv", /ends in \.xlsx/],
  ["optimize book --out missing/r.xlsx", /its folder does not exist/],
  ["verify book", /not a file/],
  ["replay book", /at least two days/],
])("crho %s is refused with 2, before any search", (line, message) => {
  const { run, files } = desk();
  const { status, stderr, json } = run(`${line} --json`);
  expect([status, json.status, files()]).toEqual([2, "invalid", ["book"]]);
  expect(stderr).toMatch(message);
  expect(stderr).not.toMatch(/\d s {2}\w|\n +at /);
});

test("help and the version exit with 0, and no command with 2", () => {
  expect(crho(["--version"])).toMatchObject({ status: 0, stdout: `${version}\n` });
  expect(crho(["optimize", "--help"])).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(/--time-limit[^]*--shots/),
  });
  expect(crho([])).toMatchObject({ status: 2, stderr: expect.stringMatching(/^Usage/) });
});

test("the input is never overwritten, under any of its names", () => {
  const { run, folder } = desk();
  run("sample starter --out mine.xlsx");
  const mine = path.join(folder, "mine.xlsx");
  const before = readFileSync(mine);
  linkSync(mine, path.join(folder, "alias.xlsx"));
  for (const out of ["mine.xlsx", "book/../mine.xlsx", "alias.xlsx"]) {
    expect(run(`optimize mine.xlsx --out ${out}`)).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/part of the input/),
    });
  }
  expect(run("export book --format lp --out book/Posted.csv").status).toBe(2);
  expect(run("optimize book --out mine.xlsx")).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/not results/),
  });
  expect(run("template --out mine.xlsx").status).toBe(2);
  expect(run("verify mine.xlsx")).toMatchObject({ status: 2, stderr: expect.stringMatching(/holds no audit/) });
  expect(readFileSync(mine)).toEqual(before);
  mkdirSync(path.join(folder, "taken.xlsx"));
  expect(run("optimize book --out taken.xlsx").status).toBe(2);
});

test("Ctrl-C keeps the best result so far, and writes it", async () => {
  const folder = newFolder();
  const { sheets } = generateWorkbook({ seed: 1, positions: 200, agreements: 15 });
  writeBook(path.join(folder, "book"), Object.fromEntries(sheets.map(({ name, rows }) => [name, rows.join("\n")])));
  const args = [COMMAND, ..."optimize book --json --gap 0 --time-limit 3600 --out r.xlsx".split(" ")];
  const child = spawn(process.execPath, args, { cwd: folder });
  let stdout = "";
  child.stdout.on("data", (chunk) => (stdout += chunk));
  child.stderr.on("data", (chunk) => /best \d/.test(chunk) && !child.killed && child.kill("SIGINT"));
  expect((await once(child, "close"))[0]).toBe(0);
  expect(JSON.parse(stdout)).toMatchObject({ status: "certified", stoppedBy: "cancel" });
  expect(crho(["verify", "r.xlsx"], folder).status).toBe(0);
});

test.each(["lp", "mps"])("HiGHS solves the exported %s file to the optimum", async (format) => {
  const { run, folder } = desk();
  expect(run(`export book --out master.${format}`).status).toBe(0);
  const data = readFileSync(path.join(folder, `master.${format}`), "utf8");
  expect(run(`export book --format ${format}`).stdout).toBe(data);
  const cost = (await inlineSolvers.loadHighs()).withModel({ format, data }, (model) => {
    model.options.set({ output_flag: false });
    model.run();
    return model.getObjectiveValue();
  });
  expect(cost).toBeCloseTo(700, 2);
});

test("the sample series replays, is called synthetic, and reports what matured", () => {
  const { status, json } = crho(["replay", samplePath("replay"), "--json", "--gap", "0.05"]);
  expect([status, json.days.length, json.notes[0]]).toEqual([0, 20, expect.stringMatching(/synthetic/)]);
  expect(json.events).toContainEqual({ date: "2026-12-16", message: "BILL-DEC26 matured." });
});

test("the licences of what is bundled are shipped", () => {
  const notices = readFileSync(path.join(NODE_BUILD, "THIRD-PARTY-NOTICES.txt"), "utf8");
  for (const name of ["commander", "decimal.js", "fflate", "saxes"]) expect(notices).toContain(`\n${name} `);
  expect(notices).toContain("Permission is hereby granted");
});
