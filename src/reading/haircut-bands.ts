/** The bands of maturity that a row of Haircuts states. */
import type { HaircutRule } from "../book/types";
import { addMonths, daysBetween } from "../tables/calendar";
import type { Place } from "../tables/problem";
import type { ProblemLog } from "../tables/problem-log";
import type { Band, BandEdge } from "../tables/values/bands";
import { cellText } from "../tables/values/cells";
import { countOf } from "../tables/wording";
import type { HaircutRow, Outcome } from "./haircut-outcomes";

export interface MaturityContext {
  readonly valuationDate: string;
  /** The different numbers of days that the book's positions have left to run. */
  readonly daysToRun: () => readonly number[];
}

function edgeUnder(row: HaircutRow, key: "minYears" | "maxYears"): BandEdge | null {
  const [years, header] = [row.values[key], row.header(key)];
  if (years === null || !header) return null;
  const isInDays = /\bdays?\b/i.test(header.text) || /d(?:ays?)?$/i.test(cellText(row.cells[header.index]));
  return { years, inclusive: key === "maxYears", ...(isInDays && { days: Math.round(years * 365) }) };
}

function statedBand(row: HaircutRow, outcome: Outcome, log: ProblemLog): Band {
  const { minYears, maxYears, band } = row.values;
  const byYears = (minYears ?? maxYears) !== null && {
    from: edgeUnder(row, "minYears"),
    to: edgeUnder(row, "maxYears"),
  };
  const given = [outcome.band, band, byYears].filter((stated) => !!stated);
  if (given.length > 1)
    log.error(
      row.place(band ? "band" : "minYears"),
      "This rule's maturity is given twice. Use a band, or Min Years and Max Years, but not both.",
    );
  if (minYears !== null && maxYears !== null && minYears >= maxYears) {
    log.error(
      row.place("maxYears"),
      `Max Years (${maxYears}) must be above Min Years (${minYears}), or the rule matches nothing. Correct one of them.`,
    );
  }
  return given[0] ?? { from: null, to: null };
}

/** Maturity at issue, which is in (Min Original Years, Max Original Years]. */
export function originalBandOf(row: HaircutRow, log: ProblemLog): Pick<HaircutRule, "originalFrom" | "originalTo"> {
  const { minOriginalYears: least, maxOriginalYears: most } = row.values;
  if (least !== null && most !== null && least >= most) {
    log.error(
      row.place("maxOriginalYears"),
      "Max Original Years must be above Min Original Years, or the rule matches nothing.",
    );
  }
  return {
    ...(least !== null && { originalFrom: { years: least, inclusive: false } }),
    ...(most !== null && { originalTo: { years: most, inclusive: true } }),
  };
}

/**
 * A rule counts in whole months, so 90 days become 3 months. That is asked about only where a position matures in
 * the few days between the two, since no other can tell them apart.
 */
function checkDays(edge: BandEdge, end: keyof Band, place: Place, context: MaturityContext, log: ProblemLog): void {
  const { days, inclusive, years } = edge;
  if (days === undefined) return;
  const months = Math.round(years * 12);
  const inMonths = daysBetween(context.valuationDate, addMonths(context.valuationDate, months));
  const isInside = (left: number, bound: number): boolean =>
    left === bound ? inclusive : left < bound === (end === "to");
  const moved = context.daysToRun().find((left) => isInside(left, days) !== isInside(left, inMonths));
  if (moved === undefined) return;
  log.ask(place, {
    topic: "Meaning",
    column: "Maturity",
    subject: countOf(days, "day"),
    content: countOf(days, "day"),
    text: `CRHO counts maturity in whole months, so this rule's ${countOf(days, "day")} would be ${countOf(months, "month")}, or ${countOf(inMonths, "day")} from today. A position with ${countOf(moved, "day")} to run lies between the two. If that is wrong for it, also give it a rule of its own by Asset ID.`,
    choices: [
      {
        value: "Whole months",
        label: `Count ${countOf(months, "month")}`,
        outcome: `that position is ${isInside(moved, inMonths) ? "inside" : "outside"} this band`,
      },
    ],
  });
}

/** Residual maturity, from the rule's band, from its column of a matrix, or from Min Years and Max Years. */
export function bandOf(
  row: HaircutRow,
  outcome: Outcome,
  context: MaturityContext,
  log: ProblemLog,
): Pick<HaircutRule, "from" | "to"> {
  const band = statedBand(row, outcome, log);
  const [from, to] = (["from", "to"] as const).map((end) => {
    const edge = band[end];
    if (edge) checkDays(edge, end, outcome.place, context, log);
    return edge && { years: edge.years, inclusive: edge.inclusive };
  });
  return { from, to };
}
