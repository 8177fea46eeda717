import { workbookFromFiles } from "../../src/hosts/files/read-bytes";
import { valueBook } from "../../src/book/valuation";
import { answering, questionsOf, tableOf, vmAccountOf } from "../support/questions";
import { bookWith, read, saying } from "../support/typed-book";

// The clean book is valued on 2026-12-18. 1,000 of its bond is worth 985, and 965.30 after a haircut of 2%.
const LINE = { Agreement: "CSA", Side: "VM", "Asset ID": "BOND", Quantity: 1000 };
const BOND = {
  "Asset ID": "BOND",
  "Asset Class": "Government",
  Currency: "USD",
  Quantity: 4000,
  Price: 98.5,
  Maturity: "2030-06-30",
};
const SETTINGS = "Setting | Value\nValuation Date | 2026-12-18\nReporting Currency | USD";
const Posted = tableOf(LINE);
const held = (tables, ...answers) => vmAccountOf(answering({ Posted, ...tables }, ...answers)).held;
const holding = (more, ...others) => ({ Inventory: tableOf({ ...BOND, ...more }, ...others) });

describe("words that CRHO does not know, in Posted", () => {
  const lines = (header, first, second) => ({
    Posted: tableOf({ ...LINE, [header]: first }, { ...LINE, "Asset ID": "CASH", Quantity: 70, [header]: second }),
  });

  it.each([
    ["Suunta", "Annettu", "Saatu", ["Count them", "Leave them out"]],
    ["Anulowane", "Nie", "Tak", ["Count them", "Leave them out"]],
    ["Type", "Pledged", "Sourced", ["Leave them out"]],
    ["Category", "Collateral Pledged", "Collateral Obtained", ["Leave them out"]],
    ["Leg", "+", "-", ["Leave them out"]],
    ["Sign", 1, -1, ["Leave them out"]],
    ["Comment", "", "Trade cancelled 17/12", ["Leave them out"]],
    ["Settled Qty", 1000, 0, ["Read as Quantity"]],
    ["Beneficiary", "Counterparty", "Us", ["Leave them out"]],
  ])("%s: %s and %s are asked about, although the assets differ", (header, first, second, answers) =>
    expect(held(lines(header, first, second), ...answers)).toBe(965.3),
  );

  it.each([
    ["Desk", "Rates", "Treasury"],
    ["Security Type", "Bond", "Money"],
    ["Whg", "USD", "EUR"],
    ["Mandant", "Nord", "Nord"],
    ["Beleg", "B-17", "B-18"],
    ["Pledged To", "North Bank", "North Bank"],
    ["Comment", "", "Replaces cancelled trade"],
    ["Operator", "Amy", "Raj"],
    ["Segregated", "Y", "N"],
  ])("%s: %s and %s are not", (header, first, second) => expect(held(lines(header, first, second))).toBe(1035.3));
});

describe("an unread column of Requirements", () => {
  const calls = (header, first, second) => ({
    Requirements: tableOf(
      { Agreement: "CSA", Route: "VM", Exposure: 500000, [header]: first },
      { Agreement: "B", Route: "VM", Exposure: 300000, [header]: second },
    ),
  });
  const required = (tables, ...answers) =>
    valueBook(answering(tables, ...answers))
      .accounts.filter(({ side }) => side === "VM")
      .map((account) => account.required);

  it.each([
    ["Owed To", "Counterparty", "Us", ["Leave them out"], [500000, 0]],
    ["Due From", "Us", "Cpty", ["Leave them out"], [500000, 0]],
    ["Sentido", "Pagar", "Cobrar", ["Count them", "Leave them out"], [500000, 0]],
    ["Call Type", "Deliver", "Demand", ["Leave them out"], [500000, 0]],
    ["Relationship", "Bilateral", "Cleared", [], [500000, 300000]],
    ["Two Way", "Yes", "No", [], [500000, 300000]],
    ["Franchise", 100000, 0, ["Read as VM Threshold"], [400000, 300000]],
    ["Scale", "Thousands", "Thousands", ["Ignore it"], [500000, 300000]],
    ["Valuation Agent", "Us", "Counterparty", [], [500000, 300000]],
    ["Governing Law", "English", "New York", [], [500000, 300000]],
    ["Vortag", 481233.5, 301877, [], [500000, 300000]],
  ])("%s: %s and %s", (header, first, second, answers, figures) =>
    expect(required(calls(header, first, second), ...answers)).toEqual(figures),
  );
});

