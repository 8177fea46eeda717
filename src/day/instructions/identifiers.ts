/** Checks of the identifiers that a custodian or a bank would reject. */
import { getCountrySpecifications, isValidBIC, isValidIBAN } from "ibantools";

/** People type an IBAN in groups of four, and any of these in lower case. */
export const compact = (text: string): string => text.replace(/[\s-]/g, "").toUpperCase();

/** ISO 6166: with letters counted from A = 10, the digits pass Luhn's check. */
export function isIsin(text: string): boolean {
  if (!/^[A-Z]{2}[A-Z0-9]{9}\d$/.test(text)) return false;
  const digits = [...[...text].map((character) => parseInt(character, 36)).join("")].map(Number).reverse();
  const sum = digits.reduce((total, digit, n) => total + (n % 2 ? 2 * digit - (digit > 4 ? 9 : 0) : digit), 0);
  return sum % 10 === 0;
}

/** The digit in third place tells an ISIN from a desk's own name of the same length, such as CORPBOND2030. */
export const looksLikeIsin = (text: string): boolean => /^[A-Z]{2}\d[A-Z0-9]{8}\d$/.test(text);

export const isBic = (text: string): boolean => /^[A-Z0-9]+$/.test(text) && isValidBIC(text);

export const isIban = (text: string): boolean => isValidIBAN(text);

const COUNTRIES = getCountrySpecifications();

export const isCountry = (text: string): boolean => Object.hasOwn(COUNTRIES, text);

/** It starts as an IBAN does and is about as long as the shortest, so it is not taken for a bank's own account number. */
export const looksLikeIban = (text: string): boolean =>
  /^[A-Z]{2}\d\d[A-Z0-9]{10,}$/.test(text) && Boolean(COUNTRIES[text.slice(0, 2)]?.chars);
