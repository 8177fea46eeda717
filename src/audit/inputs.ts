/** The book as it was solved, as tables that `rebuild.ts` reads back figure for figure. */
import { ratingLabel } from "../book/ratings";
import { COST_TERMS } from "../book/terms";
import type { Book, Position, Settings } from "../book/types";
import type { ValuedBook } from "../book/valuation";
import type { ColumnFormat, OutputTable, OutputValue } from "../tables/layout";
import { nameKey } from "../tables/names";
import type { Place } from "../tables/problem";
import { holdingsTable } from "../report/sheets/lines";
import { type Column, exactly, positionColumns, tableOf, yesNo } from "../report/table";
import { PROXY_LABEL } from "../report/verdict";

/** Fields that are plain numbers, by the name that they have in the file. */
export const SETTING_FIGURES = {
  horizonDays: "Horizon Days",
  ticketCost: "Ticket Cost",
  batchCost: "Batch Cost",
  substitutionCost: "Substitution Cost",
  reviewCost: "Review Cost",
  overshootVmBps: "Overshoot VM bps",
  overshootImBps: "Overshoot IM bps",
  concentrationBps: "Concentration bps",
} as const satisfies Partial<Record<keyof Settings, string>>;

export const POSITION_FIGURES = {
  minQuantity: "Min Quantity",
  fundingBps: "Funding bps",
  liquidityBps: "Liquidity bps",
  crossCurrencyBps: "Cross-Currency bps",
  segregationBps: "Segregation bps",
  nonReuseBps: "Non-Reuse bps",
} as const satisfies Partial<Record<keyof Position, string>>;

export const STANDINGS = {
  official: "Official",
  unofficial: "Not official",
  unstated: "Not stated",
  proxy: PROXY_LABEL,
};

export const groupHeader = (groupBy: string): string => `Group: ${nameKey(groupBy)}`;

const figure = <T>(header: string, format: ColumnFormat, of: (item: T) => number | null): Column<T> => [
  header,
  format,
  (item) => exactly(of(item)),
];
const rating = (notch: number | null): OutputValue => (notch === null ? null : ratingLabel(notch));
const SOURCE: Column<{ readonly place: Place }> = [
  "Source Cell",
  "text",
  ({ place }) => [place.sheet ?? place.table, place.cell].filter(Boolean).join("!"),
];
const numbered = <T>(items: readonly T[]): (T & { number: number })[] =>
  items.map((item, i) => ({ ...item, number: i + 1 }));

function settingsTable({ settings, posted }: Book): OutputTable {
  const entries: (readonly [string, OutputValue])[] = [
    ["Valuation Date", settings.valuationDate],
    ["Reporting Currency", settings.reportingCurrency],
    ["Has Posted Table", yesNo(posted !== null)],
    ["Max Tickets", settings.maxTickets],
    ["Cost Basis", settings.costBasis],
    ...Object.entries(SETTING_FIGURES).map(
      ([key, name]) => [name, exactly(settings[key as keyof typeof SETTING_FIGURES])] as const,
    ),
    ...COST_TERMS.map(({ key, label }) => [`${label} Weight`, exactly(settings.weights[key])] as const),
  ];
  return itemsTable("Settings", "Setting", entries);
}

export function itemsTable(
  title: string,
  header: string,
  entries: readonly (readonly [string, OutputValue])[],
): OutputTable {
  return tableOf(title, entries, [
    [header, "text", ([name]) => name],
    ["Value", "text", ([, value]) => value],
  ]);
}

function inventoryTable({ positions, limits }: Book): OutputTable {
  const columns: Column<Position>[] = [
    ...positionColumns((position: Position) => position),
    ["Asset Class", "text", (p) => p.assetClass],
    ["Issuer", "text", (p) => p.issuer],
    ["Currency", "text", (p) => p.currency],
    ["Rating", "text", (p) => rating(p.rating)],
    ["Maturity", "date", (p) => p.maturity],
    figure("Quantity", "quantity", (p) => p.quantity),
    figure("Price", "number", (p) => p.price.amount),
    figure("Per", "quantity", (p) => p.price.per),
    figure("Lot Size", "quantity", (p) => p.lotSize),
    ...Object.entries(POSITION_FIGURES).map(([key, name]) =>
      figure(name, "number", (p: Position) => p[key as keyof typeof POSITION_FIGURES]),
    ),
    ["Review", "text", (p) => yesNo(p.review)],
  ];
  // A limit's grouping gets a column only where no other already holds it.
  const groups = new Map<string, Column<Position>>();
  for (const groupBy of new Set(limits.map((limit) => limit.groupBy))) {
    const twin = columns.find(([header, format]) => header === groupBy && format === "text");
    const isHeld = twin && positions.every((p) => (twin[2](p) ?? "") === (p.groups[groupBy] ?? ""));
    if (!isHeld) groups.set(groupHeader(groupBy), [groupHeader(groupBy), "text", (p) => p.groups[groupBy] ?? null]);
  }
  return tableOf("Inventory", positions, [...columns, ...groups.values(), SOURCE]);
}

