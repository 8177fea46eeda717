import * as excel from "../../src/hosts/excel";
import { ExcelError } from "../../src/hosts/excel/excel-error";
import { askEngine } from "../../src/hosts/worker/engine-client";
import type { OutputSheet } from "../../src/tables/layout";
import { type Notice, noticeStore, perform, waitingForEditStore } from "../state/activity";
import { bookStore, hasTables } from "../state/book";
import { copyText } from "./clipboard";
import { download } from "./download";
import type { Host } from "./host";

/** Excel for Mac may drop a download without a word, so a second way to the content is always offered. */
function save(name: string, content: Uint8Array | string): Notice {
  download(name, content);
  const text = `${name} was sent to your downloads.`;
  if (typeof content === "string") {
    const run = (): void => copyText(`The text of ${name}`, content);
    return { intent: "success", text, action: { label: "Copy its text", run } };
  }
  if (!name.endsWith(".xlsx")) return { intent: "success", text };
  const run = (): void => void perform("Opening a new workbook", () => excel.openAsNewWorkbook(content));
  return { intent: "success", text, action: { label: "Open it in Excel", run } };
}

async function openApart(sheets: readonly OutputSheet[]): Promise<void> {
  await excel.openAsNewWorkbook(await askEngine((engine) => engine.writeXlsx(sheets)));
  noticeStore.set({ intent: "success", text: "It was opened as a new workbook, apart from your own sheets." });
}

/** Beside a book, another book's sheets could be read in the place of its own. */
async function startWith(label: string, sheets: readonly OutputSheet[]): Promise<void> {
  await (hasTables(bookStore.get()) ? openApart(sheets) : write(label, sheets));
}

/** Input sheets never take the place of the user's own, so on a clash of names a new workbook is offered for them. */
const write: Host["write"] = (label, sheets, onProgress) =>
  excel.writeSheets(sheets, { label, onProgress }).catch((error: unknown) => {
    if (!(error instanceof ExcelError && error.reason === "name-taken")) throw error;
    const run = (): void => void perform("Opening a new workbook", () => openApart(sheets));
    noticeStore.set({ intent: "warning", text: error.message, action: { label: "Open in a new workbook", run } });
    return [];
  });

export function excelHost(): Host {
  excel.whenWaitingForEdit(waitingForEditStore.set);
  return {
    read: excel.freshWorkbook,
    watch: excel.subscribeToWorkbook,
    openSample: async (label, sample) => startWith(label, await askEngine((engine) => engine.sampleSheets(sample))),
    openTemplate: (sheets) => startWith("Template", sheets),
    write,
    save,
    async saveMapping(mapping) {
      await excel.saveMapping(mapping);
      return { intent: "success", text: "The mapping is on the sheet CRHO Mapping, and is saved with this workbook." };
    },
    saveOwnSheet: excel.saveOwnSheet,
    live: excel,
  };
}
