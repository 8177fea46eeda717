import { createEvaluator } from "../../src/formulas/evaluator";
import { CALL_MET, FORMULA_BOOK } from "../support/formula-book";
import { inlineSolvers } from "../support/solvers";
import { formulasOn, workbookOf } from "./evaluate";

const PROXY = "Demo proxy, not official SIMM";

const withCell = (sheet, row, column, value) => ({
  [sheet]: FORMULA_BOOK[sheet].with(row, FORMULA_BOOK[sheet][row].with(column, value)),
});

test.each([
  [["call", 0, "VM"], /^#VALUE! Name an agreement/],
  [["call", "ALDER", "both"], /^#VALUE! Side must be "VM" or "IM", not "both"/],
  [["call", "BIRCH", null, "CHF"], /^#VALUE! Currency must be "Agreement" or one that the book uses/],
  [["requirement", "BIRCH", "IM"], /^#N\/A No requirement is stated for BIRCH IM/],
  [["haircut", "", "BIRCH"], /^#VALUE! Name an asset/],
  [["haircut", 37833100, "BIRCH"], /^#N\/A .*leading zeros must be text/],
  [["haircut", "UST-28", "BIRCH", null, "West"], /^#N\/A "UST-28" is at North and South, not at "West"/],
  [["value", "UST-28", "BIRCH", null, [[-5]]], /^#VALUE! Quantity must be one number/],
  [["value", "UST-28", "BIRCH", null, [[1], [2]]], /^#VALUE! Quantity must be one number/],
  [["value", "UST-28", "BIRCH", null, [["5m"]]], /^#VALUE! Quantity must be one number/],
  [["cheapest", "BIRCH", null, 1.5], /^#VALUE! Count must be a whole number of at least 1/],
  [["cost", null, "Carry"], /^#VALUE! Term must be one of Funding, .*Total/],
  [["check", [["ALDER", "VM", "GILT", 5]]], /^#VALUE! .*GILT/],
  [["check", [["a note"]]], /^#VALUE! The allocation holds nothing/],
  [["cost", [[0, 0, 0, 0]]], /^#VALUE! The allocation holds nothing/],
  [["hamiltonian", 8, 5], /^#VALUE! Order \(K\) must be a whole number from 2 to 4/],
  [["hamiltonian", 8, 4, 1, "Carry"], /^#VALUE! Term must be one of funding, .*penalty, not "Carry"/],
])("%j says what to fix", async (formula, message) => {
  expect(await formulasOn()(...formula)).toMatch(message);
});

test.each([[null], [0], [""]])("a blank cell that arrives as %j is a blank", async (blank) => {
  const formula = formulasOn();
  expect(await formula("call", "BIRCH", blank, blank)).toEqual([[-475_000]]);
  expect(await formula("value", "UST-28", "ALDER", "IM", [[blank]])).toEqual([[0]]);
  const noCustodian = CALL_MET.with(1, ["ALDER", "VM", "CASH-USD", blank, 2_260_000]);
  expect(await formula("check", [...noCustodian, Array(5).fill(blank)])).toEqual([["No breaches"]]);
});

test("a line of 0 in an allocation is a recall", async () => {
  const recalled = CALL_MET.with(2, ["ALDER", "IM", "UST-28", "North", 0]);
  expect(await formulasOn()("shortfall", "ALDER", "IM", null, recalled)).toEqual([[965_300]]);
});

test("an asset priced differently at two custodians needs one named, unless all of it is valued", async () => {
  const formula = formulasOn(withCell("Inventory", 3, 7, "100"));
  expect(await formula("value", "UST-28", "ALDER", "IM", [[1000]])).toMatch(/Give the custodian.*North and South/);
  expect(await formula("value", "UST-28", "ALDER", "IM", [[1000]], null, "south")).toEqual([[980]]);
  expect(await formula("value", "UST-28", "ALDER", "IM")).toEqual([[3_861_200 + 980_000]]);
});

test("COVERAGE lists the accounts that its arguments leave", async () => {
  const formula = formulasOn();
  const accounts = async (...values) =>
    (await formula("coverage", ...values)).slice(1).map((row) => row.slice(0, 2).join(" "));
  expect(await accounts("ALDER")).toEqual(["ALDER VM", "ALDER IM"]);
  expect(await accounts(null, "VM")).toEqual(["ALDER VM", "BIRCH VM"]);
  expect(await accounts(null, "IM", [...CALL_MET, ["BIRCH", "IM", "CASH-USD", "North", 10_000]])).toEqual([
    "ALDER IM",
    "BIRCH IM",
  ]);
});

test("CHEAPEST leaves out what is all posted, and says where nothing is left", async () => {
  const formula = formulasOn(withCell("Inventory", 4, 6, "1000000"));
  expect((await formula("cheapest", "ALDER", "VM", 2)).map((row) => row.slice(0, 2).join(" "))).toEqual([
    "Asset Custodian",
    "UST-28 North",
    "UST-28 South",
  ]);
  const refusing = formulasOn({ Haircuts: [FORMULA_BOOK.Haircuts[0], ["Corporate", "8%"]] });
  expect(await refusing("cheapest", "ALDER", "VM")).toMatch(/^#N\/A Nothing free is eligible for ALDER VM/);
});

test("a table too long to send says how much is left out", async () => {
  const extra = Array.from({ length: 10_100 }, (_, i) => [
    `CASH-${i}`,
    "Cash",
    "",
    "USD",
    "",
    "North",
    "1",
    "",
    "1",
    "60",
  ]);
  const spill = await formulasOn({ Inventory: [...FORMULA_BOOK.Inventory, ...extra] })("cheapest", "ALDER", "VM");
  expect([spill.length, spill.at(-1)]).toEqual([10_001, ["… and 105 more rows", "", "", "", "", ""]]);
});

test("a figure from a demo proxy is labelled wherever it appears, and no other", async () => {
  const formula = formulasOn({
    Requirements: [
      ["Agreement", "Route", "Exposure", "Source"],
      ["ALDER", "SIMM", 2_000_000, "Demo proxy"],
    ],
    Posted: FORMULA_BOOK.Posted.slice(0, 2),
    CRIF: [
      [
        "PortfolioID",
        "TradeID",
        "ProductClass",
        "RiskType",
        "Qualifier",
        "Bucket",
        "Amount",
        "AmountCurrency",
        "AmountUSD",
      ],
      ["ALDER", "T1", "RatesFX", "Risk_FX", "EUR", "", 100_000, "USD", 100_000],
    ],
  });
  for (const name of ["requirement", "call", "shortfall", "coverage"]) {
    expect(await formula(name, "ALDER", "IM")).toEqual([[expect.any(Number), PROXY]]);
    expect(await formula(name, "ALDER", "VM")).toEqual([[expect.any(Number)]]);
  }
  expect((await formula("coverage")).map((row) => row.at(-1))).toEqual(["Note", "", PROXY]);
  expect((await formula("check"))[1][2]).toContain(PROXY);
  expect([(await formula("cost")).at(-1), await formula("cost", null, "total")]).toEqual([
    ["Note", PROXY],
    [[1000, PROXY]],
  ]);
});

test("a neighbourhood needs a valid allocation to start from", async () => {
  expect(await formulasOn(withCell("Requirements", 1, 4, "900000000"))("actions")).toMatch(
    /^#N\/A No valid allocation/,
  );
});

test("only an edit to the book itself has the formulas answered again", () => {
  const { load } = createEvaluator(inlineSolvers.loadHighs);
  const edits = [{}, { Scratch: [["a note"]] }, withCell("Requirements", 1, 4, "1")];
  expect(edits.map((sheets) => load(workbookOf(sheets)))).toEqual([true, false, true]);
});

test("HAMILTONIAN's components add up to its coefficients", async () => {
  const formula = formulasOn();
  const terms = "Funding liquidity segregation movement substitution overshoot concentration governance penalty".split(
    " ",
  );
  const [whole, ...parts] = await Promise.all([null, ...terms].map((term) => formula("hamiltonian", 12, 4, 1, term)));
  const coefficientIn = (rows, term) => rows.find(([own]) => own === term)?.[1] ?? 0;
  expect(parts.filter((rows) => rows.length > 1).length).toBeGreaterThan(2);
  for (const [term, coefficient] of whole.slice(1))
    expect(parts.reduce((sum, rows) => sum + coefficientIn(rows, term), 0)).toBeCloseTo(coefficient, 8);
});
