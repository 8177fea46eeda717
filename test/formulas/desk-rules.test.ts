/** The formulas on the paper book, with the optional tables and columns added. */
import { CALL_MET, FORMULA_BOOK } from "../support/formula-book";
import { formulasOn } from "./evaluate";

const table = (...lines) => lines.map((line) => line.split(","));
const near = (value) => expect.closeTo(value, 6);

/** The sheet with more columns: their header, then their cells row by row. */
const widened = (sheet, ...lines) => ({
  [sheet]: FORMULA_BOOK[sheet].map((row, r) => [...row, ...(lines[r] ?? "").split(",")]),
});
const pending = (...lines) => ({ Pending: table("Agreement,Side,Asset ID,Custodian,Quantity", ...lines) });
const overrides = (...lines) => ({ Overrides: table("Agreement,Side,Asset ID,Custodian,Rule,Quantity", ...lines) });
const offered = async (formula, ...account) =>
  (await formula("cheapest", ...account)).slice(1).map((row) => row.slice(0, 3).join(" "));

describe("with 200,000 of cash on its way to ALDER, and 300,000 of the Bund on its way back from BIRCH", () => {
  const formula = formulasOn(pending("ALDER,VM,CASH-USD,North,200000", "BIRCH,VM,BUND-31,South,-300000"));

  test("CALL and COVERAGE take both as done", async () => {
    // 54,321 is still required, which is under the MTA. BIRCH holds EUR 686,000 against 600,000, in steps of 10,000.
    expect([await formula("call", "ALDER", "VM"), await formula("call", "BIRCH", null, "EUR")]).toEqual([
      [[0]],
      [[-80_000]],
    ]);
    expect((await formula("coverage"))[1].slice(4)).toEqual([
      2.2e6,
      2.2e6,
      2.2e6,
      0,
      1,
      "Held includes 200,000.00 that is pending",
    ]);
  });

  test("neither is free, and BIRCH takes no more of what it is returning", async () => {
    expect(await offered(formula, "ALDER", "VM")).toEqual([
      "BUND-31 South 1000000",
      "UST-28 North 3000000",
      "UST-28 South 1000000",
      "CASH-USD North 2800000",
    ]);
    expect((await offered(formula, "BIRCH")).join()).not.toMatch(/BUND/);
    expect((await formula("why", "BUND-31", "BIRCH"))[0][0]).toMatch(
      /None can be pledged today, because of the pending recall at Pending!\w3\.$/,
    );
  });

  test("an allocation in a range includes them, as a run's Allocation does", async () => {
    const allocation = CALL_MET.with(3, ["BIRCH", "VM", "BUND-31", "South", 700_000]);
    expect(await formula("check", allocation)).toEqual([["No breaches"]]);
    expect(await formula("cost", allocation, "Movement")).toEqual([[75]]);
    expect((await formula("check", FORMULA_BOOK.Posted)).map(([, code]) => code)).toContain("pending");
  });
});

test("what is unavailable is not offered, and COVERAGE says where it is posted", async () => {
  const formula = formulasOn(widened("Inventory", "Unavailable", "500000", "3200000"));
  expect((await offered(formula, "ALDER", "VM")).slice(1)).toEqual(["UST-28 South 1000000", "CASH-USD North 2500000"]);
  expect((await formula("coverage", "ALDER")).map((row) => row.at(-1))).toEqual([
    "Note",
    "",
    "More of UST-28 is posted than is available",
  ]);
});

test("CHEAPEST keeps to overrides, and to the deadline of an account with a call", async () => {
  const formula = formulasOn({
    ...widened("Inventory", "Settlement Days", "", "", "", "2"),
    ...widened("Requirements", "Delivery Days", "1"),
    ...overrides("ALDER,,UST-28,South,Never,", "ALDER,IM,UST-28,North,Exactly,1400000"),
  });
  expect(await offered(formula, "ALDER", "VM")).toEqual(["UST-28 North 3000000", "CASH-USD North 3000000"]);
  expect((await offered(formula, "ALDER", "IM")).slice(0, 2)).toEqual(["BUND-31 South 1000000", "UST-28 North 400000"]);
  expect((await formula("why", "BUND-31", "ALDER", "VM"))[0][0]).toMatch(
    /because of the call's deadline of 1 business day\.$/,
  );
  expect((await formula("why", "UST-28", "ALDER", "IM", "North"))[0][0]).toMatch(
    /at most 1,400,000, because of the override/,
  );
  expect(await formula("free", "Asset Class", "Government", null, "ALDER", "VM")).toEqual([[near(2_895_900)]]);
});

