import { randomOf } from "../../src/quantum/random";
import { compare } from "./compare";
import * as cdm from "./files";
import { pickerOf } from "./generated-assets";

function generateDocument(random) {
  const pick = pickerOf(random);
  const edge = () => [
    ...pick([
      [1, "Y"],
      [5, "Y"],
      [18, "M"],
      [90, "D"],
    ]),
    random() < 0.5,
  ];
  const level = () =>
    [
      pick(["AA-", "A", "BBB-"]),
      pick(["MINIMUM", "MINIMUM", "MAXIMUM"]),
      pick([undefined, "LOWEST", "HIGHEST"]),
      pick(["asset", "asset", "issuer"]),
    ] as const;
  const types = [cdm.CASH, cdm.DEBT, cdm.GOVERNMENT, cdm.SHARES, { AssetType: { assetType: "SECURITY" } }];
  const leaves = [
    () => pick(types),
    () => cdm.issuerType(pick(["CORPORATE", "QUASI_GOVERNMENT", "REGIONAL_GOVERNMENT"])),
    () => cdm.debtWith(pick([{ interest: "FIXED" }, { interest: "FLOATING" }, { seniority: "SUBORDINATED" }])),
    () => cdm.country(pick(["US", "DE", "IT"])),
    () => cdm.issuer(pick(["Acme", "Bolt"])),
    () => cdm.currency(pick(["USD", "EUR"])),
    () => cdm.index(pick(["DAX", "SP500"])),
    () => ({ ListingExchange: { exchange: [{ value: "XLON" }] } }),
    () => cdm.rated(pick(cdm.AGENCIES), ...level()),
    () => cdm.ratedByAny(...level()),
    () =>
      cdm.maturity(
        ...(pick([
          [edge(), null],
          [null, edge()],
          [edge(), edge()],
        ]) as [unknown, unknown]),
        pick(["REMAINING_MATURITY", "ORIGINAL_MATURITY"]),
      ),
  ];
  const tree = (depth) => {
    if (depth === 0 || random() < 0.4) return pick(leaves)();
    return random() < 0.25 ? cdm.not(tree(depth - 1)) : pick([cdm.all, cdm.any])(tree(depth - 1), tree(depth - 1));
  };
  const scale = pick(["haircut", "valuation", "margin"]);
  const valuation = () => ({
    ...{
      haircut: cdm.haircut(pick([0, 0.02, 0.1])),
      valuation: { marginPercentage: pick([100, 98, 85]) },
      margin: { marginPercentage: pick([1, 1.02, 1.15]) },
    }[scale],
    ...pick([{}, {}, {}, { additionalHaircutPercentage: 0.03 }, { fxHaircutPercentage: pick([0.05, 0.1]) }]),
  });
  const rules = Array.from({ length: pick([2, 3, 4]) }, (_, n) => ({
    ...(n > 0 && random() < 0.25
      ? cdm.exclusion(cdm.all(tree(1), tree(1)))
      : cdm.rule(cdm.all(pick(types), tree(2)), valuation())),
    restrictTo: pick([undefined, undefined, undefined, undefined, "VARIATION_MARGIN", "INITIAL_MARGIN"]),
  }));
  const form = pick([null, "Legacy", "VariationMargin", "InitialMargin"]);
  const baseAndEligibleCurrency = {
    baseCurrency: "USD",
    baseCurrencyTerminationCurrency: true,
    eligibleCurrency: pick([[], ["EUR"]]),
    eligibleCurrencyInclBaseCurrency: random() < 0.8,
  };
  return JSON.parse(
    JSON.stringify(form ? cdm.csa(form, { rules, elections: { baseAndEligibleCurrency } }) : { criteria: rules }),
  );
}

it.each([
  ["any assets", false, 0.4],
  ["assets that the user has vouched for", true, 0.5],
])(
  "on generated criteria and %s, accepts nothing that the file refuses and values nothing higher",
  async (_, plain, least) => {
    const random = randomOf(13);
    const total = { file: 0, ours: 0, same: 0 };
    for (let n = 0; n < 40; n++) {
      const tally = await compare(generateDocument(random), random, { count: 150, plain });
      for (const key of Object.keys(total)) total[key] += tally[key];
    }
    // An import that accepted nothing would pass the comparison too.
    expect(total.file).toBeGreaterThan(1000);
    expect(total.ours / total.file).toBeGreaterThan(least);
  },
);
