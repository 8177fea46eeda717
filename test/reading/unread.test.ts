import { unreadColumnsOf } from "../../src/reading/understanding";
import { answering, questionsOf, tableOf, vmAccountOf } from "../support/questions";
import { CLEAN, read, saying } from "../support/typed-book";

const LINE = { Agreement: "CSA", Side: "VM", "Asset ID": "CASH", Quantity: 400 };
// 1,000 of the bond is worth 985 before its haircut.
const BOND_POSTED = tableOf({ ...LINE, "Asset ID": "BOND", Quantity: 1000 });

describe("the last row of a matrix", () => {
  it.each([
    ["Notes of the central government | 10% | 10%", 886.5],
    ["Total | 10 | 10", 886.5],
    ["Source not known to us | Not permitted | Not permitted", 0],
    ["As of right, government debt |  | 10%", 886.5],
  ])("%s is a rule", (row, held) => {
    const Inventory = CLEAN.Inventory.replace("Government", row.split(" |")[0]);
    const Haircuts = `Asset Class | <1y | 1-5y\n | 1% | 2%\n\n${row}`;
    expect(vmAccountOf(answering({ Inventory, Haircuts, Posted: BOND_POSTED })).held).toBe(held);
  });

  it.each(["Page | 1", "This schedule is confidential | and is not advice"])("%s is a footer", (row) => {
    expect(answering({ Haircuts: `Asset Class | <1y | 1-5y\nGovernment | 1% | 2%\n\n${row}` }).haircuts).toHaveLength(
      2,
    );
  });
});

describe("an unread column beside rules", () => {
  const rules = (header, first, second) => ({
    Haircuts: `Asset Class | Haircut | ${header}\nCash | 0% | ${first}\nGovernment | 2% | ${second}`,
    Posted: BOND_POSTED,
  });

  it.each([
    ["Domicile", "", "DE; FR"],
    ["Seniority", "", "Senior unsecured debt"],
    ["Laufzeit bis", "", "3"],
    ["Lapses", "", "2026-06-30"],
    ["Good Through", "", "2026-12-17"],
    ["Commences", "", "2026-12-19"],
    ["Linkers", "", "No"],
    ["Criteria", "", "Bonds of the euro area only, please"],
    ["Deal Ref", "CSA", "Other"],
    ["Reference Index", "", "Main"],
  ])("%s is asked about", (header, first, second) => {
    expect(read(rules(header, first, second)).errors).toEqual(saying(`The column "${header}" was not read`));
    expect(answering(rules(header, first, second), "Ignore it").haircuts).toHaveLength(2);
  });

  it.each([
    ["Legal Basis", "See paragraph 13", "Agreed by side letter"],
    ["Key", "HC-01", "HC-02"],
    ["#", "1", "2"],
    ["Name", "Cash", "Sovereign paper"],
    ["Approved By", "Risk", "Legal"],
    ["Last Amended", "2025-01-02", "2026-03-04"],
    ["Expires", "2026-12-18", "2030-01-01"],
    ["Effective Date", "2020-01-01", "2026-12-18"],
    ["Status", "Active", "Active"],
    ["Region", "All", ""],
  ])("%s is passed over, and listed", (header, first, second) => {
    const { errors, understanding } = read(rules(header, first, second));
    expect(errors).toEqual([]);
    expect(understanding.tables.find(({ table }) => table === "Haircuts").found.unused).toEqual([header]);
  });

  it.each([
    [rules("Term Cap", "", "3"), ["Read as Max Years"], 0],
    [rules("Term Cap", "", "4"), ["Read as Max Years"], 965.3],
    [rules("Max Maturity (months)", "", "36"), [], 0],
    [rules("Status", "Live", "Suspended"), ["Leave them out"], 0],
    [{ ...rules("Vertrag", "CSA", "Other"), Requirements: `${CLEAN.Requirements}\nOther | VM | 1` }, [], 0],
  ])("narrows the rule in %j", (tables, answers, held) => {
    expect(vmAccountOf(answering(tables, ...answers)).held).toBe(held);
  });

  it("is asked about where even a remark is all that tells two rules apart", () => {
    const Haircuts = "Asset Class | Notes | Haircut\nGovernment | Germany | 2%\nGovernment | Italy | 5%";
    expect(read({ Haircuts }).errors).toEqual(saying(/"Notes" was not read, and it tells apart/));
  });

  it.each(["Upper Tenor", "Term Cap"])("%s is not taken for another schedule in a matrix", (header) => {
    const Requirements = "Agreement | Exposure | Schedule\nCSA | 1 | Broad";
    const Haircuts = `Asset Class | ${header} | Broad\nGovernment | 3 | 2%`;
    expect(read({ Requirements, Haircuts }).errors).toEqual(saying(`"${header}" was not read`));
  });

  it("is judged in Limits too", () => {
    const Limits = (header, cell) => `Group By | Max % | ${header}\nAsset Class | 50% | ${cell}`;
    expect(read({ Limits: Limits("Applies To", "Alder Bank") }).errors).toEqual(saying(/"Applies To" was not read/));
    expect(answering({ Limits: Limits("Contract", "csa") }).limits).toMatchObject([{ agreement: 0 }]);
  });
});

