import {
  all,
  any,
  CASH,
  country,
  csa,
  currency,
  DEBT,
  debtWith,
  elected,
  exclusion,
  GOVERNMENT,
  haircut,
  importOne,
  index,
  issuer,
  issuerType,
  maturity,
  money,
  not,
  rated,
  ratedByAny,
  rule,
  schedule,
  SHARES,
} from "./files";

/** Each row of Haircuts as `conditions → outcome`. */
const rowsOf = (imported) =>
  imported.table("Haircuts").map((row) => {
    const { Haircut, "Margin %": margin, ...rest } = row;
    const conditions = Object.entries(rest).filter(([header]) => !["Schedule", "Source"].includes(header));
    return `${conditions.map(([, cell]) => cell).join(" | ")} → ${margin ? `margin ${margin}` : Haircut}`;
  });
const NOTHING = [" → Ineligible"];

describe("criteria", () => {
  it.each([
    [
      "a list of countries",
      [rule(all(GOVERNMENT, any(country("US"), country("DE"))), haircut(0.02))],
      ["Government | US; DE → 0.02"],
    ],
    [
      "a negative criterion",
      [rule(all(GOVERNMENT, not(country("US"))), haircut(0.02))],
      ["Government | not US → 0.02"],
    ],
    [
      "an exclusion",
      [exclusion(issuer("Acme")), rule(all(DEBT, issuerType("CORPORATE")), haircut(0.1))],
      ["Corporate | not Acme → 0.1"],
    ],
    [
      "an exclusion that no column shows",
      [rule(CASH, haircut(0)), rule(GOVERNMENT, haircut(0.02)), exclusion(debtWith({ interest: "FLOATING" }))],
      ["Cash → 0"],
    ],
    [
      "a specific rule that the general one undercuts",
      [rule(GOVERNMENT, haircut(0.05)), rule(all(GOVERNMENT, country("US")), haircut(0.01))],
      ["Government → 0.05"],
    ],
    [
      "a specific rule with the larger haircut",
      [rule(GOVERNMENT, haircut(0.01)), rule(all(GOVERNMENT, country("IT")), haircut(0.05))],
      ["Government | not IT → 0.01", "Government → 0.05"],
    ],
    [
      "bands that meet at an edge",
      [
        rule(all(GOVERNMENT, maturity(null, [1, "Y", true])), haircut(0.01)),
        rule(all(GOVERNMENT, maturity([12, "M", true], [66, "M", false])), haircut(0.03)),
      ],
      ["Government | <1y → 0.01", "Government | >=1y <66m → 0.03"],
    ],
    [
      "a bound in days, which moves in to a whole month",
      [rule(all(GOVERNMENT, maturity(null, [100, "D", true])), haircut(0.01))],
      ["Government | <=3m → 0.01"],
    ],
    [
      "an original maturity under ten years",
      [rule(all(GOVERNMENT, maturity([1, "Y", false], [10, "Y", false], "ORIGINAL_MATURITY")), haircut(0.01))],
      ["Government | 1 | 119m → 0.01"],
    ],
    [
      "bands of ratings",
      [
        rule(all(GOVERNMENT, ratedByAny("Aa3")), haircut(0.01)),
        rule(all(GOVERNMENT, ratedByAny("A+", "MAXIMUM"), ratedByAny("A-")), haircut(0.03)),
      ],
      ["Government | AA- → 0.01", "Government | A- → 0.03"],
    ],
    [
      "an index by its code",
      [rule(all(SHARES, index("FT100")), haircut(0.15))],
      ["Equity; Equity S&P 1500 | FT100; FTSE 100 → 0.15"],
    ],
    [
      "one asset",
      [
        rule(
          all(GOVERNMENT, {
            SpecificAsset: {
              Instrument: { Security: { identifier: [{ identifier: { value: "XS1" }, identifierType: "ISIN" }] } },
            },
          }),
          haircut(0.01),
        ),
      ],
      ["Government | XS1 → 0.01"],
    ],
    ["a rule for one side", [{ ...rule(CASH, haircut(0)), restrictTo: "INITIAL_MARGIN" }], ["Cash | IM → 0"]],
    [
      "a rule for the other party",
      [
        { ...rule(CASH, haircut(0)), appliesTo: ["PARTY_2"] },
        { ...rule(GOVERNMENT, haircut(0.02)), appliesTo: ["PARTY_1"] },
      ],
      ["Government → 0.02"],
    ],
  ])("writes %s", (_, rules, rows) => expect(rowsOf(importOne(schedule(...rules)))).toEqual(rows));

  it.each([
    [all(CASH, SHARES), /No asset can meet all/],
    [all(GOVERNMENT, maturity([10, "Y", false], [10, "Y", false])), /No asset can meet all/],
    [
      all(DEBT, issuerType("REGIONAL_GOVERNMENT")),
      /None of our asset classes is this: issuer type regional government/,
    ],
    [debtWith({ interest: "INFLATION_LINKED" }), /Inventory does not show this: inflation linked/],
    [all(SHARES, not(index("DAX"))), /Inventory does not show this: in the index DAX/],
    [
      all(SHARES, { ListingExchange: { exchange: [{ value: "XLON" }] } }),
      /does not show this: listing exchange "exchange XLON"/,
    ],
    [all(SHARES, { GreenCriteria: { score: 7 } }), /does not show this: green criteria "score 7"/],
    [{ AssetType: { ...DEBT.AssetType, callable: false } }, /does not show this: callable "false"/],
    [{ AllCriteria: { allCriteria: [] } }, /does not show this/],
    [all(DEBT, issuer("Acme; Bolt")), /does not show this: Issuer "Acme; Bolt"/],
    [all(DEBT, issuer("=1+1")), /does not show this: Issuer "=1\+1"/],
    [all(DEBT, ratedByAny("A-1")), /does not show this: the rating/],
    [all(DEBT, issuerType("CORPORATE"), ratedByAny("A", "MINIMUM", undefined, "issuer")), /the issuer's own rating/],
    [all(GOVERNMENT, ratedByAny("BB+", "MAXIMUM")), /A Min Rating cannot say this/],
    [all(GOVERNMENT, rated("MOODYS", "A3")), /a rating from a named agency/],
  ])("leaves out and lists %j", (criteria, why) => {
    const imported = importOne(schedule(rule(criteria, haircut(0.02))));
    expect(rowsOf(imported)).toEqual(NOTHING);
    expect(imported.said("Left out")).toMatch(why);
  });

  it("takes the part of a rule that it can, and lists the rest", () => {
    const imported = importOne(schedule(rule(any(GOVERNMENT, debtWith({ seniority: "SUBORDINATED" })), haircut(0.02))));
    expect(rowsOf(imported)).toEqual(["Government → 0.02"]);
    expect(imported.said("Left out")).toMatch(/Part of Rule 1: Inventory does not show this: subordinated/);
  });

  const inWords = {
    eligibleCreditSupport: elected({
      eligibleCollateral: [rule(GOVERNMENT, haircut(0.02))],
      excludedCollateral: "Linkers",
    }),
  };
  it.each([
    [
      "ratedByAll",
      schedule(rule(all(GOVERNMENT, rated("MOODYS", "A3"), rated("FITCH", "A")), haircut(0.02))),
      NOTHING,
      ["Government | A → 0.02"],
    ],
    [
      "plainAssets",
      schedule(rule(GOVERNMENT, haircut(0.02)), exclusion(debtWith({ interest: "FLOATING" }))),
      NOTHING,
      ["Government → 0.02"],
    ],
    ["plainAssets", csa("Legacy", { obligations: inWords }), NOTHING, ["Government → 0.02"]],
    [
      "anyMeansAll",
      schedule(rule(any(DEBT, currency("EUR")), haircut(0.02))),
      ["Cash; Equity; Equity S&P 1500; Gold | EUR → 0.02", "Government; Agency; Corporate → 0.02"],
      ["Government; Agency; Corporate | EUR → 0.02"],
    ],
  ])("asks about %s, and assumes No", (topic, document, ifNo, ifYes) => {
    const imported = importOne(document);
    expect(imported.questions.filter((question) => question.topic !== "party")).toMatchObject([
      { topic, answer: "no" },
    ]);
    expect(rowsOf(imported)).toEqual(ifNo);
    expect(rowsOf(importOne(document, { [topic]: "yes" }))).toEqual(ifYes);
  });

  it("reads the JSON form with @type and @data", () => {
    const typed = (type, fields) => ({ "@type": `cdm.product.collateral.${type}`, ...fields });
    const rating = (agency) =>
      typed("AssetAgencyRating", {
        assetAgencyRating: { creditNotation: { agency, notation: { "@data": "A-" } }, boundary: "Minimum" },
      });
    const allCriteria = [
      typed("AssetType", { assetType: "Security", securityType: "Debt" }),
      typed("CollateralIssuerType", { issuerType: "SovereignCentralBank" }),
      typed("CurrencyCodeEnum", { "@data": "EUR" }),
      typed("AnyCriteria", { anyCriteria: ["StandardAndPoors", "Moodys", "Fitch"].map(rating) }),
    ];
    const imported = importOne(
      typed("EligibleCollateralSpecification", {
        "@model": "cdm",
        ...schedule(rule(typed("AllCriteria", { allCriteria }), { marginPercentage: 1.05 })),
      }),
    );
    expect(rowsOf(imported)).toEqual(["Government | EUR | A- → margin 1.05"]);
    expect(imported.said("Check")).not.toMatch(/Not understood/);
  });
});

describe("valuations", () => {
  const withFigures = (...figures) =>
    schedule(...figures.map((marginPercentage, n) => rule([GOVERNMENT, CASH][n], { marginPercentage })));

  it.each([
    [[98, 100], ["Cash → 0", "Government → 0.02"], /A valuation/],
    [[0.98, 1], ["Cash → 0", "Government → 0.02"], /A valuation/],
    [[1.02, 1], ["Cash → 0", "Government → margin 1.02"], /A margin/],
    [[102, 100], ["Cash → 0", "Government → margin 1.02"], /A margin/],
  ])("settles margin percentages of %j, and says how", (figures, rows, how) => {
    const imported = importOne(withFigures(...figures));
    expect(rowsOf(imported)).toEqual(rows);
    expect(imported.said("Taken")).toMatch(how);
  });

  it.each([
    [[98, 1.02], "mixed", ["Cash → margin 1.02", "Government → 0.02"]],
    [[2], "haircut", ["Government → 0.02"]],
    [[2], "margin", ["Government → margin 2"]],
    [[40], "valuation", ["Government → 0.6"]],
    [[98, 1], "valuation", ["Cash → 0", "Government → 0.02"]],
  ])("makes no sheets of %j until it is told: %s", (figures, marginPercentage, rows) => {
    expect(importOne(withFigures(...figures))).toMatchObject({
      sheets: null,
      questions: [{ topic: "marginPercentage", answer: null }],
    });
    expect(rowsOf(importOne(withFigures(...figures), { marginPercentage }))).toEqual(rows);
  });

  it.each([
    [{ haircutPercentage: 0.02, additionalHaircutPercentage: 0.01 }, ["Government → 0.03"]],
    // 1 − 1 / 1.25 = 20%.
    [{ marginPercentage: 1.25, additionalHaircutPercentage: 0.05 }, ["Government → 0.25"]],
    [{ haircutPercentage: -0.02 }, NOTHING],
    [{ haircutPercentage: 0.02, stressHaircut: 0.1 }, NOTHING],
    [undefined, NOTHING],
  ])("reads %j", (valuation, rows) => expect(rowsOf(importOne(schedule(rule(GOVERNMENT, valuation))))).toEqual(rows));

  it("puts a rule's FX haircut into the haircut for a currency that the agreement's passes over", () => {
    const baseAndEligibleCurrency = {
      baseCurrency: "USD",
      eligibleCurrency: ["EUR"],
      eligibleCurrencyInclBaseCurrency: true,
    };
    const rules = [rule(GOVERNMENT, { haircutPercentage: 0.02, fxHaircutPercentage: 0.06 })];
    const imported = importOne(csa("Legacy", { rules, elections: { baseAndEligibleCurrency } }));
    expect(rowsOf(imported)).toEqual(["Government | EUR → 0.08", "Government | not EUR → 0.02"]);
    expect(imported.table("Agreements")).toMatchObject([{ "FX Haircut": 0.06, "Eligible Currencies": "USD; EUR" }]);
  });
});

describe("concentration limits", () => {
  const share = (number, concentrationLimitType?, bound = "upperBound", inclusive = true) => ({
    concentrationLimitCriteria: concentrationLimitType && { concentrationLimitType },
    percentageLimit: { [bound]: { number, inclusive } },
  });
  const amount = (value, code?, inclusive = true) => ({
    valueLimit: { upperBound: { money: money(value, code), inclusive } },
  });
  const importLimit = (criteria, limit) => importOne(csa("Legacy", { rules: [rule(criteria, haircut(0), limit)] }));

  it.each([
    [GOVERNMENT, share(0.25, "ISSUER"), { "Group By": "Issuer", "Asset Classes": "Government", "Max %": 0.25 }],
    [GOVERNMENT, share(30, "ASSET"), { "Group By": "Asset ID", "Asset Classes": "Government", "Max %": 0.3 }],
    [
      all(GOVERNMENT, any(country("IT"), country("ES"))),
      share(0.2),
      { "Group By": "Country", Value: "IT; ES", "Asset Classes": "Government", "Max %": 0.2 },
    ],
    [
      DEBT,
      amount(5e6, "USD", false),
      { "Group By": "Asset Class", Value: "Government; Agency; Corporate", "Max Amount": 4_999_999.99 },
    ],
    [GOVERNMENT, amount(5e6, "EUR"), { "Group By": "Asset Class", Value: "Government", "Max Amount": "EUR 5,000,000" }],
    [CASH, share(0.45, undefined, "lowerBound"), { "Group By": "Asset Class", Value: "Cash", "Min %": 0.45 }],
    [CASH, { ...share(0.5), tested: "DAILY" }, { "Group By": "Asset Class", Value: "Cash", "Max %": 0.5 }],
  ])("takes limit %#", (criteria, limit, cells) => {
    expect(importLimit(criteria, limit).table("Limits")).toEqual([{ Agreement: "X", ...cells, Source: "Rule 1" }]);
  });

  it.each([
    [SHARES, share(0.02, "MARKET_CAPITALISATION"), /may break it: at most 2%, by market capitalisation/],
    [
      SHARES,
      { ...share(0.02), concentrationLimitCriteria: { averageTradingVolume: { methodology: "SINGLE" } } },
      /may break it: .*average trading volume/,
    ],
    [all(GOVERNMENT, country("US")), share(0.45, undefined, "lowerBound"), /cannot name the group of this floor/],
  ])("leaves out and lists limit %#", (criteria, limit, why) => {
    const imported = importLimit(criteria, limit);
    expect(imported.table("Limits")).toEqual([]);
    expect(imported.said("Left out")).toMatch(why);
  });
});
