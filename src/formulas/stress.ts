import { callOn } from "../analysis/stress/calls";
import { scenarioNamed, shockedBook } from "../analysis/stress/shock";
import type { Scenario } from "../book/scenarios";
import type { Book } from "../book/types";
import type { Account } from "../book/valuation";
import { cellOf, listOf } from "../tables/wording";
import { call } from "./accounts";
import { type Argument, FormulaError, isBlank, quoted, sideOf, type Spill } from "./arguments";
import { accountsNamed, once, prepareBook, type PreparedBook, proxyLabelOf, rateOf } from "./prepared-book";

function scenarioOf(book: Book, given: Argument): Scenario {
  const { scenarios = [], errors = [] } = book.stress ?? {};
  const [error] = errors;
  if (error) throw new FormulaError(`${error.cell ? cellOf(error) : error.table}: ${error.message}`, "#N/A");
  const scenario = scenarioNamed(book, String(given ?? ""));
  if (scenario) return scenario;
  if (isBlank(given)) throw new FormulaError("Name a scenario: that argument is blank.");
  const known = scenarios.length ? `It has ${listOf(scenarios.map(({ name }) => quoted(name)))}.` : "It has none yet.";
  throw new FormulaError(`The book has no scenario ${quoted(given)}. ${known}`, "#N/A");
}

const shockedBy = once((scenario: Scenario, book: Book) => prepareBook(shockedBook(book, scenario)));

function callsTable(shocked: PreparedBook, accounts: readonly Account[], currency: Argument): Spill {
  const header = "Agreement,Side,Currency,Required,Held,Target,Call,Note".split(",");
  const asked = isBlank(currency) ? shocked.book.settings.reportingCurrency : String(currency).trim().toUpperCase();
  const rows = accounts.map((account) => {
    const { agreement, side, frozen, required, held, target } = account;
    const rate = rateOf(shocked, account, currency);
    const figures = [frozen ? "" : required / rate, held / rate, target / rate, callOn(account) / rate];
    const note = frozen ? "No requirement is stated" : proxyLabelOf(account);
    return [agreement.name, side, asked === "AGREEMENT" ? agreement.currency : asked, ...figures, note];
  });
  return [header, ...rows];
}

export function stress(
  { book }: PreparedBook,
  scenario: Argument,
  agreement: Argument,
  side: Argument,
  currency: Argument,
): Spill {
  const shocked = shockedBy(scenarioOf(book, scenario), book);
  if (agreement !== null) {
    const named = accountsNamed(shocked, agreement, side);
    return named.length > 1 ? callsTable(shocked, named, currency) : call(shocked, agreement, side, currency);
  }
  const wanted = sideOf(side);
  const listed = shocked.accounts.filter((account) => account.active && (wanted ?? account.side) === account.side);
  return callsTable(shocked, listed, currency);
}
