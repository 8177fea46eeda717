/** The date that many months later, or that month's last day where it is shorter. Dates are `yyyy-mm-dd`. */
export function addMonths(date: string, months: number): string {
  const [year, month, day] = date.split("-").map(Number);
  const lastDay = new Date(Date.UTC(year, month + months, 0));
  if (!(lastDay.getUTCFullYear() <= 9999)) return "9999-12-31";
  lastDay.setUTCDate(Math.min(day, lastDay.getUTCDate()));
  return lastDay.toISOString().slice(0, 10);
}

export const daysBetween = (from: string, to: string): number => (Date.parse(to) - Date.parse(from)) / 86_400_000;
