import { RATING, ratingLabel } from "../../src/book/ratings";
import { BAND, YEARS } from "../../src/tables/values/bands";
import { date } from "../../src/tables/values/date-type";
import { hashRows, sha256 } from "../../src/tables/hash";
import { amount, basisPoints, COUNT, PRICE, THRESHOLD } from "../../src/tables/values/number-types";
import { percentage } from "../../src/tables/values/percent-type";
import { createLog } from "../../src/tables/problem-log";
import { readColumn } from "../../src/tables/read-column";
import { CURRENCY, CURRENCY_LIST, IDENTIFIER, LIST, YES_NO } from "../../src/tables/values/text-types";

/** Reads cells as one column of a file of commas. */
function column(type, cells, context = {}) {
  const log = createLog();
  const conventions = { dateSystem: 1900, dateOrder: null, decimalMark: () => ({ mark: "point", assumed: false }) };
  const where = { cells, name: "It", placeAt: (n) => ({ table: "T", cell: `A${n + 2}` }) };
  const values = readColumn(type, where, { ...conventions, header: "It", hints: {}, ...context }, log);
  return { values, said: log.list().map(({ severity, cell, message }) => `${severity} ${cell} ${message}`) };
}

const reads = (type, cells, values, context?) => expect(column(type, cells, context)).toEqual({ values, said: [] });

function refuses(type, cells, pattern, context?) {
  const { values, said } = column(type, cells, context);
  expect(values).toContain(undefined);
  expect(said).toEqual([expect.stringMatching(pattern)]);
  expect(said[0]).toMatch(/^error/);
}

const ANY = amount("any");
const shownAs = (format, value) => ({ value, format });

