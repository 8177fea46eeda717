import { Exact } from "../margin/exact";
import type { Place } from "../tables/problem";
import type { ProblemLog } from "../tables/problem-log";
import type { Table } from "../tables/records";
import { majorCurrencyOf } from "../tables/values/minor-units";
import type { FX } from "./columns/fx";
import { type FxQuote, quotesOf } from "./fx-quotes";

export interface Rates {
  readonly has: (currency: string) => boolean;
  /** What one unit is worth in the reporting currency; 1 where no rate is known. */
  readonly rateOf: (currency: string) => number;
  /** Notes that the book uses this currency. A missing rate is reported once, for the first place that needs it. */
  readonly need: (currency: string, place: Place) => void;
  readonly convert: (amount: number, from: string, to: string, place: Place) => Exact;
  /** For every currency that was needed, and the reporting currency. */
  readonly inUse: () => Record<string, number>;
}

function reportConflicts(quotes: readonly FxQuote[], log: ProblemLog): void {
  const first = new Map<string, FxQuote>();
  for (const quote of quotes) {
    const earlier = first.get(quote.from + quote.to) ?? quote;
    first.set(quote.from + quote.to, earlier);
    if (earlier.value.eq(quote.value)) continue;
    const { currency } = quote.row.values.currency!;
    log.error(
      quote.row.place("rate"),
      `${currency} has another rate in ${earlier.row.place("rate").cell}. Keep only one.`,
    );
  }
}

/** Each currency in the reporting currency: by its own quote where it has one, and otherwise through the fewest others. */
function crossRates(quotes: readonly FxQuote[], reporting: string): Map<string, Exact> {
  const rates = new Map([[reporting, new Exact(1)]]);
  // A Map's loop also visits what is added during it, which makes this a breadth-first search.
  for (const [known, rate] of rates) {
    for (const { from, to, value } of quotes) if (to === known && !rates.has(from)) rates.set(from, rate.times(value));
    for (const { from, to, value } of quotes) if (from === known && !rates.has(to)) rates.set(to, rate.div(value));
  }
  for (const [code, rate] of [...rates]) {
    const major = majorCurrencyOf(code);
    if (major && !rates.has(major)) rates.set(major, rate.times(100));
  }
  return rates;
}

export function readRates(table: Table<typeof FX.columns> | undefined, reporting: string, log: ProblemLog): Rates {
  const rows = (table?.rows ?? []).filter(({ values }) => values.currency);
  const quotes = quotesOf(
    rows.filter(({ sound }) => sound),
    reporting,
    log,
  );
  reportConflicts(quotes, log);
  const rates = crossRates(quotes, reporting);
  // A row that gave no quote has been reported, and need not be called missing too.
  const quoted = new Set(quotes.map(({ row }) => row));
  const reported = new Set(
    rows.flatMap((row) =>
      quoted.has(row) || row.values.rate === 1 ? [] : [row.values.currency!.currency, row.values.currency!.quote],
    ),
  );

  const used = new Map([[reporting, 1]]);
  const has = (currency: string): boolean => rates.has(currency) || (reported.has(currency) && log.hasErrors());
  const rateOf = (currency: string): number => rates.get(currency)?.toNumber() ?? 1;
  const need = (currency: string, place: Place): void => {
    if (used.has(currency)) return;
    used.set(currency, rateOf(currency));
    if (!has(currency) && (table?.readable ?? true)) {
      log.error(
        place,
        `There is no FX rate for ${currency}. Add a row to the FX table with what 1 ${currency} is worth in ${reporting}.`,
      );
    }
  };
  return {
    has,
    rateOf,
    need,
    convert: (amount, from, to, place) => {
      if (from === to) return new Exact(amount);
      need(from, place);
      need(to, place);
      return new Exact(amount).times(used.get(from)!).div(used.get(to)!);
    },
    inUse: () => Object.fromEntries([...used].sort()),
  };
}
