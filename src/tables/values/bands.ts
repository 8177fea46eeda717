import { cellNumber, cellText, formatKind } from "./cells";
import { figureReader } from "./number-column";
import { Fault, type ValueType } from "./value-type";

export interface BandEdge {
  readonly years: number;
  readonly inclusive: boolean;
  /** Where the edge was written in days. */
  readonly days?: number;
}

/** A band of residual maturity. Null is an open end. */
export interface Band {
  readonly from: BandEdge | null;
  readonly to: BandEdge | null;
}

const NUMBER_WORDS: Readonly<Record<string, number>> = {
  one: 1,
  two: 2,
  three: 3,
  four: 4,
  five: 5,
  six: 6,
  seven: 7,
  eight: 8,
  nine: 9,
  ten: 10,
  twelve: 12,
  fifteen: 15,
  eighteen: 18,
  twenty: 20,
  thirty: 30,
};

/** Applied in order, these leave only signs, figures, `y`, `m`, `d` and `-`. */
const REWRITES: readonly (readonly [RegExp, string])[] = [
  // A comma is a decimal mark, except in an interval such as "[1,3)".
  [/^([[(\]]\d+),(?=\d+[\])[])/g, "$1;"],
  [/(\d),(\d{1,2})(?!\d)/g, "$1.$2"],
  [/\bin excess of\b/g, "over"],
  [/[–—−]/g, "-"],
  [/(?:residual |remaining )?(?:maturity|tenor)|\bof\b|\(\d+\)/g, " "],
  [/(?<![a-z])-?(?:years?|yrs?)\b\.?/g, "y"],
  [/(?<![a-z])-?(?:months?|mths?|mos?)\b\.?/g, "m"],
  [/(?<![a-z])-?(?:calendar )?days?\b/g, "d"],
  [/^\[([\d. ]+[ymd]?)[-,;]([\d. ]+[ymd]?)[)[] ?([ymd]?)$/g, "≥$1<$2$3"],
  [/^[(\]]([\d. ]+[ymd]?)[-,;]([\d. ]+[ymd]?)\] ?([ymd]?)$/g, ">$1≤$2$3"],
  [/^\[([\d. ]+[ymd]?)[-,;]([\d. ]+[ymd]?)\] ?([ymd]?)$/g, "$1-$2$3"],
  [/^\[([\d. ]+[ymd]?)[-,;] ?∞[)[]$/g, "≥$1"],
  [/(?:or|and) (?:more|over|above|longer|greater)$/g, "+"],
  [/^([\d. ]+[ymd]?) ?or (?:more|longer)/g, "≥$1"],
  [/^((?:up to|from|between).*?),? \(?inclusive\)?$/g, "$1"],
  [/^(.*?)(?:or|and) (?:less|under|below|shorter)$/g, "≤$1"],
  [
    /<=|=<|⩽|less than or equal to|equal to or less than|up to(?: and including)?|not? (?:more|greater|longer) than|not (?:exceeding|over)|at most|within/g,
    "≤",
  ],
  [/>=|=>|⩾|(?:more|greater) than or equal to|equal to or (?:more|greater) than|not? less than|at least/g, "≥"],
  [/less than|under|below/g, "<"],
  [/(?:more|greater|longer) than|over|above|exceeding|beyond/g, ">"],
  [/between([^a]*)and/g, "$1-"],
  [/(?:\bto\b|-)\s*(?=[<≤])|\b(?:and|but|from)\b|[,;&]/g, " "],
  [/\bto\b/g, "-"],
  [/\s+/g, ""],
  [/^([\d.]+[ymd]?)([<≤])[xt]?(?=[<≤])/g, "$2$1!"],
  [/^<([\d.]+[ymd]?)!/g, ">$1"],
  [/^≤([\d.]+[ymd]?)!/g, "≥$1"],
];

const LENGTH = String.raw`(\d{1,5}(?:\.\d+)?)([ymd]?)`;
const FROM_AND_TO = new RegExp(`^([>≥]?)${LENGTH}([-<≤])${LENGTH}$`);
const ONE_END = new RegExp(`^([<≤>≥]?)${LENGTH}(\\+?)([ymd]?)$`);

function inSigns(text: string): string {
  const figures = text
    .toLowerCase()
    .replace(/[a-z]+/g, (word) => String(Object.hasOwn(NUMBER_WORDS, word) ? NUMBER_WORDS[word] : word));
  return REWRITES.reduce((signs, [pattern, replacement]) => signs.replace(pattern, replacement).trim(), figures);
}

const PER_YEAR: Readonly<Record<string, number>> = { m: 12, d: 365 };
const yearsOf = (digits: string, unit: string): number => Number(digits) / (PER_YEAR[unit] ?? 1);

/** Null for a figure such as 2030, which is a year of the calendar or a date that has lost its format. */
function edgeOf(digits: string, unit: string, inclusive: boolean): BandEdge | null {
  if (unit === "d") return { years: yearsOf(digits, unit), inclusive, days: Number(digits) };
  return Number(digits) < 1000 ? { years: yearsOf(digits, unit), inclusive } : null;
}

/** Reads `<1y`, `1-5 years`, `>1 ≤5`, `5+`, `[1-3)`, `91-180 days` and the same in words. A written sign holds; a bare range has both ends. */
export function parseBand(text: string): Band | null {
  if (text.length > 100) return null;
  const signs = inSigns(text);
  const both = FROM_AND_TO.exec(signs);
  if (both) {
    const [, lowSign, low, lowUnit, highSign, high, highUnit] = both;
    const from = edgeOf(low, lowUnit || highUnit, lowSign !== ">");
    const to = edgeOf(high, highUnit, highSign !== "<");
    // "1<5" does not say whether one year is in the band.
    return from && to && from.years < to.years && (lowSign || highSign !== "≤") ? { from, to } : null;
  }
  const one = ONE_END.exec(signs);
  if (!one || Boolean(one[1]) === Boolean(one[4])) return null;
  const edge = edgeOf(one[2], one[3] || one[5], !/[<>]/.test(one[1]));
  if (!edge) return null;
  return /[<≤]/.test(one[1]) ? { from: null, to: edge } : { from: edge, to: null };
}

export const meansAnyMaturity = (text: string): boolean =>
  /^(?:(?:all|any|no)(?: maturit(?:y|ies))?|none|n\/a|\*)$/i.test(text);

export const BAND: ValueType<Band> = {
  label: "Maturity band",
  format: "text",
  reader: () => (cell) => {
    const text = cellText(cell);
    if (formatKind(cell) === "date" || (/^\d\d?[-. ]+[a-z]{3}$|^[a-z]{3}[- ]\d\d?$/i.test(text) && !parseBand(text))) {
      return new Fault('is a date, which is what Excel makes of "1-5". Write the band as "1-5y".');
    }
    if (meansAnyMaturity(text)) return null;
    return parseBand(text) ?? new Fault('is not a band of maturity. Write it as "<1y", "1-5y", ">1 ≤5" or "5+".');
  },
};

/** A length of time in years, or with its unit: `5`, `5y`, `18m`. */
export const YEARS: ValueType<number> = {
  label: "Years",
  format: "number",
  reader: (cells, context) => {
    const read = figureReader(cells, context);
    const perYear = /month|mths?\b/i.test(context.header) ? 12 : /\bdays?\b/i.test(context.header) ? 365 : 1;
    const fault = new Fault("is not a number of years. Enter a figure from 0 up, such as 5, or months as 18m.");
    return (cell) => {
      const text = cellNumber(cell) === null ? cellText(cell).slice(0, 100) : "";
      if (/^(?:inf|infinity|∞|unlimited|no limit|any)$/i.test(text)) return null;
      const withUnit = /[a-z]/i.test(text) && new RegExp(`^${LENGTH}$`).exec(inSigns(text));
      if (withUnit) return yearsOf(withUnit[1], withUnit[2]);
      const figure = read(cell);
      if (figure === null || figure instanceof Fault) return figure;
      return figure.unit || figure.scaled || !(figure.value >= 0 && figure.value <= 9999)
        ? fault
        : figure.value / perYear;
    };
  },
};
