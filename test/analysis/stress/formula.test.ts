import { prepareBook } from "../../../src/formulas/prepared-book";
import { stress } from "../../../src/formulas/stress";
import { bookWith } from "../../support/typed-book";
import { bookUnder, TABLES } from "./books";

const Requirements = "Agreement | Route | Currency | Exposure\nA | VM | USD | 900\nB | VM | EUR | 100";
const formula = (book, ...values) => stress(prepareBook(book), ...[0, 1, 2, 3].map((index) => values[index] ?? null));

it("STRESS gives a table of the calls, at the scenario's rates", () => {
  const book = bookUnder("Price | -30%\nFX | 25% | Currency | EUR", { Requirements });
  expect(formula(book, " s ")).toEqual([
    ["Agreement", "Side", "Currency", "Required", "Held", "Target", "Call", "Note"],
    ["A", "VM", "USD", 900, 630, 900, 270, ""],
    ["B", "VM", "USD", 250, 0, 250, 250, ""],
  ]);
  expect(formula(book, "S", null, "VM", "Agreement")[2]).toEqual(["B", "VM", "EUR", 100, 0, 100, 100, ""]);
  expect(formula(book, "S", "A", null, "EUR")).toEqual([[108]]);
});

it("STRESS gives one account's return as CALL does, and no call for it in the table", () => {
  const book = bookUnder("Exposure | -50%");
  expect([formula(book, "S", "A"), formula(book, "S")[1][6]]).toEqual([[[-450]], 0]);
});

it("STRESS names the scenarios that there are, or the cell at fault", () => {
  expect(() => formula(bookUnder("Price | -30%"), "T")).toThrow('The book has no scenario "T". It has "S".');
  const faulty = bookWith({ ...TABLES, Scenarios: "Scenario | Shock | Size\nS | Price | -30%\nT | Yield | 2.5" });
  expect(() => formula(faulty, "S")).toThrow(/^Scenarios!C3: .*could mean/);
});
