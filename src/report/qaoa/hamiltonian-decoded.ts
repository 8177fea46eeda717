import type { Cost } from "../../rules/terms";
import { valueBook } from "../../book/valuation";
import type { Decoded, DecodedSample } from "../../analysis/exchange/decode";
import type { NamedLine } from "../../analysis/study/result";
import { namedLines } from "../../analysis/study/sweep";
import type { OutputSheet, OutputTable } from "../../tables/layout";
import { formatMoney, formatPercent } from "../../tables/wording";
import { WARNING_MARK } from "../geometry";
import { QUBIT_COLUMNS, REJECTION_COLUMNS, SAMPLE_COLUMNS } from "./hamiltonian";
import { LINE_COLUMNS } from "./study";
import { resultSheet, tableOf, yesNo } from "../table";

export interface DecodedReport extends Omit<Decoded, "book" | "start" | "best" | "warnings"> {
  /** `breached`: no measured bitstring is a valid allocation. */
  readonly status: "certified" | "breached";
  readonly startCost: number;
  /** Of the cheapest certified sample. */
  readonly objective: Cost | null;
  readonly allocation: readonly NamedLine[];
}

export function decodedJson({ book, start, best, qubits, samples, metrics, rejections }: Decoded): DecodedReport {
  return {
    status: best ? "certified" : "breached",
    startCost: start.assessment.cost.total,
    objective: best?.assessment.cost ?? null,
    allocation: best ? namedLines(valueBook(book), best.allocation) : [],
    ...{ metrics, rejections, samples, qubits },
  };
}

export function decodedNotes({ book, start, best, metrics, warnings }: Decoded): string[] {
  const money = (amount: number): string => `${formatMoney(amount)} ${book.settings.reportingCurrency}`;
  return [
    best
      ? `The cheapest certified sample costs ${money(best.assessment.cost.total)}.`
      : "No measured bitstring is a valid allocation.",
    `The neighbourhood starts from an allocation that costs ${money(start.assessment.cost.total)}. Neither is claimed to be optimal.`,
    `${formatPercent(metrics.feasibleRate)} of shots are feasible and ${formatPercent(metrics.acceptanceRate)} accepted. Bitstrings are shown with x0 on the left.`,
    ...warnings.map((warning) => WARNING_MARK + warning),
  ];
}

export function samplesTable(samples: readonly DecodedSample[]): OutputTable {
  return tableOf<DecodedSample>("Samples", samples, [
    ...SAMPLE_COLUMNS,
    ["Certified", "text", ({ certified }) => (certified === null ? null : yesNo(certified))],
  ]);
}

export function decodedSheets(decoded: Decoded): OutputSheet[] {
  return [
    resultSheet("Decoded", decodedNotes(decoded), [
      tableOf("Cheapest certified sample", decodedJson(decoded).allocation, LINE_COLUMNS),
      tableOf("Rejected samples", decoded.rejections, REJECTION_COLUMNS),
      tableOf("Actions", decoded.qubits, QUBIT_COLUMNS),
      samplesTable(decoded.samples),
    ]),
  ];
}
