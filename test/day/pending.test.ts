import { valueBook } from "../../src/book/valuation";
import { callsOf } from "../../src/day/calls";
import { answersFrom, answerTransfers } from "../../src/day/pending/answer";
import { recordPlan } from "../../src/day/pending/record";
import { ownSheetCsv } from "../../src/day/own-sheet";
import { ticketsOf } from "../../src/day/tickets";
import { rowsOf } from "../support/results";
import { saying } from "../support/typed-book";
import { BUND, DESK, messagesOf, PLAN, planIn, planOf, presentOf, SHARE } from "./books";

const NAME = "CRHO Pending";
const MONDAY = { Settings: DESK.Settings.replace("12-18", "12-21") };
const SETTLED = {
  Posted: `Agreement,Side,Asset ID,Quantity\nA,VM,${BUND},1000000\nB,VM,${SHARE},2000\nB,VM,JPY,10000000`,
};

const record = (changes = {}, holdings: object = PLAN, options = {}) => {
  const [valued, allocation] = planOf(holdings);
  return recordPlan(presentOf(changes), valued, allocation, options);
};
const recorded = () => ({ [NAME]: ownSheetCsv(record().sheet) });
const rowsIn = ({ sheet }) => rowsOf([sheet], NAME, "Pending");
const referenceOf = (assetId) => rowsIn(record()).find((row) => row["Asset ID"] === assetId).Reference;

function answer(changes, given) {
  const present = presentOf(changes);
  return answerTransfers(present, answersFrom(present.transfers, given).answers);
}

describe("recording", () => {
  test("gives each ticket a row, with what Posted had", () => {
    expect(rowsIn(record())).toHaveLength(4);
    expect(rowsIn(record()).at(-1)).toEqual({
      Agreement: "A",
      Side: "VM",
      "Asset ID": "EUR",
      Custodian: "Bank",
      Action: "Recall",
      Quantity: 800_000,
      Instructed: "2026-12-18",
      "Settle Date": "2026-12-18",
      Status: "Pending",
      Reference: ticketsOf(...planOf(PLAN))[3].reference,
      "Posted Before": 800_000,
    });
  });

  test("leaves no call, and a second time adds nothing", () => {
    const { book, problems } = presentOf(recorded());
    expect([callsOf(valueBook(book)), problems]).toEqual([[], presentOf().problems]);
    expect(record(recorded())).toMatchObject({ sheet: null, changed: 0, problems: [] });
  });

  test("writes a quantity with three decimals so that it cannot be read as thousands", () => {
    const book = { Inventory: DESK.Inventory.replace("South,1,", "South,0.001,") };
    const [valued, allocation] = planOf({ ...PLAN, B: { [SHARE]: 1.234, JPY: 50_000_000 } }, book);
    const { sheet } = recordPlan(presentOf(book), valued, allocation);
    expect(ownSheetCsv(sheet)).toContain(",1.2340,");
    expect(presentOf({ ...book, [NAME]: ownSheetCsv(sheet) }).transfers.map((t) => t.quantity)).toContain(1.234);
  });

  test("refuses a second plan for the same calls, unless forced", () => {
    const other = { A: { EUR: 800_000 }, B: { EUR: 400_000 } };
    const refused = record(recorded(), other);
    expect([refused.sheet, refused.outdated]).toEqual([null, true]);
    expect(messagesOf(refused, "error")).toEqual(saying(/Other tickets have been recorded since/));
    const forced = record(recorded(), other, { force: true });
    expect(rowsIn(forced)).toHaveLength(5);
    expect(messagesOf(forced, "warning")[0]).toMatch(/Other tickets have been recorded since/);
  });

  test("refuses it too once the first plan has settled", () => {
    const settled = { ...SETTLED, [NAME]: recorded()[NAME].replaceAll("Pending", "Settled") };
    expect(record(settled, { A: { EUR: 800_000 }, B: { EUR: 400_000 } }).outdated).toBe(true);
  });

  test("refuses tickets that Posted has already", () => {
    expect(messagesOf(record(SETTLED), "error")).toContainEqual(
      expect.stringMatching(/B VM, JPY: the plan started from 0 posted or pending, and the book has 10,000,000/),
    );
  });

  test("refuses another book, even when forced", () => {
    const result = record({ Inventory: DESK.Inventory.replace("South", "East") }, PLAN, { force: true });
    expect([result.sheet, messagesOf(result, "error")]).toEqual([
      null,
      saying(/moves US0378331005 at South, which this book lacks/),
    ]);
  });

  test("takes the same plan as new once it has been cancelled, and not before a new run", () => {
    const cancelled = { [NAME]: recorded()[NAME].replaceAll("Pending", "Cancelled") };
    expect(messagesOf(record(cancelled), "warning")).toEqual(saying(/recorded as Failed or Cancelled/));
    const present = presentOf(cancelled);
    const [valued, allocation] = planIn(present.book, PLAN);
    expect(recordPlan(present, valued, allocation).changed).toBe(4);
  });
});

