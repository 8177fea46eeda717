import path from "node:path";
import { crho, useFolders } from "../support/command";
import { sharedPath } from "../support/shared";

const newFolder = useFolders();

test.each([
  ["giron-2023", 0, 5, 2_578_736.52, 5],
  ["one-csa", 19_824.92, 2, 56_006_299.42, 1],
  ["small", 47_624.75, 8, 175_216_095.97, 5],
  ["desk", 728_246.21, 41, 2_443_903_229.28, 25],
  ["bank", 5_050_223.4, 326, 24_444_011_572.99, 179],
])("crho check gives the reference figures of %s to the cent", (name, cost, accounts, targets, short) => {
  const { status, json } = crho(["check", sharedPath("books", name), "--json"]);
  expect([status, json.status, json.accounts.length]).toEqual([1, "breached", accounts]);
  expect(json.objective.total).toBeCloseTo(cost, 2);
  expect(json.accounts.reduce((sum, { target }) => sum + target, 0)).toBeCloseTo(targets, 2);
  expect(json.accounts.filter(({ shortfall }) => shortfall > 0)).toHaveLength(short);
});

test.each(["giron-2023", "one-csa", "desk"])("the workbook written for %s verifies at the same cost", (name) => {
  const out = path.join(newFolder(), "result.xlsx");
  const { json } = crho([
    "optimize",
    sharedPath("books", name),
    "--json",
    "--gap",
    "0.1",
    "--frontier-points",
    "0",
    "--time-limit",
    "120",
    "--out",
    out,
  ]);
  expect(crho(["verify", out, "--json"]).json).toMatchObject({
    status: "certified",
    problems: [],
    objective: json.objective,
  });
});
