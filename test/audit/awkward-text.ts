import fc from "fast-check";
import { nameKey } from "../../src/tables/names";
import { tinyBook } from "../support/tiny-book";

/** What spreadsheets, XML, JSON or the audit's own notation treat specially. */
const PIECES = [
  ..."\0\x1a\x1b\x7f\x85\r\n\t \u00a0\u2028\ufeff\ufffe\uffff'=\"<&[#;,-aAé😀",
  ...[
    "\ud83d",
    "\ude00",
    "\r\n",
    "  ",
    "; ",
    " at ",
    "_x000D_",
    "_x005F_",
    "⟨U+001A⟩",
    "⟨",
    `⟨text ${"0".repeat(32)}⟩`,
  ],
  ...["007", "1e3", "TRUE", "#N/A", "2026-12-18", "[]", "&#233;", "__proto__"],
];

const shortText = fc.array(fc.constantFrom(...PIECES), { minLength: 1, maxLength: 4 }).map((pieces) => pieces.join(""));
const longText = fc
  .tuple(fc.constantFrom("x", "😀", "\x1b", "a  b "), shortText)
  .map(([unit, end]) => `y${unit.repeat(33_000 / unit.length)}${end}`);

export const awkwardText = fc.oneof({ arbitrary: shortText, weight: 30 }, { arbitrary: longText, weight: 1 });

/** Texts that a book could use as names: none is blank, and no two match. */
export const awkwardNames = (count) =>
  fc.uniqueArray(awkwardText.filter(nameKey), { minLength: count, maxLength: count, selector: nameKey });

const NAMES = ["P0", "P1", "P2", "G0", "G1", "A", "B", "X", "Y", "Z", "Bond"];

/** A tiny book with its assets, agreements, custodians, issuers and classes renamed. */
export const awkwardBook = fc
  .tuple(fc.nat(1000), awkwardNames(NAMES.length))
  .map(([seed, names]) =>
    JSON.parse(JSON.stringify(tinyBook(seed)), (_, value) => names[NAMES.indexOf(value)] ?? value),
  );
