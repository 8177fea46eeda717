/** The Audit sheet: what ran, on what, and the two verdicts on it. */
import type { Book } from "../../book/types";
import { BREACHES } from "../../rules/rules";
import { COST_TERMS } from "../../rules/terms";
import { RUN_OPTIONS } from "../../search/options";
import type { Plan, RunResult } from "../../search/result";
import type { OutputSheet, OutputTable, OutputValue } from "../../tables/layout";
import type { Problem } from "../../tables/problem";
import { resultSheet, tableOf, yesNo } from "../../report/table";
import { PROXY_LABEL, STOP_REASONS } from "../../report/verdict";
import { VERSION } from "../../report/version";
import { AUDIT_SHEETS } from "../container/stored";
import { itemsTable } from "./input-tables";

export const FORMAT_VERSION = 2;

export const VERIFY_CAVEATS: readonly string[] = [
  "Hashes are no signature: whoever can change the file can write new ones. Keep the hashes somewhere else, and compare.",
  "The lower bound, and so the gap, is the solver's claim. It is not proven again.",
  "The greedy and HiGHS figures, the prices, the other plans, the order of settlement, the wording and the QAOA record are checked for changes, and are not recomputed.",
  "Nothing shows that the inputs were true. The hash of a CRIF or SIMM file identifies rows that are not in this file.",
];

const moneyTable: typeof itemsTable = (title, header, entries) => ({
  ...itemsTable(title, header, entries),
  rowFormats: entries.map(() => "money"),
});

export function certificateTable({ certificate }: Plan): OutputTable {
  return moneyTable("Certificate", "Item", [
    ["Certified", yesNo(certificate.certified)],
    ["Valid by the exact check", yesNo(certificate.exact.valid)],
    ["Cost by the exact check", certificate.exact.cost],
    ["Valid by HiGHS", yesNo(certificate.highs.valid)],
    ["Cost by HiGHS", certificate.highs.cost],
  ]);
}

export function costTable({ assessment: { cost } }: Plan): OutputTable {
  return moneyTable("Cost", "Term", [
    ...COST_TERMS.map(({ key, label }) => [label, cost[key]] as const),
    ["Total", cost.total],
  ]);
}

/** What each IM figure is made of, and what the reader said of the book. */
function provenanceTables({ agreements }: Book, problems: readonly Problem[]): OutputTable[] {
  const parts = agreements.flatMap((agreement) =>
    agreement.requirement.attribution.map((part) => ({ ...part, agreement })),
  );
  return [
    tableOf("IM attribution", parts, [
      ["Agreement", "text", ({ agreement }) => agreement.name],
      [
        "Part",
        "text",
        ({ label, agreement }) => (agreement.requirement.standing === "proxy" ? `${label} (${PROXY_LABEL})` : label),
      ],
      ["Amount", "money", ({ amount }) => amount],
      ["Currency", "text", ({ agreement }) => agreement.currency],
    ]),
    tableOf("Notes on the book", problems, [
      ["Where", "text", ({ sheet, table, cell }) => [sheet ?? table, cell].filter(Boolean).join("!")],
      ["Message", "text", ({ message }) => message],
      ["Severity", "text", ({ severity }) => severity],
    ]),
  ];
}

export function recordSheet(
  result: RunResult,
  plan: Plan,
  hashes: OutputTable,
  problems: readonly Problem[],
): OutputSheet {
  const options = result.options as unknown as Readonly<Record<string, OutputValue | boolean>>;
  const shown = (value: OutputValue | boolean): OutputValue => (typeof value === "boolean" ? yesNo(value) : value);
  return resultSheet(
    AUDIT_SHEETS.record,
    [
      'To check this file, press Verify in the task pane or run "crho verify FILE". It recomputes validity, cost and hashes from these sheets alone.',
      ...VERIFY_CAVEATS,
    ],
    [
      itemsTable("Record", "Item", [
        ["Format Version", FORMAT_VERSION],
        ["CRHO Version", VERSION],
        ["HiGHS Version", result.highsVersion],
        ["Started", result.startedAt],
        ["Seconds", Number(result.seconds.toFixed(2))],
        ["Ended Because", STOP_REASONS[result.stoppedBy]],
      ]),
      certificateTable(plan),
      tableOf("Breaches", plan.assessment.breaches, [
        ["Rule", "text", ({ code }) => `${BREACHES[code].rule}: ${code}`],
        ["Breach", "text", ({ message }) => message],
      ]),
      costTable(plan),
      hashes,
      itemsTable(
        "Options",
        "Option",
        RUN_OPTIONS.map(({ key, label }) => [label, shown(options[key] ?? null)]),
      ),
      ...provenanceTables(result.book, problems),
    ],
  );
}
