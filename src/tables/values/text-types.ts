import { cellNumber, cellText, formatKind, isFormatted } from "./cells";
import { majorCurrencyOf } from "./minor-units";
import { isCurrencyCode } from "./numbers";
import { Fault, type ValueType } from "./value-type";
import type { Cell } from "../workbook";

/** Letters and digits alone, so that "Legacy IA", "legacy_ia" and "LegacyIA" are one word. */
export function wordKey(text: string): string {
  return text
    .normalize("NFKD")
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]/gu, "");
}

/** A number formatted as `000000000` shows its leading zeros, and so they count. */
function shownText(cell: Cell): string {
  const padded = isFormatted(cell) && /^0+$/.test(cell.format) && Number.isInteger(cell.value) && cell.value >= 0;
  return padded ? cellText(cell).padStart(cell.format.length, "0") : cellText(cell);
}

export const TEXT: ValueType<string> = { label: "Text", format: "text", reader: () => shownText };

const MANGLED = new Fault(
  "is an identifier that Excel has turned into a number, so its real characters are lost. Format the column as Text and enter it again.",
);
const FIXED_LENGTHS = [
  { header: /cusip/i, length: 9 },
  { header: /sedol/i, length: 7 },
];

export const IDENTIFIER: ValueType<string> = {
  label: "Identifier",
  format: "text",
  reader: (_, { header, warn }) => {
    const length = FIXED_LENGTHS.find((kind) => kind.header.test(header))?.length ?? 0;
    return (cell) => {
      const [text, kind] = [shownText(cell).replace(/^'(?=\w+$)/, ""), formatKind(cell)];
      const tooLong = Math.abs(cellNumber(cell) ?? 0) >= 1e15;
      if (tooLong || kind === "scientific" || /^\d(?:[.,]\d+)?E\+\d+$/i.test(text)) return MANGLED;
      if (kind === "date")
        return new Fault("has been turned into a date. Format the column as Text and enter it again.");
      if (text.length >= length || text.length < length - 3 || !/^\d+$/.test(text)) return text;
      warn(`has lost its leading zeros, which were put back to make ${length} characters. Format the column as Text.`);
      return text.padStart(length, "0");
    };
  },
};

const splitList = (text: string, separator: RegExp): string[] =>
  text
    .split(separator)
    .map((item) => item.trim())
    .filter(Boolean);

/** Items are separated by `;` or by line breaks within the cell. */
export const LIST: ValueType<string[]> = {
  label: "List",
  format: "text",
  reader: () => (cell) => splitList(shownText(typeof cell === "string" ? cell.replace(/\n/g, ";") : cell), /;/),
};

const CURRENCY_SYMBOLS = new Map([
  ["€", "EUR"],
  ["EURO", "EUR"],
  ["£", "GBP"],
  ["US$", "USD"],
]);

function readCurrency(text: string): string | Fault {
  const major = majorCurrencyOf(text);
  // A code in capitals, such as GBX, can stand as a currency with a rate of its own.
  if (major && text !== text.toUpperCase()) {
    return new Fault(`means hundredths. Write ${major}, and give amounts in whole units of it.`);
  }
  const upper = text.normalize("NFKC").toUpperCase();
  const code = CURRENCY_SYMBOLS.get(upper) ?? upper;
  return /^[A-Z]{3}$/.test(code) ? code : new Fault("is not a currency code. Use three letters, such as USD.");
}

export const CURRENCY: ValueType<string> = {
  label: "Currency code",
  format: "text",
  recognises: (text) => isCurrencyCode(text.toUpperCase()),
  reader: () => (cell) => readCurrency(cellText(cell)),
};

/** The currency of a price. Pence and the like give their whole currency, and the row's price is scaled to match. */
export const PRICE_CURRENCY: ValueType<string> = {
  ...CURRENCY,
  reader: () => (cell) => majorCurrencyOf(cellText(cell)) || readCurrency(cellText(cell)),
};

/** The words that people use for "no condition". */
export const meansAny = (text: string): boolean => /^(?:all|any|both|each|\*)$/i.test(text);

export const CURRENCY_LIST: ValueType<string[]> = {
  label: "List of currency codes",
  format: "text",
  reader: () => (cell) => {
    const codes = splitList(cellText(cell), /[;,/|\s]/).map(readCurrency);
    return codes.find((code) => code instanceof Fault) ?? [...new Set(codes as string[])];
  },
};

/** What turns a list into everything but its items. */
export const NEGATION = /^(?:(?:not|(?:all )?except|all but|excluding|other than)[: ]+|(?:<>|!=|≠) ?)(?=\S)/i;

/** A list of currency codes that may start with `not`, which then stays on its first item. */
export const CURRENCY_CONDITION: ValueType<string[]> = {
  ...CURRENCY_LIST,
  reader: (cells, context) => {
    const read = CURRENCY_LIST.reader(cells, context);
    return (cell) => {
      const isNegated = NEGATION.test(cellText(cell));
      const codes = read(isNegated ? cellText(cell).replace(NEGATION, "") : cell);
      if (!Array.isArray(codes)) return codes;
      if (!isNegated && codes.includes("NOT"))
        return new Fault('has "not" after a currency. Write "not" first, or list only those that are meant.');
      return isNegated
        ? codes.filter((code) => code !== "NOT").map((code, n) => (n === 0 ? `not ${code}` : code))
        : codes;
    };
  },
};

/**
 * One of a few words, each with the other ways to say it. With `any`, "All" or "Both" is the same as a blank.
 * `filler` matches words that add nothing, such as "margin" in "Variation margin".
 */
export function choice<const Word extends string>(
  words: Readonly<Record<Word, readonly string[]>>,
  { any = false, filler }: { any?: boolean; filler?: RegExp } = {},
): ValueType<Word> {
  const choices = Object.keys(words) as Word[];
  const keyOf = (text: string): string => wordKey(filler ? text.replace(filler, "") : text) || text;
  const known = new Map(choices.flatMap((word) => [word, ...words[word]].map((said) => [keyOf(said), word] as const)));
  const listed = `${choices.slice(0, -1).join(", ")} or ${choices.at(-1)}`;
  const fault = new Fault(`is not understood. Use ${listed}.`);
  return {
    label: listed,
    format: "text",
    choices,
    recognises: (text) => known.has(keyOf(text)),
    reader: () => (cell) => known.get(keyOf(cellText(cell))) ?? (any && meansAny(cellText(cell)) ? null : fault),
  };
}

export const YES_NO = choice({
  Yes: ["Y", "True", "T", "1", "X", "✓", "✔", "Ja", "Wahr", "Oui", "Vrai"],
  No: ["N", "False", "F", "0", "Nein", "Falsch", "Non", "Faux"],
});
