import { columnLetter } from "../address";
import { cellText } from "../values/cells";
import { majorCurrencyOf } from "../values/minor-units";
import { isCurrencyCode, MULTIPLIERS, signIn } from "../values/numbers";
import type { Columns, ColumnSpec } from "../spec";
import { wordKey } from "../values/text-types";
import type { HeaderHints } from "../values/value-type";
import type { Cell } from "../workbook";

export interface Header {
  /** The header as written. One that is repeated carries its column's letter: `Price [H]`. */
  readonly label: string;
  readonly text: string;
  /** Counted from the source's first column. */
  readonly index: number;
}

/** A header that names a column. Rank 0 is our own name for it; synonyms follow in their order. */
export interface Match extends Header {
  readonly rank: number;
  readonly hints: HeaderHints;
}

/** Added to the rank of a header that matches only once a remark is dropped from it: "Price (prior day)". */
export const LOOSE = 1000;

/** Remarks that change nothing. */
const HARMLESS =
  /^(?:|in|clean|dirty|face|par|nominal|local|ccy|years?|yrs|months|days|yyyymmdd|pa|yn|optional|required)$/;

/** Ignores case, spacing and punctuation. "%", "pct" and "percentage" are one word, and so are "dt" and "date". */
export function headerKey(text: string): string {
  return wordKey(
    text
      .replace(/%|percent(?:age)?/gi, "pct")
      .replace(/basis points|\bbp\b/gi, "bps")
      .replace(/(?<=[ _])dt$/i, "date"),
  );
}

/** A header as words in lower case, however they were joined: "fitchRating" and "FITCH_RATING" give "fitch rating". */
export function headerWords(text: string): string {
  return text
    .replace(/(\p{Ll})(?=\p{Lu})|(\p{Lu})(?=\p{Lu}\p{Ll}{2})/gu, "$1$2 ")
    .toLowerCase()
    .replace(/[^\p{L}\d%&]+/gu, " ")
    .trim();
}

export function headersOf(row: readonly Cell[], firstColumn: number): Header[] {
  const texts = Array.from(row, cellText);
  const counts = new Map<string, number>();
  for (const text of texts) counts.set(text, (counts.get(text) ?? 0) + 1);
  return texts.flatMap((text, index) => {
    const label = counts.get(text) === 1 ? text : `${text} [${columnLetter(firstColumn + index)}]`;
    return text ? [{ label, text, index }] : [];
  });
}

function hintOf(word: string): HeaderHints | null {
  const major = majorCurrencyOf(word);
  if (major !== null) return { minor: true, ...(major && { currency: major }) };
  const key = headerKey(word);
  if (key === "pct") return { unit: "percent" };
  if (key === "bps") return { unit: "bps" };
  if (key === "fraction" || key === "decimal") return { unit: "fraction" };
  if (/^(?:ddmm|mmdd)y{2,4}$/.test(key)) return { dateOrder: key.startsWith("d") ? "DMY" : "MDY" };
  // A lone B is more often Party B than billions.
  if (key !== "b" && hintOfMultiplier(key)) return { power: hintOfMultiplier(key) };
  if (key !== "all" && isCurrencyCode(key.toUpperCase())) return { currency: key.toUpperCase() };
  const [currency, power] = [key.slice(0, 3).toUpperCase(), hintOfMultiplier(key.slice(3))];
  if (power && isCurrencyCode(currency)) return { currency, power };
  return HARMLESS.test(key) ? {} : null;
}

const hintOfMultiplier = (key: string): number | undefined => (/^000s?$/.test(key) ? 3 : MULTIPLIERS.get(key));

/** Splits "Exposure (USD m)" into its name and what it says of its cells. `loose`: a remark was not understood. */
export function dissect(text: string): { name: string; hints: HeaderHints; loose: boolean } {
  const remarks: string[] = [];
  const outside = text.replace(/[([]([^()[\]]*)[)\]]/g, (_, remark: string) => (remarks.push(remark), " "));
  const wordsOf = (part: string): string[] => part.replace(/basis points/i, "bps").match(/%|[^\s,_%]+/g) ?? [];
  const words = wordsOf(outside);
  const trailing: HeaderHints[] = [];
  const isUnit = (word: string): boolean =>
    hintOf(word) !== null && !/^(?:face|par|nominal|ccy|years?|yrs|months|days)$/i.test(word);
  while (words.length > 1 && isUnit(words.at(-1)!)) trailing.push(hintOf(words.pop()!)!);
  const inside = remarks.flatMap(wordsOf).map(hintOf);
  return {
    name: words.join(" "),
    hints: Object.assign(signIn(text) ? { currency: signIn(text) } : {}, ...trailing, ...inside),
    loose: inside.includes(null),
  };
}