describe("an unread column of Inventory", () => {
  const OTHER = { ...BOND, "Asset ID": "OTHER" };

  it("gives a factor as a percentage", () =>
    expect(held(holding({ "Pct Remaining": "40%" }), "Multiplies the price")).toBe(386.12));

  it("is a valuation by its header", () =>
    expect(held(holding({ "Fair Value": 1576 }), "Read as Market Value", "Market Value")).toBe(386.12));

  it("is a valuation because it is Quantity × Price in other rows", () =>
    expect(held(holding({ Arvo: 1576 }, { ...OTHER, Arvo: 3940 }), "Read as Market Value", "Market Value")).toBe(
      386.12,
    ));

  it("shows that a share is priced in pence", () => {
    // 1,000 shares at 250p are £2,500, or $3,125, less 2%.
    const share = { Currency: "GBP", "Asset Class": "Equity", Price: 250, Maturity: "", Arvo: 10000 };
    const tables = { ...holding(share), FX: "Currency | Rate\nGBP | 1.25", Haircuts: "Haircut\n2%" };
    expect(held({ ...tables, Settings: SETTINGS }, "Read as Market Value")).toBe(3062.5);
  });

  it("may be a part that is not free", () => {
    const book = answering({ Posted, ...holding({ Bloqueado: 3000 }) }, "Read as Unavailable");
    expect(book.positions[0].unavailable).toBe(3000);
  });

  it.each([
    [{ Arvo: 3940 }],
    [{ Einstand: 3511.2 }],
    [{ "Fair Value": 3990 }],
    [{ "Pledged Qty": 1000 }],
    [{ Nominale: 4000 }],
    [{ "% of Issue Outstanding": "2%" }],
  ])("%j asks nothing", (more) => expect(held(holding(more))).toBe(965.3));

  it("numbers tax lots where Lot differs within a position", () => {
    const { positions } = bookWith({ Posted, ...holding({ Lot: 7 }, { ...BOND, Lot: 8 }) });
    expect(positions).toMatchObject([{ quantity: 8000, lotSize: 1 }]);
    expect(bookWith({ Posted, ...holding({ Lot: 100 }) }).positions[0].lotSize).toBe(100);
  });

  it("is ours under a system's short names", () => {
    const Inventory =
      "ISIN | Class | Ccy | SETTLED_QTY | Px | MATURITY_DT\nBOND | Government | USD | 4000 | 98.5 | 20300630";
    expect(held({ Inventory })).toBe(965.3);
  });
});

it("asks about a Market Value that is off by a rate near 1", () => {
  // 4,000 at 98.5 is €3,940, or $4,097.60. The line is worth 965.30 × 1.04.
  const tables = { ...holding({ Currency: "EUR", "Market Value": 4097.6 }), FX: "Currency | Rate\nEUR | 1.04" };
  expect(held({ ...tables, Settings: SETTINGS }, "Quantity × Price")).toBe(1003.912);
});

it.each([
  ["Haircut", "100%", "98%", "Read as Valuation %", 965.3],
  ["Haircut", "100%", "98%", "It is Haircut", 19.7],
  ["Valuation %", "0%", "2%", "Read as Haircut", 965.3],
])("asks whether %s of %s and %s is the other way round: %s", (header, cash, bond, answer, value) =>
  expect(held({ Haircuts: `Asset Class | ${header}\nCash | ${cash}\nGovernment | ${bond}` }, answer)).toBe(value),
);

describe("bands of maturity", () => {
  it.each([
    ["0-365 days | 366-1825 days | >1825 days", "2030-06-30"],
    ["up to 30 days | 31d-180d | over 180 days", "2027-03-01"],
    ["[0-1) | [1-5) | [5-∞)", "2027-12-18"],
    ["(0,1] | (1,5] | in excess of 5 years", "2031-12-18"],
  ])("%s has a bond of %s in the middle", (bands, Maturity) =>
    expect(held({ ...holding({ Maturity }), Haircuts: `Asset Class | ${bands}\nGovernment | 1% | 2% | 4%` })).toBe(
      965.3,
    ),
  );

  // 2027-01-18 is one month and 31 days away.
  it.each([
    ["Maturity", "≤30 days"],
    ["Max Maturity (days)", 30],
    ["Max Years", "30d"],
  ])("%s of %s is asked about where whole months would let in a bond of 31 days", (header, limit) => {
    const Haircuts = `Asset Class | ${header} | Haircut\nGovernment | ${limit} | 2%`;
    const maturing = (Maturity) => ({ ...holding({ Maturity }), Haircuts });
    expect(held(maturing("2027-01-18"), "Count 1 month")).toBe(965.3);
    expect([held(maturing("2027-01-17")), held(maturing("2027-01-19"))]).toEqual([965.3, 0]);
  });
});

it("keeps an agreement that has no call today", () => {
  const Requirements = "Agreement | Counterparty | VM Call | IM Call\nCSA\nB | North Bank | 5000 |";
  expect(vmAccountOf(bookWith({ Requirements }))).toMatchObject({ label: "CSA VM", held: 400000, target: 400000 });
});

describe("an empty Pending", () => {
  const file = (text) => workbookFromFiles([{ name: "Pending.csv", bytes: Buffer.from(text) }]).sheets[0];

  it.each(["", "ERROR: connection timed out"])("is asked about as a file of %j", (text) => {
    expect(questionsOf(read({ Pending: file(text) }))).toMatchObject([{ topic: "Empty" }]);
    expect(answering({ Pending: file(text) }, "It has no rows today").pending).toBeUndefined();
  });

  it("only gets a warning as a spare sheet", () =>
    expect(read({ Pending: [] })).toMatchObject({ errors: [], warnings: saying(/"Pending" is empty/) }));
});