test("an agreed call is the call, and the rest of the requirement is disputed", async () => {
  const formula = formulasOn(widened("Requirements", "VM Call,IM Call", "50000", ",80000"));
  expect([await formula("call", "ALDER", "VM"), await formula("call", "BIRCH", "IM")]).toEqual([
    [[50_000]],
    [[100_000]],
  ]);
  expect((await formula("coverage", "ALDER"))[1].at(-1)).toBe("210,000.00 is disputed");
  expect(await formula("requirement", "BIRCH", "IM")).toMatch(/^#N\/A .*only an agreed call/);
});

test("WHY gives a rule's conditions, whether they are met or not, and the rating that counts", async () => {
  const formula = formulasOn({
    ...widened("Inventory", "Country,Rating", "", "US", "US", "DE", "US,AA/BBB"),
    ...widened("Requirements", "Rating Rule", "", "Highest"),
    Haircuts: table(
      "Asset Class,Country,Min Rating,Haircut,Margin %",
      "Cash,,,0%,",
      "Government,US; GB,,,102%",
      "Corporate,,A,8%,",
    ),
  });
  const why = async (...values) => (await formula("why", ...values))[0][0];
  expect(await why("UST-28", "ALDER", "VM")).toMatch(
    /^Eligible with a margin of 102% .* That rule is for Country US or GB \(here US\)\.$/,
  );
  expect(await why("BUND-31", "BIRCH")).toMatch(
    /^Ineligible: .* The rule at Haircuts!\w3 asks for Country US or GB \(here DE\)\.$/,
  );
  expect(await why("ALDER-29", "BIRCH")).toMatch(/^Eligible .* Rating Rule, Highest, it counts as AA\.$/);
  expect(await formula("haircut", "UST-28", "ALDER", "VM")).toEqual([[near(1 - 1 / 1.02)]]);
  expect(await formula("free", "country", "DE")).toEqual([[1_250_000]]);
});

describe("FREE", () => {
  const formula = formulasOn(widened("Inventory", "HQLA Level", "1", "2A", "2A", "2A", "", "2B"));

  test("gives a group, a list of groups, or a table", async () => {
    expect(await formula("free", "Asset Class", "cash; Equity")).toEqual([[3_500_000]]);
    expect(await formula("free", "Custodian")).toEqual([
      ["Custodian", "Free Market Value (USD)"],
      ["North", 3_000_000 + 2_955_000 + 1_000_000 + 500_000],
      ["South", 985_000 + 1_250_000],
    ]);
  });

  test("caps Level 2 at 40% of HQLA", async () => {
    // 3m of Level 1 is at least 60% of the stock, although Level 2 weighs 0.85 × 5.19m + 0.5 × 0.5m.
    expect(await formula("free", null, null, "hqla")).toEqual([[5_000_000]]);
    expect(await formula("free", null, null, "HQLA", null, null, CALL_MET)).toEqual([[near(2_740_000 / 0.6)]]);
  });

  test.each([
    [["Sector", "Energy"], /^#VALUE! Group By must be Asset Class, .*not "Sector"/],
    [["Asset Class", "Cash; Gilts"], /^#N\/A No position has Asset Class "Gilts"/],
    [[null, "Cash"], /^#VALUE! Give Group By too/],
    [[null, null, "LCR"], /^#VALUE! Measure must be one of/],
    [[null, null, "HQLA", "BIRCH"], /^#VALUE! Name an agreement for Collateral Value, and none/],
    [[null, null, null, 0], /^#VALUE! Name an agreement: that argument is blank/],
  ])("%j says what to fix", async (values, message) => {
    expect(await formula("free", ...values)).toMatch(message);
  });
});

test("ELIGIBILITY tells a class that is refused from one that is used up", async () => {
  const formula = formulasOn(widened("Inventory", "Unavailable", "3000000"));
  // BIRCH takes dollar bonds at 8% more, and ALDER refuses its own bond.
  expect(await formula("eligibility", null, "VM")).toEqual([
    ["Agreement", "Side", "Total", "Cash", "Government", "Corporate", "Equity"],
    ["ALDER", "VM", near(4_986_200), 0, near(3_940_000 * 0.98 + 1_250_000 * 0.9), "", ""],
    ["BIRCH", "VM", near(5_611_000), 0, near(3_940_000 * 0.9 + 1_250_000 * 0.98), near(840_000), ""],
  ]);
});
