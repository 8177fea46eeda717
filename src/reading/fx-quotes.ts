/** Which way each row of FX goes, and for how many units. */
import { Exact } from "../margin/exact";
import type { ProblemLog } from "../tables/problem-log";
import type { Row } from "../tables/records";
import { isCurrencyCode } from "../tables/values/numbers";
import type { FX } from "./columns/fx";

type FxRow = Row<typeof FX.columns>;

/** One unit of `from` is worth `value` of `to`. */
export interface FxQuote {
  readonly from: string;
  readonly to: string;
  readonly value: Exact;
  readonly row: FxRow;
}

/** Very roughly, units for one US dollar. These only tell a rate from its inverse or its hundredfold: none is ever used as a rate. */
// prettier-ignore
const ROUGH: Readonly<Record<string, number>> = {
  USD: 1, EUR: 0.89, GBP: 0.76, CHF: 0.86, CAD: 1.37, AUD: 1.5, NZD: 1.65, SGD: 1.32, JPY: 145, KRW: 1350, HKD: 7.8,
  CNY: 7.1, CNH: 7.1, TWD: 31, INR: 85, IDR: 16000, THB: 34, MYR: 4.4, PHP: 57, SEK: 10, NOK: 10.5, DKK: 6.7, ISK: 130,
  PLN: 3.9, CZK: 22, HUF: 350, RON: 4.5, ILS: 3.5, ZAR: 18, MXN: 18, BRL: 5.4, CLP: 930, COP: 4000, AED: 3.67, SAR: 3.75,
};

const usualRate = (from: string, to: string): number => ROUGH[to] / ROUGH[from];

/** 1 where a rate must be `to` for one `from`, -1 where it must be the inverse, and 0 where its size does not show. */
function directionOf(from: string, to: string, rate: number): number {
  const [usual, stated] = [Math.log(usualRate(from, to)), Math.log(rate)];
  return Math.abs(usual) > 0.1 && Math.abs(stated) > 0.06 ? Math.sign(usual * stated) : 0;
}

interface Stated {
  readonly row: FxRow;
  readonly currency: string;
  readonly other: string;
  /** For one unit. */
  readonly rate: Exact;
  /** What the table says: 1 for `other` per `currency`, -1 for the inverse, and 0 where it could mean either. */
  readonly says: number;
  /** A pair or a header says so, and not just our own convention. */
  readonly explicit: boolean;
}

/** "Units per USD" gives USD and -1; "USD per unit", "Rate in USD" and "Rate (USD)" give USD and 1. */
function headerSays(row: FxRow): { other?: string; says?: number; units: number } {
  const { text, hints } = row.header("rate")!;
  const words = text.replace(/[_()]/g, " ").toUpperCase();
  const units = Number(/\b(?:PER|FOR) (10+)\b/.exec(words)?.[1] ?? 1);
  const per = /(?:\bPER|\bFOR(?= 1)|\/) ?(?:1 |ONE )?([A-Z]{3})\b/.exec(words)?.[1];
  if (per && isCurrencyCode(per)) return { other: per, says: -1, units };
  const other = words.match(/\b[A-Z]{3}\b/g)?.find(isCurrencyCode) ?? hints.currency;
  if (!other || !isCurrencyCode(other)) return { units };
  return { other, says: /\b(?:PER|IN|TO)\b/.test(words) ? 1 : 0, units };
}

function statedBy(row: FxRow, tableBase: string, reporting: string): Stated {
  const { currency, quote, units = 1 } = row.values.currency!;
  const header = headerSays(row);
  const rate = new Exact(row.values.rate!).div(Math.max(units, header.units, row.values.units));
  if (quote) return { row, currency, other: quote, rate, says: 1, explicit: true };
  const { base } = row.values;
  if (base) {
    const isTarget = /^(?:to|quote|term|counter|target)/i.test(row.header("base")!.text);
    return { row, currency, other: base, rate, says: isTarget ? 1 : 0, explicit: isTarget };
  }
  const other = header.other ?? tableBase;
  return {
    row,
    currency,
    other,
    rate,
    says: header.says ?? (other === reporting ? 1 : 0),
    explicit: Boolean(header.says),
  };
}

const shown = (value: Exact): string => String(value.toSignificantDigits(6).toNumber());
const quoteOf = ({ row, currency, other, rate }: Stated, direction: number): FxQuote =>
  direction > 0 ? { row, from: currency, to: other, value: rate } : { row, from: other, to: currency, value: rate };