/** What a cell in a row of units under the header says. Null where it is no unit. */
export function unitHints(text: string): HeaderHints | null {
  const { hints, loose } = dissect(`it (${text.replace(/[()[\]]|\b(?:units?|shares)\b/gi, " ")})`);
  return loose ? null : hints;
}

type Index = ReadonlyMap<string, { readonly key: string; readonly rank: number }>;
const indexes = new WeakMap<Columns, Index>();

function indexOf(columns: Columns): Index {
  if (!indexes.has(columns)) {
    const entries = Object.entries(columns).flatMap(([key, { name, synonyms = [] }]) =>
      [name, ...synonyms].map((said, rank) => [headerKey(said), { key, rank }] as const),
    );
    indexes.set(columns, new Map(entries));
  }
  return indexes.get(columns)!;
}

/** The `headerKey` of every name and synonym. */
export const headerKeysOf = (columns: Columns): string[] => [...indexOf(columns).keys()];

/** The column that a header names, if any. */
export function matchHeader(columns: Columns, text: string): { key: string; rank: number; hints: HeaderHints } | null {
  if (text.length > 80) return null;
  const index = indexOf(columns);
  const whole = index.get(headerKey(text));
  if (whole) return { ...whole, hints: signIn(text) ? { currency: signIn(text) } : {} };
  const { name, hints, loose } = dissect(text);
  const key = headerKey(name);
  // With its unit in the header, "Funding (%)" is Funding bps, and "Max % (fraction)" is Max %.
  const withUnit = hints.unit && [index.get(`${key}bps`), index.get(`${key}pct`)].find(Boolean);
  const found = withUnit || index.get(key);
  if (found) {
    const { format } = columns[found.key].type;
    const isFigure = format !== "text" && format !== "date";
    const misfit = hints.unit
      ? !isFigure || format === "money" || format === "quantity"
      : !isFigure && (hints.power || hints.currency);
    return misfit ? null : { key: found.key, rank: found.rank + (loose ? LOOSE : 0), hints };
  }
  const words = headerWords(text);
  const patterned = Object.keys(columns).find((column) => columns[column].pattern?.test(words));
  return patterned ? { key: patterned, rank: LOOSE - 1, hints: {} } : null;
}

function withinEdits(a: string, b: string, edits: number): boolean {
  if (edits < 0 || Math.abs(a.length - b.length) > edits) return false;
  let same = 0;
  while (same < a.length && a[same] === b[same]) same++;
  const [x, y] = [a.slice(same), b.slice(same)];
  if (!x || !y) return true;
  const swapped = x[0] === y[1] && x[1] === y[0] ? [[x.slice(2), y.slice(2)]] : [];
  const rests = [[x.slice(1), y.slice(1)], [x.slice(1), y], [x, y.slice(1)], ...swapped];
  return rests.some(([p, q]) => withinEdits(p, q, edits - 1));
}

/** Whether the text is one of these names with a letter or two wrong. */
export function isSlipFor(text: string, names: readonly string[]): boolean {
  const key = headerKey(text);
  return names.map(headerKey).some((name) => withinEdits(key, name, name.length >= 11 ? 2 : name.length >= 4 ? 1 : 0));
}

/** The column that unmatched text is most like: a slip for one of its names, or else its name with words added. */
export function likeliest<S extends ColumnSpec>(text: string, columns: readonly S[]): S | undefined {
  const key = headerKey(text);
  const isSlip =
    (edits: number, shortest: number) =>
    ({ name, synonyms = [] }: S): boolean =>
      [name, ...synonyms].map(headerKey).some((said) => said.length >= shortest && withinEdits(key, said, edits));
  const words = (phrase: string): string => ` ${phrase.toLowerCase().replace(/[^a-z\d]+/g, " ")} `;
  const isLonger = ({ name }: S): boolean => words(text).includes(words(name.replace(/ (?:%|bps)$/, "")));
  const longestFirst = [...columns].sort((a, b) => b.name.length - a.name.length);
  return columns.find(isSlip(1, 5)) ?? columns.find(isSlip(2, 11)) ?? longestFirst.find(isLonger);
}