describe("a posted line that may not count", () => {
  const lines = (header, first, second, Quantity = 30) => ({
    Posted: tableOf({ ...LINE, [header]: first }, { ...LINE, Quantity, [header]: second }),
  });

  it.each([
    ["Leg", "Out", "In"],
    ["Zustand", "Settled", "Storniert"],
    ["Movement Type", "Pledged", "Collateral received"],
    ["Lifecycle", "Settled", "Not settled"],
    ["Comment", "", "Cancelled"],
    ["Voided", "N", "Y"],
    ["Active", "TRUE", "FALSE"],
    ["Settlement Date", "2026-12-01", "2026-12-21"],
    ["Returned On", "", "2026-12-01"],
  ])("under %s, %j stays and %j is asked about", (header, first, second) => {
    expect(vmAccountOf(answering(lines(header, first, second), "Leave them out")).held).toBe(400);
    expect(vmAccountOf(answering(lines(header, first, second), "Count them")).held).toBe(430);
  });

  it.each([
    ["Stichtag", "2026-12-18", "2026-12-17", 30],
    ["Date", 46374, 46373, 30],
    ["COB", "20261218", "20261101", 30],
    ["Trade Date", "18-Dec-26", "17-Dec-26", 400],
  ])("under %s, the latest day can be chosen", (header, first, second, quantity) => {
    expect(vmAccountOf(answering(lines(header, first, second, quantity), "Only the latest day")).held).toBe(400);
  });

  it.each([
    ["Ticket", "T-1", "T-2"],
    ["Booked By", "Ann", "Bob"],
    ["Comment", "Top-up", "Received by the custodian at noon"],
    ["Pledge Date", "2026-11-02", "2026-12-01"],
    ["Status", "Settled", "Confirmed"],
    ["Cancelled", "No", "No"],
  ])("under %s, both count unasked", (header, first, second) => {
    expect(vmAccountOf(answering(lines(header, first, second))).held).toBe(430);
  });
});

it.each(["\nCollateral received\nCSA | VM | CASH | 30", CLEAN.Posted])(
  "asks about the second section %j",
  (section) => {
    expect(vmAccountOf(answering({ Posted: `${CLEAN.Posted}\n${section}` }, "Leave them out")).held).toBe(400_000);
  },
);

it("finds posted lines with a Direction on a sheet of any name", () => {
  const Sheet1 = tableOf({ ...LINE, Direction: "Posted" }, { ...LINE, Direction: "Received" });
  expect(vmAccountOf(answering({ Posted: null, Sheet1 }, "Leave them out")).held).toBe(400);
});

