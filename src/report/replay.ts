import { HALF_CENT } from "../book/money";
import { valueBook } from "../book/valuation";
import type { Replay, ReplayDay } from "../analysis/replay/replay";
import { isShortfall } from "../rules/rules";
import type { OutputSheet } from "../tables/layout";
import { countOf } from "../tables/wording";
import { WARNING_MARK } from "./geometry";
import { figuresOf, METHOD_LABELS } from "./kpis";
import { type Column, resultSheet, tableOf, whereUsed, yesNo } from "./table";
import { bookWarnings } from "./verdict";

const METHODS = ["current", "greedy", "highs", "cr-ho-qaoa"] as const;
const LABELS = { ...METHOD_LABELS, current: "Desk" };
const AMOUNTS = ["objective", "funding", "overshoot", "shortfall", "tickets", "accruedCost"] as const;

type Amounts = Readonly<Record<(typeof AMOUNTS)[number], number>> & {
  readonly certified: boolean;
  /** Only where the book has reserves. `shortfall` leaves them out. */
  readonly reserveShortfall?: number;
};

export interface ReplayRow extends Amounts {
  /** Null in a total. */
  readonly date: string | null;
  readonly method: (typeof METHODS)[number];
  readonly label: string;
  /** Against the desk, as a fraction. Null unless both are certified, in a total on every day. */
  readonly objectiveReduction: number | null;
  readonly fundingSaving: number;
}

export interface ReplayReport {
  /** Of our own plans: `certified` where every day's is. */
  readonly status: "certified" | "shortfall" | "infeasible";
  readonly currency: string;
  /** It was ended before its last day. */
  readonly stopped: boolean;
  readonly days: readonly ReplayRow[];
  readonly totals: readonly ReplayRow[];
  readonly events: readonly { readonly date: string; readonly message: string }[];
  readonly warnings: readonly string[];
  /** How to read the figures. */
  readonly notes: readonly string[];
}

function amountsOf({ outcomes, daysHeld }: ReplayDay): Amounts[] {
  return METHODS.map((method) => {
    const { book, plan } = outcomes[method];
    const { certified, cost, parts, excess, shortfall, reserveShortfall, tickets } = figuresOf(valueBook(book), plan);
    const accruedCost = (parts.carry * daysHeld) / (book.settings.horizonDays || 1) + parts.oneOff;
    return {
      certified,
      objective: cost.total,
      funding: cost.funding,
      overshoot: excess,
      shortfall,
      tickets,
      accruedCost,
      ...(reserveShortfall !== null && { reserveShortfall }),
    };
  });
}

function rowsOf(date: string | null, byMethod: readonly Amounts[]): ReplayRow[] {
  const [desk] = byMethod;
  return byMethod.map((own, m) => {
    const comparable = own.certified && desk.certified && desk.objective > HALF_CENT;
    const objectiveReduction = comparable ? 1 - own.objective / desk.objective : null;
    const method = METHODS[m];
    return {
      date,
      method,
      label: LABELS[method],
      ...own,
      objectiveReduction,
      fundingSaving: desk.funding - own.funding,
    };
  });
}

function warningsOf({ days, stopped, options }: Replay, amounts: readonly Amounts[][]): string[] {
  const deskShort = amounts.filter(([desk]) => desk.shortfall > 0).length;
  const other =
    options.posted === "closing"
      ? "before a day's movements, replay with opening"
      : "after a day's movements, replay with closing";
  return [
    ...(stopped ? [`The replay was stopped after ${countOf(days.length, "day")}.`] : []),
    ...(deskShort > days.length / 2
      ? [`The desk is short on ${countOf(deskShort, "day")}. If Posted is what it held ${other}.`]
      : []),
    ...new Set(days.flatMap(({ outcomes }) => bookWarnings(outcomes.current.book))),
  ];
}

