import { collateralValue, valueBook } from "../../src/book/valuation";
import { checkAllocation } from "../../src/rules/check";
import { agreement, allocationOf, bookOf, limit, line, position, rule } from "../support/tiny-book";

const accountWith = (required, terms, more = {}) =>
  valueBook(
    bookOf({
      positions: [position("A", 5000)],
      agreements: [agreement("G", required, terms)],
      posted: [line(0, 0, 1050)],
      ...more,
    }),
  ).accounts[0];

test.each([
  ["a delivery of 230 rounds up", 1280, {}, 1350],
  ["a delivery of 230 rounds down", 1280, { deliveryRounding: "Down" }, 1250],
  ["a delivery of 230 rounds to the nearest", 1280, { deliveryRounding: "Nearest" }, 1250],
  ["a delivery of 250 rounds to the nearest, upwards", 1300, { deliveryRounding: "Nearest" }, 1350],
  ["a return of 270 rounds down", 780, {}, 850],
  ["a return of 270 rounds up", 780, { returnRounding: "Up" }, 750],
  ["a return of 270 rounds to the nearest", 780, { returnRounding: "Nearest" }, 750],
  ["a return rounded up never exceeds what is held", 10, { returnRounding: "Up" }, 0],
  ["a requirement of 0 takes everything back", 0, { mta: 2000 }, 0],
  ["without Full Return it is rounded", 0, { fullReturn: false }, 50],
  ["without Full Return the MTA applies", 0, { fullReturn: false, mta: 2000 }, 1050],
])("with 1,050 held and a Rounding of 100, %s", (_, required, terms, target) => {
  expect(accountWith(required, { rounding: 100, ...terms }).target).toBe(target);
});

test("an agreed call knows no MTA or rounding, and what the requirement asks beyond it is disputed", () => {
  const { target, disputed } = accountWith(1500, { rounding: 100, mta: 400, call: { VM: 333 } });
  // The requirement calls for 450, which rounds up to 500.
  expect([target, disputed]).toEqual([1383, 167]);
});

test.each([
  ["yesterday is held before the call", { instructed: "2026-12-17", settled: false }, 1250, 1550],
  ["today meets the call", { instructed: "2026-12-18", settled: false }, 1250, 1350],
  ["today and already settled meets it too", { instructed: "2026-12-18", settled: true }, 1050, 1150],
])("with a call of 300, a transfer of 200 instructed %s", (_, transfer, held, target) => {
  const pending = [{ ...line(0, 0, 200), ...transfer }];
  expect(accountWith(null, { call: { VM: 300 } }, { pending })).toMatchObject({
    held,
    target,
    frozen: false,
    disputed: null,
  });
});

