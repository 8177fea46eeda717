/** The tables of a file of format 1 as they should be, less the wording and the order of settlement. */
import type { ColumnFormat, OutputTable, OutputValue } from "../../tables/layout";
import { type Account, excessOf, HALF_CENT, isTicket, type Line, linesOf, marketValue } from "./accounts";
import { labelOf, SIDES, type Term, TERMS } from "./book";
import type { AccountAssessment, checkAllocation } from "./check";
import type { Run } from "./notes";
import { Exact } from "./quotes";
import { capOf } from "./rates";

/** An allocation with both verdicts on it. */
export interface Plan extends ReturnType<typeof checkAllocation> {
  readonly highsCost: number | null;
  readonly certified: boolean;
}

type Column<T> = readonly [header: string, format: ColumnFormat, cell: (item: T) => OutputValue];
export type AccountLine = Line & { readonly account: Account };

function tableOf<T>(title: string, items: readonly T[], columns: readonly Column<T>[]): OutputTable {
  const rows = items.map((item) => columns.map(([, , cell]) => cell(item)));
  return { title, columns: columns.map(([header, format]) => ({ header, format })), rows };
}

/** A row for each measure, and a column for each item. */
export function sideBySide<T>(
  title: string,
  corner: string,
  items: Readonly<Record<string, T>>,
  measures: readonly Column<T>[],
): OutputTable {
  return {
    title,
    columns: [corner, ...Object.keys(items)].map((header) => ({ header, format: "text" })),
    rows: measures.map(([name, , cell]) => [name, ...Object.values(items).map(cell)]),
    rowFormats: measures.map(([, format]) => format),
  };
}

const yesNo = (flag: boolean): string => (flag ? "Yes" : "No");
/** A figure with more digits than a spreadsheet keeps is stored as text. */
const exactly = (value: number): OutputValue => (Number(value.toPrecision(15)) === value ? value : String(value));

const TERM_ROWS = TERMS.map((term): Column<Plan> => [labelOf(term), "money", ({ cost }) => cost[term]]);
const PARTS: Readonly<Record<string, readonly Term[]>> = {
  Carry: ["funding", "liquidity", "segregation"],
  "One-off costs": ["movement", "substitution", "governance"],
  "Notional penalties": ["overshoot", "concentration"],
};
const partOf = ({ cost }: Plan, part: string): number => PARTS[part].reduce((sum, term) => sum + cost[term], 0);

export const certificateTable = (plan: Plan): OutputTable =>
  sideBySide("Certificate", "Item", { Value: plan }, [
    ["Certified", "money", () => yesNo(plan.certified)],
    ["Valid by the exact check", "money", () => yesNo(plan.breaches.length === 0)],
    ["Cost by the exact check", "money", () => plan.cost.total],
    ["Valid by HiGHS", "money", () => yesNo(plan.highsCost !== null)],
    ["Cost by HiGHS", "money", () => plan.highsCost],
  ]);

export const costTable = (plan: Plan): OutputTable =>
  sideBySide("Cost", "Term", { Value: plan }, [...TERM_ROWS, ["Total", "money", ({ cost }) => cost.total]]);

/** `label` heads the plan's column. */
export function summaryTables({ book, accounts }: Run, plan: Plan, current: Plan, label: string): OutputTable[] {
  type Figure = (assessment: AccountAssessment, account: Account) => number;
  const total =
    (figure: Figure, side?: string) =>
    (of: Plan): number =>
      accounts.reduce((sum, a) => ((side ?? a.side) === a.side ? sum + figure(of.accounts[a.index], a) : sum), 0);
  const excess: Figure = ({ covered }, account) => excessOf(account, covered);
  const plans = { Current: current, [label]: plan };
  const { horizonDays } = book.settings;
  const saving = current.cost.total - plan.cost.total;
  const savingOn = (part: string): number => partOf(current, part) - partOf(plan, part);
  const comparable = plan.certified && current.certified && current.cost.total > HALF_CENT;
  return [
    sideBySide("Saving", "Measure", { "Against current": plan }, [
      ["Total saving", "money", () => saving],
      ...Object.keys(PARTS).map((part): Column<Plan> => [part, "money", () => savingOn(part)]),
      ["Total as a percentage", "percent", () => (comparable ? saving / current.cost.total : "n/a")],
      ["Carry over 360 days", "money", () => (horizonDays > 0 ? (savingOn("Carry") * 360) / horizonDays : null)],
    ]),
    sideBySide("KPIs", "Measure", plans, [
      ["Certified", "text", ({ certified }) => yesNo(certified)],
      ["Total cost", "money", ({ cost }) => cost.total],
      ...Object.keys(PARTS).map((part): Column<Plan> => [part, "money", (of) => partOf(of, part)]),
      ["Tickets", "integer", ({ tickets }) => tickets],
      ["Collateral value", "money", total(({ covered }) => covered)],
      ["Excess over target", "money", total(excess)],
      ["Shortfall", "money", total(({ shortfall }) => shortfall)],
    ]),
    sideBySide("Cost by term", "Measure", plans, TERM_ROWS),
    sideBySide(
      "VM and IM",
      "Measure",
      plans,
      SIDES.flatMap((side): Column<Plan>[] => [
        [`${side} target`, "money", total((_, { target }) => target, side)],
        [`${side} collateral value`, "money", total(({ covered }) => covered, side)],
        [`${side} excess`, "money", total(excess, side)],
        [`${side} shortfall`, "money", total(({ shortfall }) => shortfall, side)],
        [`${side} tickets`, "integer", total(({ tickets }) => tickets, side)],
        [`${side} cost`, "money", total(({ cost }) => cost.total, side)],
      ]),
    ),
  ];
}

