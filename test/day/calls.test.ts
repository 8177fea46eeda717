import { valueBook } from "../../src/book/valuation";
import { businessDaysOf } from "../../src/day/business-days";
import { callsOf, lateCallWarnings } from "../../src/day/calls";
import { ticketsOf } from "../../src/day/tickets";
import { simpleBook } from "../support/results";
import { BUND, DESK, PLAN, planOf, SHARE } from "./books";

const CHRISTMAS = ["2026-12-25", "2026-12-28"];

test.each([
  ["2026-12-18", 0, "2026-12-18"],
  ["2026-12-18", 1, "2026-12-21"],
  ["2026-12-19", 0, "2026-12-21"],
  ["2026-12-19", 1, "2026-12-21"],
  ["2026-12-24", 1, "2026-12-29"],
  ["2026-12-25", 0, "2026-12-29"],
  ["2026-12-23", 5, "2027-01-01"],
])("%s plus %i business days is %s", (date, days, expected) => {
  expect(businessDaysOf({ holidays: CHRISTMAS })(date, days)).toBe(expected);
});

test("calls come before returns, the nearest deadline first, each in its agreement's currency", () => {
  const book = simpleBook({
    ...DESK,
    Accounts: null,
    Requirements: `Agreement,Route,Currency,Exposure,MTA,Delivery Days
      A,VM,EUR,700000,0,1
      B,VM,USD,900000,0,
      C,VM,EUR,40000,0,2
      D,VM,USD,100,1000,0`,
    Holidays: "Date\n2026-12-21",
  });
  const calls = callsOf(valueBook(book)).map((c) => [c.agreement, c.kind, c.amount, c.agreementAmount, c.deadline]);
  expect(calls).toEqual([
    ["C", "Call", 50_000, 40_000, "2026-12-23"],
    ["B", "Call", 900_000, 900_000, null],
    ["A", "Return", 125_000, 100_000, "2026-12-22"],
  ]);
});

test("an agreed call is what is listed, and the rest of ours is disputed", () => {
  const book = simpleBook({
    ...DESK,
    Requirements: "Agreement,Route,Exposure,VM Call\nA,VM,1000000,\nB,VM,500000,420000",
  });
  expect(callsOf(valueBook(book))).toMatchObject([{ agreement: "B", amount: 420_000, disputed: 80_000 }]);
});

/** A holds the bond and B has a call. The bond takes 2 days, the share 1, and euros none. */
const slowDesk = (deliveryDays, { free = 0, unavailable = 0 } = {}) => ({
  Inventory: `Asset ID,Asset Class,Currency,Quantity,Price,Maturity,Settlement Days,Unavailable,Funding bps
    ${BUND},Government,EUR,${1_000_000 + free},80,2032-02-15,2,${unavailable},10
    ${SHARE},Equity,USD,10000,200,,1,0,20
    EUR,Cash,EUR,4000000,,,0,0,50`,
  Requirements: `Agreement,Route,Exposure,Delivery Days\nA,VM,1000000,\nB,VM,500000,${deliveryDays}`,
  Posted: `Agreement,Side,Asset ID,Quantity\nA,VM,${BUND},1000000`,
  Accounts: null,
});
const PASS_ON = { A: { [SHARE]: 5000 }, B: { [BUND]: 500_000 } };
const datesOf = (plan) => ticketsOf(plan[0], plan[1]).map(({ action, settleDate }) => `${action} ${settleDate}`);
const lateIn = ([valued, allocation]) => lateCallWarnings(valued, ticketsOf(valued, allocation)).map((p) => p.message);

test("a ticket's Settle Date follows those that it waits for, over weekends and holidays", () => {
  const plan = planOf(PASS_ON, { ...slowDesk(2), Holidays: `Date\n${CHRISTMAS.join("\n")}` });
  expect(datesOf(plan)).toEqual(["Pledge 2026-12-21", "Recall 2026-12-23", "Pledge 2026-12-29"]);
});

