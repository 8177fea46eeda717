import { Exact } from "../margin/exact";
import { type Band, meansAnyMaturity, parseBand } from "../tables/values/bands";
import { cellText, formatKind, isBlank, quoted } from "../tables/values/cells";
import { dissect, type Header, headerWords } from "../tables/finding/headers";
import type { Place } from "../tables/problem";
import type { ProblemLog } from "../tables/problem-log";
import { readAs } from "../tables/question";
import { readColumn } from "../tables/read-column";
import type { Row, Table } from "../tables/records";
import { placeIn } from "../tables/finding/sources";
import { formatPercent } from "../tables/wording";
import type { HaircutRule } from "../book/types";
import { HAIRCUTS, OUTCOMES } from "./columns/haircuts";
import type { KnownNames } from "./known-names";

export type HaircutTable = Table<typeof HAIRCUTS.columns>;
export type HaircutRow = Row<typeof HAIRCUTS.columns>;

/** A haircut in one cell, with the condition that its column adds in a matrix. */
export interface Outcome extends Pick<HaircutRule, "haircut" | "margin" | "place"> {
  readonly band?: Band;
  readonly schedule?: string;
}

/** A column of a matrix. */
export interface MatrixColumn extends Pick<Outcome, "band" | "schedule"> {
  readonly header: Header;
}

const complement = (share: HaircutRule["haircut"]): HaircutRule["haircut"] =>
  share === "Ineligible" ? share : new Exact(1).minus(share).toNumber();

/** Matches the header of figures that are a condition or a reference, and not another schedule's haircuts. */
const BOUND =
  /\b(?:min|max|low|upp|bound|year|yrs|month|day|tenor|matur|dur|size|step|limit|ref)|\b(?:from|to|id|no)\b/;

/** The columns that hold haircuts for a band of maturity or for a schedule. */
export function matrixColumns(
  { located, rows, used }: HaircutTable,
  schedules: KnownNames,
  log: ProblemLog,
): MatrixColumn[] {
  const holdsHaircuts = ({ index }: Header): boolean => {
    const filled = rows.map(({ cells }) => cells[index]).filter((cell) => !isBlank(cell));
    return (
      filled.filter((cell) => HAIRCUTS.columns.haircut.type.recognises!(cellText(cell))).length > filled.length / 2
    );
  };
  const bandOf = ({ text }: Header): Band | undefined =>
    parseBand(text) ?? parseBand(text.replace(/\(?%\)?|haircuts?/gi, "")) ?? undefined;
  const hasOwnColumn = OUTCOMES.some((key) => used.has(key));

  if (located.unmatched.some(bandOf)) {
    return located.unmatched.flatMap((header) => {
      if (bandOf(header) || meansAnyMaturity(header.text)) return [{ header, band: bandOf(header) }];
      if (!hasOwnColumn && holdsHaircuts(header)) {
        const place = placeIn(HAIRCUTS.name, located.source, located.headerRow, header.index);
        log.error(
          place,
          `The header ${quoted(header.text)} is not a band of maturity, as its neighbours are. Write it as "1-5y": Excel turns "1-5" into a date.`,
        );
        return [{ header }];
      }
      return [];
    });
  }
  const scheduleOf = ({ text }: Header): string => (schedules.has(text) ? text : text.replace(/\s*\(?%\)?$/, ""));
  const isUsed = (header: Header): boolean => schedules.has(scheduleOf(header));
  const hasSigns = ({ index }: Header): boolean =>
    rows.some(
      ({ cells }) => formatKind(cells[index] ?? null) === "percent" || /%|eligible/i.test(cellText(cells[index])),
    );
  // Bare figures beside schedules that are written with % signs are no haircuts, whatever their header.
  const isOtherSchedule = (header: Header): boolean =>
    holdsHaircuts(header) &&
    (hasSigns(header) || (!BOUND.test(headerWords(header.text)) && !located.unmatched.filter(isUsed).some(hasSigns)));
  if (hasOwnColumn || used.has("schedule") || !located.unmatched.some(isUsed)) return [];
  return located.unmatched
    .filter((header) => isUsed(header) || isOtherSchedule(header))
    .map((header) => ({ header, schedule: scheduleOf(header) }));
}

/** A haircut that was worked out from a margin may be rounded by this much. */
const ROUNDED_SHARE = 0.0005;