const ACCOUNT: Column<{ readonly account: Account }>[] = [
  ["Agreement", "text", ({ account }) => account.agreement.name],
  ["Side", "text", ({ account }) => account.side],
];

export const allLines = ({ accounts, allocation }: Run): AccountLine[] =>
  accounts.flatMap((account) => linesOf(account, allocation[account.index]).map((line) => ({ ...line, account })));

export function lineTables(run: Run): Record<"allocation" | "movements" | "lines", OutputTable> {
  const { book } = run;
  const lines = allLines(run).map((line) => ({ ...line, quote: line.account.quote(line.p) }));
  const names: Column<AccountLine>[] = [
    ...ACCOUNT,
    ["Asset ID", "text", ({ p }) => book.positions[p].assetId],
    ["Custodian", "text", ({ p }) => book.positions[p].custodian],
  ];
  const moved = ({ before, after }: Line): number => new Exact(after).minus(before).abs().toNumber();
  const numbers = new Map(book.rules.map((rule, index) => [rule, index + 1]));
  return {
    allocation: tableOf(
      "Allocation",
      lines.filter(({ after }) => after > 0),
      [...names, ["Quantity", "quantity", ({ after }) => exactly(after)]],
    ),
    movements: tableOf("Movements", lines.filter(isTicket), [
      ...names,
      ["Action", "text", ({ before, after }) => (after > before ? "Pledge" : "Recall")],
      ["Asset Currency", "text", ({ p }) => book.positions[p].currency],
      ["Quantity", "quantity", (line) => exactly(moved(line))],
      ["Market Value", "money", (line) => marketValue(book, line.p, moved(line)).toNumber()],
      ["Collateral Value", "money", (line) => line.account.valueOf(line.p, moved(line)).toNumber()],
    ]),
    lines: tableOf("Lines", lines, [
      ...names,
      ["Before", "quantity", ({ before }) => exactly(before)],
      ["After", "quantity", ({ after }) => exactly(after)],
      ["Market Value", "money", ({ p, after }) => marketValue(book, p, after).toNumber()],
      ["Haircut", "percent", ({ quote }) => (quote.eligible ? quote.haircut : null)],
      ["FX Haircut", "percent", ({ quote }) => (quote.eligible ? quote.fxHaircut : null)],
      ["Collateral Value", "money", ({ account, p, after }) => account.valueOf(p, after).toNumber()],
      ["Rule", "integer", ({ quote }) => quote.rule && numbers.get(quote.rule)!],
      ["Rule Source", "text", ({ quote }) => quote.rule && quote.rule.source],
    ]),
  };
}

export function accountTables({ accounts }: Run, plan: Plan): Record<"coverage" | "headroom", OutputTable> {
  const active = accounts
    .filter((account) => account.active)
    .map((account) => ({ account, ...plan.accounts[account.index] }));
  const uses = active.flatMap(({ account, covered, limits }) =>
    account.limits.flatMap((limit) => {
      const held = limits
        .filter((use) => use.limit === limit)
        .map(({ group, value, cap, aboveSoft }) => ({
          group,
          value: value.toNumber(),
          cap: cap?.toNumber() ?? Infinity,
          aboveSoft: aboveSoft.toNumber(),
        }));
      // A limit of which an account holds nothing still has a row.
      const unused = { group: limit.value, value: 0, cap: capOf(account, limit, covered), aboveSoft: 0 };
      return (held.length ? held : [unused]).map((use) => ({ ...use, account, covered, limit }));
    }),
  );
  return {
    coverage: tableOf("Coverage", active, [
      ...ACCOUNT,
      ["Required", "money", ({ account }) => (account.frozen ? null : account.required)],
      ["Held", "money", ({ account }) => account.held],
      ["Target", "money", ({ account }) => account.target],
      ["Call", "money", ({ account }) => account.exactTarget.minus(account.held).toDecimalPlaces(4).toNumber()],
      ["Covered", "money", ({ covered }) => covered],
      ["Coverage", "percent", ({ account, covered }) => (account.target > 0 ? covered / account.target : 1)],
      ["Excess", "money", ({ account, covered }) => excessOf(account, covered)],
      ["Shortfall", "money", ({ shortfall }) => shortfall],
      ["Tickets", "integer", ({ tickets }) => tickets],
      ["Cost", "money", ({ cost }) => cost.total],
    ]),
    headroom: tableOf("Headroom", uses, [
      ...ACCOUNT,
      ["Limit", "integer", ({ limit }) => limit.number],
      ["Group", "text", ({ group }) => group],
      ["Collateral Value", "money", ({ value }) => value],
      ["Share", "percent", ({ value, covered }) => (covered > 0 ? value / covered : 0)],
      ["Cap", "money", ({ cap }) => (cap < Infinity ? cap : null)],
      ["Headroom", "money", ({ cap, value }) => (cap < Infinity ? cap - value : null)],
      ["Above Soft %", "money", ({ aboveSoft }) => aboveSoft],
    ]),
  };
}
