import { importFiles } from "../../src/cdm/import";
import { valueBook } from "../../src/book/valuation";
import {
  bookOf,
  CASH,
  csa,
  elected,
  fixed,
  GOVERNMENT,
  haircut,
  importOne,
  jsonFile,
  MARKET,
  money,
  rule,
  schedule,
} from "./files";

const Inventory = `Asset ID | Asset Class | Currency | Quantity | Price | Maturity   | Funding bps
                   USD      | Cash        | USD      | 90000000 |       |            | 50
                   EUR      | Cash        | EUR      | 90000000 |       |            | 50
                   BUND     | Government  | EUR      | 90000000 | 100   | 2030-06-30 | 20`;

const ia = (value) => ({ isApplicable: true, fixedAmount: money(value) });
const rounding = {
  currency: "USD",
  deliveryAmount: 50_000,
  deliveryDirection: "DOWN",
  returnAmount: 50_000,
  returnDirection: "UP",
};
const step = (name, value, amount) => ({ name, value, amount });
const byRating = (...variableSet) => ({
  ratingsBased: { currency: "USD", ratingType: "LONG_TERM", compare: "LOWEST", ratedParty: "PARTY", variableSet },
});

/** What the VM and the IM account are to hold, with nothing posted. */
async function targets(document, figures, { party = "PARTY_1", ...tables } = {}) {
  const { sheets } = importOne(document, { party }, { figures: { "X.json": figures } });
  return valueBook(await bookOf(sheets, { Inventory, ...tables })).accounts.map(({ target }) => target);
}

describe("what we owe", () => {
  it.each([
    ["our threshold", { threshold: elected(fixed(1e6), fixed(4e6)) }, [9e6, 0]],
    ["an infinite threshold", { threshold: elected({ infinity: true }, fixed(0)) }, [0, 0]],
    // EUR 2m at 1.25.
    ["a threshold in another currency", { threshold: elected(fixed(2e6, "EUR")) }, [7.5e6, 0]],
    [
      "a call below our MTA",
      { threshold: elected(fixed(9.8e6)), minimumTransferAmount: elected(fixed(250_000), fixed(0)) },
      [0, 0],
    ],
    ["a delivery rounded down", { threshold: elected(fixed(1_010_000)), rounding }, [8_950_000, 0]],
    // EUR 2,400,000 is 3m, and 10m rounds up to four of those.
    ["rounding in another currency", { rounding: { currency: "EUR", deliveryAmount: 2.4e6 } }, [12e6, 0]],
    // 10m + 3m − 1m − 11m = 1m.
    [
      "both independent amounts, inside the threshold",
      { threshold: elected(fixed(11e6)), independentAmount: elected(ia(3e6), ia(1e6)) },
      [0, 1e6],
    ],
    // 10m + 1m − 3m = 8m.
    ["a larger independent amount of theirs", { independentAmount: elected(ia(1e6), ia(3e6)) }, [8e6, 0]],
    [
      "an independent amount that is a floor",
      {
        threshold: elected(fixed(20e6)),
        independentAmount: elected(ia(3e6), ia(0)),
        creditSupportAmount: { creditSupportAmount: "IA_FLOOR_GIA" },
      },
      [0, 3e6],
    ],
  ])("follows %s", async (_, obligations, expected) => {
    expect(await targets(csa("Legacy", { obligations }), { Exposure: 10e6 })).toEqual(expected);
  });

  it.each(["PARTY_2", "birch fund", "LEI-B", "Party B"])("takes the elections of %s", (party) => {
    const imported = importOne(csa("Legacy", { obligations: { threshold: elected(fixed(1e6), fixed(4e6)) } }), {
      party,
    });
    expect(imported.table("Agreements")).toMatchObject([{ Counterparty: "Alder Bank", "VM Threshold": 4e6 }]);
  });

  it.each([
    ["AAA", 5e6],
    ["AA-", 5e6],
    ["A+", 9e6],
    ["A", 9e6],
    ["A-", 10e6],
    ["NR", 10e6],
  ])("at an own rating of %s, owes %d of 10m", async (rating, owed) => {
    const table = byRating(
      step("STANDARD_AND_POORS", "AA-", 5e6),
      step("MOODYS", "Aa3", 6e6),
      step("STANDARD_AND_POORS", "A", 1e6),
      step("MOODYS", "A2", 1e6),
    );
    const Settings = MARKET.Settings.replace(/A$/, rating);
    expect(
      await targets(csa("Legacy", { obligations: { threshold: elected(table, fixed(0)) } }), { Exposure: 10e6 }, {
        Settings,
      } as object),
    ).toEqual([owed, 0]);
  });

  it.each([
    ["DISTINCT", 8e6],
    ["ALLOCATED", 8e6],
    ["GREATER_OF", 9e6],
  ])("under the %s approach posts %d of IM", async (marginApproach, owed) => {
    const document = csa("InitialMargin", {
      obligations: { marginApproach: { marginApproach }, threshold: elected(fixed(2e6)) },
    });
    expect(await targets(document, { IM: 10e6, IA: 9e6 })).toEqual([0, owed]);
  });

  it.each([
    ["InitialMargin", { oneWayProvisions: { isApplicable: true, postingParty: "PARTY_2" } }, "SIMM"],
    ["Legacy", { singlePostingParty: { party: "PARTY_2" } }, "VM"],
  ])("abstains from a one-way %s agreement under which we do not post", (form, elections, Route) => {
    expect(importOne(csa(form, { elections })).table("Agreements")).toMatchObject([{ Route: "Abstain" }]);
    expect(importOne(csa(form, { elections }), { party: "PARTY_2" }).table("Agreements")).toMatchObject([{ Route }]);
  });

  it("leaves blank an independent amount that it cannot work out, so that the book asks for it", () => {
    const independentAmount = elected({ isApplicable: true, ratingsXExposure: { compare: "COMPARE" } }, ia(0));
    const imported = importOne(csa("Legacy", { obligations: { independentAmount } }));
    expect(imported.table("Agreements")[0]).toMatchObject({ Route: "LegacyIA" });
    expect(imported.table("Agreements")[0]).not.toHaveProperty("IA");
    expect(imported.figures.map(({ figure }) => figure)).toEqual(["Exposure", "IA"]);
  });
});

