import { cpSync } from "node:fs";
import path from "node:path";
import { crho, useFolders } from "../support/command";
import { sharedPath } from "../support/shared";

const newFolder = useFolders();
const optimize = (book, ...flags) => crho(["optimize", book, "--json", "--time-limit", "150", ...flags]);
const shared = (name) => sharedPath("books", name);

// Giron et al., "Approaching Collateral Optimization for NISQ and Quantum-Inspired Computing", costs × 10,000.
test.each([
  ["with", 4745.708113, () => true],
  ["without", 4299.816571, (file) => path.basename(file) !== "Limits.csv"],
])(
  "giron-2023 %s its limits is certified within a hundredth of a percent of the published optimum",
  (_, optimum, filter) => {
    const folder = newFolder();
    cpSync(shared("giron-2023"), folder, { recursive: true, filter });
    const { status, json } = optimize(folder);
    expect([status, json.status]).toEqual([0, "certified"]);
    expect(Math.abs(json.objective.total / optimum - 1)).toBeLessThanOrEqual(1e-4);
    expect(json.lowerBound).toBeLessThanOrEqual(json.objective.total);
    expect(json.gap).toBeLessThanOrEqual(1e-4);
  },
);

test("one-csa is proven optimal at the reference's terms", () => {
  const { json } = optimize(shared("one-csa"));
  const terms = { funding: 6878.93, liquidity: 2073.46, segregation: 1584.23, movement: 625, substitution: 200 };
  const expected = { ...terms, overshoot: 27.18, concentration: 1011.19, governance: 0, total: 12_400 };
  for (const [term, cost] of Object.entries(expected)) expect(json.objective[term]).toBeCloseTo(cost, 2);
  expect([json.status, json.gap <= 1e-4]).toEqual(["certified", true]);
});

// A true cost is at least the reference's proven bound, and a true bound at most its best known cost.
test.each([
  ["small", 0.03, 36_657.02, 36_841.51],
  ["desk", 0.01, 550_451.92, 556_125.29],
  ["bank", 0.02, 5_109_143.52, 5_204_645.66],
])("%s is certified to a gap of %d, in agreement with the reference", (name, gap, provenBound, bestKnown) => {
  const { json } = optimize(shared(name), "--gap", String(gap), "--frontier-points", "0");
  expect(json.status).toBe("certified");
  expect(json.gap).toBeLessThanOrEqual(gap);
  expect(json.objective.total).toBeGreaterThanOrEqual(provenBound);
  expect(json.lowerBound).toBeLessThanOrEqual(bestKnown);
});

test("desk gets the same allocation from one worker as from three", () => {
  const [one, three] = ["1", "3"].map(
    (workers) => optimize(shared("desk"), "--gap", "0.01", "--frontier-points", "2", "--workers", workers).json,
  );
  expect([one.stoppedBy, three.stoppedBy]).toEqual(["gap", "gap"]);
  expect(three.allocation).toEqual(one.allocation);
});

test("desk is covered within 60 tickets", () => {
  const { json } = optimize(shared("desk"), "--max-tickets", "60", "--gap", "0.25", "--frontier-points", "0");
  expect(json.status).toBe("certified");
  expect(json.allocation.filter(({ before, after }) => before !== after).length).toBeLessThanOrEqual(60);
});
