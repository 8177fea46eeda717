/** Release 1.0.0 wrote these files, and each `.answer.json` is what its `crho verify --json` printed. Never write them again. */
import { readFileSync } from "node:fs";
import path from "node:path";
import { verifyPack } from "../../src/audit/verify";
import { verifyFile } from "../../src/hosts/files/open";
import { inlineSolvers } from "../support/solvers";

const fixture = (name) => path.resolve(__dirname, "../fixtures/format-1", name);
const textOf = (name) => readFileSync(fixture(name), "utf8");
const RUNS = ["audit", "certified", "shortfall", "margin-files", "distinct", "breaches"];

test.each([
  ...RUNS.flatMap((run) => [
    [`${run}.json`, run],
    [`${run}.xlsx`, run],
  ]),
  ["saved-by-libreoffice.xlsx", "audit"],
])("%s gets the answer that its release gave", async (name, run) => {
  const answer = await verifyFile(fixture(name), inlineSolvers);
  expect(answer.intact).toBe(true);
  expect(JSON.stringify(answer, null, 2)).toBe(JSON.stringify(JSON.parse(textOf(`${run}.answer.json`)), null, 2));
});

test("Distinct keeps the meaning that it had: IM of 1,500,000 and IA of 1,800,000 both in the IM account", async () => {
  const { accounts } = await verifyFile(fixture("distinct.json"), inlineSolvers);
  expect(accounts.map(({ required }) => required)).toEqual([3_000_000, 3_300_000]);
});

test.each([
  ["Audit Inputs", "Inventory", "Price", /SHA-256 for Inventory/],
  ["Audit Inputs", "Agreements", "Rounding", /SHA-256 for CSA terms/],
  ["Audit Inputs", "Limits", "Max %", /Headroom: Cap for A VM/],
  [
    "Audit Inputs",
    "Requirements",
    "VM Required",
    /SHA-256 for Requirements[^]*Valid by HiGHS is Yes, and recomputes to No/,
  ],
  ["Audit Inputs", "Posted", "Quantity", /SHA-256 for Posted/],
  ["Audit Inputs", "FX", "Rate", /SHA-256 for Settings and FX/],
  ["Allocation", "Allocation", "Quantity", /Cost by the exact check is .* and recomputes to/],
  ["Movements", "Movements", "Quantity", /Movements: Quantity for .* recomputes to/],
  ["Coverage", "Coverage", "Covered", /Coverage: Covered for A VM .* recomputes to/],
  ["Audit Lines", "Lines", "Before", /Lines: Before for A VM CASH North is 6,000,000, and recomputes to 3,000,000/],
  ["Summary", "Cost by term", "Current", /Current for Funding .* recomputes to/],
  ["Summary", "Distance from the best possible", "Value", /above the allocation's own cost/],
])("on %s, a doubled figure in %s under %s is found by recomputing too", async (sheet, title, header, message) => {
  const pack = JSON.parse(textOf("certified.json"));
  pack.sheets[sheet].tables[title][0][header] *= 2;
  const answer = await verifyPack(JSON.stringify(pack), inlineSolvers);
  expect(answer).toMatchObject({ status: "breached", intact: false });
  expect(answer.problems.map((problem) => problem.message).join("\n")).toMatch(message);
});
