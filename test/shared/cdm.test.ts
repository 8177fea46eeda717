import { copyFileSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import path from "node:path";
import { randomOf } from "../../src/quantum/random";
import { compare } from "../cdm/compare";
import { importOne } from "../cdm/files";
import { crho, useFolders } from "../support/command";
import { sharedPath } from "../support/shared";

const newFolder = useFolders();
const pathOf = (name) => sharedPath("public/cdm", `${name}.json`);
const documentOf = (name) => JSON.parse(readFileSync(pathOf(name), "utf8"));
const NAMES = readdirSync(sharedPath("public/cdm")).flatMap((file) => /^(.*)\.json$/.exec(file)?.[1] ?? []);

/** These limit their bonds in words, so until the user answers, only their cash is taken. */
const IN_WORDS = ["01-2016-NY-Law-VM-CSA", "04-2016-NY-Law-VM-CSA"];

describe.each([
  ["without answers", { party: "PARTY_1", plain: false }, (name) => (IN_WORDS.includes(name) ? 0.15 : 0.7), 0.75],
  ["for plain assets, with the user's word for it", { party: "PARTY_2", plain: true }, () => 0.75, 0.85],
])("%s", (title, options, leastFor, leastInAll) => {
  it("no file's import accepts an asset that the file refuses, nor values one higher", async () => {
    const total = { file: 0, ours: 0, same: 0 };
    for (const name of NAMES) {
      const tally = await compare(documentOf(name), randomOf(1), { ...options, count: 1000 });
      // The IM agreements list no collateral. For the rest, an import that accepted nothing would pass the comparison too.
      const isEnough = name.includes("-IM-") ? tally.file === 0 : tally.ours / tally.file >= leastFor(name);
      expect({ name, ...tally, isEnough }).toMatchObject({ name, isEnough: true });
      for (const key of Object.keys(total)) total[key] += tally[key];
    }
    console.log(
      `${title}: the files accept ${total.file}, we accept ${total.ours}, and ${total.same} at the same value`,
    );
    expect(total.ours / total.file).toBeGreaterThan(leastInAll);
    expect(total.same / total.ours).toBeGreaterThan(0.95);
  });
});

it.each(NAMES)("understands every field of %s, for either party", (name) => {
  for (const party of ["PARTY_1", "PARTY_2"])
    expect(importOne(documentOf(name), { party }).said("Check")).not.toMatch(/Not understood/);
});

// Each expected figure is read off the file.
it.each([
  [
    "01-1994-NY-Law-CSA",
    "Zenith Capital Holdings",
    { Route: "LegacyIA", IA: 1e6, MTA: 100_000, Rounding: 50_000, "Full Return": "Yes", "Substitution Allowed": "No" },
  ],
  ["01-1994-NY-Law-CSA", "Orion Asset Management", { Route: "Abstain", "VM Threshold": "Infinity" }],
  [
    "02-1995-Eng-Law-CSA",
    "PARTY_1",
    { "Eligible Currencies": "USD; GBP", "Delivery Rounding": "Down", MTA: 300_000, "Delivery Days": 1 },
  ],
  [
    "03-1995-Eng-Law-CSD",
    "Global Investment Bank Ltd",
    { Counterparty: "PQR Hedge Fund LP", "VM Threshold": 3e6, MTA: 800_000 },
  ],
  [
    "05-1995-Eng-Law-CSA",
    "Volta Power S.A.",
    { Currency: "EUR", "VM Threshold": "USD 1,000,000", MTA: "USD 500,000", IA: 0 },
  ],
  [
    "04-2016-NY-Law-VM-CSA",
    "Next Bank Ltd",
    { Route: "VM", MTA: 0, "FX Haircut": 0.08, "Eligible Currencies": "USD; EUR; GBP" },
  ],
  ["04-2018-Eng-Law-IM-CSD", "Aegean Bank", { Route: "SIMM", "IM Threshold": 5e6, "Hybrid Rule": "Distinct" }],
  ["05-2018-NY-Law-IM-CSA", "PARTY_1", { Route: "Hybrid", "IM Threshold": 1e6, "Hybrid Rule": "Greater Of" }],
])("%s gives %s its own elections", (name, party, cells) => {
  expect(importOne(documentOf(name), { party }).table("Agreements")).toMatchObject([cells]);
});

function starterFolder() {
  const folder = newFolder();
  for (const name of ["Inventory.csv", "FX.csv", "Settings.csv"])
    copyFileSync(`samples/starter/${name}`, path.join(folder, name));
  return folder;
}

it("imports all 18 into one workbook", () => {
  const out = path.join(newFolder(), "all.xlsx");
  const { status, json } = crho(["import", ...NAMES.map(pathOf), "--party", "PARTY_2", "--out", out, "--json"]);
  expect(status).toBe(0);
  expect(new Set(json.notes.map(({ file }) => file)).size).toBe(18);
});

it("runs three of them and the starter sample's inventory to a certified and verified result", () => {
  const book = starterFolder();
  const names = ["02-1995-Eng-Law-CSA", "05-1995-Eng-Law-CSA", "02-2016-NY-Law-VM-CSA"];
  expect(crho(["import", ...names.map(pathOf), "--party", "PARTY_1", "--out", book]).status).toBe(0);
  writeFileSync(
    path.join(book, "Requirements.csv"),
    ["Agreement,Exposure", ...names.map((name) => `${name},10005000`)].join("\n"),
  );
  const result = path.join(newFolder(), "result.xlsx");
  const { json } = crho(["optimize", book, "--out", result, "--json", "--time-limit", "2"]);
  expect(json.status).toBe("certified");
  // Rounded down; EUR 10,005,000 less USD 1m at 1.09 is EUR 9,087,569, rounded up to 9,090,000; and rounded up.
  const targets = json.accounts
    .filter(({ target }) => target > 0)
    .map(({ agreement, target }) => [agreement, Math.round(target)]);
  expect(Object.fromEntries(targets)).toEqual({
    [names[0]]: 10_000_000,
    [names[1]]: 9_908_100,
    [names[2]]: 10_010_000,
  });
  expect(crho(["verify", result]).status).toBe(0);
});
