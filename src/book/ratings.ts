import { cellText } from "../tables/values/cells";
import { meansAny } from "../tables/values/text-types";
import { Fault, type ValueType } from "../tables/values/value-type";
import type { Cell } from "../tables/workbook";

/** By notch: S&P's and Fitch's name first, then Moody's and the other names of a default. */
const SCALE = (
  "AAA, AA+ Aa1, AA Aa2, AA- Aa3, A+ A1, A A2, A- A3, BBB+ Baa1, BBB Baa2 Baa, BBB- Baa3, BB+ Ba1, BB Ba2 Ba, BB- Ba3, " +
  "B+ B1, B B2, B- B3, CCC+ Caa1, CCC Caa2 Caa, CCC- Caa3, CC Ca, C, D SD RD"
)
  .split(", ")
  .map((names) => names.split(" "));

const NOTCHES = new Map(SCALE.flatMap((names, notch) => names.map((name) => [name.toUpperCase(), notch] as const)));
NOTCHES.set("INVESTMENT GRADE", NOTCHES.get("BBB-")!).set("IG", NOTCHES.get("BBB-")!);

const UNRATED = /^(?:NR|N\.R\.?|WR|WD|NA|NONE|UNRATED|NOT RATED|WITHDRAWN)$/;
const SHORT_TERM = /^(?:[AP]-[123]\+?|P[123]|F[123]\+?|NP)$/;

/** Watch and outlook marks, which do not change a rating. */
const MARKS =
  /\/?\*[+-]?|\((?:P|[+-]|EXP)\)|\(?\b(?:CREDIT ?WATCH|WATCH|OUTLOOK|ON REVIEW|STABLE|STA|POSITIVE|POS|NEGATIVE|NEG|DEVELOPING|DEV|RW[NPE]|CW[NP]?|SF|PRELIM)\b\)?|[↑↓▲▼]/g;

export const ratingLabel = (notch: number): string => SCALE[notch][0];

/** The lowest rating in the text; null where it is unrated, and undefined where it is no rating. */
export function ratingOf(text: string): number | null | undefined {
  const parts = text
    .toUpperCase()
    .replace(/[–—−‑]/g, "-")
    .replace(/\bN\/[AR]\b/g, "NR")
    .replace(/ ?\((?:H|HIGH)\)/g, "+")
    .replace(/ ?\((?:L|LOW)\)/g, "-")
    .replace(MARKS, " ")
    .replace(/^(?:>=|≥|AT LEAST|MIN\.? )|(?:OR|AND) (?:BETTER|ABOVE|HIGHER)/g, "")
    .split(/[/;,]| TO | - /)
    .map((part) =>
      part
        .trim()
        .replace(/ (?=[+-]$)/, "")
        .replace(/(?<=[ABC123+-]) ?(?:U|SF|E)$/, ""),
    )
    .filter((part) => part && part !== "-");
  const longTerm = parts.filter((part) => !SHORT_TERM.test(part));
  if (longTerm.length === 0 || !longTerm.every((part) => NOTCHES.has(part) || UNRATED.test(part))) return undefined;
  const notches = longTerm.flatMap((part) => NOTCHES.get(part) ?? []);
  return notches.length > 0 ? Math.max(...notches) : null;
}

const NOT_A_RATING = new Fault("is not a long-term rating. Use the scale of S&P, Fitch or Moody's (AA-, Aa3), or NR.");

function readRating(cell: Cell): number | null | Fault {
  const text = cellText(cell);
  const notch = NOTCHES.get(text) ?? (text.length < 80 ? ratingOf(text) : undefined);
  return notch === undefined ? NOT_A_RATING : notch;
}

/** Notches below AAA. */
export const RATING: ValueType<number> = {
  label: "Rating",
  format: "text",
  choices: SCALE.map(([name]) => name),
  reader: () => readRating,
};

const NO_FLOOR = new Fault("is no floor. Leave it blank for a rule that matches every rating, and unrated assets too.");

/** A condition: this rating or better. */
export const RATING_FLOOR: ValueType<number> = {
  ...RATING,
  reader: () => (cell) => (meansAny(cellText(cell)) ? null : (readRating(cell) ?? NO_FLOOR)),
};
