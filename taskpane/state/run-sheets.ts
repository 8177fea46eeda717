/** Puts the plan on show on sheets, or in a file. */
import { askEngine } from "../../src/hosts/worker/engine-client";
import type { OptionSpec } from "../../src/tables/option-spec";
import type { OutputSheet } from "../../src/tables/layout";
import { countOf } from "../../src/tables/wording";
import { currentHost } from "../host/host";
import { messageOf, noticeStore, perform, type Reporter } from "./activity";
import { bookStore, rereadBook } from "./book";
import { changeRun, isRecorded, isStale, type Run, runStore } from "./run";
import { entriesStore } from "./settings";
import { refreshWritten, writtenStore } from "./written";

const MAIN_SHEETS = ["Summary", "Movements", "Allocation"];
const STALE_NOTE = "The book was changed after this run began. These sheets are for the book as it was then.";
const HIDDEN_NOTE =
  "This run's other sheets are hidden. The task pane links to each, or right-click a tab and choose Unhide.";

/** The command writes a file of its own for each run, so these have no flag. */
export const SHEET_OPTIONS: readonly OptionSpec[] = [
  {
    key: "lastRun",
    flag: "",
    label: "The last run's sheets",
    help: "A run that was instructed or recorded, or has a sheet that you renamed, is always kept.",
    type: "choice",
    choices: ["Replace", "Keep"],
    default: "Replace",
  },
  {
    key: "auditSheets",
    flag: "",
    label: "Detail and audit sheets",
    help: "Summary, Movements and Allocation are always shown.",
    type: "choice",
    choices: ["Hide", "Show"],
    default: "Hide",
  },
];

/** Recording a plan changes the book, and does not make the plan an old one. */
const isOutdated = (run: Run): boolean => isStale(run, bookStore.get()) && !isRecorded(run, bookStore.get());

function sheetsOf(run: Run, note?: string): Promise<OutputSheet[]> {
  const warnings = [...run.result.warnings, ...(isOutdated(run) ? [STALE_NOTE] : [])];
  const { plan, problems } = run;
  return askEngine((engine) => engine.resultSheets({ ...run.result, warnings }, { plan, problems, note }));
}

interface WriteOptions {
  /** Holds back a write that the user did not ask for. */
  readonly unlessStale: boolean;
  /** The sheet to go to. By default the first. */
  readonly show?: string;
}

/** A failure is kept with the run, which can then be written again. */
export async function writeRun({ step, update }: Reporter, { unlessStale, show }: WriteOptions): Promise<void> {
  const run = runStore.get()!;
  const { live, write } = currentHost();
  const { lastRun, auditSheets } = entriesStore.get();
  changeRun({ writeFault: null });
  try {
    step({ title: "Checking that the book is unchanged" });
    const book = await rereadBook();
    if (isStale(run, book) && unlessStale) return;
    step({ title: "Laying out the sheets" });
    const hides = live !== null && auditSheets !== "Show";
    const sheets = await sheetsOf(run, hides ? HIDDEN_NOTE : undefined);
    const label = `Result ${run.result.book.settings.valuationDate}, ${countOf(run.plan.assessment.tickets, "ticket")}`;
    step({ title: "Writing the sheets" });
    if (!live) return void (await write(label, sheets));
    const recorded = book.status === "read" ? book.transfers.map(({ reference }) => reference) : [];
    const [first] = await live.writeSheets(
      sheets.map((sheet) => ({ ...sheet, hidden: hides && !MAIN_SHEETS.includes(sheet.name) })),
      {
        label,
        show,
        onProgress: (fraction) => update({ fraction }),
        marks: { reference: run.view.movements[0]?.reference, instructed: run.instructed },
        tidy: lastRun === "Keep" ? undefined : { recorded },
      },
    );
    await refreshWritten();
    const written = writtenStore.get().find((each) => each.sheets.includes(first));
    if (written) changeRun({ written: new Map(run.written).set(run.plan, written.id) });
  } catch (error) {
    changeRun({ writeFault: messageOf(error) });
  }
}

export const writeResult = (): Promise<void> =>
  perform("Writing the sheets", (reporter) => writeRun(reporter, { unlessStale: false }));

export function exportAudit(format: "xlsx" | "json"): Promise<void> {
  return perform("Preparing the audit", async () => {
    const run = runStore.get()!;
    const sheets = await sheetsOf(run);
    const content = await askEngine<Uint8Array | string>((engine) =>
      format === "json" ? engine.auditPack(sheets) : engine.writeXlsx(sheets),
    );
    noticeStore.set(currentHost().save(`CRHO Audit ${run.result.book.settings.valuationDate}.${format}`, content));
  });
}
