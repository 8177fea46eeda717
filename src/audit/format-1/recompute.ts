/**
 * Format 1, as release 1.0.0 wrote and verified it. This folder is frozen: it keeps that release's rules, also where
 * a later one corrects them, so that a file which verified then verifies for good.
 */
import type { Highs } from "highs";
import type { OutputTable, OutputValue } from "../../tables/layout";
import type { Problem } from "../../tables/problem";
import { differences } from "../container/differences";
import { AUDIT_SHEETS, fault, findTable, type Recomputed, type StoredSheet } from "../container/stored";
import { type Account, accountsOf } from "./accounts";
import { type Allocation, readRun } from "./book";
import { checkAllocation, type Cost } from "./check";
import { hashesOf } from "./hashes";
import { accountNote, isProxy, type Run } from "./notes";
import { costByHighs } from "./second-opinion";
import {
  accountTables,
  allLines,
  certificateTable,
  costTable,
  lineTables,
  type Plan,
  sideBySide,
  summaryTables,
} from "./tables";

export const caveats: readonly string[] = [
  "Hashes are no signature: whoever can change the file can write new ones. Keep the hashes somewhere else, and compare.",
  "The lower bound, and so the gap, is the solver's claim. It is not proven again.",
  "The greedy and HiGHS figures, the prices, the other plans, the order of settlement, the wording and the QAOA record are checked for changes, and are not recomputed.",
  "Nothing shows that the inputs were true. The hash of a CRIF or SIMM file identifies rows that are not in this file.",
];

type OfAccount = { agreement: string; side: Account["side"] };

interface Figures {
  currency: string;
  valuationDate: string;
  objective: Cost;
  tickets: number;
  shortfall: number;
  accounts: (OfAccount &
    Record<"required" | "held" | "target" | "covered" | "shortfall", number> & { proxy: boolean; note: string })[];
  allocation: (OfAccount & { assetId: string; custodian: string; before: number; after: number })[];
}

const LINE = ["Agreement", "Side", "Asset ID", "Custodian"];

function certify(highs: Highs, { book, accounts }: Run, allocation: Allocation): Plan {
  const assessment = checkAllocation(book, accounts, allocation);
  const { total } = assessment.cost;
  const highsCost = costByHighs(highs, book, accounts, allocation);
  const agree = highsCost !== null && Math.abs(highsCost - total) <= Math.max(0.01, 1e-8 * Math.abs(total));
  return { ...assessment, highsCost, certified: assessment.breaches.length === 0 && agree };
}

/** The bound cannot be proven again, but it must fit the cost and the gap. */
function boundProblems(sheets: readonly StoredSheet[], cost: number): Problem[] {
  const table = findTable(sheets, "Summary", "Distance from the best possible");
  if (!table) return [];
  const row = table.rows.findIndex(({ Measure }) => Measure === "Lower bound");
  const bound = Number(table.rows[row]?.Value);
  if (bound > cost + 0.01)
    return [fault(table.placeOf(row, "Value"), "The lower bound is above the allocation's own cost.")];
  const expected = sideBySide(table.title, "Measure", { Value: null }, [
    ["Lower bound", "money", () => bound],
    ["Gap", "percent", () => Math.max(0, (cost - bound) / Math.max(Math.abs(cost), 1))],
  ]);
  return differences(sheets, "Summary", expected, ["Measure"]);
}

/** So that faults are listed in the order of the file's own tickets. The rows of `movements` start with `LINE`. */
function inTicketOrder(sheets: readonly StoredSheet[], movements: OutputTable): OutputTable {
  const stated = findTable(sheets, "Movements", "Movements")?.rows ?? [];
  const numbers = new Map(stated.map((row) => [LINE.map((header) => row[header]).join(), Number(row.Ticket)]));
  const numberOf = (row: readonly OutputValue[]): number => numbers.get(row.slice(0, LINE.length).join()) || 0;
  return { ...movements, rows: movements.rows.toSorted((a, b) => numberOf(a) - numberOf(b)) };
}

function misstatements(sheets: readonly StoredSheet[], run: Run, plan: Plan, current: Plan): Problem[] {
  const label = findTable(sheets, "Summary", "KPIs")?.headers.includes("Chosen plan") ? "Chosen plan" : "CR-HO-QAOA";
  const columns = ["Of", "SHA-256"].map((header) => ({ header, format: "text" as const }));
  const { allocation, movements, lines } = lineTables(run);
  const { coverage, headroom } = accountTables(run, plan);
  return [
    ...differences(sheets, AUDIT_SHEETS.record, { title: "Hashes", columns, rows: hashesOf(sheets, run.book) }, ["Of"]),
    ...differences(sheets, AUDIT_SHEETS.record, certificateTable(plan), ["Item"]),
    ...differences(sheets, AUDIT_SHEETS.record, costTable(plan), ["Term"]),
    ...summaryTables(run, plan, current, label).flatMap((table) => differences(sheets, "Summary", table, ["Measure"])),
    ...boundProblems(sheets, plan.cost.total),
    ...differences(sheets, "Allocation", allocation, LINE),
    ...differences(sheets, "Movements", inTicketOrder(sheets, movements), LINE),
    ...differences(sheets, "Coverage", coverage, ["Agreement", "Side"]),
    ...differences(sheets, AUDIT_SHEETS.lines, lines, LINE),
    ...differences(sheets, AUDIT_SHEETS.limits, headroom, ["Agreement", "Side", "Limit", "Group"]),
  ];
}

function figuresOf(run: Run, plan: Plan): Figures {
  const { settings, positions } = run.book;
  const ofAccount = ({ agreement, side }: Account): OfAccount => ({ agreement: agreement.name, side });
  return {
    currency: settings.currency,
    valuationDate: settings.valuationDate,
    objective: plan.cost,
    tickets: plan.tickets,
    shortfall: plan.shortfall,
    accounts: run.accounts
      .filter(({ active }) => active)
      .map((account) => {
        const { required, held, target } = account;
        const { covered, shortfall } = plan.accounts[account.index];
        const note = accountNote(run, account, plan.accounts[account.index], plan.tickets);
        return { ...ofAccount(account), required, held, target, covered, shortfall, proxy: isProxy(account), note };
      }),
    allocation: allLines(run).map(({ account, p, before, after }) => {
      const { assetId, custodian } = positions[p];
      return { ...ofAccount(account), assetId, custodian, before, after };
    }),
  };
}

/** Throws Damage. */
export function recompute(sheets: readonly StoredSheet[], highs: Highs): Recomputed<Figures> {
  const { book, allocation } = readRun(sheets);
  const run = { book, allocation, accounts: accountsOf(book) };
  const [plan, current] = [allocation, book.today].map((each) => certify(highs, run, each));
  const unconfirmed = !plan.certified && plan.breaches.length === 0;
  const breaches = unconfirmed ? ["The exact check finds it valid, and HiGHS does not confirm that."] : plan.breaches;
  return {
    certified: plan.certified,
    figures: figuresOf(run, plan),
    misstatements: misstatements(sheets, run, plan, current),
    breaches: breaches.map((message) => ({ severity: "error", table: "Allocation", message })),
  };
}