describe("currencies", () => {
  const rules = [rule(CASH, haircut(0)), rule(GOVERNMENT, haircut(0.02))];
  const listing = (eligibleCurrency, eligibleCurrencyInclBaseCurrency = true) => ({
    baseAndEligibleCurrency: { baseCurrency: "USD", eligibleCurrency, eligibleCurrencyInclBaseCurrency },
  });

  it.each([
    ["Legacy", {}, {}, [0, null, 0.02]],
    ["Legacy", listing([], false), {}, [null, null, 0.02]],
    ["VariationMargin", {}, { fxHaircut: "Standard" }, [0, null, 0.1]],
    ["VariationMargin", {}, {}, [0, null, 0.1]],
    ["VariationMargin", {}, { fxHaircut: "5%" }, [0, null, 0.07]],
    ["VariationMargin", listing(["EUR"]), { fxHaircut: "Standard" }, [0, 0, 0.02]],
    ["InitialMargin", {}, {}, [0, 0.08, 0.1]],
    [
      "InitialMargin",
      { fxHaircutCurrency: { isTerminationCurrency: false, fxDesignatedCurrency: { value: "EUR" } } },
      {},
      [null, 0, 0.02],
    ],
  ])(
    "%s with %j and %j takes %j off dollars, euros and a euro bond",
    async (form, elections, obligations, expected) => {
      const { sheets } = importOne(
        csa(form, { rules, elections, obligations }),
        {},
        { figures: { "X.json": { Exposure: 1, IM: 1 } } },
      );
      const account = valueBook(await bookOf(sheets, { Inventory })).accounts[Number(form === "InitialMargin")];
      const quotes = [0, 1, 2].map((p) => account.quote(p));
      expect(quotes.map((quote) => (quote.eligible ? +(quote.haircut + quote.fxHaircut).toFixed(9) : null))).toEqual(
        expected,
      );
    },
  );
});

