import path from "node:path";
import { workbookFromPath } from "../../src/hosts/files/read-path";
import { crho, useFolders } from "../support/command";
import { samplePath } from "../support/results";

const newFolder = useFolders();

// The starter sample has 42m of dollars and 6m of euros free, at 1.09.
test("eligibility prints and writes what can be posted where", () => {
  const folder = newFolder();
  const run = crho(["eligibility", samplePath("starter"), "--out", "where.xlsx", "--json"], folder);
  const { assetClasses, accounts } = run.json;
  const birch = accounts.find(({ agreement }) => agreement === "CSA-BIRCH");
  const valueOf = (assetClass) => birch.values[assetClasses.indexOf(assetClass)];
  expect([run.status, valueOf("Cash"), valueOf("Equity")]).toEqual([0, expect.closeTo(48_540_000), null]);
  const [sheet] = workbookFromPath(path.join(folder, "where.xlsx")).sheets;
  expect(sheet.name).toBe("Eligibility");
  expect(sheet.rows.find((row) => row[0] === "CSA-BIRCH")[2].value).toBeCloseTo(birch.total, 2);
});

test("check prints what is free", () => {
  expect(crho(["check", samplePath("starter")]).stdout).toMatch(/Market value free\n.*\n +Cash +48,540,000\.00\n/);
});
