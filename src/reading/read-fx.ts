import { Exact } from "../margin/exact";
import type { Place } from "../tables/problem";
import type { ProblemLog } from "../tables/problem-log";
import type { Row, Table } from "../tables/records";
import type { FX } from "./columns/optional";

export interface Rates {
  readonly has: (currency: string) => boolean;
  /** Notes that the book uses this currency. A missing rate is reported once, for the first place that needs it. */
  readonly need: (currency: string, place: Place) => void;
  readonly convert: (amount: number, from: string, to: string, place: Place) => Exact;
  /** For every currency that was needed, and the reporting currency. */
  readonly inUse: () => Record<string, number>;
}

/** One unit of the first kind is worth far less than one of the second, so a rate above 1 is upside down. */
const SMALL_UNITS = ["JPY", "KRW", "HUF", "INR", "IDR", "SEK", "NOK", "DKK", "HKD", "CNY", "CNH", "MXN", "ZAR", "CZK"];
const LARGE_UNITS = ["USD", "EUR", "GBP", "CHF", "CAD", "AUD", "SGD", "NZD"];

function checkRate(row: Row<typeof FX.columns>, reporting: string, log: ProblemLog): void {
  const [currency, rate] = [row.values.currency!, row.values.rate!];
  const [small, large] = rate > 1 ? [currency, reporting] : [reporting, currency];
  if (currency === reporting && rate !== 1) {
    log.error(
      row.place("rate"),
      `${currency} is the reporting currency, so its rate must be 1, not ${rate}. Set Reporting Currency to the one that these rates are in.`,
    );
  } else if (rate !== 1 && SMALL_UNITS.includes(small) && LARGE_UNITS.includes(large)) {
    const inverse = Number((1 / rate).toPrecision(6));
    log.error(
      row.place("rate"),
      `The rate for ${currency} says that 1 ${currency} is worth ${rate} ${reporting}, which is upside down. Enter ${inverse}.`,
    );
  }
}

export function readRates(table: Table<typeof FX.columns> | undefined, reporting: string, log: ProblemLog): Rates {
  const stated = new Map<string, Row<typeof FX.columns>>();
  for (const row of (table?.rows ?? []).filter(({ values }) => values.currency)) {
    const { currency, rate } = row.values;
    const earlier = stated.get(currency!);
    if (!earlier) stated.set(currency!, row);
    if (!row.sound) continue;
    checkRate(row, reporting, log);
    if (earlier?.sound && earlier.values.rate !== rate) {
      log.error(row.place("rate"), `${currency} has another rate in ${earlier.place("rate").cell}. Keep only one.`);
    }
  }

  const used = new Map([[reporting, 1]]);
  const has = (currency: string): boolean => currency === reporting || stated.has(currency);
  const need = (currency: string, place: Place): void => {
    if (used.has(currency)) return;
    used.set(currency, stated.get(currency)?.values.rate ?? 1);
    if (!has(currency) && (table?.readable ?? true)) {
      log.error(
        place,
        `There is no FX rate for ${currency}. Add a row to the FX table with what 1 ${currency} is worth in ${reporting}.`,
      );
    }
  };
  return {
    has,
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
