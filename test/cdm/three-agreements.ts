/** Three agreements for the starter sample's inventory, in which we are Alder Bank. */
import {
  all,
  CASH,
  csa,
  DEBT,
  elected,
  fixed,
  GOVERNMENT,
  haircut,
  issuer,
  jsonFile,
  maturity,
  ratedByAny,
  rule,
} from "./files";

const rounding = {
  currency: "USD",
  deliveryAmount: 100_000,
  deliveryDirection: "DOWN",
  returnAmount: 100_000,
  returnDirection: "DOWN",
};
const halfEachIssuer = {
  concentrationLimitCriteria: { concentrationLimitType: "ISSUER" },
  percentageLimit: { upperBound: { number: 0.5, inclusive: true } },
};

export const THREE_AGREEMENTS = [
  jsonFile(
    "Legacy.json",
    csa("Legacy", {
      rules: [
        rule(CASH, { marginPercentage: 100 }),
        rule(all(DEBT, issuer("United States"), maturity(null, [5, "Y", true])), { marginPercentage: 98 }),
      ],
      obligations: { threshold: elected(fixed(1e6), fixed(5e6)), rounding },
    }),
  ),
  jsonFile(
    "Variation.json",
    csa("VariationMargin", {
      rules: [rule(CASH, haircut(0)), rule(GOVERNMENT, haircut(0.02))],
      elections: { additionalBespokeTerms: "No transfers on Fridays" },
    }),
  ),
  jsonFile(
    "Initial.json",
    csa("InitialMargin", {
      rules: [rule(all(GOVERNMENT, ratedByAny("AA-")), { marginPercentage: 1.05 }, halfEachIssuer)],
      obligations: { threshold: elected(fixed(2e6), fixed(0)) },
    }),
  ),
];

export const FIGURES = {
  Legacy: ["Exposure", 9_050_000],
  Variation: ["Exposure", 6e6],
  Initial: ["IM", 12e6],
} as const;

/** 9,050,000 − 1,000,000, rounded down to 100,000; the exposure itself; and 12,000,000 − 2,000,000. */
export const TARGETS = { Legacy: 8e6, Variation: 6e6, Initial: 10e6 };