describe("numbers", () => {
  it.each([
    ["1,234.50", 1234.5],
    ["1.234,50", 1234.5],
    ["1 234,50", 1234.5],
    ["1\u202f234\u00a0567", 1234567],
    ["1'234.50", 1234.5],
    ["12,34,567", 1234567],
    ["1.234.567", 1234567],
    ["0,125", 0.125],
    [".5", 0.5],
    ["(500)", -500],
    ["($1,500.25)", -1500.25],
    ["$ (500)", -500],
    ["500-", -500],
    ["−500", -500],
    ["+500", 500],
    ["$1,000", 1000],
    ["-€2.5", -2.5],
    ["USD 1,000.00", 1000],
    ["1.000,00 EUR", 1000],
    ["5m", 5_000_000],
    ["1.1mm", 1_100_000],
    ["250K", 250_000],
    ["2.3 bn", 2_300_000_000],
    ["1.5e3", 1500],
    ["１２３", 123],
    ["'42", 42],
    ['="42"', 42],
    ["-0", 0],
    [2.9999999999999996, 3],
    [shownAs("#,##0.00_);[Red](#,##0.00)", 7.25), 7.25],
    [shownAs('#,##0 "days"', 7), 7],
    [shownAs("[$-409]General", 7), 7],
  ])("reads %j as %d", (cell, value) => reads(ANY, [cell], [value]));

  it.each(["", " ", "-", "–", "n/a", "N/A", "NA", " $-   ", "NULL", null])("takes %j as blank", (cell) =>
    reads(ANY, [cell], [null]),
  );

  it.each([
    "about 1",
    "1,23,4",
    "1.2.3",
    "--5",
    "(-5)",
    "(5",
    "5mm m",
    "1-2",
    "12 5",
    "0x10",
    "Infinity",
    "5 DR",
    true,
    NaN,
  ])("refuses %j", (cell) => refuses(ANY, [cell], /A2 It ".*" is not a number/));

  it.each([{ error: "#N/A" }, "#DIV/0!", "#REF!", "#NAME?", "#WERT!", "#N/A Requesting Data...", "Err:502", "#####"])(
    "names the error value %j",
    (cell) => refuses(ANY, [cell], /holds the error value (#|Err)/),
  );

  it("refuses a percentage, a date or a vast number as an amount", () => {
    refuses(ANY, ["5%"], /takes a plain number/);
    refuses(ANY, [shownAs("d-mmm", 46143)], /"2026-05-01" is shown as a date/);
    refuses(ANY, ["1e300"], /too large/);
  });

  it("settles 1.234 by the rest of its column", () => {
    reads(ANY, ["1.234", "2,5"], [1234, 2.5]);
    reads(ANY, ["1.234", "2.5"], [1.234, 2.5]);
    reads(ANY, ["1,234", "1.000.000"], [1.234, 1_000_000]);
  });

  it("asks once where nothing settles it", () => {
    refuses(ANY, ["1.234", "5.678"], /A2 It "1.234" could be 1.234 or 1234. Which is it\? The setting "Decimal Mark"/, {
      decimalMark: () => null,
    });
  });

  it("says so where it only assumes a decimal point", () => {
    const { values, said } = column(ANY, ["1,234"], { decimalMark: () => ({ mark: "point", assumed: true }) });
    expect(values).toEqual([1234]);
    expect(said).toEqual([expect.stringMatching(/^warning .* was read as 1234/)]);
  });

  it("does not guess in a column that uses both marks", () => {
    const { values, said } = column(ANY, ["1.5", "2,5", "3,000"]);
    expect(values).toEqual([1.5, 2.5, undefined]);
    expect(said).toEqual([
      expect.stringMatching(/^error A4 .*both decimal marks/),
      expect.stringMatching(/^warning A3/),
    ]);
  });

  it("warns of digits that Excel dropped on saving", () => {
    expect(column(ANY, ["1.23E+09"])).toEqual({
      values: [1_230_000_000],
      said: [expect.stringMatching(/may have lost digits/)],
    });
  });

  it("applies a header's multiplier, but not twice", () =>
    reads(ANY, ["1.1", "5m", shownAs("#,##0.0,,", 7e6)], [1_100_000, 5_000_000, 7e6], { hints: { power: 6 } }));
  it("reads thresholds", () =>
    reads(THRESHOLD, ["Infinity", "∞", "unlimited", "50m"], [Infinity, Infinity, Infinity, 5e7]));
  it("reads basis points", () =>
    reads(basisPoints("any"), ["25", "25 bps", "0.25%", shownAs("0.00%", 0.0007), "-3"], [25, 25, 25, 7, -3]));
  it("reads bond prices", () => reads(PRICE, ["98,50%", "99-16", "99-16+"], [98.5, 99.5, 99.515625]));
  it("refuses half a ticket", () => refuses(COUNT, ["2.5"], /not a whole number/));
});

describe("percentages", () => {
  const HAIRCUT = percentage(0.0025);
  const underPercent = { hints: { unit: "percent" } };

  it.each([
    [
      ["2%", "2.5 %", "0.5%", "1.125%"],
      [0.02, 0.025, 0.005, 0.01125],
    ],
    [
      ["0.02", 0.005, 0, 0.5],
      [0.02, 0.005, 0, 0.5],
    ],
    [
      [0.5, 2, 4.1],
      [0.005, 0.02, 0.041],
    ],
    [
      [shownAs("0.0%", 0.005), shownAs('0"%"', 7), "50 bps"],
      [0.005, 0.07, 0.005],
    ],
    [
      ["0.5%", 0.02],
      [0.005, 0.02],
    ],
  ])("reads %j", (cells, values) => reads(HAIRCUT, cells, values));

  it('reads 2 and 0.5 under "(%)" as percent', () => {
    reads(HAIRCUT, [2], [0.02], underPercent);
    reads(HAIRCUT, [0.5, 1], [0.005, 0.01], underPercent);
  });

  it("asks where both readings are plausible", () => refuses(HAIRCUT, [0.5, 1], /A2 It "0.5" could mean 0.5% or 50%/));
  it("asks where the header and the figures disagree", () =>
    refuses(HAIRCUT, [0.02, 0.04], /could mean 0.02% or 2%/, underPercent));
  it("asks where a column mixes the two", () => refuses(HAIRCUT, [0.02, 15], /could mean 0.02% or 2%/));

  it("asks about that mix whatever the header says", () =>
    refuses(HAIRCUT, ["2%", 0.02, 2], /A3 .*could mean/, underPercent));

  it("takes the user's answer", () => {
    reads(HAIRCUT, [0.5], [0.5], { scale: "fraction" });
    reads(HAIRCUT, [0.02], [0.0002], { scale: "percent" });
    reads(HAIRCUT, [0.5], [0.5], { hints: { unit: "fraction" } });
  });

  it.each(["150%", "-2%", 150, shownAs("0%", 2)])("refuses %j", (cell) =>
    refuses(HAIRCUT, [cell], /not between 0% and 100%/),
  );
});

describe("dates", () => {
  const DATE = date();

  it.each([
    "2046-02-01",
    "2046/2/1",
    "2046-02-01T00:00:00Z",
    "2046-02-01 23:59:59.5+01:00",
    "20460201",
    20460201,
    "Feb 01, 2046",
    "February 1st, 2046",
    "Thursday, 1 February 2046",
    "1-Feb-46",
    "01FEB2046",
    "1. Februar 2046",
    "2046年2月1日",
    // 2000-01-01 is serial 36526, and 46 years with 12 leap days and a January are 16,833 days.
    53359,
    "53359",
    shownAs("dd/mm/yyyy hh:mm", 53359.75),
  ])("reads %j", (cell) => reads(DATE, [cell], ["2046-02-01"]));

  it("reads serials of the 1904 system", () => reads(DATE, [53359 - 1462], ["2046-02-01"], { dateSystem: 1904 }));

  it("decides the order for the whole column", () => {
    reads(DATE, ["01/02/2046", "13/02/2046"], ["2046-02-01", "2046-02-13"]);
    reads(DATE, ["01/02/2046", "2/13/46 12:00 AM"], ["2046-01-02", "2046-02-13"]);
  });

  it("follows Date Order where the column does not decide", () => {
    reads(DATE, ["01/02/2046"], ["2046-02-01"], { dateOrder: "DMY" });
    reads(DATE, ["01/02/2046"], ["2046-01-02"], { dateOrder: "MDY" });
  });

  it("asks where nothing decides", () =>
    refuses(DATE, ["01/02/2046", "03/04/2046"], /could be 2046-02-01 or 2046-01-02.*Date Order/));
  it("refuses a column in both orders", () =>
    refuses(DATE, ["13/02/2046", "02/13/2046"], /A3 .*cannot be day first, unlike "13\/02\/2046"/));

  it.each([
    [["13/02/2046", "01/02/2046"], { dateOrder: "MDY" }, /although the stated Date Order is MDY/],
    [["01.02.2046"], {}, /was read day first/],
    [["13/02/2046", shownAs("m/d/yyyy", 53359)], {}, /may have swapped its day and month/],
  ])("warns of %j", (cells, context, pattern) => {
    const { values, said } = column(DATE, cells, context);
    expect(values.at(-1)).toBe("2046-02-01");
    expect(said).toEqual([expect.stringMatching(pattern)]);
  });

  it.each(["2046-02-30", "2045-02-29", "31/31/2046", "Feb 2046", "soon", 0, -1])("refuses %j", (cell) =>
    refuses(DATE, [cell], /is not a date/),
  );
  it.each([shownAs("d-mmm-yy", 16834), 2046])("refuses %j, which is in the last century", (cell) =>
    refuses(DATE, [cell], /before 2000/),
  );
  it("reads a perpetual's maturity", () => reads(date({ perpetual: true }), ["Perp"], ["9999-12-31"]));
});

describe("ratings", () => {
  it.each([
    ["Aaa", "AAA"],
    ["Aa3", "AA-"],
    ["baa1", "BBB+"],
    ["Ba2", "BB"],
    ["Caa3", "CCC-"],
    ["AA–", "AA-"],
    ["AA *-", "AA"],
    ["AA- /*+", "AA-"],
    ["A1*-", "A+"],
    ["(P)Aa2", "AA"],
    ["AA+u", "AA+"],
    ["AAA (sf)", "AAA"],
    ["A+ (Watch Neg)", "A+"],
    ["AA+/Stable/A-1+", "AA+"],
    ["AA (low)", "AA-"],
    ["AA+/A1", "A+"],
    ["NR/Baa2", "BBB"],
    ["AA- or better", "AA-"],
    ["A+ to BBB-", "BBB-"],
    ["SD", "D"],
  ])("reads %s as %s", (cell, label) => expect(column(RATING, [cell]).values.map(ratingLabel)).toEqual([label]));

  it("counts notches from AAA", () => reads(RATING, ["AAA", "AA+", "BBB-"], [0, 1, 9]));
  it.each(["NR", "WR", "Not Rated", "N/R"])("takes %s as unrated", (cell) => reads(RATING, [cell], [null]));
  it.each(["A-1+", "AAAA", "good", "3"])("refuses %s", (cell) => refuses(RATING, [cell], /not a long-term rating/));
});

describe("maturity bands", () => {
  const edge = (years, inclusive) => ({ years, inclusive });

  it.each([
    ["<1y", null, edge(1, false)],
    ["≤ 1 year", null, edge(1, true)],
    ["<=1", null, edge(1, true)],
    ["up to 18 months", null, edge(1.5, true)],
    ["less than one-year", null, edge(1, false)],
    ["1 year or less", null, edge(1, true)],
    ["1-5 years", edge(1, true), edge(5, true)],
    ["1y – 5y", edge(1, true), edge(5, true)],
    ["1 to 5 yrs", edge(1, true), edge(5, true)],
    ["between one and five years", edge(1, true), edge(5, true)],
    ["6m-2y", edge(0.5, true), edge(2, true)],
    ["3-6 months", edge(0.25, true), edge(0.5, true)],
    ["0,5-1", edge(0.5, true), edge(1, true)],
    [">1 ≤5", edge(1, false), edge(5, true)],
    ["> 1 year and <= 5 years", edge(1, false), edge(5, true)],
    ["more than 1 year but not more than 5 years", edge(1, false), edge(5, true)],
    ["1 < x ≤ 5", edge(1, false), edge(5, true)],
    [">1-5", edge(1, false), edge(5, true)],
    ["1 to <5", edge(1, true), edge(5, false)],
    ["5+", edge(5, true), null],
    ["5y+", edge(5, true), null],
    ["10+ years", edge(10, true), null],
    ["over 5 years", edge(5, false), null],
  ])("reads %s", (cell, from, to) => reads(BAND, [cell], [{ from, to }]));

  it.each(["5", "5y", "5-1", "short", "<4 weeks"])("refuses %s", (cell) =>
    refuses(BAND, [cell], /not a band of maturity/),
  );
  it.each([shownAs("d-mmm", 46027), "5-Jan"])("names the date that Excel made of a band", (cell) =>
    refuses(BAND, [cell], /is a date/),
  );
  it("reads 6m as months, not millions", () => reads(YEARS, ["6m", "5 years", 2.5], [0.5, 5, 2.5]));
});

describe("text", () => {
  it("keeps an identifier's leading zeros", () => {
    reads(
      IDENTIFIER,
      ["037833100", shownAs("000000000", 37833100), '="037833100"', "34540E71"],
      ["037833100", "037833100", "037833100", "34540E71"],
    );
  });

  it("puts back the zeros of a CUSIP, and says so", () => {
    const { values, said } = column(IDENTIFIER, [37833100], { header: "CUSIP" });
    expect(values).toEqual(["037833100"]);
    expect(said).toEqual([expect.stringMatching(/lost its leading zeros/)]);
  });

  it.each(["3.45E+71", "3,45E+71", 3.454e75, shownAs("0.00E+00", 12345e4)])("flags the identifier %j", (cell) =>
    refuses(IDENTIFIER, [cell], /Excel has turned into a number/),
  );

  it("reads currencies", () => reads(CURRENCY, [" usd ", "€", "ＧＢＰ"], ["USD", "EUR", "GBP"]));
  it("refuses pence", () => refuses(CURRENCY, ["GBp"], /means hundredths/));
  it("reads lists", () =>
    reads(
      LIST,
      ["A, Inc.; B ;", "C\nD"],
      [
        ["A, Inc.", "B"],
        ["C", "D"],
      ],
    ));
  it("reads lists of currencies", () => reads(CURRENCY_LIST, ["usd, EUR/GBP; USD"], [["USD", "EUR", "GBP"]]));
  it("reads yes and no", () => reads(YES_NO, ["y", true, 1, "NO", false, 0], ["Yes", "Yes", "Yes", "No", "No", "No"]));
  it("refuses other answers", () => refuses(YES_NO, ["maybe"], /Use Yes or No/));
});

describe("hashes", () => {
  it("gives the published SHA-256 of abc", () => {
    expect(sha256("abc")).toBe("ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad");
  });

  it("ignores the order of rows, and nothing else", () => {
    const hash = hashRows([
      ["a", 1],
      ["b", 2],
    ]);
    expect(
      hashRows([
        ["b", 2],
        ["a", 1],
      ]),
    ).toBe(hash);
    expect(
      hashRows([
        ["a", 2],
        ["b", 1],
      ]),
    ).not.toBe(hash);
  });
});