export function replayReport(replay: Replay): ReplayReport {
  const { days, currency, options } = replay;
  const amounts = days.map(amountsOf);
  const totals = METHODS.map((_, m): Amounts => {
    const sums = AMOUNTS.map((key) => [key, amounts.reduce((sum, day) => sum + day[m][key], 0)]);
    const ofReserves = amounts.flatMap((day) => day[m].reserveShortfall ?? []);
    return {
      ...Object.fromEntries(sums),
      ...(ofReserves.length > 0 && { reserveShortfall: ofReserves.reduce((sum, each) => sum + each) }),
      certified: days.length > 0 && amounts.every((day) => day[m].certified),
    };
  });
  const breaches = days.flatMap(({ outcomes }) => outcomes["cr-ho-qaoa"].plan.assessment.breaches);
  const onlyShort = breaches.length > 0 && breaches.every(isShortfall);
  const isSynthetic = days.some(({ outcomes }) =>
    outcomes.current.book.agreements.some(({ requirement }) => /synthetic/i.test(requirement.source)),
  );
  return {
    status: totals.at(-1)!.certified ? "certified" : onlyShort ? "shortfall" : "infeasible",
    currency,
    stopped: replay.stopped,
    days: days.flatMap(({ date }, index) => rowsOf(date, amounts[index])),
    totals: rowsOf(null, totals),
    events: days.flatMap(({ date, notes }) => notes.map((message) => ({ date, message }))),
    warnings: warningsOf(replay, amounts),
    notes: [
      ...(isSynthetic ? ["These books say that they are synthetic. They show the report, and no bank's savings."] : []),
      `Amounts are in ${currency}. Each day the desk, greedy and CR-HO-QAOA start from their own allocation of the day before. HiGHS starts where CR-HO-QAOA does. Posted is read as the ${options.posted} allocation of its day.`,
      "Objective and Funding Saving hold a whole horizon's carry on every day, so their totals compare methods and are not money spent. Accrued Cost is money: carry until the next book, and one-off costs.",
      ...(replay.hasSettlementLag
        ? ["Every transfer, the desk's pending ones too, is taken to have settled by the next book."]
        : []),
      "A reduction is given only where both the method and the desk are certified.",
    ],
  };
}

const figureColumns = (rows: readonly ReplayRow[]): Column<ReplayRow>[] => [
  ["Method", "text", (row) => row.label],
  ["Certified", "text", (row) => yesNo(row.certified)],
  ["Objective", "money", (row) => row.objective],
  ["Objective Reduction", "percent", (row) => row.objectiveReduction],
  ["Funding Saving", "money", (row) => row.fundingSaving],
  ["Overshoot", "money", (row) => row.overshoot],
  ["Shortfall", "money", (row) => row.shortfall],
  ["Tickets", "integer", (row) => row.tickets],
  ["Accrued Cost", "money", (row) => row.accruedCost],
  ...whereUsed(rows, [["Reserve Shortfall", "money", (row) => row.reserveShortfall ?? null]]),
];

export function replaySheets(replay: Replay): OutputSheet[] {
  const { days, totals, events, warnings, notes } = replayReport(replay);
  const byDate = replay.days.map((_, index) => days.slice(index * METHODS.length, (index + 1) * METHODS.length));
  const objectives = tableOf("Objective by day", byDate, [
    ["Date", "date", ([row]) => row.date],
    ...METHODS.map((method, m): Column<ReplayRow[]> => [LABELS[method], "money", (rows) => rows[m].objective]),
  ]);
  return [
    resultSheet(
      "Replay",
      [...warnings.map((warning) => WARNING_MARK + warning), ...notes],
      [
        tableOf("Total", totals, figureColumns(totals)),
        { ...objectives, charts: [{ type: "line", title: "Objective by day", category: 0, series: [1, 2, 3, 4] }] },
      ],
    ),
    resultSheet(
      "Replay Days",
      [],
      [tableOf("Days", days, [["Date", "date", (row) => row.date], ...figureColumns(days)])],
    ),
    resultSheet(
      "Replay Events",
      ["What matures or leaves the inventory is taken out of every method's allocation with no ticket."],
      [
        tableOf("Events", events, [
          ["Date", "date", (event) => event.date],
          ["Event", "text", (event) => event.message],
        ]),
      ],
    ),
  ];
}
