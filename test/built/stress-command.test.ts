import { cpSync, existsSync, readFileSync, writeFileSync } from "node:fs";
import path from "node:path";
import { workbookFromPath } from "../../src/hosts/files/read-path";
import { crho, useFolders, writeBook } from "../support/command";
import { tableOn } from "../support/pane";
import { samplePath, SIMPLE } from "../support/results";

const newFolder = useFolders();
const messagesOf = ({ json }) => json.problems.map(({ sheet, cell, message }) => `${sheet}!${cell} ${message}`);

test("the pension fund's scenarios are printed and written, and one with a shortfall gives the status 1", () => {
  const out = path.join(newFolder(), "stress.xlsx");
  const { status, json } = crho(["stress", samplePath("pension-fund"), "--json", "--out", out]);
  expect([status, json.status]).toEqual([1, "shortfall"]);
  expect(json.scenarios[1]).toMatchObject({
    scenario: "Yields +250 bps",
    status: "certified",
    shortfall: 0,
    headroom: 1.34,
  });
  expect(tableOn(workbookFromPath(out), "Stress", "Scenario")[2]).toContain("+335 bps");
});

test("a plan is shocked in the place of today's allocation, and a scenario's plan is of no other use", () => {
  const folder = newFolder();
  const at = (name) => path.join(folder, name);
  writeBook(at("book"), { ...SIMPLE, Scenarios: "Scenario,Shock,Size\nFall,Price,-10%" });
  crho(["optimize", at("book"), "--out", at("plan.xlsx")]);
  const flags = ["--plan", at("plan.xlsx"), "--scenario", "fall", "--result", at("fall.xlsx"), "--json"];
  const { status, json } = crho(["stress", at("book"), ...flags]);
  // Today's cash would not fall. The plan's bonds, worth 4m, do.
  expect([status, json.start, json.scenarios[0].calls]).toEqual([0, "plan", 400_000]);

  const instructed = crho(["instruct", at("fall.xlsx"), "--format", "csv", "--out", at("sent")]);
  expect([instructed.status, existsSync(at("sent"))]).toEqual([2, false]);
  expect(instructed.stderr).toMatch(/scenario "Fall"/);
  expect(crho(["stress", at("book"), "--plan", at("fall.xlsx")]).stderr).toMatch(/is the plan of a scenario/);
});

test("one faulty row stops every scenario, and names its cell", () => {
  const book = newFolder();
  cpSync(samplePath("pension-fund"), book, { recursive: true });
  const file = path.join(book, "Scenarios.csv");
  writeFileSync(file, `${readFileSync(file, "utf8")}Typo,Price,-30%,Asset Class,Equty\n`);
  const run = crho(["stress", book, "--json"]);
  expect([run.status, messagesOf(run)]).toEqual([2, [expect.stringMatching(/^Scenarios!E7 No position has/)]]);
});

test("a book without scenarios is pointed to the ready ones, which say what they leave out", () => {
  const book = newFolder();
  writeBook(book, SIMPLE);
  expect(crho(["stress", book])).toMatchObject({ status: 2, stderr: expect.stringMatching(/--ready/) });
  expect(crho(["stress", book, "--ready"])).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(/^Every call is met in "Haircuts \+5 points"/),
    stderr: expect.stringMatching(/Left out: "Yields.*no Duration/),
  });
});
