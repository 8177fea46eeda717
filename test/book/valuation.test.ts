import { bookProblems } from "../../src/rules/problems";
import { checkAllocation } from "../../src/rules/check";
import { costModelOf } from "../../src/model/cost-model";
import { explainQuote } from "../../src/book/explain-quote";
import { valueBook } from "../../src/book/valuation";
import { agreement, allocationOf, bookOf, limit, line, position, rule } from "../support/tiny-book";

const accountOf = (asset, haircuts, terms = {}, index = 0) =>
  valueBook(
    bookOf({ positions: [position("X", 1, asset)], haircuts, agreements: [agreement("G", 1, { im: 1, ...terms })] }),
  ).accounts[index];

describe("the winning haircut rule", () => {
  const asset = { issuer: "Acme", rating: 2, maturity: "2030-01-01" };
  const ladder = [
    { schedule: "g" },
    { assetId: "x" },
    { issuer: "ACME" },
    { side: "VM" },
    { assetClass: "bond" },
    { currency: "USD" },
    { minRating: 3 },
  ];

  test.each(ladder.map((own, index) => [Object.keys(own)[0], index]))(
    "is one that names %s over one that names all that comes after",
    (_, index) => {
      const rules = [rule(0.01, ladder[index]), rule(0.5, Object.assign({}, ...ladder.slice(index + 1)))];
      expect(accountOf(asset, rules).quote(0).haircut).toBe(0.01);
      expect(accountOf(asset, rules.toReversed()).quote(0).haircut).toBe(0.01);
    },
  );

  test("is, among equals, the one with the highest rating, then the largest haircut, then the largest extra cost", () => {
    expect(
      accountOf(asset, [rule(0.3, { minRating: 9 }), rule(0.1, { minRating: 3 }), rule(0, { minRating: 1 })]).quote(0)
        .haircut,
    ).toBe(0.1);
    const rules = [rule(0.1, { extraBps: 9 }), rule(0.2, { extraBps: 1 }), rule(0.2, { extraBps: 2 })];
    expect(accountOf(asset, rules).quote(0).rule).toBe(rules[2]);
  });

  test.each([
    ["2027-12-18", 0.01],
    ["2027-12-19", 0.02],
    ["2028-06-18", 0.02],
    ["2028-06-19", 0.03],
    [null, undefined],
  ])("for a maturity of %s goes by anniversaries of the valuation date", (maturity, haircut) => {
    const band = (from, to) => ({
      from: from && { years: from, inclusive: false },
      to: to && { years: to, inclusive: true },
    });
    const rules = [rule(0.01, band(null, 1)), rule(0.02, band(1, 1.5)), rule(0.03, band(1.5, null))];
    expect(accountOf({ maturity }, rules).quote(0).haircut).toBe(haircut);
  });
});

test.each([
  [{}, [rule(0, { minRating: 20 })], {}, "no haircut rule"],
  [{}, [rule(0, { schedule: "G", assetId: "X" }), rule("Ineligible")], {}, "calls it ineligible"],
  [{ issuer: "Bank " }, [rule(0)], { counterparty: "BANK" }, "issued by the counterparty"],
  [{ issuer: "Acme" }, [rule(0)], { excludedIssuers: ["acme"] }, "Excluded Issuers"],
  [{ assetClass: "Cash", currency: "EUR" }, [rule(0)], { eligibleCurrencies: ["USD"] }, "cash only in USD"],
  [{ currency: "EUR" }, [rule(0.95)], { fxHaircut: 0.08 }, "exceed 100%"],
])("an ineligible position says why (%#)", (asset, haircuts, terms, reason) => {
  const account = accountOf(asset, haircuts, terms);
  expect(account.quote(0).eligible).toBe(false);
  expect(explainQuote(account, 0)).toContain(reason);
});