/** A rate that is about 100 or 1,000 times its usual size may be for that many units. */
function withUnits(stated: Stated, log: ProblemLog): Stated | null {
  const { row, currency, other, rate, says } = stated;
  const usual = usualRate(currency, other);
  const isNear = (value: number): boolean => Math.abs(Math.log(rate.toNumber() / value)) < Math.log(2.5);
  if (isNear(usual) || isNear(1 / usual)) return stated;
  const units = [100, 1000, 10, 10_000].find((count) => isNear(count * (says < 0 ? 1 / usual : usual)));
  if (!units) return stated;
  const [from, to] = says < 0 ? [other, currency] : [currency, other];
  const answer = log.ask(row.place("rate"), {
    topic: "Quoted As",
    column: "Rate",
    subject: `${currency} units`,
    content: shown(rate),
    text: `The rate of ${shown(rate)} for ${currency} is about ${units} times its usual size. How many units is it for? A Units column says so row by row.`,
    choices: [units, 1].map((count) => ({
      value: String(count),
      label: `For ${count} ${from}`,
      outcome: `1 ${from} = ${shown(rate.div(count))} ${to}`,
    })),
  });
  return answer ? { ...stated, rate: rate.div(answer) } : null;
}

function askDirection(stated: Stated, subject: string | undefined, log: ProblemLog): number | undefined {
  const { row, currency, other, rate, says } = stated;
  const why = says === 0 ? `could go either way against the base ${other}` : "looks upside down";
  const answer = log.ask(row.place("rate"), {
    topic: "Quoted As",
    column: "Rate",
    subject,
    content: shown(rate),
    text: `The rate of ${shown(rate)} for ${currency} ${why}. Which way is it quoted?`,
    choices: [
      {
        value: "Units per base",
        label: `${currency} for 1 ${other}`,
        outcome: `1 ${currency} = ${shown(new Exact(1).div(rate))} ${other}`,
      },
      {
        value: "Base per unit",
        label: `${other} for 1 ${currency}`,
        outcome: `1 ${currency} = ${shown(rate)} ${other}`,
      },
    ],
  });
  return answer && (answer === "Base per unit" ? 1 : -1);
}

/** Where no column names a base, the currency whose own rate is 1 is the base, unless that is the reporting currency. */
function baseOf(rows: readonly FxRow[], reporting: string): string {
  const plain = rows.filter(({ values }) => !values.base && !values.currency!.quote);
  const own = plain.find(({ values }) => values.currency!.currency === reporting);
  const atOne = plain.filter(({ values }) => values.rate === 1 && values.units === 1);
  return own && own.values.rate !== 1 && atOne.length === 1 ? atOne[0].values.currency!.currency : reporting;
}

/** The quotes of the table's sound rows. A row that is asked about, or in error, gives none. */
export function quotesOf(rows: readonly FxRow[], reporting: string, log: ProblemLog): FxQuote[] {
  const base = baseOf(rows, reporting);
  const all = rows.flatMap((row) => {
    const stated = statedBy(row, base, reporting);
    if (stated.currency !== stated.other) return withUnits(stated, log) ?? [];
    if (!stated.rate.eq(1)) {
      const role = stated.currency === reporting ? "the reporting currency" : "the base";
      log.error(
        row.place("rate"),
        `${stated.currency} is ${role}, so its rate must be 1, not ${row.values.rate}. If the rates are on another base, name it in a Base column.`,
      );
    }
    return [];
  });
  const seen = ({ currency, other, rate }: Stated): number => directionOf(currency, other, rate.toNumber());
  const directions = new Set(
    all
      .filter(({ explicit }) => !explicit)
      .map(seen)
      .filter(Boolean),
  );
  const [common] = directions.size === 1 ? directions : [0];

  return all.flatMap((stated) => {
    const { says, explicit, currency } = stated;
    const [own, isMixed] = [seen(stated), directions.size > 1];
    // Markets quote EUR and GBP one way and most others the other way, so a mixed table is asked about row by row.
    const isSure = explicit
      ? own !== -says
      : isMixed
        ? own !== 0 && own !== -says
        : says !== 0
          ? common !== -says
          : common !== 0;
    const direction = isSure
      ? says || own || common
      : askDirection(stated, explicit || isMixed ? currency : undefined, log);
    return direction ? [quoteOf(stated, direction)] : [];
  });
}
