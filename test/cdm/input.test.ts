import { valueBook } from "../../src/book/valuation";
import { importFiles } from "../../src/cdm/import";
import { ImportError } from "../../src/cdm/import-error";
import { withSheets } from "../../src/hosts/worker/engine-import";
import { randomOf } from "../../src/quantum/random";
import { readBook } from "../../src/reading/read-book";
import { CLEAN, withMessages } from "../support/typed-book";
import {
  all,
  any,
  CASH,
  country,
  csa,
  currency,
  DEBT,
  elected,
  fixed,
  GOVERNMENT,
  haircut,
  importOne,
  issuer,
  jsonFile,
  maturity,
  not,
  ratedByAny,
  rule,
  schedule,
  workbookOf,
} from "./files";
import { pickerOf } from "./generated-assets";

const textFile = (text) => ({
  name: "X.json",
  bytes: typeof text === "string" ? new TextEncoder().encode(text) : text,
});
const many = (count, make) => Array.from({ length: count }, (_, n) => make(n));

describe("files", () => {
  const deep = many(60, () => 0).reduce((criteria) => not(criteria), CASH);
  // Each of 100 issuers has a haircut of its own, and so has each of 100 countries.
  const crossed = [issuer, country].flatMap((test) =>
    many(100, (n) => rule(all(DEBT, test(`N${n}`)), haircut(n / 1000))),
  );

  it.each([
    ["nothing", " ", /X.json is empty/],
    ["broken JSON", '{"criteria": [', /is not valid JSON/],
    ["a legacy code page", Uint8Array.of(0x22, 0xe9, 0x22), /is not Unicode text/],
    ...["null", "[1]", '"text"', '{"name": "crho"}', '{"criteria": ["cheap"]}'].map((text) => [
      text,
      text,
      /is not a legal agreement or an eligible collateral schedule/,
    ]),
    ["too many bytes", new Uint8Array(10 * 1024 * 1024 + 1), /over the limit of 10 MB/],
    ["too many objects", `[${"{},".repeat(60_000)}{}]`, /limit of 50,000 objects/],
    ["deep criteria", JSON.stringify(schedule(rule(deep))), /nested more than 100 levels/],
    ["deep brackets", "[".repeat(1e6), /nested more than 100 levels/],
    ["criteria that multiply", JSON.stringify(schedule(...crossed)), /past the limit of 5,000 rules/],
    [
      "no base currency",
      JSON.stringify(csa("Legacy", { elections: { baseAndEligibleCurrency: {} } })),
      /names no base currency/,
    ],
  ] as [string, unknown, RegExp][])("refuses %s", (_, content, message) => {
    expect(() => importFiles([textFile(content)], { answers: { "X.json": { party: "PARTY_1" } } })).toThrow(message);
  });

  it("takes a rule for each of a thousand issuers", () => {
    const rules = many(1000, (n) => rule(all(GOVERNMENT, issuer(`N${n}`)), haircut(n / 10_000)));
    expect(importOne(schedule(...rules)).table("Haircuts")).toHaveLength(1000);
  });

  it("refuses an unknown party by naming the two, and asks where none is given", () => {
    expect(() => importOne(csa("Legacy"), { party: "Cedar" })).toThrow(
      'X.json has no party "Cedar". Its parties are Alder Bank (PARTY_1) and Birch Fund (PARTY_2).',
    );
    expect(importOne(csa("Legacy"), { party: undefined })).toMatchObject({
      sheets: null,
      questions: [{ topic: "party", answer: null }],
    });
  });

  it("refuses two files that would have one name", () => {
    expect(() => importFiles(["a.json", "A.JSON"].map((name) => jsonFile(name, csa("Legacy"))))).toThrow(
      /would both be named "A"/,
    );
  });

  it.each(["utf8", "utf16le"] as const)("reads %s with a byte-order mark", (encoding) => {
    const document = schedule(rule(all(GOVERNMENT, issuer("Société")), haircut(0.02)));
    expect(importFiles([textFile(Buffer.from(`\uFEFF${JSON.stringify(document)}`, encoding))]).sheets).toEqual(
      importOne(document).sheets,
    );
  });

  it("gives sheets or an ImportError for a document with any one value damaged", () => {
    const limit = { percentageLimit: { upperBound: { number: 0.5, inclusive: true } } };
    const rules = [
      rule(
        all(GOVERNMENT, any(country("US"), currency("EUR")), ratedByAny("A"), maturity([1, "Y", true], null)),
        haircut(0.02),
        limit,
      ),
    ];
    const text = JSON.stringify(
      csa("Legacy", { rules, obligations: { threshold: elected(fixed(5)), minimumTransferAmount: elected(fixed(5)) } }),
    );
    const pick = pickerOf(randomOf(5));
    const places = (json) =>
      Object.entries(json).flatMap(([key, value]) => [
        [json, key],
        ...(typeof value === "object" ? places(value) : []),
      ]);
    for (let n = 0; n < places(JSON.parse(text)).length; n++) {
      const document = JSON.parse(text);
      const [holder, key] = places(document)[n];
      holder[key] = pick([null, [], {}, [null], [[]], "", "constructor", -1, 1e300, true, { value: null }]);
      try {
        expect(JSON.stringify(importOne(document).notes)).not.toMatch(/undefined|NaN|\[object/);
      } catch (error) {
        if (!(error instanceof ImportError)) throw error;
      }
    }
  });
});

describe("beside a book", () => {
  const limit = {
    concentrationLimitCriteria: { concentrationLimitType: "ASSET" },
    percentageLimit: { upperBound: { number: 0.5, inclusive: true } },
  };
  const document = csa("Legacy", { rules: [rule(CASH, haircut(0), limit)] });
  async function joined(book, name) {
    const options = { book, answers: { [name]: { party: "PARTY_1" } }, figures: { [name]: { Exposure: 1000 } } };
    const { sheets } = importFiles([jsonFile(name, document)], options);
    return { names: sheets.map((sheet) => sheet.name), workbook: (await withSheets(book, sheets)).workbook };
  }

  it("adds to the user's tables under other names, and keeps their general rules out of the agreement", async () => {
    const first = await joined(workbookOf(CLEAN), "One.json");
    const second = await joined(first.workbook, "Two.json");
    expect(first.names).toEqual(["Import Notes", "Agreements Imported", "Haircuts Imported", "Limits"]);
    expect(second.names).toEqual(["Import Notes 2", "Agreements Imported 2", "Haircuts Imported 2", "Limits Imported"]);
    const { book, errors, warnings } = withMessages(readBook(second.workbook));
    expect([...errors, ...warnings]).toEqual([]);
    expect(book.limits.map(({ agreement }) => book.agreements[agreement].name)).toEqual(["One", "Two"]);
    const bond = valueBook(book)
      .accounts.filter(({ side }) => side === "VM")
      .map((account) => [account.agreement.name, account.quote(1).haircut]);
    expect(bond).toEqual([
      ["CSA", 0.02],
      ["One", 1],
      ["Two", 1],
    ]);
  });

  it("refuses a second import of one file", async () => {
    const { workbook } = await joined(workbookOf(CLEAN), "One.json");
    await expect(joined(workbook, "One.json")).rejects.toThrow(/named "One", which the book has already/);
  });

  it("asks for no figure that Requirements has a row for", () => {
    expect(
      importOne(document, {}, { book: workbookOf({ Requirements: "Agreement | Exposure\nX | 5" }) }).figures,
    ).toEqual([]);
  });
});
