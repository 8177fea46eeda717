import type { Imported } from "../../src/cdm/import";
import type { Answers, Question } from "../../src/cdm/notes";
import { askEngine } from "../../src/hosts/worker/engine-client";
import type { OutputSheet } from "../../src/tables/layout";
import { listOf } from "../../src/tables/wording";
import { openBookStore } from "../host/browser-host";
import { currentHost } from "../host/host";
import { noticeStore, perform } from "../state/activity";
import { rereadBook } from "../state/book";
import { createStore } from "../state/store";
import { tabStore } from "../state/tab";

export type NeededFigure = Imported["figures"][number];

interface ImportChoices {
  readonly files: readonly File[];
  /** By the name of the file. */
  readonly answers: Readonly<Record<string, Answers>>;
  /** As typed, by the name of the file and then of the figure. */
  readonly typed: Readonly<Record<string, Readonly<Record<string, string>>>>;
}

export interface PendingImport extends ImportChoices {
  readonly preview: Imported;
}

/** The import that the user is looking over. Nothing is added until they say so. */
export const importStore = createStore<PendingImport | null>(null);

export const IMPORT_FILES = ".json";

export const isImport = (files: readonly File[]): boolean =>
  files.length > 0 && files.every(({ name }) => name.toLowerCase().endsWith(IMPORT_FILES));

export const typedFor = ({ typed }: ImportChoices, { file, figure }: NeededFigure): string =>
  typed[file]?.[figure] ?? "";

/** Null where it is blank, and NaN where it is no amount. Only an Exposure may be negative. */
export function amountFor(choices: ImportChoices, needed: NeededFigure): number | null {
  const text = typedFor(choices, needed).trim();
  if (!text) return null;
  // Three decimals are refused, since 1.500 is fifteen hundred to much of the world.
  const amount = /^-?(?:\d{1,15}|\d{1,3}(?:,\d{3}){1,4})(?:\.\d\d?)?$/.test(text)
    ? Number(text.replaceAll(",", ""))
    : NaN;
  return amount < 0 && needed.figure !== "Exposure" ? NaN : amount;
}

async function preview(choices: ImportChoices, needed: readonly NeededFigure[] = []): Promise<Imported> {
  const figures: Record<string, Record<string, number>> = {};
  for (const one of needed) {
    const amount = amountFor(choices, one);
    if (amount !== null) figures[one.file] = { ...figures[one.file], [one.figure]: amount };
  }
  const book = await currentHost().read();
  return askEngine((engine) => engine.previewImport({ files: choices.files, answers: choices.answers, figures, book }));
}

export function startImport(chosen: readonly File[]): Promise<void> {
  return perform("Reading the agreements", async () => {
    const choices = { files: chosen, answers: {}, typed: {} };
    importStore.set({ ...choices, preview: await preview(choices) });
    tabStore.set("book");
  });
}

export function answer({ file, topic }: Question, value: string): Promise<void> {
  return perform("Reading the agreements", async () => {
    const choices = importStore.get()!;
    const answers = { ...choices.answers, [file]: { ...choices.answers[file], [topic]: value } };
    const answered = await preview({ ...choices, answers });
    // The user may have typed a figure meanwhile, or cancelled.
    const current = importStore.get();
    if (current) importStore.set({ ...current, answers, preview: answered });
  });
}

export function typeFigure({ file, figure }: NeededFigure, text: string): void {
  const choices = importStore.get()!;
  importStore.set({ ...choices, typed: { ...choices.typed, [file]: { ...choices.typed[file], [figure]: text } } });
}

export const cancelImport = (): void => importStore.set(null);

/** A page cannot change the user's file, so the sheets join the open book and come as a download to keep. */
async function addInBrowser(sheets: readonly OutputSheet[]): Promise<void> {
  const open = openBookStore.get();
  const { workbook, file } = await askEngine((engine) => engine.withSheets(open?.workbook ?? null, sheets));
  const download = (): void => noticeStore.set(currentHost().save("CRHO Import.xlsx", file));
  if (!open) return download();
  openBookStore.set({ ...open, workbook });
  noticeStore.set({
    intent: "success",
    text: "The sheets are part of this book while it is open. To keep them, download them and copy them into your workbook.",
    action: { label: "Download the sheets", run: download },
  });
}

export function addImport(): Promise<void> {
  return perform("Adding the sheets", async () => {
    const pending = importStore.get()!;
    // The book may have gained sheets since the preview, and their names must not clash.
    const sheets = (await preview(pending, pending.preview.figures)).sheets!;
    if (currentHost().live) {
      const names = await currentHost().write("Import", sheets);
      if (names.length === 0) return;
      noticeStore.set({ intent: "success", text: `Added the sheets ${listOf(names)}.` });
    } else await addInBrowser(sheets);
    await rereadBook();
    importStore.set(null);
  });
}