describe("a call", () => {
  const call = (cells) => ({ Requirements: tableOf({ Agreement: "CSA", Route: "VM", ...cells }) });
  const requiredOf = (book) => book.agreements[0].requirement.required.VM;

  it.each([
    [{ Exposure: 70, "Pay/Rec": "R" }, ["Leave them out"], null],
    [{ Exposure: 70, Who: "In our favour" }, ["Leave them out"], null],
    [{ Exposure: 70, Direction: "Pay", Status: "Agreed", Due: "2026-12-21", "Call Ccy": "USD" }, [], 70],
    [{ Exposure: -70, Action: "Pay" }, ["We owe"], 70],
    [{ "Exposure (due to us)": -70 }, ["They owe"], 70],
    [{ Exposure: 70, "Unsecured Limit": 20 }, ["Read as VM Threshold"], 50],
  ])("%j, answered with %j, requires %p", (cells, answers, required) => {
    expect(requiredOf(answering(call(cells), ...answers))).toBe(required);
  });

  it("keeps the row that we pay, beside one that we receive", () => {
    const Requirements = "Agreement | Exposure | Way\nCSA | 9 | Collect\nCSA | 70 | Deliver";
    expect(requiredOf(answering({ Requirements }, "Leave them out"))).toBe(70);
  });
});

it("leaves out holdings that were received", () => {
  const Inventory =
    "Asset ID | Asset Class | Currency | Quantity | Origin\nCASH | Cash | USD | 900000 | Own\nCASH | Cash | USD | 5 | Borrowed";
  expect(answering({ Inventory }, "Leave them out").positions).toMatchObject([{ quantity: 900_000 }]);
});

describe("a failed export", () => {
  it.each([
    [{ Posted: [] }],
    [{ Posted: null, pledged_20261218: [[""]] }],
    [{ Posted: "No data found" }],
    [{ Posted: "Agreement | Side | Asset ID | Quantity\nThe query timed out at the server" }],
  ])("%j is asked about, for one day", (tables) => {
    const [{ answers }] = questionsOf(read(tables));
    expect(answers[0].entry.property).toBe("Empty: 2026-12-18");
    expect(vmAccountOf(answering(tables, "It has no rows today")).held).toBe(0);
  });

  it("is not seen in a header without rows", () => {
    expect(answering({ Posted: "Agreement | Side | Asset ID | Quantity" }).posted).toEqual([]);
  });
});

describe("a CRIF file", () => {
  // Each FX trade's gross margin is 6% of its notional, and we owe on every trade, so NGR is 1.
  const CRIF = `Trade ID | Product Class | Risk Type | Amount | Amount Currency | Post Regulations
                T1 | FX | Notional | 1000 | USD | ESA
                T1 | FX | PV | -9 | USD |
                T1 | FX | PV | 4 | USD |
                T2 | FX | Notional | 500 | USD |
                T2 | FX | PV | -1 | USD |`;

  it.each([
    ["Leave them out", 60],
    ["Count them", 90],
  ])("with blank regulations, answered with %s, gives %d", (answer, im) => {
    expect(
      answering({ CRIF, Requirements: "Agreement | Exposure\nCSA | 1" }, answer).agreements[0].requirement,
    ).toMatchObject({
      route: "Grid",
      required: { IM: im },
    });
  });

  it("needs a Portfolio where two agreements could take it", () => {
    const Requirements = "Agreement | Route\nCSA | Grid\nOther | Grid";
    expect(read({ CRIF, Requirements }).errors).toEqual(
      saying(/name no Portfolio, and could be for any of CSA and Other/),
    );
  });
});

it("a column by which rows are left out is not listed as unread", () => {
  const Posted = "Agreement | Side | Asset ID | Quantity | Status | Note\nCSA | VM | CASH | 5 | Cancelled | Ask first";
  const answers = [{ column: "Status", property: "Rows: Cancelled", value: "Leave out" }];
  const { understanding } = read({ Posted }, { mapping: { Posted: { answers } } });
  expect(unreadColumnsOf(understanding)).toEqual([{ table: "Posted", sheet: "Posted", headers: ["Note"] }]);
});
