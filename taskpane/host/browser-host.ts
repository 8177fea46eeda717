import { askEngine } from "../../src/hosts/worker/engine-client";
import type { Workbook } from "../../src/tables/workbook";
import { type Notice, noticeStore, perform } from "../state/activity";
import { createStore } from "../state/store";
import { download } from "./download";
import type { Host } from "./host";

interface OpenBook {
  readonly name: string;
  readonly workbook: Workbook;
}

export const openBookStore = createStore<OpenBook | null>(null);

export function openFiles(files: readonly File[]): Promise<void> {
  return perform("Opening the book", async () => {
    const workbook = await askEngine((engine) => engine.readFiles(files));
    const name = files.length === 1 ? files[0].name : `${files.length} files`;
    openBookStore.set({ name, workbook });
  });
}

function save(name: string, content: Uint8Array | string): Notice {
  download(name, content);
  return { intent: "success", text: `${name} was sent to your downloads.` };
}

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
  live: null,
};
