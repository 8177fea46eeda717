import { askEngine } from "../../src/hosts/worker/engine-client";
import type { BookFile } from "../../src/hosts/worker/engine-own-files";
import type { OutputSheet } from "../../src/tables/layout";
import { listOf } from "../../src/tables/wording";
import type { Workbook } from "../../src/tables/workbook";
import { type Notice, noticeStore, perform } from "../state/activity";
import { createStore } from "../state/store";
import { download } from "./download";
import type { Host } from "./host";

interface OpenBook {
  readonly name: string;
  readonly workbook: Workbook;
  readonly file?: BookFile;
  /** Pending and Overrides, where they were changed since the book was opened. */
  readonly ownSheets?: readonly OutputSheet[];
}

export const openBookStore = createStore<OpenBook | null>(null);

/** The book whose `ownSheets` have changes that were not downloaded. It may have been closed since. */
export const unsavedStore = createStore<OpenBook | null>(null);

export function openFiles(files: readonly File[]): Promise<void> {
  return perform("Opening the book", async () => {
    const workbook = await askEngine((engine) => engine.readFiles(files));
    const name = files.length === 1 ? files[0].name : `${files.length} files`;
    // A browser refuses to read a file again once it has changed on disk, so a workbook's bytes are kept.
    const xlsx = files.find((file) => /^[^~.].*\.xls[xm]$/i.test(file.name));
    const file = xlsx && { name: xlsx.name, bytes: new Uint8Array(await xlsx.arrayBuffer()), workbook };
    openBookStore.set({ name, workbook, file });
  });
}

function save(name: string, content: Uint8Array | string): Notice {
  download(name, content);
  return { intent: "success", text: `${name} was sent to your downloads.` };
}

export async function downloadOwnSheets({ ownSheets, file }: OpenBook): Promise<Notice> {
  const { files, advice } = await askEngine((engine) => engine.ownSheetFiles(ownSheets!, file));
  for (const { name, content } of files) download(name, content);
  if (unsavedStore.get()?.ownSheets === ownSheets) unsavedStore.set(null);
  const names = listOf(files.map(({ name }) => name));
  return { intent: "success", text: `${names} ${files.length > 1 ? "were" : "was"} sent to your downloads. ${advice}` };
}

export const keepOwnSheets = (book: OpenBook): Promise<void> =>
  perform("Preparing the file", async () => noticeStore.set(await downloadOwnSheets(book)));

const write: Host["write"] = async (title, sheets) => {
  noticeStore.set(save(`CRHO ${title}.xlsx`, await askEngine((engine) => engine.writeXlsx(sheets))));
  return [];
};

export const browserHost: Host = {
  read: async () => openBookStore.get()?.workbook ?? null,
  watch(listener) {
    const tell = (): void => listener({ workbook: openBookStore.get()?.workbook ?? null });
    openBookStore.subscribe(tell);
    tell();
  },
  openSample: async (name, workbook) => openBookStore.set({ name, workbook }),
  openTemplate: (sheets) => write("Template", sheets),
  write,
  save,
  async saveMapping(mapping) {
    const open = openBookStore.get()!;
    const { workbook, file } = await askEngine((engine) => engine.withMapping(open.workbook, mapping));
    openBookStore.set({ ...open, workbook });
    return {
      intent: "info",
      text: "The mapping holds while this book is open. To keep it, download its sheet and copy that into your workbook.",
      action: { label: "Download the sheet", run: () => noticeStore.set(save("CRHO Mapping.xlsx", file)) },
    };
  },
  async saveOwnSheet(sheet) {
    const open = openBookStore.get()!;
    const workbook = await askEngine((engine) => engine.withOwnSheet(open.workbook, sheet));
    const others = (open.ownSheets ?? []).filter(({ name }) => name !== sheet.name);
    openBookStore.set({ ...open, workbook, ownSheets: [...others, sheet] });
    unsavedStore.set(openBookStore.get());
  },
  live: null,
};
