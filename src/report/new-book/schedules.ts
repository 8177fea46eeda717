import { READY_SHEETS } from "../../reading/columns/ready-sheets";
import type { ColumnFormat, OutputSheet, OutputValue } from "../../tables/layout";

/** Sheets to add to a book, which are read beside its own Haircuts and Limits. */
export interface StandardSchedule {
  readonly label: string;
  readonly description: string;
  readonly sheets: readonly OutputSheet[];
}

/** An asset class, its lowest rating, its haircut or one for each band of maturity, and the provision behind it. */
type Entry = readonly [assetClass: string, minRating: string | null, haircuts: readonly number[], source: string];

function sheetOf(name: string, formats: Readonly<Record<string, ColumnFormat>>, rows: OutputValue[][]): OutputSheet {
  const columns = Object.entries(formats).map(([header, format]) => ({ header, format }));
  return { name, kind: "input", notes: [], tables: [{ title: name, columns, rows }] };
}

function haircutSheet(
  name: string,
  schedule: string,
  bands: readonly string[],
  entries: readonly Entry[],
): OutputSheet {
  const rows = entries.flatMap(([assetClass, minRating, haircuts, source]) =>
    haircuts.map((haircut, n) => [
      schedule,
      assetClass,
      minRating,
      haircuts.length > 1 ? bands[n] : null,
      haircut,
      source,
    ]),
  );
  const formats = {
    Schedule: "text",
    "Asset Class": "text",
    "Min Rating": "text",
    Maturity: "text",
    Haircut: "percent",
    Source: "text",
  } as const;
  return sheetOf(name, formats, rows);
}

const US = "12 CFR Part 45, Appendix B";
const US_ENTRIES: readonly Entry[] = [
  ["Cash", null, [0], `${US} discounts only non-cash collateral`],
  ["Government", "AA-", [0.005, 0.02, 0.04], `${US}: government and related debt`],
  ["Agency", "BBB-", [0.01, 0.04, 0.08], `${US}: other GSE debt`],
  ["Corporate", "BBB-", [0.01, 0.04, 0.08], `${US}: other publicly traded debt`],
  ["Equity", null, [0.15], `${US}: the S&P 500 or a related index only`],
  ["Equity S&P 1500", null, [0.25], `${US}: the rest of the S&P 1500`],
  ["Gold", null, [0.15], `${US}: gold`],
];

const EU = "Regulation (EU) 2016/2251";
const EU_ENTRIES: readonly Entry[] = [
  ["Cash", null, [0], `${EU}, Annex II`],
  ["Government", "AA-", [0.005, 0.02, 0.04], `${EU}, Annex II, Table 1: step 1`],
  ["Government", "BBB-", [0.01, 0.03, 0.06], `${EU}, Annex II, Table 1: steps 2-3`],
  ...["Agency", "Corporate"].flatMap((assetClass): Entry[] => [
    [assetClass, "AA-", [0.01, 0.04, 0.08], `${EU}, Annex II, Table 1: step 1`],
    [assetClass, "BBB-", [0.02, 0.06, 0.12], `${EU}, Annex II, Table 1: steps 2-3`],
  ]),
  ["Equity", null, [0.15], `${EU}, Annex II: main indices only`],
  ["Gold", null, [0.15], `${EU}, Annex II: gold`],
];

const EU_ISSUER_LIMIT = sheetOf(
  READY_SHEETS.euLimits,
  {
    Agreement: "text",
    Side: "text",
    "Group By": "text",
    "Asset Classes": "text",
    "Max %": "percent",
    Allowance: "money",
    Source: "text",
  },
  [
    [
      null,
      "IM",
      "Issuer",
      "Agency; Corporate; Equity; Gold",
      0.15,
      10_000_000,
      `${EU}, Article 8(1)(a). The allowance is EUR 10m: convert it for an agreement in another currency.`,
    ],
  ],
);

export const STANDARD_SCHEDULES: readonly StandardSchedule[] = [
  {
    label: "US standard haircuts",
    description: `${US}. To use them, set an agreement's Schedule to "US Standard".`,
    sheets: [haircutSheet(READY_SHEETS.us, "US Standard", ["<1y", "1-5y", ">5y"], US_ENTRIES)],
  },
  {
    label: "EU standard haircuts",
    description: `${EU}, Annex II. To use them, set an agreement's Schedule to "EU Standard".`,
    sheets: [haircutSheet(READY_SHEETS.eu, "EU Standard", ["≤1y", ">1 ≤5y", ">5y"], EU_ENTRIES)],
  },
  {
    label: "EU issuer limit",
    description: `${EU}, Article 8: the greater of 15% and EUR 10m. It applies to every IM account until you name an agreement.`,
    sheets: [EU_ISSUER_LIMIT],
  },
];