describe("answering", () => {
  test("for all that are due, with one exception by Reference", () => {
    const posted = { Posted: SETTLED.Posted.replace("\nB,VM,JPY,10000000", "") };
    const given = { allDue: "Settled", failed: [referenceOf("JPY").toLowerCase()] };
    const result = answer({ ...recorded(), ...MONDAY, ...posted }, given);
    expect([rowsIn(result).map(({ Status }) => Status), result.problems]).toEqual([
      ["Failed", "Settled", "Settled", "Settled"],
      [],
    ]);
    const { book } = presentOf({ ...MONDAY, ...posted, [NAME]: ownSheetCsv(result.sheet) });
    expect(callsOf(valueBook(book))).toMatchObject([{ agreement: "B", amount: 100_000 }]);
  });

  test("what settles today is not due yet", () => {
    expect(answer(recorded(), { allDue: "Settled" })).toMatchObject({ sheet: null, changed: 0 });
  });

  test.each([
    ["settled", {}, /^CRHO Pending!I2 .* is Settled, but Posted has not moved by it \(0 then, 0 now\)/],
    ["failed", SETTLED, /is Failed, but Posted has moved by it \(0 then, 10,000,000 now\)/],
    ["settled", { Posted: SETTLED.Posted.replace("JPY,10000000", "JPY,400") }, /is Settled, but .*\(0 then, 400 now\)/],
  ])("%s is doubted where Posted says otherwise", (flag, posted, message) => {
    const result = answer({ ...recorded(), ...MONDAY, ...posted }, { [flag]: [referenceOf("JPY")] });
    expect([result.changed, messagesOf(result, "warning")]).toEqual([1, saying(message)]);
  });

  test("an unknown Reference, or two answers for one, is an error", () => {
    const given = { settled: ["X1", referenceOf("JPY")], failed: [referenceOf("JPY")] };
    const result = answersFrom(presentOf(recorded()).transfers, given);
    expect(messagesOf(result, "error")).toEqual(
      saying(/No transfer has the Reference "X1"/, /both Settled and Failed/),
    );
  });

  test.each(["T-1", ""])(
    "for a row of the user's own Pending with the Reference '%s' goes on our sheet",
    (reference) => {
      const theirs = {
        ...MONDAY,
        Pending: `Agreement,Side,Asset ID,Quantity,Settle Date,Reference\nB,VM,JPY,500,2026-12-18,${reference}`,
      };
      expect(presentOf(theirs).book).toBeNull();
      const result = answer(theirs, { allDue: "Failed" });
      expect(rowsIn(result)).toMatchObject([{ Quantity: 500, Status: "Failed" }]);
      expect(presentOf({ ...theirs, [NAME]: ownSheetCsv(result.sheet) }).book).not.toBeNull();
    },
  );

  test("keeps the user's columns, and mends a file that Excel saved in a local style", () => {
    const saved = `Status;Chased By;Agreement;Side;Asset ID;Action;Quantity;Instructed;Settle Date;Reference;Posted Before
      Pending;Ops;A;VM;EUR;Pledge;1.234,5;17.12.2026;18.12.2026;R1;800.000`;
    expect(rowsIn(answer({ [NAME]: saved }, { cancelled: ["R1"] }))).toMatchObject([
      {
        Status: "Cancelled",
        "Chased By": "Ops",
        Quantity: 1234.5,
        "Settle Date": "2026-12-18",
        "Posted Before": 800_000,
      },
    ]);
  });

  test("a sheet without its header is never overwritten", () => {
    const result = record({ [NAME]: recorded()[NAME].replace(/^.*\r\n/, "") });
    expect([result.sheet, messagesOf(result, "error")]).toEqual([null, saying(/has lost its header/)]);
  });
});
