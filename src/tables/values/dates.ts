export type DateOrder = "DMY" | "MDY";

/** A date as somebody wrote it, as `yyyy-mm-dd` under each order. `01/02/2046` has two; `23/08/2022` has one. */
type WrittenDate = Readonly<Record<DateOrder, string | null>>;

const MONTHS = [
  "january januar janvier",
  "february februar février",
  "march märz mrz mars",
  "april avril",
  "may mai",
  "june juni juin",
  "july juli juillet",
  "august août",
  "september septembre",
  "october oktober octobre",
  "november novembre",
  "december dezember décembre",
].map((names) => names.split(" "));

const TIME =
  /(?:T|,? |:)\d{1,2}:\d\d(?::\d\d(?:[.,]\d+)?)? ?(?:[ap]\.?m\.?)? ?(?:Z|UTC|GMT)?(?:[+-]\d\d:?(?:\d\d)?)?$/i;
const WEEKDAY = /^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? /i;
const DAY_MS = 86_400_000;
const LAST_SERIAL = 2_958_465;

function isoDate(year: number, month: number, day: number): string | null {
  if (year < 1900 || year > 9999 || month < 1 || month > 12 || day < 1) return null;
  if (day > 28 && day > new Date(Date.UTC(year, month, 0)).getUTCDate()) return null;
  return `${year}-${String(month).padStart(2, "0")}-${String(day).padStart(2, "0")}`;
}

/** A serial number as `yyyy-mm-dd`, less its time of day. Null before March 1900, where Excel's calendar is wrong. */
export function dateFromSerial(serial: number, system: 1900 | 1904): string | null {
  const days = Math.floor(serial + 1e-6) + (system === 1904 ? 1462 : 0);
  if (!(serial >= 0 && days > 60 && days <= LAST_SERIAL)) return null;
  return new Date(Date.UTC(1899, 11, 30) + days * DAY_MS).toISOString().slice(0, 10);
}

/** 1 to 12, or 0 where the word starts no month's name, or more than one. */
function monthOf(word: string): number {
  const matches = MONTHS.filter((names) => names.some((name) => name.startsWith(word)));
  return word.length >= 3 && matches.length === 1 ? MONTHS.indexOf(matches[0]) + 1 : 0;
}

/** A book looks forward, so a year of two digits is in this century. */
const yearOf = (digits: string): number => (digits.length === 2 ? 2000 + Number(digits) : Number(digits));

/** Reads ISO dates, `20460201`, `Feb 01, 2046`, `1-Feb-46` and `01/02/2046`, with or without a time of day. */
export function parseDate(text: string): WrittenDate | null {
  if (text.length > 64) return null;
  const bare = text
    .toLowerCase()
    .replace(WEEKDAY, "")
    .replace(TIME, "")
    .replace(/(\d)(?:st|nd|rd|th)\b(?: of)?/, "$1")
    .replace(/^(\d{4})(\d\d)(\d\d)$/, "$1-$2-$3")
    .replace(/[年月日]/g, " ");
  const parts = /^[\p{L}\d ,./'–-]+$/u.test(bare) ? bare.match(/\d+|\p{L}+/gu) : null;
  if (parts?.length !== 3) return null;
  const certain = (date: string | null): WrittenDate | null => (date ? { DMY: date, MDY: date } : null);
  const [first, second, third] = parts;
  const isNumber = (part: string): boolean => /^\d/.test(part);
  const month = (part: string): number => (isNumber(part) ? Number(part) : monthOf(part));
  if (!isNumber(third)) return null;
  if (/^\d{4}$/.test(first)) return certain(isoDate(Number(first), month(second), Number(third)));
  if (!isNumber(first) && !isNumber(second)) return null;
  const DMY = isNumber(first) ? isoDate(yearOf(third), month(second), Number(first)) : null;
  const MDY = isNumber(second) ? isoDate(yearOf(third), month(first), Number(second)) : null;
  if (!isNumber(first) || !isNumber(second)) return certain(DMY ?? MDY);
  return DMY || MDY ? { DMY, MDY } : null;
}
