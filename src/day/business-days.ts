import type { Book } from "../book/types";

const DAY_MS = 86_400_000;
const [SUNDAY, SATURDAY] = [0, 6];

/** The date that many business days later, as Excel's WORKDAY counts. With 0 days, a day off gives the next business day. */
export type AddBusinessDays = (date: string, days: number) => string;

/** Dates are `yyyy-mm-dd`. Saturdays, Sundays and the book's Holidays are days off. */
export function businessDaysOf({ holidays = [] }: Pick<Book, "holidays">): AddBusinessDays {
  const daysOff = new Set(holidays.map((date) => Date.parse(date)));
  const isOff = (time: number): boolean => daysOff.has(time) || [SUNDAY, SATURDAY].includes(new Date(time).getUTCDay());
  return (date, days) => {
    let time = Date.parse(date);
    for (let left = days; left > 0 || isOff(time);) {
      time += DAY_MS;
      if (!isOff(time)) left--;
    }
    return new Date(time).toISOString().slice(0, 10);
  };
}

export const laterOf = (a: string, b: string): string => (a > b ? a : b);
