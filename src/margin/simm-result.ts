import { groupBy } from "../tables/group";
import { nameKey } from "../tables/names";
import { isCurrencyCode } from "../tables/values/numbers";
import { type AdapterContext, type Margin, worstOf } from "./adapter";
import { type Exact, sumOf } from "./exact";
import type { SimmRow } from "./margin-tables";

/** From the coarsest to the finest; "" where the row is a subtotal over that level. */
function pathOf({ values }: SimmRow): string[] {
  const levels = [values.productClass, values.riskClass, values.marginType, values.bucket];
  return levels.map((level) => (/^(?:all|total)$/i.test(level) ? "" : level));
}

const keyOf = (path: readonly string[]): string => path.map(nameKey).join("\n");

/** The rows that are not a subtotal of any other. */
function finestOf(rows: readonly SimmRow[]): SimmRow[] {
  const subtotals = new Set<string>();
  for (const path of rows.map(pathOf)) {
    for (let kept = 0; kept < 2 ** path.length; kept++) {
      const coarser = keyOf(path.map((level, index) => ((kept >> index) & 1 ? level : "")));
      if (coarser !== keyOf(path)) subtotals.add(coarser);
    }
  }
  return rows.filter((row) => !subtotals.has(keyOf(pathOf(row))));
}

/** SIMM adds up over product classes, but not over anything finer, so a total is never built from risk classes. */
function marginUnder(rows: readonly SimmRow[], context: AdapterContext): Margin | null {
  const { portfolio, regulation } = rows[0].values;
  const amountOf = (row: SimmRow): Exact => {
    const inHeader = row.header("amount")?.hints.currency ?? "";
    const currency = row.values.currency ?? (isCurrencyCode(inHeader) ? inHeader : context.currency);
    return context.convert(row.values.amount!, currency, row.place("currency"));
  };
  const fail = (row: SimmRow, message: string): null => (context.log.error(row.place("amount"), message), null);

  const byPath = [...groupBy(rows, (row) => keyOf(pathOf(row))).values()];
  const sums = byPath.filter(([row]) => pathOf(row).slice(1).join("") === "");
  const grandTotal = sums.filter(([row]) => !pathOf(row)[0]);
  const counted = grandTotal.length > 0 ? grandTotal : sums;
  const classes = new Set(rows.map((row) => nameKey(pathOf(row)[0])).filter(Boolean));
  if (grandTotal.length === 0 && sums.length < Math.max(1, classes.size)) {
    return fail(
      rows[0],
      `The SIMM result for ${portfolio} has no total, and its parts cannot simply be added. Include the row where Product Class, Risk Class, Margin Type and Bucket are All.`,
    );
  }
  for (const [first, ...repeats] of counted) {
    const rival = repeats.find((row) => amountOf(row).minus(amountOf(first)).abs().gt(0.01));
    if (rival)
      return fail(
        rival,
        `The SIMM result for ${portfolio} has two different totals, here and in ${first.place("amount").cell}. Keep only the right one.`,
      );
    if (first.values.amount! < 0)
      return fail(first, `The SIMM total for ${portfolio} is negative. Give what we post as a positive figure.`);
  }
  const parts = finestOf(byPath.map(([row]) => row)).map((row) => ({
    label: ["SIMM", ...pathOf(row).filter(Boolean)].join(" / "),
    amount: amountOf(row),
  }));
  return { amount: sumOf(counted.map(([row]) => amountOf(row))), parts, regulation };
}

/** The rows of a portfolio's result that are for our Post side, and for the book's day where it has several. */
export function postRows(rows: readonly SimmRow[], { valuationDate, log }: AdapterContext): SimmRow[] {
  const { portfolio } = rows[0].values;
  if (rows.every(({ values }) => values.side === null)) {
    log.warning(
      rows[0].place("side"),
      `The SIMM result for ${portfolio} names no side, and was taken as what we post. Add a SIMM Side column to be sure.`,
    );
  }
  const unsided = rows.find(({ values }) => values.side === null);
  if (unsided && rows.some(({ values }) => values.side !== null))
    log.error(unsided.place("side"), "SIMM Side is blank. Enter Post or Call.");
  const posted = rows.filter(({ values }) => values.side !== "Call");
  if (posted.length === 0) {
    log.error(
      rows[0].place("side"),
      `The SIMM result for ${portfolio} has only the Call side, which is what we collect. Export the Post side too.`,
    );
  }
  const ofTheDay = posted.filter(({ values }) => values.valuationDate === valuationDate);
  return ofTheDay.length > 0 ? ofTheDay : posted;
}

/** The total under the worst regulation, with its finest parts. Null where a problem was reported. */
export function simmMargin(rows: readonly SimmRow[], context: AdapterContext): Margin | null {
  const regulations = [...groupBy(rows, ({ values }) => nameKey(values.regulation)).values()];
  const margins = regulations.flatMap((group) => marginUnder(group, context) ?? []);
  return margins.length > 0 && margins.length === regulations.length ? worstOf(margins) : null;
}