describe("eligibility", () => {
  const valued = (asset, haircuts, terms = {}, settings = {}) =>
    valueBook(
      bookOf({ positions: [position("X", 1020, asset)], haircuts, agreements: [agreement("G", 1, terms)], settings }),
    );
  const haircutOf = (...book) => valued(...book).accounts[0].quote(0).haircut ?? null;
  const inCountry = (Country) => ({ groups: { Country } });
  const listed = (values, not = false) => ({ conditions: [{ column: "Country", values, not }] });

  test.each([
    ["Lowest", 0.09],
    ["Second Best", 0.04],
    ["Highest", 0.01],
  ])("of AAA, AA- and A the %s counts", (ratingRule, haircut) => {
    const rules = [rule(0.01, { minRating: 0 }), rule(0.04, { minRating: 3 }), rule(0.09, { minRating: 5 })];
    expect(haircutOf({ rating: 5, ratings: [0, 3, 5] }, rules, { ratingRule })).toBe(haircut);
  });

  test("a list matches its values, `not` the others, and a blank cell neither", () => {
    const rules = [rule(0.01, listed(["DE", "FR"])), rule(0.05, listed(["DE", "FR"], true))];
    expect(["fr", "IT", ""].map((country) => haircutOf(inCountry(country), rules))).toEqual([0.01, 0.05, null]);
  });

  test("more conditions win after Currency, and before the rating", () => {
    const asset = { ...inCountry("DE"), rating: 0 };
    expect(haircutOf(asset, [rule(0.01, listed(["DE"])), rule(0.5, { minRating: 0 })])).toBe(0.01);
    expect(haircutOf(asset, [rule(0.5, listed(["DE"])), rule(0.02, { currency: "USD" })])).toBe(0.02);
  });

  test("a rule for some counterparties applies to their agreements alone, also on one schedule", () => {
    const haircuts = [rule(0.02), rule(0.01, { counterparty: { values: ["North"], not: false } })];
    const agreements = ["North", "South", ""].map((counterparty, g) => agreement(`G${g}`, 1, { counterparty }));
    const { accounts } = valueBook(bookOf({ positions: [position("X", 1)], haircuts, agreements }));
    expect([0, 2, 4].map((account) => accounts[account].quote(0).haircut)).toEqual([0.01, 0.02, 0.02]);
  });

  test("original maturity runs from the Issue Date, and needs one", () => {
    const upToTen = [rule(0.02, { originalTo: { years: 10, inclusive: true } })];
    const issued = (issueDate) => haircutOf({ issueDate, maturity: "2027-03-01" }, upToTen);
    expect(["2017-03-01", "2017-02-28", undefined].map(issued)).toEqual([0.02, null, null]);
  });

  test("a margin of 102% makes 1,020 worth 1,000", () => {
    const { book, accounts } = valued({}, [rule(1 - 1 / 1.02, { margin: 1.02 })]);
    expect(collateralValue(book, accounts[0], 0, 1020).toDecimalPlaces(40).toString()).toBe("1000");
  });

  test("our own group's paper is refused by everyone", () => {
    const { accounts } = valued({ issuer: "Our Bank" }, [rule(0)], {}, { excludedIssuers: ["our bank"] });
    expect(accounts[0].quote(0)).toMatchObject({ eligible: false, refusal: "own-issuer" });
  });
});

describe("limits", () => {
  const positions = [position("Cash", 5000), position("A", 5000), position("B", 5000)];
  const agreements = [
    agreement("G", 1000, { counterparty: "North" }),
    agreement("H", 800, { counterparty: "North", currency: "EUR" }),
  ];
  // H's 800 EUR are 1,000 USD. G holds 400 of cash in 1,100, and H 500 in 1,000.
  const holdings = { 0: { 0: 400, 1: 700 }, 2: { 0: 500, 1: 300, 2: 200 } };
  const messagesUnder = (own) => {
    const book = bookOf({ positions, agreements, limits: [limit("Asset ID", own)] });
    return checkAllocation(valueBook(book), allocationOf(book, holdings)).breaches.map(
      ({ code, message }) => `${code}: ${message}`,
    );
  };

  test.each([
    [{ value: "Cash", minShare: 0.45 }, ['floor: G VM is 95.00 under its floor: Asset ID "Cash" at least 45%.']],
    [
      { value: "Cash", minShare: 0.45, base: "Target" },
      ['floor: G VM is 50.00 under its floor: Asset ID "Cash" at least 45% of the target.'],
    ],
    [
      { value: "Cash", minAmount: 420 },
      [expect.stringContaining("G VM is 20.00 under"), expect.stringContaining("H VM is 25.00 under")],
    ],
    [{ value: "Gold", minShare: 0.1, agreement: 1 }, [expect.stringContaining("H VM is 100.00 under")]],
    [
      { value: "A", maxAmount: 900, scope: "Counterparty" },
      ['limit: North is 100.00 over its limit: Asset ID "A" at most 900.00 across the counterparty.'],
    ],
    [{ value: "A; B", maxShare: 0.5, scope: "Book" }, [expect.stringContaining("The book is 150.00 over")]],
    [{ value: "A", maxAmount: 100, counterparty: "South" }, []],
  ])("%j", (own, messages) => expect(messagesUnder(own)).toEqual(messages));
});