function agreementsTable({ agreements }: Book): OutputTable {
  return tableOf("Agreements", agreements, [
    ["Agreement", "text", (a) => a.name],
    ["Counterparty", "text", (a) => a.counterparty],
    ["Currency", "text", (a) => a.currency],
    ["Schedule", "text", (a) => a.schedule],
    figure("VM MTA", "money", (a) => a.mta.VM),
    figure("IM MTA", "money", (a) => a.mta.IM),
    figure("Rounding", "money", (a) => a.rounding),
    figure("FX Haircut", "percent", (a) => a.fxHaircut),
    ["Eligible Currencies", "text", (a) => a.eligibleCurrencies.toSorted().join("; ")],
    ["Excluded Issuers", "text", (a) => a.excludedIssuers.toSorted().join("; ")],
    ["Substitution Allowed", "text", (a) => yesNo(a.substitutionAllowed)],
    ["Max Tickets", "integer", (a) => a.maxTickets],
    figure("Priority", "number", (a) => a.priority),
    ["CSA Reference", "text", (a) => a.csaReference],
    SOURCE,
  ]);
}

function requirementsTable({ agreements }: Book): OutputTable {
  return tableOf("Requirements", agreements, [
    ["Agreement", "text", (a) => a.name],
    ["Route", "text", (a) => a.requirement.route],
    figure("VM Required", "money", (a) => a.requirement.required.VM),
    figure("IM Required", "money", (a) => a.requirement.required.IM),
    ["Standing", "text", (a) => STANDINGS[a.requirement.standing]],
    ["Source", "text", (a) => a.requirement.source],
    ["Version", "text", (a) => a.requirement.version],
    ["Valuation Date", "date", (a) => a.requirement.valuationDate],
    ["CRIF Hash", "text", (a) => a.requirement.hashes.crif ?? null],
    ["SIMM Hash", "text", (a) => a.requirement.hashes.simm ?? null],
  ]);
}

function haircutsTable({ haircuts }: Book): OutputTable {
  return tableOf("Haircuts", numbered(haircuts), [
    ["Rule", "integer", (rule) => rule.number],
    ["Schedule", "text", (rule) => rule.schedule],
    ["Side", "text", (rule) => rule.side],
    ["Asset Class", "text", (rule) => rule.assetClass],
    ["Currency", "text", (rule) => rule.currency],
    ["Issuer", "text", (rule) => rule.issuer],
    ["Asset ID", "text", (rule) => rule.assetId],
    ["Min Rating", "text", (rule) => rating(rule.minRating)],
    figure("Min Years", "number", (rule) => rule.from && rule.from.years),
    ["Includes Min", "text", (rule) => rule.from && yesNo(rule.from.inclusive)],
    figure("Max Years", "number", (rule) => rule.to && rule.to.years),
    ["Includes Max", "text", (rule) => rule.to && yesNo(rule.to.inclusive)],
    ["Haircut", "percent", ({ haircut }) => (haircut === "Ineligible" ? haircut : exactly(haircut))],
    figure("Extra bps", "number", (rule) => rule.extraBps),
    SOURCE,
  ]);
}

function limitsTable({ limits, agreements }: Book): OutputTable {
  return tableOf("Limits", numbered(limits), [
    ["Limit", "integer", (limit) => limit.number],
    ["Group By", "text", (limit) => limit.groupBy],
    ["Value", "text", (limit) => limit.value],
    ["Asset Classes", "text", (limit) => limit.assetClasses.toSorted().join("; ")],
    ["Agreement", "text", (limit) => (limit.agreement === null ? null : agreements[limit.agreement].name)],
    ["Side", "text", (limit) => limit.side],
    figure("Max %", "percent", (limit) => limit.maxShare),
    figure("Allowance", "money", (limit) => limit.allowance),
    figure("Max Amount", "money", (limit) => limit.maxAmount),
    figure("Soft %", "percent", (limit) => limit.softShare),
    SOURCE,
  ]);
}

export function inputTables(valued: ValuedBook): OutputTable[] {
  const { book } = valued;
  return [
    settingsTable(book),
    tableOf("FX", Object.entries(book.fx), [
      ["Currency", "text", ([currency]) => currency],
      figure("Rate", "quantity", ([, rate]) => rate),
    ]),
    requirementsTable(book),
    agreementsTable(book),
    limitsTable(book),
    haircutsTable(book),
    inventoryTable(book),
    holdingsTable("Posted", valued, valued.today),
  ];
}