test.each([
  ["a foreign bond", { currency: "EUR" }, [], 0, 0.08],
  ["a bond in a listed currency", { currency: "EUR" }, ["USD", "EUR"], 0, 0],
  ["foreign cash as VM", { currency: "EUR", assetClass: "Cash" }, [], 0, 0],
  ["foreign cash as IM", { currency: "EUR", assetClass: "Cash" }, [], 1, 0.08],
])("the FX haircut on %s", (_, asset, eligibleCurrencies, side, fxHaircut) => {
  expect(accountOf(asset, [rule(0)], { fxHaircut: 0.08, eligibleCurrencies }, side).quote(0).fxHaircut).toBe(fxHaircut);
});

test.each([
  ["no requirement releases all, whatever the MTA", 0, { mta: 5000 }, 0],
  ["a call under the MTA is not made", 1249, { mta: 250 }, 1000],
  ["a call of exactly the MTA is made", 1250, { mta: 250 }, 1250],
  ["a delivery rounds up", 1301, { rounding: 100 }, 1400],
  ["a return rounds down", 701, { rounding: 100 }, 800],
  ["terms are in the agreement's currency", 1001, { rounding: 100, currency: "EUR" }, 1375],
  ["an unstated side keeps what it has", null, {}, 1000],
])("with 1,000 held, %s", (_, required, terms, target) => {
  const book = bookOf({
    positions: [position("X", 1000)],
    agreements: [agreement("G", required, terms)],
    posted: [line(0, 0, 1000)],
  });
  expect(valueBook(book).accounts[0].target).toBe(target);
});

test("thirds of a market value add up to a whole, and do not tip a call over a rounding step", () => {
  const positions = [0, 1, 2].map((p) => position(`P${p}`, 3, { price: { amount: 1000, per: 3 } }));
  const book = bookOf({
    positions,
    agreements: [agreement("G", 1100, { rounding: 100 })],
    posted: positions.map((_, p) => line(0, p, 1)),
  });
  expect(valueBook(book).accounts[0].target).toBe(1100);
});

test("the eight terms are those worked by hand", () => {
  const costs = { fundingBps: 24, liquidityBps: 12, crossCurrencyBps: 6, segregationBps: 10, nonReuseBps: 2 };
  const book = bookOf({
    positions: [
      position("Old", 1e6),
      position("New", 1e6, { ...costs, currency: "EUR", issuer: "Acme", custodian: "B", review: true }),
    ],
    haircuts: [rule(0.04, { extraBps: 6 })],
    agreements: [agreement("G", null, { im: 600_000 })],
    posted: [line(0, 0, 100, "IM")],
    limits: [limit("Issuer", { softShare: 0.6 })],
  });
  // Market value 1,250,000 and collateral value 1,200,000. A basis point for 30 days is 1/120,000.
  expect(checkAllocation(valueBook(book), allocationOf(book, { 1: { 1: 1e6 } })).cost).toEqual({
    ...{ funding: 375, liquidity: 125, segregation: 125, movement: 150, substitution: 100 },
    ...{ overshoot: 500, concentration: 100, governance: 250, total: 1725 },
  });
});

test("an account with nothing eligible, and a frozen one that holds collateral, are each warned of", () => {
  const book = bookOf({
    positions: [position("X", 9)],
    haircuts: [],
    agreements: [agreement("G", 5)],
    posted: [line(0, 0, 1, "IM")],
  });
  expect(bookProblems(valueBook(book)).map(({ message }) => message)).toEqual([
    expect.stringMatching(/Nothing .* eligible for G VM.*no haircut rule/),
    expect.stringMatching(/G IM holds collateral but has no stated requirement/),
  ]);
});

test("accounts on the same terms each refuse their own counterparty's issues, and only those", () => {
  const positions = ["Ash", "Elm", "Oak"].map((issuer) => position(issuer, 1, { issuer }));
  const agreements = ["Ash", "Elm", ""].map((counterparty) =>
    agreement(`With ${counterparty}`, 1, { counterparty, schedule: "One" }),
  );
  const model = costModelOf(valueBook(bookOf({ positions, agreements })));
  expect([0, 2, 4].map((account) => [...model.ratesOf(account).value])).toEqual([
    [0, 1, 1],
    [1, 0, 1],
    [1, 1, 1],
  ]);
});
