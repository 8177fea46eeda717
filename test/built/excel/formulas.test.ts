import { readFileSync } from "node:fs";
import path from "node:path";
import { useSite } from "../../support/browser";
import { CALL_MET, FORMULA_BOOK } from "../../support/formula-book";
import { SITE_FOLDER } from "../../support/site";

const site = useSite();
const near = (value) => expect.closeTo(value, 6);
const error = (code, text) => ({ error: code, message: expect.stringMatching(text) });

// 3 + 4·x0 − 8·x0·x2
const TERMS = [
  ["constant", 3],
  ["x0", 4],
  ["x0 x2", -8],
];

const CASES: [string, unknown[], unknown][] = [
  [
    "COVERAGE",
    [],
    [
      ["Agreement", "Side", "Currency", "Required", "Held", "Target", "Covered", "Shortfall", "Coverage", "Note"],
      ["ALDER", "VM", "USD", 2_254_321, 2_000_000, 2_260_000, 2_000_000, 260_000, near(200 / 226), ""],
      ["ALDER", "IM", "USD", 1_000_000, 965_300, 965_300, 965_300, 0, 1, ""],
      ["BIRCH", "VM", "USD", 750_000, 1_225_000, 750_000, 1_225_000, 0, near(98 / 60), ""],
    ],
  ],
  ["COVERAGE", ["ALDER", "VM"], near(200 / 226)],
  ["COVERAGE", ["ALDER", "VM", CALL_MET], 1],
  ["COVERAGE", ["BIRCH", "IM"], 1],
  ["COVERAGE", ["ELM", "VM"], error("#N/A", /no agreement "ELM" in Requirements/)],
  ["REQUIREMENT", ["ALDER", "IM"], 1_000_000],
  ["REQUIREMENT", ["BIRCH"], 750_000],
  ["REQUIREMENT", ["BIRCH", "VM", "Agreement"], 600_000],
  ["REQUIREMENT", ["ALDER"], error("#VALUE!", /Give the side/)],
  ["CALL", [" alder ", "vm"], 260_000],
  ["CALL", ["ALDER", "IM"], 0],
  ["CALL", ["BIRCH", "VM"], -475_000],
  ["CALL", ["BIRCH", "VM", "EUR"], -380_000],
  ["SHORTFALL", ["ALDER", "VM"], 260_000],
  ["SHORTFALL", ["ALDER", "VM", "EUR"], 208_000],
  ["SHORTFALL", ["ALDER", "VM", null, CALL_MET], 0],
  ["HAIRCUT", ["UST-28", "ALDER", "IM"], 0.02],
  ["HAIRCUT", ["BUND-31", "ALDER", "IM"], 0.1],
  ["HAIRCUT", ["ACME", "BIRCH"], error("#N/A", /no haircut rule/)],
  ["VALUE", ["UST-28", "ALDER", "IM", 3000], 2895.9],
  ["VALUE", ["UST-28", "ALDER", "IM"], 4_826_500],
  ["VALUE", ["BUND-31", "ALDER", "IM", 1_000_000], 1_125_000],
  ["VALUE", ["ACME", "BIRCH"], 0],
  ["ELIGIBLE", ["ALDER-29", "BIRCH"], true],
  ["ELIGIBLE", ["ALDER-29", "ALDER", "VM"], false],
  ["WHY", ["ALDER-29", "ALDER", "VM"], "Ineligible: it is issued by the counterparty, Alder Bank."],
  [
    "WHY",
    ["BUND-31", "ALDER", "VM"],
    expect.stringMatching(/haircut of 2% \(Haircuts![AB]3\), plus an FX haircut of 8%/),
  ],
  [
    "CHEAPEST",
    ["ALDER", "VM"],
    [
      ["Asset", "Custodian", "Free", "Haircut", "Collateral Value (USD)", "Carry per Million"],
      ["BUND-31", "South", 1_000_000, 0.1, near(1_125_000), near(200 / 0.9)],
      ["UST-28", "North", 3_000_000, 0.02, near(2_895_900), near(250 / 0.98)],
      ["UST-28", "South", 1_000_000, 0.02, near(965_300), near(300 / 0.98)],
      ["CASH-USD", "North", 3_000_000, 0, 3_000_000, near(500)],
    ],
  ],
  ["FREE", [], 3_000_000 + 3_940_000 + 1_250_000 + 1_000_000 + 500_000],
  ["FREE", ["Asset Class", "Cash", null, null, null, CALL_MET], 2_740_000],
  ["FREE", ["Currency", "EUR", null, "ALDER", "IM"], near(1_125_000)],
  ["FREE", [null, null, "HQLA"], error("#N/A", /No position has an HQLA Level/)],
  [
    "ELIGIBILITY",
    ["ALDER", "VM"],
    [
      ["Agreement", "Side", "Total", "Cash", "Government", "Corporate", "Equity"],
      ["ALDER", "VM", near(7_986_200), 3_000_000, near(3_861_200 + 1_125_000), "", ""],
    ],
  ],
  [
    "COST",
    [],
    [
      ["Term", "Cost (USD)"],
      ["Funding", 1000 + 246.25 + 250],
      ["Liquidity", 0],
      ["Segregation", 0],
      ["Movement", 0],
      ["Substitution", 0],
      ["Overshoot", near((475_000 * 50) / 120_000)],
      ["Concentration", 0],
      ["Governance", 0],
      ["Total", near(1694.1666667)],
    ],
  ],
  // 130 more of funding, a ticket at 25 and a batch at 50.
  ["COST", [CALL_MET, "Total"], near(1694.1666667 + 130 + 75)],
  [
    "CHECK",
    [],
    [
      ["Rule", "Code", "Breach"],
      [1, "shortfall", "ALDER VM is 260,000.00 USD short of its target."],
    ],
  ],
  ["CHECK", [CALL_MET], "No breaches"],
  ["STRESS", ["Crash"], error("#N/A", /no scenario "Crash"/)],
  [
    "PAULI",
    [TERMS],
    [
      ["Term", "Coefficient"],
      ["I", 3],
      ["Z2", 2],
      ["Z0 Z2", -2],
    ],
  ],
  ["ENERGY", [TERMS, "101"], -1],
  ["ENERGY", [TERMS, [[1, 1, 0]]], 7],
  ["ENERGY", [TERMS, 101], error("#VALUE!", /as text/)],
  ["TERMCOUNT", [16, 4], 16 + 120 + 560 + 1820],
  ["TERMCOUNT", [16, 0], error("#VALUE!", /K must be a whole number/)],
];

