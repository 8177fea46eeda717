/** Books of release 1.0.0 may have sheets and columns with names that have since been given a meaning. */
import { bookWith, CLEAN, content, read, saying } from "../support/typed-book";

const withColumn = (table, header, ...cells) =>
  table
    .split("\n")
    .map((line, row) => `${line} | ${row === 0 ? header : cells[(row - 1) % cells.length]}`)
    .join("\n");
const LIMITS = "Group By | Max %\nAsset Class | 100%";
const BASE = { ...CLEAN, Limits: LIMITS };

it.each([
  ["Pending", "Task | Owner | Status | Reference\nChase the custodian | Ops | Pending | 7"],
  ["Pending", "Agreement | Query | Status\nCSA | Interest statement | Open"],
  ["Pending", "Side | ISIN | Quantity\nBuy | BOND | 500"],
  ["Pending", "Agreement | Side | Asset ID | Comment\nCSA | VM | BOND | Ask about the coupon"],
  ["Pending", "To do\nFix the failed import"],
  ["Accounts", "Account | Name | Custodian\n4000 | Interest | North"],
  ["Holidays", "Staff | Date\nDesk head | 2026-12-24"],
  ["Holidays", "Country | Days\nUK | 8"],
  ["Reserves", "Reserve | Amount\nLegal | 5000"],
  ["Scenarios", "Scenario | Probability | Shock\nBase | 60% | none"],
  ["Overrides", "Asset ID | Price | Reason\nBOND | 97 | Stale quote"],
  ["Overrides", "Asset ID | Rule | Approved By\nBOND | Use the bid | Risk"],
])("a sheet called %s that is something else gets a warning: %j", (name, table) => {
  const { book, errors, warnings } = read({ [name]: table });
  expect([errors, warnings]).toEqual([[], saying(new RegExp(`^${name}! "${name}" was not read`))]);
  expect(book).toEqual(bookWith());
});

it.each([
  ["Accounts", "Requirements", withColumn(CLEAN.Requirements, "Our Account", "123")],
  ["Accounts", "Posted", CLEAN.Posted],
  ["Reserves", "Inventory", CLEAN.Inventory],
])("a sheet called %s is still found to be %s by its columns", (name, table, rows) => {
  expect(content(bookWith({ [table]: null, [name]: rows }))).toEqual(content(bookWith()));
});

it.each([
  ["Pending", "Agreement | Side | Asset ID | Action | Quantity\nCSA | VM | CASH | Pledge | 5"],
  ["Reserves", "Reserve | Min Amount | Group By\nBuffer | 5 | Currency"],
])("%s under another name is not read, and not passed over in silence", (name, table) => {
  const { book, warnings } = read({ Sheet9: table });
  expect([book, warnings]).toEqual([bookWith(), saying(new RegExp(`^Sheet9!A1 .* has the columns of ${name}`))]);
});

it("a sheet called Pending stays Posted where the mapping says so", () => {
  const book = bookWith({ Posted: null, Pending: CLEAN.Posted }, { mapping: { Posted: { source: "Pending" } } });
  expect(content(book)).toEqual(content(bookWith()));
});

it.each([
  ["Inventory", "Available", "Yes", "No"],
  ["Inventory", "Available", "1", "0"],
  ["Inventory", "Available", "2000000", "295500"],
  ["Inventory", "Available", "2026-01-15"],
  ["Inventory", "Settlement Days", "Mon-Fri"],
  ["Inventory", "HQLA Level", "High"],
  ["Requirements", "VM Call", "Daily"],
  ["Requirements", "Rating Rule", "See annex"],
  ["Requirements", "Full Return", "4.2%"],
  ["Requirements", "Return Rounding", "10000"],
  ["Requirements", "Delivery Rounding", "10000"],
  ["Haircuts", "Margin %", "0%", "2%"],
  ["Limits", "Scope", "Group policy"],
  ["Limits", "Base", "USD"],
])("a column of %s called %s that holds %s gets a warning", (table, header, ...cells) => {
  const { book, errors, warnings } = read({ ...BASE, [table]: withColumn(BASE[table], header, ...cells) });
  expect([errors, warnings]).toEqual([[], saying(new RegExp(`was not read as ${header}`))]);
  expect(book).toEqual(bookWith(BASE));
});

it.each([
  ["Inventory", "Duration", "Short", "#N/A"],
  ["Inventory", "Coupon", "0.5", "FRN"],
  ["Inventory", "Issue Date", "01/02/2020"],
  ["Requirements", "DV01", "tbc"],
])("a column of %s called %s is left alone until it is needed", (table, header, ...cells) => {
  const { book, warnings } = read({ [table]: withColumn(CLEAN[table], header, ...cells) });
  expect([book, warnings]).toEqual([bookWith(), []]);
});

it("a limit still groups by a column called Duration", () => {
  const book = bookWith({
    Inventory: withColumn(CLEAN.Inventory, "Duration", "Short", "Long"),
    Limits: "Group By | Value | Max %\nDuration | Long | 50%",
  });
  expect(book.positions.map(({ groups }) => groups.Duration)).toEqual(["Short", "Long"]);
});

it("a setting called Scope that is something else gets a warning", () => {
  const { book, warnings } = read({ Settings: `${CLEAN.Settings}\nScope | EMEA` });
  expect([book, warnings]).toEqual([bookWith(), saying(/^Settings!B3 The setting Scope was not read/)]);
});

it.each([
  [{ Pending: "Agreement | Asset ID | Quantity\nCSA | CASH | 5" }, /Pending has no Side column/],
  [
    { Pending: "Agreement | Side | Asset ID | Quantity | Setle Date\nCSA | VM | CASH | 5 | 2026-12-01" },
    /"Setle Date" looks like Settle Date/,
  ],
  [{ Overrides: "Asset ID | Action\nBOND | Never" }, /Overrides has no Rule column/],
  [{ Overrides: "Agrement | Rule\nCSA | Keep" }, /"Agrement" looks like Agreement/],
  [{ Reserves: "Reserve | Min Amonut\nBuffer | 5" }, /If "Min Amonut" is meant/],
  [{ Holidays: "Date\n2026-12-25\n2026-13-45" }, /^Holidays!A3 Date "2026-13-45" is not a date/],
  [{ Accounts: "Our Account | Their Acount\n1 | 2" }, /"Their Acount" looks like Their Account/],
  [{ Limits: withColumn(LIMITS, "Scope", "Agrement") }, /^Limits!C2 Scope "Agrement" is not understood/],
  [
    { Inventory: withColumn(CLEAN.Inventory, "Available", "5000", "3OOO") },
    /^Inventory!H3 Available "3OOO" is not a number/,
  ],
  [
    { Inventory: withColumn(CLEAN.Inventory, "Unavailable", "#REF!", "") },
    /^Inventory!H2 Unavailable holds the error value/,
  ],
  [{ Settings: `${CLEAN.Settings}\nScope | Call Only` }, /^Settings!B3 Scope "Call Only" is not understood/],
])("one of ours with a slip in it is an error: %j", (tables, message) => {
  expect(read(tables).errors[0]).toMatch(message);
});
