import { oncePerText } from "../once-per-text";

/** Case tells GBp (pence) from GBP (pounds), and likewise for the other codes that end in a small letter. */
const MINOR_UNITS: readonly (readonly [RegExp, string])[] = [
  [/^(?:GBp|p)$/, "GBP"],
  [/^(?:gbx|(?:gb[p ]? ?)?pence|penny|pennies)$/i, "GBP"],
  [/^ZAr$/, "ZAR"],
  [/^za[cx]$/i, "ZAR"],
  [/^ILs$/, "ILS"],
  [/^(?:ila|ilx|agorot|agora)$/i, "ILS"],
  [/^USd$/, "USD"],
  [/^us[cx]$/i, "USD"],
  [/^EUr$/, "EUR"],
  [/^eu[cx]$/i, "EUR"],
  [/^(?:cents?|cts|¢)$/i, ""],
];

/** The currency of which this word names a hundredth: "" for cents of any currency, and null for any other word. */
export const majorCurrencyOf = oncePerText((word) => MINOR_UNITS.find(([pattern]) => pattern.test(word))?.[1] ?? null);

/** Splits "250p" or "GBX 250" into its figure and the currency of which it counts hundredths. */
export function splitMinorAmount(text: string): { figure: string; currency: string } | null {
  if (!/[a-z¢]/i.test(text)) return null;
  const [, before, figure, after] = /^([a-z]*) ?(\d[\d.,]*) ?([a-z¢]*)$/i.exec(text) ?? [];
  const currency = figure && (before || after) ? majorCurrencyOf(before + after) : null;
  return currency === null ? null : { figure, currency };
}