test("the tickets of a cycle settle together, when the slowest can", () => {
  const posted = `Agreement,Side,Asset ID,Quantity\nA,VM,${BUND},1000000\nB,VM,${SHARE},10000`;
  const requirements = "Agreement,Route,Exposure\nA,VM,1000000\nB,VM,1000000";
  const swap = { A: { [SHARE]: 10_000 }, B: { [BUND]: 1_000_000 } };
  const [valued, allocation] = planOf(swap, { ...slowDesk(2), Posted: posted, Requirements: requirements });
  expect(ticketsOf(valued, allocation).map((t) => [t.cycle, t.settleDate])).toEqual(Array(4).fill([1, "2026-12-22"]));
});

test("a call that is late only through waiting gets a warning", () => {
  expect(lateIn(planOf(PASS_ON, slowDesk(4)))).toEqual([
    expect.stringMatching(/B VM is due on 2026-12-24 and is met on 2026-12-25, because ticket #3 waits/),
  ]);
  expect(lateIn(planOf(PASS_ON, slowDesk(5)))).toEqual([]);
  expect(lateIn(planOf(PASS_ON, slowDesk(2, { free: 500_000 })))).toEqual([]);
});

test("a late pledge is no late call where the others meet it in time", () => {
  expect(lateIn(planOf({ ...PASS_ON, B: { [BUND]: 1000, EUR: 400_000 } }, slowDesk(2)))).toEqual([]);
});

test("what is unavailable, or on its way back, is not free for a pledge", () => {
  const waiting = ["Pledge 2026-12-21", "Recall 2026-12-23", "Pledge 2026-12-25"];
  expect(datesOf(planOf(PASS_ON, slowDesk(2, { free: 500_000 })))).toContain("Pledge 2026-12-22");
  expect(datesOf(planOf(PASS_ON, slowDesk(2, { free: 500_000, unavailable: 1000 })))).toEqual(waiting);
  const comingBack = {
    ...slowDesk(2, { free: 500_000 }),
    Posted: `Agreement,Side,Asset ID,Quantity\nA,VM,${BUND},1001000`,
    Pending: `Agreement,Side,Asset ID,Quantity\nA,VM,${BUND},-1000`,
  };
  expect(datesOf(planOf(PASS_ON, comingBack))).toEqual(waiting);
});

describe("a Reference", () => {
  const referencesOf = (holdings, changes = {}) =>
    ticketsOf(...planOf(holdings, changes))
      .map(({ reference }) => reference)
      .sort();
  const reversed = (csv) =>
    csv
      .split("\n")
      .toSpliced(1, Infinity, ...csv.split("\n").slice(1).reverse())
      .join("\n");

  test("is 16 capitals and digits, and is one ticket's alone", () => {
    expect(referencesOf(PLAN)).toEqual(Array(4).fill(expect.stringMatching(/^C261218[0-9A-Z]{9}$/)));
    expect(new Set(referencesOf(PLAN)).size).toBe(4);
  });

  test("does not depend on row order or case", () => {
    const changes = {
      Inventory: reversed(DESK.Inventory).replace("North", "NORTH"),
      Requirements: reversed(DESK.Requirements),
    };
    expect(referencesOf(PLAN, changes)).toEqual(referencesOf(PLAN));
  });

  test.each([
    ["another plan that shares tickets", { ...PLAN, B: { [SHARE]: 2500 } }, {}],
    ["the same plan on another day", PLAN, { Settings: DESK.Settings.replace("12-18", "12-21") }],
    [
      "the same plan after it failed that day",
      PLAN,
      { Pending: `Agreement,Side,Asset ID,Quantity,Instructed,Status\nB,VM,${SHARE},2000,2026-12-18,Failed` },
    ],
  ])("differs in %s", (_, holdings, changes) => {
    const first = referencesOf(PLAN);
    expect(referencesOf(holdings, changes).filter((reference) => first.includes(reference))).toEqual([]);
  });
});