test("each formula gives the figure worked out on paper, with nothing sent off the machine", async () => {
  const { excel, errors, requests } = await site.openInExcel({ sheets: FORMULA_BOOK });
  const shown = await Promise.all(CASES.map(([name, values]) => excel.formula(name, ...values)));
  expect(CASES.map(([name, values], i) => [name, values, shown[i]])).toEqual(CASES);
  expect(errors).toEqual([]);
  const elsewhere = requests.filter((url) => !url.startsWith(site.url));
  expect(elsewhere.filter((url) => !url.startsWith("https://appsforoffice.microsoft.com/lib/1/hosted/"))).toEqual([]);
});

test("ACTIONS and HAMILTONIAN describe one neighbourhood, whose energy PAULI keeps", async () => {
  const { excel } = await site.openInExcel({ sheets: FORMULA_BOOK });
  const [actions, terms, quadratic, refused] = await Promise.all([
    excel.formula("ACTIONS", 8),
    excel.formula("HAMILTONIAN", 8),
    excel.formula("HAMILTONIAN", 8, 2),
    excel.formula("ACTIONS", 129),
  ]);
  expect(refused).toEqual(error("#VALUE!", /128/));
  expect(actions[0]).toEqual(["Qubit", "Kind", "Group", "Action", "Cost Change (USD)"]);
  const qubits = actions.slice(1).map(([qubit]) => qubit);
  expect(qubits).toEqual(Array.from({ length: qubits.length }, (_, i) => `x${i}`));
  expect(qubits.length).toBeLessThanOrEqual(8);
  expect(actions.map((row) => row[3]).join()).toMatch(/UST-28|BUND-31/);
  for (const [term, , order, meaning] of terms.slice(1)) {
    const factors = term === "constant" ? [] : term.split(" ");
    expect([factors.length, meaning]).toEqual([order, expect.stringMatching(/\w/)]);
    expect(qubits).toEqual(expect.arrayContaining(factors));
  }
  expect(Math.max(...quadratic.slice(1).map((row) => row[2]))).toBeLessThanOrEqual(2);

  const pauli = await excel.formula("PAULI", terms);
  const bitstrings = ["10001000", "01000010", "11111111", "00000000"];
  const energies = (range) => Promise.all(bitstrings.map((bits) => excel.formula("ENERGY", range, bits)));
  const sums = bitstrings.map((bits) =>
    terms
      .slice(1)
      .filter(([term]) => (term.match(/\d+/g) ?? []).every((qubit) => bits[qubit] === "1"))
      .reduce((sum, [, coefficient]) => sum + coefficient, 0),
  );
  expect(new Set(sums).size).toBeGreaterThan(1);
  expect(await Promise.all([energies(terms), energies(pauli)])).toEqual([sums.map(near), sums.map(near)]);
});

test("every formula has help for itself and for each argument, and is tried above", () => {
  const { functions } = JSON.parse(readFileSync(path.join(SITE_FOLDER, "functions.json"), "utf8"));
  const tried = new Set([...CASES.map(([name]) => name), "ACTIONS", "HAMILTONIAN"]);
  expect(functions.map(({ name }) => name).sort()).toEqual([...tried].sort());
  const helped = functions.flatMap((declared) => [declared, ...declared.parameters]);
  expect(helped.filter(({ description }) => !/^\S.{10,}\.$/.test(description))).toEqual([]);
});
