import { existsSync, readdirSync, readFileSync } from "node:fs";
import { readBook } from "../../src/reading/read-book";
import { valueBook } from "../../src/book/valuation";
import { workbookFromFiles } from "../../src/hosts/files/read-bytes";
import { workbookFromPath } from "../../src/hosts/files/read-path";
import { sharedPath } from "../support/shared";
import { read } from "../support/typed-book";

it.each([
  ["giron-2023", 10, 5, 2_578_736.52],
  ["one-csa", 16, 2, 56_006_299.42],
  ["small", 40, 8, 175_216_095.97],
  ["desk", 500, 41, 2_443_903_229.28],
  ["bank", 5000, 326, 24_444_011_572.99],
])("reads %s with its reference counts and targets", (name, positions, accounts, targets) => {
  const { book, problems } = readBook(workbookFromPath(sharedPath("books", name)));
  const active = valueBook(book).accounts.filter((account) => account.active);
  expect([book.positions.length, active.length]).toEqual([positions, accounts]);
  expect(active.reduce((sum, { target }) => sum + target, 0)).toBeCloseTo(targets, 2);
  expect(problems.filter(({ severity, table }) => severity !== "info" && table !== "Posted")).toEqual([]);
});

describe("the shared cases", () => {
  const names = readdirSync(sharedPath("cases")).filter((name) =>
    existsSync(`${sharedPath("cases", name)}/expect.json`),
  );

  it.each(names)("%s gives its figures, or the refusal that it allows", (name) => {
    const { held, required, refusal } = JSON.parse(readFileSync(sharedPath("cases", name, "expect.json"), "utf8"));
    const { book, problems } = readBook(workbookFromPath(sharedPath("cases", name)));
    const errors = problems.filter(({ severity }) => severity === "error").map(({ message }) => message);
    if (refusal && (!book || !(held ?? required))) return expect(errors.join("\n")).toMatch(new RegExp(refusal, "i"));
    expect(errors).toEqual([]);
    const { accounts } = valueBook(book);
    for (const [field, figures] of Object.entries({ held, required })) {
      for (const [label, figure] of Object.entries(figures ?? {})) {
        expect(accounts.find((account) => account.label === label)[field] ?? 0).toBeCloseTo(figure, 2);
      }
    }
  });
});

describe("ORE's files, unchanged", () => {
  /** The IM of a Grid and a SIMM agreement, from files under their own names. */
  function margins(names, currency) {
    const files = names.map((name) => ({ name, bytes: readFileSync(sharedPath("public", "ore", name)) }));
    const { book, errors } = read({
      ...Object.fromEntries(workbookFromFiles(files).sheets.map((sheet) => [sheet.name, sheet])),
      Requirements: `Agreement | Route | Currency | Portfolio\nCSA | Grid | ${currency} | nettingSetId_1\nB | SIMM | ${currency} | CRIF_20201228`,
      Settings: "Setting | Value\nValuation Date | 2020-12-28",
      FX: currency === "EUR" ? "Currency | Rate\nEUR | 1.25" : null,
    });
    expect(errors).toEqual([]);
    return book.agreements.map(({ requirement }) => requirement.required.IM);
  }

  it.each([
    [["crif_schedule.csv", "simm.csv"]],
    [["crif_schedule.csv", "regulation_breakdown_simm.csv"]],
    [
      [
        "crif.csv",
        "crif_schedule.csv",
        "im_schedule.csv",
        "im_schedule_trade.csv",
        "regulation_breakdown_simm.csv",
        "simm.csv",
      ],
    ],
  ])("%j give the published Post figures", (names) => expect(margins(names, "USD")).toEqual([395.86, 1_022_075.91]));

  it("convert for an agreement in euros", () => {
    expect(margins(["crif_schedule.csv", "simm.csv"], "EUR")).toEqual([316.69, 817_660.73]);
  });
});
