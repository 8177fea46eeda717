const day = new Intl.DateTimeFormat("en-GB", { dateStyle: "medium", timeZone: "UTC" });
const dayAndMonth = new Intl.DateTimeFormat("en-GB", { day: "numeric", month: "short", timeZone: "UTC" });
const moment = new Intl.DateTimeFormat("en-GB", { dateStyle: "medium", timeStyle: "short" });
const compact = new Intl.NumberFormat("en-US", { notation: "compact", maximumSignificantDigits: 4 });

/** Stands for a figure that does not apply. */
export const NONE = "–";

/** The month is a word, so that it reads the same on both sides of the Atlantic. */
export const formatDate = (isoDate: string): string => day.format(new Date(isoDate));
export const formatDay = (isoDate: string): string => dayAndMonth.format(new Date(isoDate));
export const formatMoment = (isoTime: string): string => moment.format(new Date(isoTime));
export const formatCompact = (amount: number): string => compact.format(amount);

export function formatShare(fraction: number | null, decimals = 1): string {
  return fraction === null ? NONE : `${(fraction * 100).toFixed(decimals).replace(/^-(?=[0.]*$)/, "")}%`;
}
