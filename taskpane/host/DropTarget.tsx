import { makeStyles, tokens, typographyStyles } from "@fluentui/react-components";
import { type ReactElement, useEffect, useState } from "react";
import { isImport, startImport } from "../import/state";
import { activityStore, messageOf, noticeStore } from "../state/activity";
import { tabStore } from "../state/tab";
import { openFiles } from "./browser-host";
import { hostStore, useInExcel } from "./host";

const useStyles = makeStyles({
  veil: {
    ...typographyStyles.subtitle1,
    position: "fixed",
    inset: tokens.spacingHorizontalM,
    zIndex: 2,
    display: "grid",
    placeItems: "center",
    pointerEvents: "none",
    color: tokens.colorBrandForeground2,
    backgroundColor: tokens.colorBrandBackground2,
    border: `${tokens.strokeWidthThick} dashed ${tokens.colorBrandStroke1}`,
    borderRadius: tokens.borderRadiusXLarge,
  },
});

async function csvFilesIn(folder: FileSystemDirectoryEntry): Promise<File[]> {
  const reader = folder.createReader();
  const next = (): Promise<FileSystemEntry[]> => new Promise((found, failed) => reader.readEntries(found, failed));
  const entries: FileSystemEntry[] = [];
  for (let batch = await next(); batch.length; batch = await next()) entries.push(...batch);
  const tables = entries.filter((entry) => entry.isFile && /^[^.].*\.csv$/i.test(entry.name)) as FileSystemFileEntry[];
  if (!tables.length) throw new Error(`The folder ${folder.name} holds no CSV files.`);
  return Promise.all(tables.map((entry) => new Promise<File>((found, failed) => entry.file(found, failed))));
}

async function openDropped({ items, files }: DataTransfer): Promise<void> {
  if (activityStore.get()) throw new Error("CRHO is busy. Drop it again once it has finished.");
  if (isImport([...files])) return startImport([...files]);
  if (hostStore.get()?.live)
    throw new Error("In Excel the pane takes only CDM .json files. Open a book in Excel itself.");
  const entry = items.length === 1 ? items[0].webkitGetAsEntry() : null;
  const chosen = entry?.isDirectory ? await csvFilesIn(entry as FileSystemDirectoryEntry) : [...files];
  tabStore.set("book");
  await openFiles(chosen);
}

/** The whole page takes dropped CDM files, and outside Excel a book. Left to the browser, a drop would replace the pane. */
export function DropTarget(): ReactElement | null {
  const styles = useStyles();
  const inExcel = useInExcel();
  const [over, setOver] = useState(false);
  useEffect(() => {
    const handle = (event: DragEvent): void => {
      if (!event.dataTransfer?.types.includes("Files")) return;
      event.preventDefault();
      if (!hostStore.get()) return;
      setOver(event.type === "dragover" || (event.type === "dragleave" && event.relatedTarget !== null));
      if (event.type !== "drop") return;
      openDropped(event.dataTransfer).catch((error) => noticeStore.set({ intent: "error", text: messageOf(error) }));
    };
    const listening = new AbortController();
    for (const type of ["dragover", "dragleave", "drop"] as const) window.addEventListener(type, handle, listening);
    return () => listening.abort();
  }, []);
  return over ? (
    <div className={styles.veil}>{inExcel ? "Drop CDM files to import them" : "Drop to open the book"}</div>
  ) : null;
}
