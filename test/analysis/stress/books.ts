import { shockedBook } from "../../../src/analysis/stress/shock";
import { runStress } from "../../../src/analysis/stress/stress";
import { scenarioReport } from "../../../src/report/stress";
import { inlineSolvers } from "../../support/solvers";
import { bookWith } from "../../support/typed-book";

/**
 * A has a requirement of 900 and holds 1,000 of BOND, worth 900 after its haircut. Free are 500 of cash and 1,000 of BOND.
 * A euro is two dollars, and nobody accepts BUND.
 */
export const TABLES = {
  Inventory: `Asset ID | Asset Class | Currency | Quantity | Price | Price Basis | Maturity   | Rating | Duration | Funding bps
              CASH     | Cash        | USD      | 500      |       |             |            |        |          | 50
              BOND     | Government  | USD      | 2000     | 100   | Per 100     | 2036-06-30 | AA     | 10       | 20
              BUND     | Foreign     | EUR      | 1000     | 100   | Per 100     | 2031-06-30 | AAA    | 4        | 20`,
  Haircuts: "Asset Class | Haircut\nCash | 0%\nGovernment | 10%",
  Requirements: "Agreement | Route | Exposure\nA | VM | 900",
  Posted: "Agreement | Side | Asset ID | Quantity\nA | VM | BOND | 1000",
  FX: "Currency | Rate\nEUR | 2",
  Settings: "Setting | Value\nValuation Date | 2026-12-18\nReporting Currency | USD",
};

/** `shocks` are the rows of one scenario, from Shock on. */
export function bookUnder(shocks, tables = {}) {
  const rows = shocks.split("\n").map((row) => `S | ${row}`);
  const book = bookWith({
    ...TABLES,
    ...tables,
    Scenarios: ["Scenario | Shock | Size | Group By | Value", ...rows].join("\n"),
  });
  expect(book.stress.errors).toEqual([]);
  return book;
}

export const shock = (book, multiple = 1) => shockedBook(book, book.stress.scenarios[0], multiple);

export async function reportsOn(book, hooks = {}) {
  const outcomes = await runStress(book, book.stress.scenarios, { timeLimit: 150 }, inlineSolvers, hooks);
  return outcomes.map(scenarioReport);
}

export const reportUnder = async (shocks, tables = {}) => (await reportsOn(bookUnder(shocks, tables)))[0];

/** A generated book with one scenario: securities fall by 10%, and every Exposure rises by 20%. */
export function withFall(book) {
  const margins = book.agreements.map(({ currency, mta, rounding, requirement: { route, required } }) => ({
    ...{ route: route === "Abstain" ? route : "SIMM", hybridRule: "Sum", rqvSide: "VM", netIa: false, currency },
    figures: { exposure: required.VM, im: required.IM, rqv: null },
    terms: {
      mta: { amount: mta.VM, currency },
      imMta: { amount: mta.IM, currency },
      rounding: { amount: rounding, currency },
    },
    ratingTerms: [],
  }));
  const positions = [...book.positions.keys()].filter((p) => book.positions[p].assetClass !== "Cash");
  const shocks = [
    { kind: "Price", share: -0.1, positions },
    { kind: "Exposure", change: { share: 0.2 }, agreements: [...book.agreements.keys()] },
  ];
  return { ...book, stress: { scenarios: [{ name: "Fall", shocks }], errors: [], margins, ownRating: null } };
}
