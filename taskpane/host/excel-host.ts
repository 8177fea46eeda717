import * as excel from "../../src/hosts/excel";
import { askEngine } from "../../src/hosts/worker/engine-client";
import { messageOf, type Notice, noticeStore, perform, waitingForEditStore } from "../state/activity";
import { download } from "./download";
import type { Host } from "./host";

/** Excel for Mac may drop a download without a word, so a second way to the content is always offered. */
function save(name: string, content: Uint8Array | string): Notice {
  download(name, content);
  const text = `${name} was sent to your downloads.`;
  if (typeof content !== "string") {
    const run = (): void => void perform("Opening a new workbook", () => excel.openAsNewWorkbook(content));
    return { intent: "success", text, action: { label: "Open it in Excel", run } };
  }
  const run = (): void =>
    void navigator.clipboard.writeText(content).then(
      () => noticeStore.set({ intent: "success", text: `The text of ${name} is on the clipboard.` }),
      (error) => noticeStore.set({ intent: "error", text: `It could not be copied. ${messageOf(error)}` }),
    );
  return { intent: "success", text, action: { label: "Copy its text", run } };
}

export function excelHost(): Host {
  excel.whenWaitingForEdit(waitingForEditStore.set);
  return {
    read: excel.freshWorkbook,
    watch: excel.subscribeToWorkbook,
    async openSample(label, sample) {
      await excel.writeSheets(await askEngine((engine) => engine.sampleSheets(sample)), { label });
    },
    write: (label, sheets, onProgress) => excel.writeSheets(sheets, { label, onProgress }),
    save,
    async saveMapping(mapping) {
      await excel.saveMapping(mapping);
      return { intent: "success", text: "The mapping is on the sheet CRHO Mapping, and is saved with this workbook." };
    },
    live: excel,
  };
}