it("takes the terms of transfers", () => {
  const timing = {
    cashCollateralTransferSettlementTime: "NEXT",
    securititesCollateralTransferSettlementTime: "SECOND_DAY",
  };
  const document = csa("Legacy", {
    obligations: { rounding, collateralTransferTiming: { transferSettlementTiming: timing } },
    elections: {
      finalReturns: { applicable: false },
      substitution: elected({ needsConsent: true }, { needsConsent: false }),
    },
  });
  expect(importOne(document).table("Agreements")).toMatchObject([
    {
      Rounding: 50_000,
      "Delivery Rounding": "Down",
      "Return Rounding": "Up",
      "Full Return": "No",
      "Substitution Allowed": "No",
      "Delivery Days": 1,
    },
  ]);
});

it.each([
  [{ elections: { sweepClause: { daily: true } } }, "Check", /Not understood: .* sweep clause is "daily true"/],
  [
    { obligations: { rounding: { ...rounding, deliveryDirection: "SIDEWAYS" } } },
    "Check",
    /rounding > delivery direction is "SIDEWAYS"/,
  ],
  [{ obligations: { threshold: elected({ ...fixed(5), cap: 7 }) } }, "Check", /threshold > cap is "7"/],
  [
    { obligations: { threshold: elected({ other: "2% of net assets" }) } },
    "Check",
    /Threshold: .*"2% of net assets". It counts as 0/,
  ],
  [{ obligations: { threshold: elected(fixed(-5)) } }, "Check", /Threshold: We do not model ours/],
  [{ obligations: { fxHaircut: "means, for yen cash, 0%." } }, "Check", /It was taken as 8%/],
  [{ obligations: { fxHaircut: "means, with respect to each item, 0%." } }, "Check", /It was taken as 0%/],
  [
    { obligations: { threshold: { partyElection: [1, 2].map((n) => ({ party: "PARTY_1", ...fixed(n) })) } } },
    "Check",
    /Not understood: .* threshold > fixed amount is "amount 2/,
  ],
  [{ obligations: { fxHaircut: "10% for yen" } }, "Check", /"10% for yen". It was taken as 10%/],
  [
    { obligations: { minimumTransferAmount: elected(fixed(1), fixed(2)) } },
    "Left out",
    /Their MTA: .*USD 2, governs returns/,
  ],
  [{ obligations: { rounding: { ...rounding, returnAmount: 1000 } } }, "Left out", /Returns round to USD 1,000/],
  [
    {
      obligations: {
        threshold: elected({ fixedAmount: { amount: money(5), zeroEvent: true, event: ["EVENT_OF_DEFAULT"] } }),
      },
    },
    "Left out",
    /falls to 0 .*event of default/,
  ],
  [
    { elections: { additionalBespokeTerms: "No gilts on Fridays" } },
    "Left out",
    /Bespoke terms: .*No gilts on Fridays/,
  ],
  [{ elections: { disputeResolution: { otherTerms: "Talk" } } }, "Left out", /does not use these: disputes/],
])("lets nothing pass in silence: %j", (terms, status, note) => {
  expect(importOne(csa("Legacy", terms)).said(status)).toMatch(note);
});

it("gives an agreement that lists no collateral the schedule that the user chooses, with its limits", () => {
  const limit = {
    concentrationLimitCriteria: { concentrationLimitType: "ISSUER" },
    percentageLimit: { upperBound: { number: 0.5, inclusive: true } },
  };
  const files = [
    jsonFile("IM.json", csa("InitialMargin", { rules: [] })),
    jsonFile("S.json", schedule(rule(GOVERNMENT, haircut(0.02), limit))),
  ];
  const firstColumns = (answers) =>
    importFiles(files, { answers: { "IM.json": { party: "PARTY_1", ...answers } } })
      .sheets.slice(1)
      .map(({ name, tables }) => `${name}: ${tables[0].rows.map(([first]) => first)}`);
  expect(firstColumns({})).toEqual(["Agreements: IM,S", "Haircuts: IM,S", "Limits: S"]);
  expect(firstColumns({ schedule: "S.json" })).toEqual(["Agreements: IM", "Haircuts: IM", "Limits: IM"]);
});
