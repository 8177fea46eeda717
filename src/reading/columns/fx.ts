import type { TableSpec } from "../../tables/spec";
import { cellText } from "../../tables/values/cells";
import { looksNumeric, number } from "../../tables/values/number-types";
import { isCurrencyCode } from "../../tables/values/numbers";
import { CURRENCY } from "../../tables/values/text-types";
import type { ValueType } from "../../tables/values/value-type";
import { CURRENCY_COLUMN } from "./common";

/** A rate for `units` of a currency. A pair also names the currency that the rate is in. */
export interface Quoted {
  readonly currency: string;
  readonly units?: number;
  readonly quote?: string;
}

/** Reads "EURUSD", "EUR/USD", a vendor's "EURUSD Curncy" or "EURUSD=X", and "100 JPY". */
function parseQuoted(text: string): Quoted | null {
  const [, before, currency, quote, after] =
    /^(10*)? ?([A-Z]{3})(?:(?:[ /:._-]{0,3}| TO )([A-Z]{3}))?(?: ?\(?(10*)\)?)?(?:=X?|(?: \w+)? CURNCY)?$/.exec(
      text.toUpperCase(),
    ) ?? [];
  if (!currency || !isCurrencyCode(currency) || (quote && !isCurrencyCode(quote))) return null;
  return { currency, quote, units: Number(before ?? after ?? 1) };
}

const CURRENCY_OR_PAIR: ValueType<Quoted> = {
  label: "Currency code or pair",
  format: "text",
  recognises: (text) => parseQuoted(text) !== null,
  reader: (cells, context) => {
    const read = CURRENCY.reader(cells, context);
    return (cell) => {
      const code = read(cell);
      return typeof code === "string" ? { currency: code } : (parseQuoted(cellText(cell)) ?? code);
    };
  },
};

export const FX = {
  name: "FX",
  synonyms: ["FX Rates", "Exchange Rates", "Rates", "Currencies"],
  help: "A rate for each currency other than the reporting currency.",
  optional: true,
  columns: {
    currency: {
      ...CURRENCY_COLUMN,
      synonyms: [...CURRENCY_COLUMN.synonyms, "Pair", "Currency Pair", "Ccy Pair", "From Currency", "From Ccy"],
      type: CURRENCY_OR_PAIR,
      knownByCells: CURRENCY_OR_PAIR.recognises,
      required: true,
      help: "Such as EUR, or a pair such as USDJPY: yen for one dollar.",
    },
    units: {
      name: "Units",
      synonyms: ["Unit", "Per"],
      type: number("positive"),
      knownByCells: (text) => /^1(?:,?0)*(?:\.0+)?$/.test(text),
      lenient: true,
      default: 1,
      help: "How many units the rate is for, such as 100.",
    },
    rate: {
      name: "Rate",
      synonyms: ["FX Rate", "Exchange Rate", "Spot Rate", "Spot", "FX"],
      type: number("positive"),
      knownByCells: looksNumeric,
      required: true,
      help: "What one unit of it is worth in the reporting currency, unless a pair or Base says otherwise.",
    },
    base: {
      name: "Base",
      synonyms: ["Base Currency", "Base Ccy"],
      type: CURRENCY,
      knownByCells: CURRENCY.recognises,
      lenient: true,
      help: "The other currency of the rate. Blank: the reporting currency.",
    },
  },
  fits: (_, others) => others.length <= 3,
} as const satisfies TableSpec;