function ownOutcome(row: HaircutRow, log: ProblemLog): Outcome[] {
  const { haircut, valuation, margin, eligible } = row.values;
  if (eligible === "No") return [{ haircut: "Ineligible", place: row.place("eligible") }];
  const implied = valuation === null ? null : complement(valuation);
  if (haircut !== null && implied !== null && haircut !== implied) {
    log.error(row.place("valuation"), "Haircut and Valuation % do not add up to 100%. Correct one, or leave it blank.");
  }
  const outcome = haircut ?? implied;
  const ofMargin = margin === null ? null : new Exact(1).minus(new Exact(1).div(margin)).toNumber();
  if (ofMargin !== null && outcome === null)
    return [{ haircut: ofMargin, ...(ofMargin > 0 && { margin: margin! }), place: row.place("margin") }];
  if (ofMargin !== null && typeof outcome === "number" && Math.abs(outcome - ofMargin) > ROUNDED_SHARE) {
    log.warning(
      row.place("margin"),
      `Margin % is a haircut of ${formatPercent(ofMargin)}, but this rule's own, ${formatPercent(outcome)}, was used. Leave one of them blank.`,
    );
  }
  return outcome === null ? [] : [{ haircut: outcome, place: row.place(haircut === null ? "valuation" : "haircut") }];
}

/** Haircuts of 75% and more are rare, so a table that has mostly those may hold valuation percentages instead. */
function checkForValuations({ used }: HaircutTable, all: readonly Outcome[], isMatrix: boolean, log: ProblemLog): void {
  const stated = all.filter(({ haircut }) => haircut !== "Ineligible");
  const severe = stated.filter(({ haircut }) => Number(haircut) >= 0.75);
  // 100% alone is a way to say Ineligible.
  const shown = severe.find(({ haircut }) => haircut !== 1);
  if (!shown || severe.length <= stated.length / 2) return;
  const finding = "Most of these haircuts are 75% or more.";
  if (isMatrix)
    return log.error(
      shown.place,
      `${finding} If they are valuation percentages, put the title "Valuation %" above the table.`,
    );
  const [ours, other] = used.has("haircut") ? ["Haircut", "Valuation %"] : ["Valuation %", "Haircut"];
  const header = (used.get("haircut") ?? used.get("valuation"))?.[0];
  if (!header || (used.has("haircut") && used.has("valuation"))) return;
  const [haircut, swapped] = [shown.haircut, complement(shown.haircut)].map((share) => formatPercent(Number(share)));
  log.ask<string>(shown.place, {
    topic: "Meaning",
    column: header.label,
    content: ours === "Haircut" ? haircut : swapped,
    text: `${finding} Have Haircut and Valuation % been confused?`,
    choices: [
      readAs(other, header.label, `a haircut of ${swapped}`),
      { value: ours, label: `It is ${ours}`, outcome: `a haircut of ${haircut}` },
    ],
  });
}

/** The outcomes of each row. A matrix is read as one column, so that all its percentages are meant in one way. */
export function outcomesOf(table: HaircutTable, matrix: readonly MatrixColumn[], log: ProblemLog): Outcome[][] {
  const { source, mapping, headerRow } = table.located;
  const spots = table.rows.flatMap((row) => matrix.map((column) => ({ row, column })));
  const placeAt = (n: number): Place =>
    placeIn(HAIRCUTS.name, source, spots[n].row.index, spots[n].column.header.index);
  const cells = spots.map(({ row, column }) => row.cells[column.header.index] ?? null);
  // A matrix has no header of its own to say what it holds, but its title may.
  const title = source.rows.slice(0, headerRow).flat().map(cellText).join(" ");
  const column =
    /valuation (?:%|percent)/i.test(title) && !/haircut/i.test(title)
      ? HAIRCUTS.columns.valuation
      : HAIRCUTS.columns.haircut;
  const saysPercent =
    /\(%\)|in %|percent\b/i.test(title) || matrix.some(({ header }) => dissect(header.text).hints.unit === "percent");
  const hints = saysPercent && column === HAIRCUTS.columns.haircut ? ({ unit: "percent" } as const) : {};
  const context = { ...table.conventions, header: column.name, hints, scale: mapping.columns?.[column.name]?.scale };
  const shares = readColumn(column.type, { cells, placeAt, name: column.name }, context, log);

  const outcomes = table.rows.map((row, r) => [
    ...ownOutcome(row, log),
    ...matrix.flatMap(({ band, schedule }, c): Outcome[] => {
      const [share, place] = [shares[r * matrix.length + c], placeAt(r * matrix.length + c)];
      if (share === null || share === undefined) return [];
      return [{ haircut: column === HAIRCUTS.columns.haircut ? share : complement(share), place, band, schedule }];
    }),
  ]);
  checkForValuations(table, outcomes.flat(), matrix.length > 0, log);
  return outcomes;
}
