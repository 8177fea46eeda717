import { optimizeReport } from "../../src/report/json";
import { optimize } from "../../src/search/optimize";
import { inlineSolvers } from "../support/solvers";
import { bookWith, read, saying } from "../support/typed-book";

/** CSA holds 400,000 of the 1,000,000 in cash, and needs 500,000. */
const INVENTORY = `Asset ID | Asset Class | Currency | Quantity | Price | Price Basis | Funding bps | Unavailable
                   CASH     | Cash        | USD      | 1000000  |       |             | 50          |
                   BOND     | Government  | USD      | 1000000  | 100   | Per 100     | 20          |`;
const messagesOf = (tables) => {
  const { errors, warnings } = read({ Inventory: INVENTORY, ...tables });
  return [...errors.map((error) => `error ${error}`), ...warnings];
};
const call = (amount) => `Agreement | Route | VM Call \n CSA | VM | ${amount}`;
const pending = (quantity, instructed = "") =>
  `Agreement | Side | Asset ID | Quantity | Instructed \n CSA | VM | CASH | ${quantity} | ${instructed}`;

test("an agreed return of more than is held gets a warning, but not once it is on its way", () => {
  expect(messagesOf({ Requirements: call(-400001) })).toEqual(
    saying(/^Requirements!A2 .*400,001.00 USD is more than the 400,000.00 USD/),
  );
  expect(messagesOf({ Requirements: call(-400000), Pending: pending(-400000, "2026-12-18") })).toEqual([]);
});

test("an undated transfer gets a warning only beside an agreed call", () => {
  expect(messagesOf({ Requirements: call(1000), Pending: pending(1000) })).toEqual(saying(/^Pending!D2 .*met twice/));
  expect(messagesOf({ Requirements: call(1000), Pending: pending(1000, "2026-12-17") })).toEqual([]);
  expect(messagesOf({ Pending: pending(1000) })).toEqual([]);
});

test("a reserve says how much of what it lacks is on its way back", () => {
  const reserve = (amount) => ({
    Pending: pending(-100000),
    Reserves: `Reserve | Min Amount | Group By | Value \n Till | ${amount} | Asset Class | Cash`,
  });
  expect(messagesOf(reserve(600000))).toEqual([]);
  expect(messagesOf(reserve(630000))).toEqual(saying(/^Reserves!.2 .*lacks 30,000.00 USD/));
  expect(messagesOf(reserve(900000))).toEqual(saying(/lacks 100,000.00 USD/));
});

test("overrides that force a forbidden substitution name both cells", () => {
  const Overrides = `Agreement | Side | Asset ID | Rule     | Quantity
                     CSA       | VM   | CASH     | Never    |
                     CSA       | VM   | BOND     | At Least | 1000`;
  const Requirements = "Agreement | Route | Exposure | Substitution Allowed \n CSA | VM | 500000 | No";
  expect(messagesOf({ Overrides })).toEqual([]);
  expect(messagesOf({ Overrides, Requirements })).toEqual(
    saying(/^error .*Overrides!D3.*Overrides!D2.*no substitution/),
  );
});

describe("what leaves a book without a plan is named", () => {
  const Requirements = "Agreement | Route | Exposure \n CSA | Abstain | \n Other | VM | 1000";

  test("a sold asset in a frozen account", () => {
    const Inventory = INVENTORY.replace("| 50          |", "| 50 | 700000");
    expect(messagesOf({ Inventory, Requirements })).toContainEqual(
      expect.stringMatching(/^Requirements!A2 CASH: 400,000 must stay posted .* only 300,000 .* CSA VM/),
    );
  });

  test("a pooled cap that a frozen account passes alone", () => {
    const cap = (amount) => `Group By | Value | Max Amount | Scope \n Asset Class | Cash | ${amount} | Book`;
    expect(messagesOf({ Requirements, Limits: cap(400000) })).toEqual([]);
    expect(messagesOf({ Requirements, Limits: cap(399999) })).toEqual(saying(/^Limits!.2 .*400,000.00 USD must stay/));
  });

  test("a cap that an override passes", () => {
    const capped = (share) => ({
      Overrides: "Asset ID | Rule \n CASH | Keep",
      Limits: `Group By | Value | Max % | Base \n Asset Class | Cash | ${share} | Target`,
    });
    expect(messagesOf(capped("80%"))).toEqual([]);
    expect(messagesOf(capped("79%"))).toEqual(saying(/^Limits!.2 .*400,000.00 USD must stay .* Overrides!B2/));
  });

  test("a floor above all that is eligible", () => {
    const floor = (exposure, base) => ({
      Requirements: `Agreement | Route | Exposure \n CSA | VM | ${exposure}`,
      Limits: `Group By | Value | Min % | Base \n Asset Class | Government | 50% | ${base}`,
    });
    expect(messagesOf(floor(1960000, "Target"))).toEqual([]);
    expect(messagesOf(floor(1970000, "Held"))).toEqual([]);
    expect(messagesOf(floor(1970000, "Target"))).toEqual(saying(/^Limits!.2 .*takes 985,000.00 USD.* 980,000.00/));
  });
});

test.each([
  ["Scope | Calls Only", "the scope Calls Only"],
  ["Reuse Recalls | No", "Reuse Recalls set to No"],
])("a shortfall under %s names the setting", async (setting, words) => {
  const book = bookWith({
    Inventory: INVENTORY,
    Haircuts: "Schedule | Asset Class | Haircut \n CSA | Government | 0% \n | Cash | 0%",
    Requirements: "Agreement | Route | Exposure \n CSA | VM | 400000 \n Other | VM | 1000000",
    Settings: `Setting | Value \n Valuation Date | 2026-12-18 \n ${setting}`,
  });
  const result = await optimize(book, {}, inlineSolvers, { signal: AbortSignal.abort() });
  expect(optimizeReport(result, []).accounts[1]).toMatchObject({
    shortfall: 400000,
    note: expect.stringContaining(words),
  });
});
